// The strong stability preserving Runge-Kutta methods of PETSc's TSSSP, which are Ketcheson's (2008), and Shu
// and Osher's of three stages.
#pragma once

#include <vector>

#include "sweep/tick.hpp"

namespace shoal {

enum class TimeScheme { ssp2, ssp3, ssp1, ssp4 };

/// Its stages are Euler steps of one length, so it keeps whatever bounds such a step keeps.
struct SspMethod {
  /// Fails unless the family has a method of so many stages.
  SspMethod(TimeScheme scheme, int stage_count);

  double euler_steps = 1;  ///< The SSP coefficient: the step over an Euler step.
  bool uses_register = false;
  std::vector<StageRule> stages;
};

}  // namespace shoal
