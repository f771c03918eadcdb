#include "casefile/client/rebalancer.hpp"

#include <algorithm>

#include "support/memory.hpp"

namespace shoal::cases {
namespace {

constexpr double first_guess_of_seconds_a_node = 2e-6, tolerated_imbalance = 1.05;

}  // namespace

Rebalancer::Rebalancer(Solver& solver, const Team& team, double now)
    : solver_(solver),
      team_(team),
      cost_(first_guess_of_seconds_a_node * static_cast<double>(solver.mesh_size().nodes) / team.size()) {
  wait_from(now);
}

void Rebalancer::wait_from(double now) {
  constexpr double shortest_wait = 0.05;
  last_review_ = now;
  next_review_ = now + std::max(cost_, shortest_wait);
}

/// The model is there twice for a moment.
bool Rebalancer::has_room() const {
  const int here = team_.size_on_this_machine();
  const double nodes_here = static_cast<double>(solver_.mesh_size().nodes) * here / team_.size();
  return !team_.any(2 * model_bytes_per_node * nodes_here > available_memory(here));
}

void Rebalancer::review(const std::function<double()>& clock, bool asked) {
  const double excess = work_imbalance() / attainable_, waited = team_.max(clock() - last_review_);
  if (excess > tolerated_imbalance) lost_ += waited * (1 - 1 / excess);
  if (excess > tolerated_imbalance && (asked || lost_ >= cost_) && has_room()) {
    const double start = clock();
    solver_.repartition_by("work");
    attainable_ = solver_.scalar("partition_imbalance");
    cost_ = team_.max(clock() - start);
    lost_ = 0;
    ++count_;
  }
  wait_from(clock());
}

}  // namespace shoal::cases
