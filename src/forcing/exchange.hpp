// What moves water at a few rows according to the heads there, such as a structure or a manhole.
#pragma once

#include "sweep/sweeper.hpp"

namespace shoal {

/// A step can be far longer than such a flow may be held, so it acts before each Euler step of its rows. All
/// members are collective.
class Exchange {
 public:
  Exchange() = default;
  Exchange(const Exchange&) = delete;
  virtual ~Exchange() = default;

  /// Before a step is planned: adds the rows whose Euler steps must be shorter than their water alone asks
  /// for, as where a flow will soon pour onto dry ground.
  virtual void limit_substeps(const Sweeper& /*sweeper*/, double /*time*/,
                              std::vector<SubstepLimit>& /*limits*/) {}
  /// Before each attempt at a step. Forgets what an earlier attempt moved, and finds the period of each group
  /// of rows that trade water, by Sweeper::share_period.
  virtual void begin_step(Sweeper& sweeper, const Tick& tick) = 0;
  /// Before each evaluation. Each group for which tick.begins(period) holds moves the water of
  /// tick.substep(period).length seconds by Sweeper::set_water. The step keeps that substep's `share` of it.
  virtual void act(Sweeper& sweeper, const Tick& tick) = 0;
  /// After each sound evaluation. A group whose Euler step has just ended may move its water here instead, by
  /// Sweeper::add_to_euler_step. Then the scheme sees the water as it is stored, and a steady flow does not
  /// depend on the step's length.
  virtual void act_after(Sweeper& /*sweeper*/, const Tick& /*tick*/) {}
  /// The last attempt has been accepted.
  virtual void finish_step() = 0;
};

}  // namespace shoal
