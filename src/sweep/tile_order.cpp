#include "sweep/tile_order.hpp"

#include <algorithm>

namespace shoal {

TileOrder::TileOrder(const Graph& graph) : store_of(graph.indexed_tiles()) {
  const auto is_indexed = [&](const RowsOfTile& near) { return near.tile < graph.indexed_tiles(); };
  std::vector<std::ptrdiff_t> waiting_for(graph.indexed_tiles());
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile)
    waiting_for[tile] = std::ranges::count_if(graph.rows_around(tile), is_indexed);
  std::vector<int32_t> free_stores;

  const auto begin = [&](int32_t tile, std::vector<Task>& low_order, std::vector<Task>& limiting) {
    if (free_stores.empty()) free_stores.push_back(store_count++);
    store_of[tile] = free_stores.back();
    free_stores.pop_back();
    low_order.push_back({tile, false});
    for (const RowsOfTile& near : graph.rows_around(tile)) {
      const int32_t other = near.tile;
      if (!is_indexed(near) || --waiting_for[other] > 0) continue;
      (graph.is_at_border[other] ? border_limiting : limiting).push_back({other, true});
      if (&limiting == &low_order) free_stores.push_back(store_of[other]);
    }
  };
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) {
    if (!graph.is_at_border[tile]) begin(tile, inner, inner);
  }
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) {
    if (graph.is_at_border[tile]) begin(tile, border_low_order, beside_border);
  }
}

}  // namespace shoal
