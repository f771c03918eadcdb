#include "points/point_exchange.hpp"

#include <algorithm>

#include "forcing/water_sources.hpp"
#include "scheme/wet_dry.hpp"

namespace shoal {
namespace {

/// An opening on dry ground looks for water as often as a wave of this speed would cross its node.
constexpr double speed_of_first_water = 1;

double rise_of_head(const PointValues& values) {
  return values.storage_area > 0 ? 1 / values.storage_area : 0;
}

/// Water comes without momentum, and leaves with its own. Returns the change that the depth could make.
double add_depth(Sweeper& sweeper, int32_t row, double change) {
  const Conserved<double> water = sweeper.water(row);
  const double depth = max(water.h + change, 0.0);
  if (depth > water.h) sweeper.set_water(row, {depth, water.q});
  if (depth < water.h)
    sweeper.set_water(row, {depth, without_negligible<double>({depth, (depth / water.h) * water.q})});
  return depth - water.h;
}

}  // namespace

void PointExchange::follow_bed() {
  std::vector<Footprint*> footprints;
  for (PointSet& set : sets) {
    for (ExchangePoint& point : set.points) footprints.push_back(&point.footprint);
  }
  shoal::follow_bed(footprints, data_.bed, mesh_.comm());
}

std::vector<double> PointExchange::read(const PointSet& set, const PointQuantity& quantity,
                                        const Sweeper& sweeper, double last_step) const {
  const std::vector<double> all = from_outlets(set, mesh_.comm(), [&](const ExchangePoint& point) {
    const int32_t row = point.footprint.outlet_row();
    return quantity.formula ? quantity.formula({point.values, data_.bed[row], sweeper.depth(row), last_step})
                            : point.values.*quantity.setting;
  });
  std::vector<double> own;
  own.reserve(set.listed.size());
  for (const int64_t position : set.listed) own.push_back(all[position]);
  return own;
}

void PointExchange::list_active() {
  active_.clear();
  std::size_t shares = 0;
  for (PointSet& set : sets) {
    for (ExchangePoint& point : set.points) {
      const bool moves_water = point.values.discharge != 0 || point.values.opening().is_open();
      if (!moves_water || (point.footprint.shares().empty() && !point.spans_ranks)) continue;
      active_.push_back({&point, shares});
      shares += point.footprint.shares().size();
    }
  }
  moved_.resize(shares);
}

template <class Chosen, class Find>
void PointExchange::tell_outlets(Chosen is_chosen, Find find) {
  std::vector<double> told;
  for (Active& active : active_) {
    if (!is_chosen(active)) continue;
    const int32_t row = active.point->footprint.outlet_row();
    if (row >= 0) find(active.outlet, row);
    if (!active.point->spans_ranks) continue;
    const Outlet outlet = row >= 0 ? active.outlet : Outlet();
    told.insert(told.end(), {outlet.depth, outlet.bed, outlet.giving, outlet.taking});
  }
  if (told.empty()) return;
  mesh_.comm().reduce(told, MPI_SUM);
  const double* next = told.data();
  for (Active& active : active_) {
    if (!is_chosen(active) || !active.point->spans_ranks) continue;
    active.outlet = {next[0], next[1], next[2], next[3]};
    next += 4;
  }
}

/// Openings that share a node must not each fill or empty it.
void PointExchange::find_crowding() {
  const auto has_opening = [](const Active& active) { return active.point->values.opening().is_open(); };
  const auto for_each_share = [&](auto visit) {
    for (const Active& active : active_) {
      if (has_opening(active)) std::ranges::for_each(active.point->footprint.shares(), visit);
    }
  };
  if (std::ranges::any_of(active_, has_opening)) crowding_.resize(graph_.swept_rows);
  for_each_share([&](const Footprint::Share& share) {
    crowding_[share.row][0] += share.giving;
    crowding_[share.row][1] += share.taking;
  });
  tell_outlets(has_opening, [&](Outlet& outlet, int32_t row) {
    outlet.giving = crowding_[row][0];
    outlet.taking = crowding_[row][1];
  });
  for_each_share([&](const Footprint::Share& share) { crowding_[share.row] = {}; });
}

double PointExchange::planned_volume(const Active& active, double length, double gravity) const {
  const PointValues& values = active.point->values;
  if (!values.opening().is_open()) return 0;
  const Outlet& outlet = active.outlet;
  const double crest = max(values.crest, outlet.bed), rise = rise_of_head(values);
  const double head = active.head - crest, ground = (outlet.bed + outlet.depth) - crest;
  const double drift = length * values.supply * rise;
  return passed_volume(values.opening(), {head, rise},
                       {ground, head + drift > ground ? outlet.giving : outlet.taking}, drift, length,
                       gravity);
}

void PointExchange::limit_substeps(const Sweeper& sweeper, double /*time*/,
                                   std::vector<SubstepLimit>& limits) {
  list_active();
  tell_outlets([](const Active&) { return true; },
               [&](Outlet& outlet, int32_t row) {
                 outlet = {sweeper.depth(row), data_.bed[row]};
               });
  for (Active& active : active_) {
    Footprint& footprint = active.point->footprint;
    footprint.set_outlet_depth(footprint.has_barriers() ? active.outlet.depth : 0);
  }
  find_crowding();

  const double gravity = sweeper.physics().method.gravity;
  for (Active& active : active_) {
    const PointValues& values = active.point->values;
    active.head = values.head;
    // A storage may fill within the step, and then passes its supply on.
    const bool may_overflow = values.storage_area > 0 && values.opening().is_open();
    const double discharge = max(values.discharge, 0.0) +
                             max(planned_volume(active, 1, gravity), may_overflow ? values.supply : 0);
    for (const auto& [row, giving, taking] : active.point->footprint.shares()) {
      if (discharge > 0 && giving > 0)
        limits.push_back(
            {row, substep_for_inflow(discharge * giving / square(graph_.cfl_length(row)), 1, gravity)});
    }
  }
}

void PointExchange::begin_step(Sweeper& sweeper, const Tick& tick) {
  sweeper_ = &sweeper;
  step_ = tick.end - tick.start;
  std::ranges::fill(moved_, 0);
  for (Active& active : active_) active.head = active.point->values.head;
  if (!tick.is_local) return;

  Schedule& schedule = sweeper.schedule();
  std::vector<int64_t> shared;
  for (Active& active : active_) {
    active.period = longest_period;
    for (const auto& share : active.point->footprint.shares()) {
      active.period = std::min({active.period, schedule.period(share.row),
                                schedule.period_within(graph_.cfl_length(share.row) / speed_of_first_water)});
    }
    if (active.point->spans_ranks) shared.push_back(active.period);
  }
  if (!shared.empty()) mesh_.comm().reduce(shared, MPI_MIN);
  auto next = shared.begin();
  for (Active& active : active_) {
    if (active.point->spans_ranks) active.period = static_cast<int32_t>(*next++);
    for (const auto& share : active.point->footprint.shares())
      schedule.limit_period(share.row, active.period);
  }
}

void PointExchange::spread(const Active& active, double volume, double share, Sweeper& sweeper) {
  double* moved = moved_.data() + active.first_share;
  for (const auto& [row, giving, taking] : active.point->footprint.shares())
    *moved++ += share * graph_.mass[row] * add_depth(sweeper, row, volume * (volume > 0 ? giving : taking));
}

/// A step's stages may find a node dry although the step leaves water there.
void PointExchange::make_up_shortfall(const Active& active) {
  const PointValues& values = active.point->values;
  if (values.discharge >= 0 || values.opening().is_open()) return;
  double* moved = moved_.data() + active.first_share;
  for (const auto& [row, giving, taking] : active.point->footprint.shares()) {
    const double lack = step_ * values.discharge * taking - *moved / graph_.mass[row];
    *moved++ += graph_.mass[row] * add_depth(*sweeper_, row, min(lack, 0.0));
  }
}

void PointExchange::act(Sweeper& sweeper, const Tick& tick) {
  // All levels are read before any water moves, so the order in which ranks work leaves no mark.
  tell_outlets(
      [&](const Active& one) { return tick.begins(one.period) && one.point->values.opening().is_open(); },
      [&](Outlet& outlet, int32_t row) { outlet.depth = sweeper.depth(row); });
  for (Active& active : active_) {
    if (!tick.begins(active.period)) continue;
    const PointValues& values = active.point->values;
    const Substep substep = tick.substep(active.period);
    const double passed = planned_volume(active, substep.length, sweeper.physics().method.gravity);
    if (values.opening().is_open())
      active.head += substep.share * (substep.length * values.supply - passed) * rise_of_head(values);
    const double volume = passed + substep.length * values.discharge;
    if (volume != 0) spread(active, volume, substep.share, sweeper);
  }
}

void PointExchange::finish_step() {
  inflow.begin_step();
  for (PointSet& set : sets) {
    for (ExchangePoint& point : set.points) point.values.last_volume = 0;
  }
  // A point's rows are summed in the order of their ids, wherever they are.
  std::vector<double> shared;
  for (const Active& active : active_) {
    make_up_shortfall(active);
    const double* moved = moved_.data() + active.first_share;
    if (!active.point->spans_ranks) continue;
    for (const auto& vertex : active.point->footprint.vertices())
      shared.push_back(vertex.row >= 0 && vertex.area > 0 ? *moved++ : 0);
  }
  if (!shared.empty()) mesh_.comm().reduce(shared, MPI_SUM);
  std::span<const double> rest = shared;
  for (const Active& active : active_) {
    const Footprint& footprint = active.point->footprint;
    std::span<const double> parts = std::span(moved_).subspan(active.first_share, footprint.shares().size());
    if (active.point->spans_ranks) {
      parts = rest.first(footprint.vertices().size());
      rest = rest.subspan(parts.size());
    }
    PointValues& values = active.point->values;
    for (const double part : parts) values.last_volume += part;
    if (footprint.outlet_row() >= 0) inflow.add(values.last_volume);
    add_compensated(values.volume, values.rounding, values.last_volume);
    values.head = active.head;
  }
}

}  // namespace shoal
