// Where one evaluation of the scheme stands within its time step.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

namespace shoal {

/// One stage in Shu and Osher's form: an Euler step, and then water = base + weight (Euler - base).
struct StageRule {
  double time = 0;  ///< Of its input, as a fraction of the step.
  double weight = 1;
  double share = 1;                       ///< Of its Euler step's change in the step's result.
  bool from_register = false;             ///< Its base is the register, and else the step's start.
  std::optional<double> register_weight;  ///< If given, the register takes the combination with this weight.
  bool counts_in_maxima = false;
};

/// One Euler step of some nodes.
struct Substep {
  double time;    ///< Of the water that it starts from.
  double length;  ///< In seconds.
  double share;   ///< Of its change in the step's result. Over a step, share times length sums to the step.
};

/// With local time steps, each node's Euler steps last a power of two of ticks: its period. The longest:
constexpr int coarsest_level = 14;
constexpr int32_t longest_period = 1 << coarsest_level;

/// The scheme is evaluated at each tick at which some node's Euler step ends; that node is then due. Without
/// local steps each stage is one tick, at which all nodes are due.
struct Tick {
  double start = 0, end = 0;  ///< Of the step.
  double length = 0;          ///< Of an Euler step of one tick.
  StageRule rule;             ///< With local steps, that of a node's last stage.
  bool is_local = false;
  int32_t stages = 1;
  int32_t before = 0, now = 1;  ///< The last tick at which the scheme was evaluated, and this one.

  /// Nodes of this period or less are due.
  int32_t due_period() const { return is_local ? now & -now : longest_period; }
  /// Nodes of this period or less are at their last stage.
  int32_t closing_period() const { return now % stages == 0 ? (now / stages) & -(now / stages) : 0; }
  /// Whether this is the first evaluation within an Euler step of that period.
  bool begins(int32_t period) const { return !is_local || before % period == 0; }

  /// The Euler step of that period which is under way.
  Substep substep(int32_t period) const {
    if (!is_local) return {std::lerp(start, end, rule.time), length, rule.share};
    const int32_t begun = before / period, whole_steps = begun / stages;
    const double ticks = static_cast<double>(begun - whole_steps) * period;
    return {std::lerp(start, end, ticks / ((stages - 1.0) * longest_period)), length * period, rule.share};
  }
};

}  // namespace shoal
