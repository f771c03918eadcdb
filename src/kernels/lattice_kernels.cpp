// Compiles the kernels of the lattice once for each SIMD target.
#include "kernels/lattice_pass.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/lattice_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/pack-inl.hpp"

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {
using Doubles = Pack<double>;
using Floats = Pack<float>;
#include "kernels/lattice_kernels-inl.hpp"
}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
