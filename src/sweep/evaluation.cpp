// The order in which the sweeper runs its kernels and halos, and which tiles it leaves out.
#include <algorithm>
#include <bit>
#include <utility>

#include "sweep/flush_to_zero.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

Stage Sweeper::stage(const Tick& tick, const SourceArrays& sources) {
  return {&graph_,
          &terrain_,
          &data_,
          &bed(),
          &arrays_,
          &schedule_,
          physics_,
          tick,
          sources,
          false,
          !watched_.empty(),
          reinterpret_cast<std::byte*>(ends_.data()),
          reinterpret_cast<std::byte*>(shore_ends_.data())};
}

template <class Work>
void Sweeper::exchange_during(const StarForest& halo, void* items, std::size_t item_size, Work work) {
  void* const ghosts = static_cast<std::byte*>(items) + item_size * graph_.first_ghost_slot();
  if (is_parallel_) halo.begin_broadcast(items, ghosts);
  work();
  if (is_parallel_) halo.end_broadcast(items, ghosts);
}

void Sweeper::record_stale_tiles(const Stage& stage) {
  for (int32_t tile = 0; tile < graph_.indexed_tiles(); ++tile) {
    if (!std::exchange(is_stale_[tile], false)) continue;
    for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += block_size) {
      BlockValues beds{};
      if (bed().in_use) std::copy_n(&bed().values[row], block_size, beds.lane.begin());
      graph_kernels().record(stage, arrays_.water[row / block_size], beds,
                             is_local_ ? &schedule_.paces()[row / block_size] : nullptr,
                             &arrays_.records[row]);
    }
  }
}

void Sweeper::record_fringe(const Stage& stage, int32_t tile) {
  for (int32_t slot = graph_.first_fringe_slot[tile]; slot < graph_.first_fringe_slot[tile + 1];
       slot += block_size) {
    WaterBlock waters;
    BlockValues beds;
    PaceBlock paces;
    for (int lane = 0; lane < block_size; ++lane) {
      const int32_t row = graph_.fringe_rows[slot - graph_.indexed_rows + lane];
      waters.set(lane, water(row));
      beds.lane[lane] = bed()[row];
      if (!is_local_) continue;
      const PaceBlock& pace = schedule_.paces()[row / block_size];
      paces.period.lane[lane] = pace.period.lane[row % block_size];
      paces.lag.lane[lane] = pace.lag.lane[row % block_size];
    }
    graph_kernels().record(stage, waters, beds, is_local_ ? &paces : nullptr, &arrays_.records[slot]);
  }
}

/// What moves beyond a ghost is not known here, so it counts as moving.
void Sweeper::take_in_ghosts(RowBits* due, int32_t due_period) {
  for (int32_t row = graph_.owned_rows; row < graph_.all_rows; ++row) {
    const Record& record = arrays_.records[row - graph_.owned_rows + graph_.first_ghost_slot()];
    arrays_.moving.set(row);
    arrays_.changed.set(row);
    arrays_.wet.set(row, record.depth > 0);
    if (!due) continue;
    const double period = is_mixed() ? std::bit_cast<RecordOf<float>>(record).period : record.period;
    due->assign(row, 1, period <= due_period);
  }
}

double Sweeper::survey(const FillBoundary& fill) {
  const FlushToZero flushing(is_mixed());
  const Stage current = stage();
  record_stale_tiles(current);
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile)
    arrays_.changed.tile(tile) |= arrays_.moving.tile(tile);
  exchange_during(record_halo_, arrays_.records.data(), sizeof(Record), [&] {
    if (workspace_.empty()) return;
    lattice_plan_.for_survey(arrays_.changed);
    kernels_.lattice[is_mixed()].survey(current, lattice_plan_, workspace_.data());
  });
  for (int32_t row = graph_.owned_rows; row < graph_.all_rows; ++row) arrays_.wet.assign(row, 1, 0);
  take_in_ghosts(nullptr, 0);
  const auto has_changed = [&](const RowsOfTile& near) {
    return (arrays_.changed.tile(near.tile) & near.within_one) != 0;
  };
  for (int32_t tile = 0; tile < graph_.indexed_tiles(); ++tile) {
    if (std::ranges::none_of(graph_.rows_around(tile), has_changed)) continue;
    record_fringe(current, tile);
    if (graph_.first_face[tile] < graph_.first_face[tile + 1]) fill(tile);
    graph_kernels().survey(current, tile);
  }

  std::array<double, 4> largest{};
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) {
    if (arrays_.limited.tile(tile) == 0) continue;
    const double* const rates = cfl_rates() + tile * tile_size;
    for (int row = 0; row < tile_size; row += 4) {
      for (int k = 0; k < 4; ++k) largest[k] = max(rates[row + k], largest[k]);
    }
  }
  return std::ranges::max(largest);
}

/// A tile that is left out keeps its bounds and its water, which would not change. The tests for water and
/// due nodes spare most tiles the dearer ones of needed_rows.
bool Sweeper::may_change(int32_t tile, const RowBits* due) const {
  RowSet moving = 0, wet = arrays_.moving.tile(tile), is_due = due ? 0 : every_row;
  for (const auto& [near, within_two, within_one] : graph_.rows_around(tile)) {
    moving |= arrays_.moving.tile(near) & within_two;
    wet |= arrays_.wet.tile(near) & within_one;
    if (due) is_due |= due->tile(near) & within_one;
  }
  return moving != 0 && wet != 0 && is_due != 0;
}

/// As in the lattice: a row changes only through edges that have water at an end and a node that is due.
RowSet Sweeper::needed_rows(int32_t tile, const RowBits* due) const {
  RowSet near_wet = arrays_.wet.tile(tile) | arrays_.moving.tile(tile),
         near_due = due ? due->tile(tile) : every_row;
  if ((near_wet & near_due) == every_row) return every_row;
  const RowSet* neighbours = &graph_.neighbours_in_tile[graph_.first_neighbours[tile]];
  for (const RowsOfTile& near : graph_.rows_around(tile)) {
    const RowSet is_wet = arrays_.wet.tile(near.tile), is_due = due ? due->tile(near.tile) : 0;
    for (RowSet rows = near.within_one; rows != 0; rows &= rows - 1, ++neighbours) {
      const int row = std::countr_zero(rows);
      near_wet |= *neighbours * (is_wet >> row & 1U);
      near_due |= *neighbours * (is_due >> row & 1U);
    }
  }
  return near_wet & near_due;
}

Outcome Sweeper::evaluate(const Stage& stage, const FillBoundary& fill) {
  const FlushToZero flushing(is_mixed());
  if (!skip_resting_) arrays_.moving = graph_.has_mass;
  for (const auto& [row, edge] : watched_) wake(row);
  record_stale_tiles(stage);
  RowBits* const due = stage.tick.is_local ? &schedule_.within(stage.tick.due_period()) : nullptr;

  Outcome outcome;
  const auto perform = [&](const std::vector<TileOrder::Task>& tasks) {
    for (const auto& [tile, limits] : tasks) {
      TileStore& store = stores_[order_.store_of[tile]];
      if (limits) {
        if (is_swept_[tile]) graph_kernels().limit(stage, tile, store, outcome);
        continue;
      }
      store.needed = may_change(tile, due) ? needed_rows(tile, due) : 0;
      is_swept_[tile] = store.needed != 0;
      if (!is_swept_[tile]) continue;
      record_fringe(stage, tile);
      if (graph_.first_face[tile] < graph_.first_face[tile + 1]) fill(tile);
      graph_kernels().low_order(stage, tile, store);
    }
  };
  exchange_during(record_halo_, arrays_.records.data(), sizeof(Record), [&] { perform(order_.inner); });
  take_in_ghosts(due, stage.tick.due_period());
  perform(order_.border_low_order);
  const std::size_t limiter_record_size =
      limiter_record_width * (is_mixed() ? sizeof(float) : sizeof(double));
  exchange_during(limiter_halo_, arrays_.limiter_records.data(), limiter_record_size, [&] {
    perform(order_.beside_border);
    if (workspace_.empty()) return;
    lattice_plan_.for_sweep(arrays_.moving, arrays_.wet, due, is_swept_);
    kernels_.lattice[is_mixed()].sweep(stage, lattice_plan_, workspace_.data(), outcome);
  });
  perform(order_.border_limiting);
  return outcome;
}

Outcome Sweeper::sweep(const Tick& tick, const SourceArrays& sources, const FillBoundary& fill) {
  const Outcome outcome = evaluate(stage(tick, sources), fill);
  if (physics_.method.settles_apart()) settle();
  return outcome;
}

std::vector<Sweeper::Rates> Sweeper::find_rates(const FillBoundary& fill) {
  std::vector<Rates> rates;
  mesh_.comm().together([&] { rates.resize(graph_.swept_rows); });
  Stage current = stage();
  current.only_finds_rates = true;
  current.watches_edges = false;
  wake_all();
  evaluate(current, fill);
  for (int32_t row = 0; row < graph_.swept_rows; ++row) {
    const WaitingBlock& found = arrays_.waiting[row / block_size];
    if (graph_.has_mass[row])
      rates[row] = {found.change.at(row % block_size), found.cfl_rate.lane[row % block_size]};
  }
  return rates;
}

}  // namespace shoal
