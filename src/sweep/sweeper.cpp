// The water and its life through a step. evaluation.cpp has the order of the kernels.
#include "sweep/sweeper.hpp"

#include <algorithm>
#include <bit>

#include "support/huge_pages.hpp"

namespace shoal {

Sweeper::Sweeper(const Mesh& mesh, const Graph& graph, NodalData& data)
    : mesh_(mesh), graph_(graph), data_(data), is_parallel_(mesh.comm().size() > 1) {
  mesh.comm().together([&] {
    const std::size_t blocks = (graph.owned_rows + block_size - 1) / block_size;
    reserve_in_huge_pages(arrays_.water, blocks);
    arrays_.water.resize(blocks);
    arrays_.start = ZeroedArray<WaterBlock>(blocks);
    arrays_.retained = ZeroedArray<WaterBlock>(blocks);
    arrays_.waiting = ZeroedArray<WaitingBlock>(blocks);
    arrays_.cfl_rates = ZeroedArray<double>(graph.swept_rows);
    for (RowBits* bits :
         {&arrays_.moving, &arrays_.changed, &arrays_.wet, &arrays_.limited, &arrays_.is_waiting})
      *bits = RowBits(graph.all_rows);
    schedule_ = Schedule(graph.all_rows);
  });
  follow_graph();
}

void Sweeper::follow_graph() {
  const int limiter_doubles = limiter_record_width * 2 / graph_.assembly.chunk;
  record_halo_ =
      StarForest(mesh_.comm(), graph_.indexed_rows, graph_.ghost_rows, sizeof(Record) / sizeof(double));
  limiter_halo_ = StarForest(mesh_.comm(), graph_.indexed_rows, graph_.ghost_rows, limiter_doubles);
  node_halo_ =
      StarForest(mesh_.comm(), graph_.indexed_rows, graph_.ghost_rows, sizeof(Node<double>) / sizeof(double));
  mesh_.comm().together([&] {
    arrays_.inverse_mass.resize(graph_.swept_rows);
    for (int32_t row = 0; row < graph_.swept_rows; ++row)
      arrays_.inverse_mass[row] = graph_.has_mass[row] ? 1 / graph_.mass[row] : 0;
    const std::size_t slots = graph_.slot_count(), limiter_blocks = slots * limiter_doubles / block_size + 1;
    reserve_in_huge_pages(arrays_.records, slots);
    arrays_.records.assign(slots, {});
    reserve_in_huge_pages(arrays_.limiter_records, limiter_blocks);
    arrays_.limiter_records.assign(limiter_blocks, {});
    arrays_.boundary.resize(graph_.boundary_block_count);
    arrays_.watched = RowBits(graph_.edge_count());
    arrays_.passed = ZeroedArray<double>(graph_.edge_count());

    is_stale_.resize(graph_.indexed_tiles());
    is_swept_.resize(graph_.indexed_tiles());
    order_ = TileOrder(graph_);
    stores_.assign(order_.store_count,
                   {0,
                    std::vector<int32_t>(std::size_t{block_size} * graph_.most_edge_blocks),
                    0,
                    std::vector<BlockValues>(graph_.most_edge_blocks * TileStore::edge_values),
                    {}});
    ends_.assign(graph_.most_edge_blocks * EdgeEnd::block_stride / block_size + 1, {});
    shore_ends_ = ends_;
    lattice_plan_ = LatticePlan(graph_.lattice, graph_.has_mass);
    workspace_.assign(graph_.lattice.lines.empty() ? 0 : LatticeKernels::workspace, {});
  });
  terrain_.crest.clear();
  watched_.clear();
  wake_all();
}

void Sweeper::configure(const Physics& physics, const Kernels& kernels, bool skip_resting) {
  physics_ = physics;
  kernels_ = kernels;
  skip_resting_ = skip_resting && !physics.method.settles_apart();
  wake_all();
}

void Sweeper::follow_load() {
  mesh_.comm().together([&] {
    loaded_bed_ = data_.air_pressure;
    for (std::size_t row = 0; row < loaded_bed_.values.size(); ++row) {
      double& value = loaded_bed_.values[row];
      value = loaded_bed(data_.bed[static_cast<int32_t>(row)], value, physics_.air, physics_.method.gravity);
    }
  });
  wake_all();
}

void Sweeper::set_water(int32_t row, const Conserved<double>& water) {
  arrays_.water[row / block_size].set(row % block_size, water);
  if (row >= graph_.swept_rows) return;
  wake(row);
  arrays_.changed.set(row);
  arrays_.wet.set(row, water.h > 0);
  if (row < graph_.indexed_rows) is_stale_[row / tile_size] = true;
}

Sweeper::Uptake Sweeper::uptake(int32_t row, const Tick& tick) const {
  if (!tick.is_local) return {tick.rule.weight, tick.rule.register_weight.value_or(0)};
  return schedule_.period(row) > tick.closing_period() ? Uptake{}
                                                       : Uptake{tick.rule.weight, tick.rule.weight};
}

double Sweeper::spare_depth(int32_t row, const Uptake& uptake) const {
  const double spare = depth(row) / uptake.water;
  if (uptake.retained == 0) return spare;
  return min(spare, arrays_.retained[row / block_size].h.lane[row % block_size] / uptake.retained);
}

void Sweeper::add_to_euler_step(int32_t row, const Uptake& uptake, const Conserved<double>& change) {
  // What is left of a column that has been emptied is rounding, and keeps no momentum.
  const auto changed = [&](const Conserved<double>& before, double weight) {
    const Conserved<double> after = before + weight * change;
    return after.h > 1e-9 * before.h ? after : Conserved<double>{max(after.h, 0.0), {0, 0}};
  };
  set_water(row, changed(water(row), uptake.water));
  if (uptake.retained == 0) return;
  WaterBlock& retained = arrays_.retained[row / block_size];
  retained.set(row % block_size, changed(retained.at(row % block_size), uptake.retained));
}

void Sweeper::wake_all() {
  arrays_.moving = arrays_.changed = graph_.has_mass;
  std::ranges::fill(is_stale_, true);
}

void Sweeper::set_crest(int32_t row, const Link& link, float height) {
  terrain_.crest.resize(graph_.edge_count());
  terrain_.crest[link.edge] = height;
  terrain_.continuity[link.edge] = 0;  // A step, until the bed is next surveyed.
  wake(row);
}

void Sweeper::set_exchange_rate(int32_t row, double rate) {
  if (rate == (arrays_.exchange_rates.empty() ? 0 : arrays_.exchange_rates[row])) return;
  arrays_.exchange_rates.resize(graph_.swept_rows);
  arrays_.exchange_rates[row] = rate;
  wake(row);
}

void Sweeper::remove_crests() {
  terrain_.crest.clear();
  wake_all();
}

void Sweeper::watch(int32_t row, const Link& link) {
  arrays_.watched.set(link.edge);
  watched_.emplace_back(row, link.edge);
}

void Sweeper::stop_watching() {
  for (const auto& [row, edge] : watched_) arrays_.watched.assign(edge, 1, 0);
  watched_.clear();
}

template <class Visit>
void Sweeper::for_each_changed_block(Visit visit) const {
  constexpr int blocks_a_tile = tile_size / block_size;
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) {
    if (arrays_.changed.tile(tile) == 0) continue;
    for (int32_t block = tile * blocks_a_tile; block < (tile + 1) * blocks_a_tile; ++block) {
      if (arrays_.changed.block(block) != 0) visit(block);
    }
  }
}

void Sweeper::begin_step(const Tick& tick, double cfl, bool uses_register) {
  if (uses_register && !register_is_current_) arrays_.changed = graph_.has_mass;
  register_is_current_ = uses_register;
  for_each_changed_block([&](int32_t block) {
    arrays_.start[block] = arrays_.water[block];
    if (uses_register) arrays_.retained[block] = arrays_.water[block];
  });
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) arrays_.changed.tile(tile) = 0;
  for (const auto& [row, edge] : watched_) arrays_.passed[edge] = 0;
  if (tick.is_local) schedule_.plan(cfl_rates(), arrays_.limited, tick.length, cfl);
  is_local_ = tick.is_local;
  if (tick.is_local) std::ranges::fill(is_stale_, true);
}

int32_t Sweeper::share_period(std::span<const int32_t> rows, const Tick& tick) {
  if (!tick.is_local) return 1;
  int64_t shortest = longest_period;
  for (const int32_t row : rows) shortest = std::min<int64_t>(shortest, schedule_.period(row));
  const auto period = static_cast<int32_t>(mesh_.comm().reduced(shortest, MPI_MIN));
  for (const int32_t row : rows) schedule_.limit_period(row, period);
  return period;
}

double Sweeper::ticks_if_due(int32_t row, const Tick& tick) const {
  if (!tick.is_local) return 1;
  const int32_t period = schedule_.period(row);
  if (period > tick.due_period()) return 0;
  return period + static_cast<double>(schedule_.paces()[row / block_size].lag.lane[row % block_size]);
}

void Sweeper::reject() {
  for_each_changed_block([&](int32_t block) { arrays_.water[block] = arrays_.start[block]; });
  arrays_.is_waiting = RowBits(graph_.all_rows);
  // Lanes that are not needed still compute with what lies there, which must be finite.
  for (auto* room : {&arrays_.limiter_records, &workspace_, &ends_, &shore_ends_})
    std::ranges::fill(*room, BlockValues{});
  wake_all();
}

double Sweeper::last_change() const {
  double largest = 0;
  for_each_changed_block([&](int32_t block) {
    for (int lane = 0; lane < block_size; ++lane) {
      const Conserved<double> change = arrays_.water[block].at(lane) - arrays_.start[block].at(lane);
      largest = std::max({largest, abs(change.h), abs(change.q.x), abs(change.q.y)});
    }
  });
  return largest;
}

void Sweeper::track_maxima(double time) {
  const Stage current = stage();
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) {
    if (arrays_.changed.tile(tile) != 0) kernels_.graph[0].track(current, tile, time);
  }
}

}  // namespace shoal
