#include "sweep/sweeper.hpp"

#include <algorithm>

namespace shoal {

Sweeper::Sweeper(const Comm& comm, const Graph& graph, NodalData& data)
    : graph_(graph),
      data_(data),
      is_parallel_(comm.size() > 1),
      record_halo_(comm, graph.owned_rows, graph.ghost_rows, sizeof(Record) / sizeof(double)),
      estimate_halo_(comm, graph.owned_rows, graph.ghost_rows, sizeof(EstimateRecord) / sizeof(double)) {
  comm.together([&] {
    for (auto& buffer : buffers_) buffer.resize(graph.all_rows);
    estimates_.resize(graph.all_rows);
    boundary_.resize(graph.boundary_block_count);
    resting_in_.resize(graph.tile_count());
    estimated_.resize(graph.tile_count());
    fastest_.resize(graph.tile_count());
    plan_order();
  });
}

void Sweeper::plan_order() {
  std::vector<int32_t> turn(graph_.tile_count(), graph_.tile_count());
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) {
    if (!graph_.borders_ghosts[tile]) turn[tile] = static_cast<int32_t>(inner_tiles_.size());
    (graph_.borders_ghosts[tile] ? border_tiles_ : inner_tiles_).push_back(tile);
  }
  std::vector<int32_t> ready(graph_.tile_count());
  for (const int32_t tile : inner_tiles_) {
    for (const int32_t other : graph_.tiles_around(tile)) ready[tile] = std::max(ready[tile], turn[other]);
  }
  update_order_ = inner_tiles_;
  std::stable_sort(update_order_.begin(), update_order_.end(),
                   [&](int32_t a, int32_t b) { return ready[a] < ready[b]; });
  std::size_t count = 0;
  for (const int32_t tile : inner_tiles_) {
    while (count < update_order_.size() && ready[update_order_[count]] <= turn[tile]) ++count;
    ready_after_.push_back(static_cast<int32_t>(count));
  }
}

void Sweeper::configure(const Physics& physics, const Kernels& kernels, bool skip_resting) {
  physics_ = physics;
  kernels_ = kernels;
  skip_resting_ = skip_resting && !physics.settles_apart();
  wake_all();
}

void Sweeper::wake_all() { std::fill(resting_in_.begin(), resting_in_.end(), 0); }

void Sweeper::refresh() {
  const double g = physics_.method.gravity;
  const bool has_friction = data_.has_friction();
  for (int32_t row = 0; row < graph_.owned_rows; ++row) {
    Record& record = buffers_[start_][row];
    record.node.bed = loaded_bed(data_.bed[row], data_.air_pressure[row], physics_.air, g);
    record.node.roughness = has_friction ? friction_at(data_, row).roughness(g) : 0;
    record.set_water(record.water(), g);
  }
  wake_all();
}

Stage Sweeper::stage(double step, double weight, const double* gain) {
  return {&graph_,
          &data_,
          physics_,
          buffers_[start_].data(),
          buffers_[in_].data(),
          buffers_[spare_buffer()].data(),
          estimates_.data(),
          boundary_.data(),
          gain,
          step,
          weight};
}

template <class Item, class Work>
void Sweeper::exchange_during(const StarForest& halo, std::vector<Item>& items, Work work) {
  if (is_parallel_) halo.begin_broadcast(items.data(), items.data() + graph_.owned_rows);
  work();
  if (is_parallel_) halo.end_broadcast(items.data(), items.data() + graph_.owned_rows);
}

std::span<const Record> Sweeper::state_with_ghosts() {
  exchange_during(record_halo_, buffers_[start_], [] {});
  return buffers_[start_];
}

/// A tile among resting ones keeps its estimates, which would come out the same.
void Sweeper::estimate_tile(const Stage& stage, int32_t tile) {
  const auto around = graph_.tiles_around(tile);
  estimated_[tile] =
      graph_.borders_ghosts[tile] ||
      std::any_of(around.begin(), around.end(), [&](int32_t other) { return !resting_in_[other]; });
  if (estimated_[tile]) fastest_[tile] = kernels_.estimate(stage, tile);
}

/// A resting tile whose inputs are all as before stays as it is.
void Sweeper::update_tile(const Stage& stage, int32_t tile) {
  const auto around = graph_.tiles_around(tile);
  const unsigned out = 1U << spare_buffer();
  if (!resting_in_[tile] ||
      std::any_of(around.begin(), around.end(), [&](int32_t other) { return estimated_[other]; })) {
    const TileOutcome outcome = kernels_.update(stage, tile);
    resting_in_[tile] = outcome.at_rest && skip_resting_ ? out | 1U << in_ | 1U << start_ : 0;
    if (broken_row_ < 0) broken_row_ = outcome.broken_row;
  } else if (!(resting_in_[tile] & out)) {
    std::copy_n(stage.in + tile * tile_size, tile_size, stage.out + tile * tile_size);
    resting_in_[tile] |= out;
  }
}

void Sweeper::update_rest(const Stage& stage, std::size_t first) {
  exchange_during(estimate_halo_, estimates_, [&] {
    for (std::size_t k = first; k < update_order_.size(); ++k) update_tile(stage, update_order_[k]);
  });
  for (const int32_t tile : border_tiles_) update_tile(stage, tile);
  in_ = spare_buffer();
  if (physics_.settles_apart()) settle_input();
}

double Sweeper::estimate() {
  const Stage current = stage();
  exchange_during(record_halo_, buffers_[in_], [&] {
    for (const int32_t tile : inner_tiles_) estimate_tile(current, tile);
  });
  for (const int32_t tile : border_tiles_) estimate_tile(current, tile);
  return fastest_.empty() ? 0 : *std::max_element(fastest_.begin(), fastest_.end());
}

void Sweeper::update(double step, double weight, const double* gain) {
  update_rest(stage(step, weight, gain), 0);
}

double Sweeper::estimate_and_update(double step, double weight, const double* gain) {
  const Stage current = stage(step, weight, gain);
  int32_t updated = 0;
  exchange_during(record_halo_, buffers_[in_], [&] {
    for (std::size_t k = 0; k < inner_tiles_.size(); ++k) {
      estimate_tile(current, inner_tiles_[k]);
      while (updated < ready_after_[k]) update_tile(current, update_order_[updated++]);
    }
  });
  for (const int32_t tile : border_tiles_) estimate_tile(current, tile);
  update_rest(current, updated);
  return fastest_.empty() ? 0 : *std::max_element(fastest_.begin(), fastest_.end());
}

/// Writes to the spare buffer and swaps the two, so that no row sees a neighbour that is settled already.
void Sweeper::settle_input() {
  exchange_during(record_halo_, buffers_[in_], [] {});
  const Stage current = stage();
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) kernels_.settle(current, tile);
  std::copy(current.in + graph_.swept_rows, current.in + graph_.owned_rows, current.out + graph_.swept_rows);
  buffers_[in_].swap(buffers_[spare_buffer()]);
}

void Sweeper::settle() {
  settle_input();
  wake_all();
}

void Sweeper::accept() {
  const auto& old = buffers_[start_];
  std::copy(old.begin() + graph_.swept_rows, old.begin() + graph_.owned_rows,
            buffers_[in_].begin() + graph_.swept_rows);
  previous_ = std::exchange(start_, in_);
}

void Sweeper::reject() {
  in_ = start_;
  broken_row_ = -1;
  wake_all();
}

double Sweeper::last_change() const {
  double largest = 0;
  for (int32_t row = 0; row < graph_.swept_rows; ++row) {
    const Water<double> change = buffers_[start_][row].water() - buffers_[previous_][row].water();
    largest = std::max({largest, abs(change.h), abs(change.q.x), abs(change.q.y)});
  }
  return largest;
}

void Sweeper::track_maxima(double time) {
  const Stage current = stage();
  for (int32_t tile = 0; tile < graph_.tile_count(); ++tile) {
    if (!resting_in_[tile]) kernels_.track(current, tile, time);
  }
}

}  // namespace shoal
