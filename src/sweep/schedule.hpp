// Local time steps: the period of each row, which follows from its own CFL condition alone.
#pragma once

#include <span>

#include "mesh/blocks.hpp"
#include "support/zeroed_array.hpp"
#include "sweep/tick.hpp"

namespace shoal {

/// In ticks, which floats hold exactly.
struct PaceBlock {
  BlockFloats period;
  BlockFloats lag;  ///< How much longer its present Euler step is, if its period was shortened on the way.
  BlockFloats longest;  ///< The period that forcing allows.
};

/// The Courant numbers above which a row's period is shortened, and below which it is doubled.
struct CourantLimits {
  double hurry, relax;
};

/// The longest Euler step that forcing allows at a row.
struct SubstepLimit {
  int32_t row;
  double seconds;
};

class Schedule {
 public:
  Schedule() = default;
  explicit Schedule(int32_t rows);

  /// Starts a step, with each row's longest stable period. `cfl_rates` is 0 outside `limited`.
  void plan(const double* cfl_rates, const RowBits& limited, double tick_length, double cfl);
  /// Before the first tick: the row's period never exceeds this in this step.
  void limit_period(int32_t row, int32_t period);
  /// Before the first tick: the longest period whose Euler step is at most so many seconds.
  int32_t period_within(double seconds) const;
  /// At a tick, for a vector of rows. Those that are `on_time` have no lag any more, and those `off_limits`
  /// get the period that their CFL rate asks for. `elapsed` is as in Site.
  void revise(int32_t first_row, unsigned on_time, unsigned off_limits, const double* cfl_rates,
              const double* elapsed, const Tick& tick);

  int32_t period(int32_t row) const {
    return static_cast<int32_t>(paces_[row / block_size].period.lane[row % block_size]);
  }
  int32_t shortest_period() const;
  /// The rows whose period is at most this.
  RowBits& within(int32_t period);
  const PaceBlock* paces() const { return paces_.data(); }
  const CourantLimits& limits() const { return limits_; }

 private:
  void revise(int32_t row, double cfl_rate, double elapsed, const Tick& tick);
  void set_period(int32_t row, int32_t period);

  ZeroedArray<PaceBlock> paces_;
  std::array<RowBits, coarsest_level + 1> within_;
  std::array<int32_t, coarsest_level + 1> rows_at_level_{};
  std::vector<bool> is_plain_;  ///< For each tile: all its rows have the longest period, and no restriction.
  double tick_length_ = 0, cfl_ = 0;
  CourantLimits limits_{};
};

}  // namespace shoal
