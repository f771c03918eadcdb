// Wetting and drying as a pass of its own: for water that the host has set, and as published. Few rows are
// thin, so it works on those one by one.
#include "scheme/shore_terms.hpp"
#include "scheme/wet_dry.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

void Sweeper::settle() {
  const Method& method = physics_.method;
  std::vector<Node<double>> nodes_with_ghosts;
  if (is_parallel_ && method.wet_dry == WetDry::friction) {
    mesh_.comm().together(
        [&] { nodes_with_ghosts.resize(graph_.indexed_rows + (graph_.all_rows - graph_.owned_rows)); });
    for (int32_t tile = 0; tile < graph_.indexed_tiles(); ++tile) {
      for (int32_t row = tile * tile_size; graph_.is_at_border[tile] && row < (tile + 1) * tile_size; ++row)
        nodes_with_ghosts[row] = node(row);
    }
    node_halo_.broadcast(nodes_with_ghosts.data(), nodes_with_ghosts.data() + graph_.indexed_rows);
  }
  const auto node_at = [&](int32_t row) {
    return row < graph_.owned_rows ? node(row)
                                   : nodes_with_ghosts[graph_.indexed_rows + (row - graph_.owned_rows)];
  };
  const auto surface_slope = [&](int32_t row) {
    const Node<double> own = node(row);
    Vec2<double> sum{0, 0};
    graph_.for_each_edge(row, [&](const Link& link) {
      const EdgeCoefficients<double> given{{(link.is_from ? 1.0 : -1.0) * link.c, link.length},
                                           0,
                                           terrain_.continuity[link.edge],
                                           terrain_.crest.empty() ? 0 : terrain_.crest[link.edge]};
      const Node<double> other = node_at(link.other);
      const Edge<double> edge =
          make_edge(link.is_from ? own : other, link.is_from ? other : own, given, method);
      sum = sum + wet_surface_jump(edge, method) * given.gradient.c;
    });
    return arrays_.inverse_mass[row] * sum;
  };

  // No row may see a neighbour that is settled already.
  settled_.clear();
  for (int32_t row = 0; row < graph_.swept_rows; ++row) {
    Conserved<double> thin = water(row);
    const Vec2<double> before = thin.q;
    if (thin.h > negligible && thin.h < method.dry_depth)
      thin.q = settled_discharge(
          thin, method.wet_dry == WetDry::friction ? surface_slope(row) : Vec2<double>{}, method);
    thin.q = without_negligible(thin);
    if (thin.q.x != before.x || thin.q.y != before.y) settled_.emplace_back(row, thin);
  }
  for (const auto& [row, thin] : settled_) set_water(row, thin);
}

}  // namespace shoal
