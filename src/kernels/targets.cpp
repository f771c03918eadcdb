#include "kernels/targets.hpp"

#include <hwy/targets.h>

namespace shoal {

std::vector<VectorTarget> vector_targets() {
  std::vector<VectorTarget> targets;
#if HWY_TARGETS & HWY_AVX3
  if (hwy::SupportedTargets() & HWY_AVX3)
    targets.push_back({"avx512", {N_AVX3::graph_kernels(), N_AVX3::lattice_kernels()}});
#endif
#if HWY_TARGETS & HWY_AVX2
  if (hwy::SupportedTargets() & HWY_AVX2)
    targets.push_back({"avx2", {N_AVX2::graph_kernels(), N_AVX2::lattice_kernels()}});
#endif
  for (const char* name : {"portable", "scalar"})
    targets.push_back({name, {one_lane::graph_kernels(), one_lane::lattice_kernels()}});
  return targets;
}

}  // namespace shoal
