#include "forcing/water_sources.hpp"

#include <algorithm>

#include "scheme/infiltration.hpp"
#include "scheme/wet_dry.hpp"

namespace shoal {
namespace {

/// Kahan's summation, which keeps a million small steps exact to round-off.
void book(RowTally& tally, int32_t row, double depth) {
  if (!tally.total.in_use) return;
  double& total = tally.total.values[row];
  double& rounding = tally.rounding.values[row];
  const double term = depth + rounding, sum = total + term;
  rounding = term - (sum - total);
  total = sum;
  tally.last_step.values[row] = depth;
}

}  // namespace

void WaterSources::refresh() {
  const bool infiltrates = data_.infiltration.in_use || data_.soil_conductivity.in_use;
  const bool is_distributed = data_.rain.in_use || data_.evaporation.in_use || infiltrates;
  rows_.clear();
  rain_stiffness_ = 0;
  point_gain_.in_use = point_demand_.in_use = false;
  if (!is_distributed && points_.empty()) return;

  const auto open_account = [&](RowTally& tally, bool needed) {
    if (!needed) return;
    for (RowArray* array : {&tally.total, &tally.rounding, &tally.last_step}) array->use(graph_.owned_rows);
  };
  open_account(data_.rained, data_.rain.in_use);
  open_account(data_.evaporated, data_.evaporation.in_use);
  open_account(data_.infiltrated, infiltrates);
  open_account(data_.sourced, !points_.empty());
  data_.owed.use(graph_.owned_rows);
  gain_.assign(graph_.swept_rows, 0);
  for (auto row = static_cast<int32_t>(inverse_reach_squared_.size()); row < graph_.swept_rows; ++row) {
    inverse_reach_squared_.push_back(graph_.mass[row] > 0 ? 1 / square(graph_.reach(row)) : 0);
  }

  std::vector<bool> has_point(graph_.swept_rows);
  for (const PointSource& point : points_) {
    for (const int32_t row : point.rows) has_point[row] = true;
  }
  if (!points_.empty()) {
    point_gain_ = point_demand_ = {std::vector<double>(graph_.swept_rows), true};
  }
  for (int32_t row = 0; row < graph_.swept_rows; ++row) {
    // A row that a source has left is visited once more, to clear its last step.
    const bool is_affected = is_distributed || has_point[row] || data_.sourced.last_step[row] != 0;
    if (is_affected && graph_.mass[row] > 0) rows_.push_back(row);
    rain_stiffness_ = max(rain_stiffness_, stiffness_at(row, data_.rain[row]));
  }
}

void WaterSources::clear_points() {
  for (const PointSource& point : points_) {
    for (const int32_t row : point.rows) point_gain_.values[row] = point_demand_.values[row] = 0;
  }
}

double WaterSources::stiffness(double from, double to) {
  double largest = rain_stiffness_;
  clear_points();
  for (const PointSource& point : points_) {
    const double rate = std::max({point.rate_at(from), point.rate_at(to), 0.0});
    for (const int32_t row : point.rows) {
      largest = max(largest, stiffness_at(row, data_.rain[row] + (point_gain_.values[row] += rate)));
    }
  }
  return largest;
}

inline WaterSources::Exchange WaterSources::exchange_at(int32_t row) const {
  const double soaking = green_ampt_capacity(data_.infiltrated.total[row], data_.soil_conductivity[row],
                                             data_.soil_suction[row] * data_.soil_deficit[row], step_);
  return {step_ * data_.rain[row], point_gain_[row], step_ * data_.evaporation[row],
          step_ * data_.infiltration[row] + soaking, point_demand_[row]};
}

const double* WaterSources::plan(Sweeper& sweeper, double time, double step) {
  step_ = step;
  clear_points();
  point_depths_.clear();
  for (const PointSource& point : points_) {
    // Steps end on the kinks of a hydrograph, so its value half way is its mean.
    const double depth = point_depths_.emplace_back(step * point.rate_at(time + 0.5 * step));
    for (const int32_t row : point.rows) (depth > 0 ? point_gain_ : point_demand_).values[row] += abs(depth);
  }
  const std::span<const Record> water = sweeper.state();
  for (const int32_t row : rows_) {
    const Exchange exchange = exchange_at(row);
    const double surplus = exchange.gain() - exchange.demand(), depth = water[row].node.h;
    // Rounded to the depth's last bit here, where the rest can be owed, and not unseen in the sweep.
    gain_[row] = surplus > 0 ? max((depth + (surplus + data_.owed[row])) - depth, 0.0) : 0;
    if (gain_[row] > 0) sweeper.wake(row);
  }
  return rows_.empty() ? nullptr : gain_.data();
}

void WaterSources::take_and_book(Sweeper& sweeper) {
  const std::span<Record> water = sweeper.state();
  const double g = sweeper.physics().method.gravity;
  for (const int32_t row : rows_) {
    const Exchange exchange = exchange_at(row);
    const double surplus = exchange.gain() - exchange.demand(), depth = water[row].node.h;
    double& owed = data_.owed.values[row];
    double granted = 1;
    if (surplus > 0) owed = (surplus + owed) - gain_[row];
    if (surplus < 0) {
      const bool runs_dry = depth + owed <= -surplus;
      const double left = runs_dry ? 0 : clamp(depth + (surplus + owed), 0.0, depth);
      if (runs_dry) granted = (exchange.gain() + depth) / exchange.demand();
      if (!runs_dry) owed = (surplus + owed) - (left - depth);
      if (left != depth) {
        water[row].set_water({left, without_negligible<double>({left, (left / depth) * water[row].q})}, g);
        sweeper.wake(row);
      }
    }
    book(data_.rained, row, exchange.rain > 0 ? exchange.rain : granted * exchange.rain + 0.0);
    book(data_.evaporated, row, granted * exchange.evaporation);
    book(data_.infiltrated, row, granted * exchange.infiltration);
    book(data_.sourced, row, exchange.point_gain - granted * exchange.point_demand);
    if (point_demand_.in_use) point_demand_.values[row] = exchange.point_demand > 0 ? granted : 0;
  }
  // The loop has left in point_demand_ the share that was granted.
  for (std::size_t k = 0; k < points_.size(); ++k) {
    points_[k].inflow.begin_step();
    for (const int32_t row : points_[k].rows) {
      points_[k].inflow.add(graph_.mass[row] * point_depths_[k] *
                            (point_depths_[k] > 0 ? 1 : point_demand_[row]));
    }
  }
}

}  // namespace shoal
