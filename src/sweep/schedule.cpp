#include "sweep/schedule.hpp"

#include <algorithm>
#include <bit>

namespace shoal {
namespace {

int level_of(int32_t period) { return std::countr_zero(static_cast<uint32_t>(period)); }

/// The greatest level at which so large a share of the allowed Courant number for each tick adds up to 1 at
/// most.
int level_for(double share) {
  constexpr uint64_t fraction = (uint64_t{1} << 52U) - 1;
  const int exponent_rounded_up = static_cast<int>((std::bit_cast<uint64_t>(share) + fraction) >> 52U) - 1023;
  return std::clamp(-exponent_rounded_up, 0, coarsest_level);
}

}  // namespace

Schedule::Schedule(int32_t rows)
    : paces_(rows / block_size + tile_size / block_size), is_plain_((rows + tile_size - 1) / tile_size) {
  within_.fill(RowBits(rows));
}

void Schedule::plan(const double* cfl_rates, const RowBits& limited, double tick_length, double cfl) {
  tick_length_ = tick_length;
  cfl_ = cfl;
  // The gap to the plan keeps rounding from moving a row that is at rest, and so from waking it.
  limits_ = {std::min(1.06 * cfl, 0.5 * (1 + cfl) + 1e-5), 0.95 * cfl};
  rows_at_level_ = {};
  const double scale = tick_length / cfl;
  for (std::size_t tile = 0; tile < is_plain_.size(); ++tile) {
    if (is_plain_[tile] && limited.tile(tile) == 0) continue;
    is_plain_[tile] = limited.tile(tile) == 0;
    PaceBlock* const paces = &paces_[tile * (tile_size / block_size)];
    for (int block = 0; block < tile_size / block_size; ++block) {
      paces[block].period.lane.fill(longest_period);
      paces[block].longest.lane.fill(longest_period);
      paces[block].lag.lane.fill(0);
    }
    std::array<RowSet, coarsest_level + 1> at_level{};
    for (RowSet rows = limited.tile(tile); rows != 0; rows &= rows - 1) {
      const int k = std::countr_zero(rows), level = level_for(scale * cfl_rates[tile * tile_size + k]);
      paces[k / block_size].period.lane[k % block_size] = static_cast<float>(1 << level);
      at_level[level] |= rows & -rows;
    }
    RowSet so_far = 0;
    for (int level = 0; level < coarsest_level; ++level) {
      if (at_level[level] != 0) rows_at_level_[level] += std::popcount(at_level[level]);
      within_[level].tile(tile) = so_far |= at_level[level];
    }
    within_[coarsest_level].tile(tile) = every_row;
  }
}

void Schedule::set_period(int32_t row, int32_t period) {
  const int old_level = level_of(this->period(row)), level = level_of(period);
  paces_[row / block_size].period.lane[row % block_size] = static_cast<float>(period);
  is_plain_[row / tile_size] = false;
  --rows_at_level_[old_level];
  ++rows_at_level_[level];
  for (int k = std::min(level, old_level); k < std::max(level, old_level); ++k)
    within_[k].assign(row, 1, k >= level);
}

void Schedule::limit_period(int32_t row, int32_t period) {
  float& longest = paces_[row / block_size].longest.lane[row % block_size];
  longest = std::min(longest, static_cast<float>(period));
  set_period(row, std::min(period, this->period(row)));
}

int32_t Schedule::period_within(double seconds) const { return 1 << level_for(tick_length_ / seconds); }

void Schedule::revise(int32_t row, double cfl_rate, double elapsed, const Tick& tick) {
  PaceBlock& pace = paces_[row / block_size];
  const int32_t old_period = period(row);
  int32_t stable = 1 << level_for(tick_length_ * cfl_rate / cfl_);
  if (stable > old_period) {
    // A longer period starts with a whole Runge-Kutta step.
    const auto longest = static_cast<int32_t>(pace.longest.lane[row % block_size]);
    set_period(row, std::max(old_period, std::min({stable, longest, tick.closing_period()})));
    return;
  }
  if (elapsed < 0) {
    // A row that has waited for long already must not add a whole stable step to that.
    if (stable > 1 && (stable - elapsed) * tick_length_ * cfl_rate > 1 && -elapsed >= stable) stable /= 2;
    pace.lag.lane[row % block_size] = static_cast<float>(-elapsed - tick.now % stable);
  }
  set_period(row, stable);
}

void Schedule::revise(int32_t first_row, unsigned on_time, unsigned off_limits, const double* cfl_rates,
                      const double* elapsed, const Tick& tick) {
  for (; on_time != 0; on_time &= on_time - 1)
    paces_[first_row / block_size].lag.lane[first_row % block_size + std::countr_zero(on_time)] = 0;
  for (; off_limits != 0; off_limits &= off_limits - 1) {
    const int lane = std::countr_zero(off_limits);
    revise(first_row + lane, cfl_rates[lane], elapsed[lane], tick);
  }
}

int32_t Schedule::shortest_period() const {
  int level = 0;
  while (level < coarsest_level && rows_at_level_[level] == 0) ++level;
  return 1 << level;
}

RowBits& Schedule::within(int32_t period) { return within_[level_of(std::min(period, longest_period))]; }

}  // namespace shoal
