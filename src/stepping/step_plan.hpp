// Chooses a step's length, its stages, and whether the nodes take their own Euler steps within it.
#pragma once

#include "stepping/run.hpp"

namespace shoal {

/// In seconds; infinite where there is none.
struct StepLimits {
  double euler;          ///< For an Euler step of all nodes.
  double euler_at_most;  ///< For that of any node, after a rejected attempt.
  double step;           ///< For the whole step, by forcing.
  double stop;           ///< The time that it must not pass.
};

struct StepPlan {
  int stages;
  bool is_local;
  double end;
};

/// How many nodes have each CFL rate, in bins of an eighth of an octave.
class RateCensus {
 public:
  /// Collective. It is empty unless the settings allow local steps.
  explicit RateCensus(const Run& run);

  bool is_empty() const { return above_.empty(); }
  /// The nodes whose rate may exceed this one.
  double above(double rate) const;
  double total() const { return static_cast<double>(above_.front()); }

 private:
  std::vector<int64_t> above_;  ///< From each bin on.
};

/// The same on all ranks, and in any partition.
StepPlan plan_step(const Run& run, const RateCensus& census, const StepLimits& limits);

}  // namespace shoal
