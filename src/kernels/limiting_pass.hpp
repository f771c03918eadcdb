// The second pass over an indexed tile: limited fluxes on its edges, and the update of its rows.
#pragma once

#include "kernels/indexed.hpp"
#include "kernels/row_update.hpp"

namespace shoal {

constexpr int counted_weight_place = 4;

template <class Real>
SHOAL_INLINE void limit_edges(const Stage& stage, const Method& method, int32_t tile,
                              const TileStore& store) {
  const std::size_t count = store.vector_count;
  const bool is_local = stage.tick.is_local;
  const auto* const open = reinterpret_cast<const OpenEdge<Real>*>(store.edges.data());
  Conserved<Real> fluxes[edge_batch<Real>];
  for (std::size_t first = 0; first < count; first += edge_batch<Real>) {
    const std::size_t end = end_of_batch<Real>(first, count);
    SHOAL_FOR_EDGES(first, end) {
      if (is_local && !any(open[k].ticks > 0.0)) {
        fluxes[k - first] = {0.0, {0.0, 0.0}};
        continue;
      }
      fluxes[k - first] = limited_flux(open[k].kept, load_limiter_node<Real>(stage, edges.from()),
                                       load_limiter_node<Real>(stage, edges.to()), method);
    }
    for (std::size_t k = first; k < end; ++k)
      fluxes[k - first] = entropy_factor(open[k].kept, fluxes[k - first]) * fluxes[k - first];
    SHOAL_FOR_EDGES(first, end) {
      const auto [to_i, to_j] = deliveries(open[k], fluxes[k - first], is_local, method);
      edges.give(stage.ends, 0, std::array{to_i.inflow, to_i.third, to_i.discharge.x, to_i.discharge.y},
                 std::array{to_j.inflow, to_j.third, to_j.discharge.x, to_j.discharge.y});
      if (is_local)
        edges.give(stage.ends, counted_weight_place, std::array{to_i.weight}, std::array{to_j.weight});
      if (stage.watches_edges) sum_watched_fluxes(stage, edges.first, all_lanes<Real>, to_j.inflow);
    }
  }
}

template <class Real>
SHOAL_INLINE void limiting_pass(const Stage& stage, const Method& method, int32_t tile,
                                const TileStore& store, Outcome& outcome) {
  limit_edges<Real>(stage, method, tile, store);
  const bool is_local = stage.tick.is_local;
  const auto* terms = reinterpret_cast<const NodeTerms<Real>*>(store.rows.data());
  Real courant = 0.0;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count, ++terms) {
    const Rows<Real> rows(row);
    const unsigned bits = rows.bits(stage.graph->has_mass) & needed_lanes<Real>(store, row);
    if (bits == 0) continue;
    const RowEnds<Real> ends(*stage.graph, rows);
    Deliveries<Real> sums{0.0, 0.0, {0.0, 0.0}, 0.0};
    for (int k = 0; k < ends.count; ++k) {
      const auto values = ends.template take_terms<4>(stage.ends, k);
      const Real weight =
          is_local ? ends.template take_terms<1>(stage.ends, k, counted_weight_place)[0] : Real(0);
      sums = with_delivery<Real>(sums, {values[0], values[1], {values[2], values[3]}, weight});
    }
    if (is_local && !any(sums.weight > 0.0)) continue;

    const BoundaryTerms* const boundary = boundary_of(stage, rows);
    Vec2<Real> wall{0.0, 0.0};
    Real h_max = 0.0;
    if (terms->has_shore || boundary) {
      const LimiterNode<Real> local = load_limiter_node<Real>(stage, row);
      wall = local.wall;
      h_max = local.h_max;
    }
    const Site<Real> site = load_site<Real>(stage, row, is_local);
    const RowResults<Real> results{
        site, *terms, sums, wall, h_max, boundary, rows.load(stage.graph->perimeters)};
    if (!RowUpdate<Real>(stage, method, is_local, row, bits, results).run(courant, outcome.broken_row))
      continue;
    store_records(rows, rows.water(stage), rows.wide().load(*stage.bed),
                  is_local ? &stage.schedule->paces()[rows.block] : nullptr, method.gravity,
                  &stage.arrays->records[row]);
  }
  note_courant(stage, courant, outcome);
}

}  // namespace shoal
