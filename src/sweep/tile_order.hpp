// The order in which a stage takes tiles: each is limited as soon as those around it have had their
// low-order pass, while it is still in the cache, and those at a border wait for the halos and the lattice.
#pragma once

#include <vector>

#include "mesh/graph.hpp"

namespace shoal {

struct TileOrder {
  TileOrder() = default;
  explicit TileOrder(const Graph& graph);

  struct Task {
    int32_t tile;
    bool limits;  ///< Or else it is the low-order pass.
  };
  /// What can be done before the ghosts' water arrives; with it;
  /// while their bounds travel, or the lattice is swept; and with those.
  std::vector<Task> inner, border_low_order, beside_border, border_limiting;

  /// Between its passes a tile holds one of a few stores, which others use before and after it.
  std::vector<int32_t> store_of;
  int32_t store_count = 0;
};

}  // namespace shoal
