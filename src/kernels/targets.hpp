// The SIMD targets for which the kernels are compiled. It must come before any of Highway's headers.
#pragma once

#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#endif

#include "sweep/stage.hpp"

namespace shoal {

/// For each precision.
using GraphKernelPair = std::array<GraphKernels, 2>;
using LatticeKernelPair = std::array<LatticeKernels, 2>;

#define SHOAL_DECLARE_KERNELS(target)  \
  namespace target {                   \
  GraphKernelPair graph_kernels();     \
  LatticeKernelPair lattice_kernels(); \
  }
SHOAL_DECLARE_KERNELS(N_AVX3)
SHOAL_DECLARE_KERNELS(N_AVX2)
SHOAL_DECLARE_KERNELS(one_lane)
#undef SHOAL_DECLARE_KERNELS

}  // namespace shoal
