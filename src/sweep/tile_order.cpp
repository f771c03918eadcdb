#include "sweep/tile_order.hpp"

namespace shoal {

TileOrder::TileOrder(const Graph& graph) : store_of(graph.tile_count()) {
  std::vector<std::size_t> waiting_for(graph.tile_count());
  for (int32_t tile = 0; tile < graph.tile_count(); ++tile)
    waiting_for[tile] = graph.rows_around(tile).size();
  std::vector<int32_t> free_stores;

  const auto open = [&](int32_t tile, std::vector<Task>& opening, std::vector<Task>& closing) {
    if (free_stores.empty()) free_stores.push_back(store_count++);
    store_of[tile] = free_stores.back();
    free_stores.pop_back();
    opening.push_back({tile, false});
    for (const RowsOfTile& near : graph.rows_around(tile)) {
      const int32_t other = near.tile;
      if (--waiting_for[other] > 0) continue;
      (graph.borders_ghosts[other] ? border_closing : closing).push_back({other, true});
      if (&closing == &opening) free_stores.push_back(store_of[other]);
    }
  };
  for (int32_t tile = 0; tile < graph.tile_count(); ++tile) {
    if (!graph.borders_ghosts[tile]) open(tile, inner, inner);
  }
  for (int32_t tile = 0; tile < graph.tile_count(); ++tile) {
    if (graph.borders_ghosts[tile]) open(tile, border_opening, beside_border);
  }
}

}  // namespace shoal
