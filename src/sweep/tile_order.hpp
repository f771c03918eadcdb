// The order in which a stage takes tiles: each is closed as soon as those around it are open, while it is
// still in the cache, and those near ghosts wait for the halos.
#pragma once

#include <vector>

#include "mesh/graph.hpp"

namespace shoal {

struct TileOrder {
  explicit TileOrder(const Graph& graph);

  struct Task {
    int32_t tile;
    bool closes;
  };
  /// What can be done before the ghosts' water arrives; with it;
  /// while their estimates travel; and with those.
  std::vector<Task> inner, border_opening, beside_border, border_closing;

  /// An open tile holds one of a few stores, which others use before and after it.
  std::vector<int32_t> store_of;
  int32_t store_count = 0;
};

}  // namespace shoal
