// The kernels without SIMD, for any processor.
#include "kernels/lattice_pass.hpp"
#include "kernels/limiting_pass.hpp"
#include "kernels/low_order_pass.hpp"
#include "kernels/targets.hpp"

namespace shoal::one_lane {
using Doubles = double;
using Floats = Single;
#include "kernels/graph_kernels-inl.hpp"
#include "kernels/lattice_kernels-inl.hpp"
}  // namespace shoal::one_lane
