// Decides when a running model is worth a new partition. No result depends on that, so it may go by the wall
// clock.
#pragma once

#include "casefile/client/solver.hpp"

namespace shoal::cases {

/// It repartitions once the ranks have lost as much time in waiting as that takes. So a run never spends more
/// on it than imbalance has cost already.
class Rebalancer {
 public:
  /// Collective. `now` and all other times are the seconds on this rank's wall clock.
  Rebalancer(Solver& solver, const Team& team, double now);

  /// Local.
  bool is_due(double now) const { return now >= next_review_; }
  /// Collective. If it is `asked` to, it does not wait until a repartition has paid.
  void review(const std::function<double()>& clock, bool asked);
  int count() const { return count_; }

 private:
  double work_imbalance() const { return solver_.scalar("partition_work_imbalance"); }
  bool has_room() const;
  void wait_from(double now);

  Solver& solver_;
  const Team& team_;
  double cost_;            ///< Of a repartition.
  double lost_ = 0;        ///< Since the last.
  double attainable_ = 1;  ///< The imbalance that the last one left.
  double last_review_ = 0, next_review_ = 0;
  int count_ = 0;
};

}  // namespace shoal::cases
