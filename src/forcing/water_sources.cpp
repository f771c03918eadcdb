#include "forcing/water_sources.hpp"

#include <algorithm>
#include <utility>

#include "forcing/water_terms.hpp"
#include "scheme/wet_dry.hpp"

namespace shoal {
namespace {

using BlockArray = std::array<double, block_size>;

void accumulate(RowTally& tally, int32_t first, const BlockArray& depths) {
  double* __restrict const total = &tally.total.values[first];
  double* __restrict const rounding = &tally.rounding.values[first];
  for (int lane = 0; lane < block_size; ++lane) add_compensated(total[lane], rounding[lane], depths[lane]);
  std::ranges::copy(depths, &tally.last_step.values[first]);
}

/// Calls `visit` with each term's index as a constant, so that its formula is inlined.
template <class Visit>
SHOAL_INLINE void for_each_term(Visit visit) {
  [&]<std::size_t... Term>(std::index_sequence<Term...>) {
    (visit(std::integral_constant<std::size_t, Term>()), ...);
  }
  (std::make_index_sequence<water_terms.size()>());
}

}  // namespace

double substep_for_inflow(double stiffness, double cfl, double gravity) {
  return std::cbrt(square(0.5 * cfl) / (gravity * stiffness));
}

struct WaterSources::Transfers {
  std::array<BlockArray, water_terms.size()> gains, demands;  ///< Of the terms that act.
  BlockArray gain, demand;
};

void WaterSources::find_transfers(int32_t block, double step, bool with_points, Transfers& transfers) const {
  transfers.gain = transfers.demand = {};
  for_each_term([&](auto term) {
    if (!term_acts_[term] || (term == point_source_term && !with_points)) return;
    constexpr auto transfer = water_terms[term].transfer;
    const double* const so_far = data_.accumulated[term].total.values.data();
    for (int lane = 0; lane < block_size; ++lane) {
      const int32_t row = block * block_size + lane;
      const Transfer by_points = term == point_source_term
                                     ? Transfer{point_gain_.values[row], point_demand_.values[row]}
                                     : Transfer{};
      const auto [gain, demand] = transfer({data_, row, step, so_far[row], by_points});
      transfers.gain[lane] += transfers.gains[term][lane] = gain;
      transfers.demand[lane] += transfers.demands[term][lane] = demand;
    }
  });
}

double WaterSources::rate_of_fields(int32_t row) const {
  Transfers transfers;
  find_transfers(row / block_size, 1, false, transfers);
  return transfers.gain[row % block_size] - transfers.demand[row % block_size];
}

double WaterSources::longest_step(const Sweeper& sweeper, double cfl) const {
  return substep_for_inflow(field_stiffness_, cfl, sweeper.physics().method.gravity);
}

const NodeFinder& WaterSources::node_finder() {
  mesh_.comm().together([&] {
    if (!node_finder_) node_finder_.emplace(mesh_, graph_);
  });
  return *node_finder_;  // NOLINT(bugprone-unchecked-optional-access): set just above.
}

void WaterSources::refresh() {
  mesh_.comm().together([&] { list_blocks(); });
  if (!points_.empty()) follow_bed();
}

void WaterSources::list_blocks() {
  blocks_.clear();
  term_acts_.assign(water_terms.size(), false);
  field_stiffness_ = 0;
  point_gain_.in_use = point_demand_.in_use = false;
  bool acts_everywhere = false;
  for (std::size_t term = 0; term < water_terms.size(); ++term) {
    const bool is_of_points = term == point_source_term;
    if (is_of_points ? points_.empty() : !water_terms[term].is_set(data_)) continue;
    term_acts_[term] = true;
    acts_everywhere = acts_everywhere || !is_of_points;
    RowTally& tally = data_.accumulated[term];
    for (RowArray* array : {&tally.total, &tally.rounding, &tally.last_step}) array->use(graph_.owned_rows);
  }
  if (!acts_everywhere && points_.empty()) return;

  data_.owed.use(graph_.owned_rows);
  rates_.assign(graph_.swept_rows, 0);
  given_.resize(graph_.swept_rows);
  RowBits has_point(graph_.swept_rows);
  for (const PointSource& point : points_) {
    for (const auto& share : point.footprint.shares()) has_point.set(share.row);
  }
  if (!points_.empty()) point_gain_ = point_demand_ = {std::vector<double>(graph_.swept_rows), true};
  // A row that a source has left is visited once more, to clear its last step.
  const RowArray& given_by_points = data_.accumulated[point_source_term].last_step;
  for (int32_t row = 0; row < graph_.swept_rows; ++row) has_point.set(row, given_by_points[row] != 0);
  Transfers transfers;
  for (int32_t block = 0; block < graph_.swept_rows / block_size; ++block) {
    if ((acts_everywhere ? graph_.has_mass : has_point).block(block) == 0) continue;
    blocks_.push_back(block);
    find_transfers(block, 1, false, transfers);
    for (int32_t row = block * block_size; row < (block + 1) * block_size; ++row) {
      if (graph_.has_mass[row])
        field_stiffness_ = max(field_stiffness_, stiffness_at(row, transfers.gain[row % block_size]));
    }
  }
}

void WaterSources::follow_bed() {
  std::vector<Footprint*> footprints;
  footprints.reserve(points_.size());
  for (PointSource& point : points_) footprints.push_back(&point.footprint);
  shoal::follow_bed(footprints, data_.bed, mesh_.comm());
}

void WaterSources::follow_depths(const Sweeper& sweeper) {
  std::vector<double> depths;
  for (const PointSource& point : points_) {
    const int32_t row = point.footprint.outlet_row();
    if (point.footprint.has_barriers()) depths.push_back(row >= 0 ? sweeper.depth(row) : 0);
  }
  if (!depths.empty()) mesh_.comm().reduce(depths, MPI_MAX);
  auto depth = depths.begin();
  for (PointSource& point : points_)
    point.footprint.set_outlet_depth(point.footprint.has_barriers() ? *depth++ : 0);
}

void WaterSources::clear_points() {
  for (const PointSource& point : points_) {
    for (const auto& share : point.footprint.shares())
      point_gain_.values[share.row] = point_demand_.values[share.row] = 0;
  }
}

void WaterSources::limit_substeps(const Sweeper& sweeper, double from, double to, double cfl,
                                  std::vector<SubstepLimit>& limits) {
  follow_depths(sweeper);
  clear_points();
  for (const PointSource& point : points_) {
    const double discharge = max(point.discharge_at(from), point.discharge_at(to));
    if (discharge <= 0) continue;
    for (const auto& share : point.footprint.shares()) {
      const double rate = point_gain_.values[share.row] += discharge * share.giving;
      if (rate > 0)
        limits.push_back({share.row, substep_for_inflow(stiffness_at(share.row, rate), cfl,
                                                        sweeper.physics().method.gravity)});
    }
  }
}

SourceArrays WaterSources::plan(Sweeper& sweeper, double time, double step) {
  step_ = step;
  clear_points();
  point_volumes_.clear();
  for (const PointSource& point : points_) {
    // Steps end on the kinks of a hydrograph, so its value half way is its mean.
    const double volume = point_volumes_.emplace_back(step * point.discharge_at(time + 0.5 * step));
    for (const auto& [row, giving, taking] : point.footprint.shares()) {
      if (volume > 0) point_gain_.values[row] += volume * giving;
      if (volume < 0) point_demand_.values[row] -= volume * taking;
    }
  }
  Transfers transfers;
  for (const int32_t block : blocks_) {
    find_transfers(block, step, true, transfers);
    const int32_t first = block * block_size;
    const double* __restrict const owed = &data_.owed.values[first];
    double* __restrict const rates = &rates_[first];
    for (int lane = 0; lane < block_size; ++lane) {
      const double surplus = transfers.gain[lane] - transfers.demand[lane], with_owed = surplus + owed[lane];
      rates[lane] = (surplus * with_owed > 0 ? with_owed : 0) * (1 / step);
    }
    std::fill_n(&given_[first], block_size, 0);
    unsigned acts = 0;
    for (int lane = 0; lane < block_size; ++lane)
      acts |= static_cast<unsigned>((rates[lane] > 0) |
                                    ((rates[lane] < 0) & (sweeper.depths(block).lane[lane] > 0)))
              << lane;
    sweeper.wake(first, acts & graph_.has_mass.block(block));
  }
  return blocks_.empty() ? SourceArrays{} : SourceArrays{rates_.data(), given_.data()};
}

double WaterSources::make_up_shortfall(Sweeper& sweeper, int32_t row, double gain, double demand) {
  const Conserved<double> water = sweeper.water(row);
  double& owed = data_.owed.values[row];
  const double lacking = given_[row] - ((gain - demand) + owed);
  const bool runs_dry = lacking >= water.h;
  // A few last bits can wait for the next step, which spares the row's record.
  const double left = runs_dry ? 0 : lacking > 0x1p-40 * water.h ? water.h - lacking : water.h;
  if (!runs_dry) owed = (water.h - left) - lacking;
  if (left != water.h)
    sweeper.set_water(row, {left, without_negligible<double>({left, (left / water.h) * water.q})});
  return runs_dry ? ((gain - given_[row]) + water.h) / demand : 1;
}

void WaterSources::finish_step(Sweeper& sweeper) {
  Transfers transfers;
  for (const int32_t block : blocks_) {
    find_transfers(block, step_, true, transfers);
    const int32_t first = block * block_size;
    double* __restrict const owed = &data_.owed.values[first];
    const double* __restrict const given = &given_[first];
    BlockArray granted, depths;
    double least_surplus = 0;
    for (int lane = 0; lane < block_size; ++lane) {
      const double surplus = transfers.gain[lane] - transfers.demand[lane],
                   rest = (surplus + owed[lane]) - given[lane];
      owed[lane] = surplus > 0 ? rest : owed[lane];
      granted[lane] = 1;
      least_surplus = min(least_surplus, surplus);
    }
    for (int lane = 0; least_surplus < 0 && lane < block_size; ++lane) {
      if (transfers.gain[lane] < transfers.demand[lane])
        granted[lane] =
            make_up_shortfall(sweeper, first + lane, transfers.gain[lane], transfers.demand[lane]);
    }
    for_each_term([&](auto term) {
      if (!term_acts_[term]) return;
      for (int lane = 0; lane < block_size; ++lane) {
        const double gain = transfers.gains[term][lane],
                     taken = granted[lane] * transfers.demands[term][lane];
        depths[lane] = water_terms[term].sign > 0 ? gain - taken : taken - gain;
      }
      accumulate(data_.accumulated[term], first, depths);
    });
    for (int lane = 0; point_demand_.in_use && lane < block_size; ++lane) {
      if (double& demand = point_demand_.values[first + lane]; demand > 0) demand = granted[lane];
    }
  }
  // The loop has left in point_demand_ the share that was granted.
  for (std::size_t k = 0; k < points_.size(); ++k) {
    const double volume = point_volumes_[k];
    points_[k].inflow.begin_step();
    for (const auto& [row, giving, taking] : points_[k].footprint.shares())
      points_[k].inflow.add(graph_.mass[row] *
                            (volume * (volume > 0 ? giving : taking * point_demand_[row])));
  }
}

}  // namespace shoal
