// The first pass over an indexed tile: bar states on its edges, then each row's time derivative and local
// bounds. Each edge is worked once and gives values to its two ends; each row then sums its own ends in a
// fixed order, so the result is bitwise the same in any layout and partition.
#pragma once

#include "kernels/indexed.hpp"

namespace shoal {

/// Where an end's values lie. Those that are summed come first. The published formulation has no shore terms
/// but the slope, and uses their room.
constexpr int admissible_place = 4, published_velocity_place = 4;

template <class Real>
SHOAL_INLINE void load_nodes(const Stage& stage, const Edges<Real>& edges, Edge<Real>& edge) {
  set_nodes(edge, load_site<Real>(stage, edges.from(), false), load_site<Real>(stage, edges.to(), false));
}

template <class Real>
SHOAL_INLINE void survey_tile(const Stage& stage, const Method& method, int32_t tile) {
  for (std::size_t k = 0; k < Edges<Real>::count(*stage.graph, tile); ++k) {
    const Edges<Real> edges(*stage.graph, tile, k);
    Edge<Real> edge;
    load_nodes(stage, edges, edge);
    begin_edge(edge, edges.coefficients(stage), method);
    const std::array weight{2.0 * edge.viscosity};
    edges.give(stage.ends, 0, weight, weight);
    edges.prefetch(stage);
  }
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(row);
    const Real weight = RowEnds<Real>(*stage.graph, rows).template sum<1>(stage.ends)[0];
    store_cfl_rates(stage, rows, all_lanes<Real>, cfl_sum_of(rows, weight, boundary_of(stage, rows)));
  }
}

template <class Real>
SHOAL_INLINE std::array<Real, 8> values_of(const ShoreTerms<Real>& terms) {
  return {terms.slope.x, terms.slope.y, terms.film_gravity.x, terms.film_gravity.y,
          terms.wall.x,  terms.wall.y,  terms.closed_flow,    terms.flow};
}

template <class Real>
SHOAL_INLINE void give_shore_terms(const Stage& stage, const Method& method, const Edges<Real>& edges,
                                   const Edge<Real>& edge) {
  const EdgeCoefficients<Real> given = edges.coefficients(stage);
  const auto [of_i, of_j] = shore_factors(edge, given, method);
  const ShoreTerms<Real> to_i = of_i.terms(given.gradient.c, square(edge.flow_i));
  if (method.published) {
    const std::array slope{to_i.slope.x, to_i.slope.y};
    edges.give(stage.shore_ends, 0, slope, slope);
  } else {
    edges.give(stage.shore_ends, 0, values_of(to_i),
               values_of(of_j.terms(given.gradient.c, square(edge.flow_j))));
  }
}

/// Returns whether any edge has shore terms, and then all have given theirs.
template <class Real>
SHOAL_INLINE bool low_order_edges(const Stage& stage, const Method& method, int32_t tile, TileStore& store) {
  Edges<Real>::select(*stage.graph, tile, store);
  const std::size_t count = store.vector_count;
  const bool is_local = stage.tick.is_local;
  auto* const open = reinterpret_cast<OpenEdge<Real>*>(store.edges.data());
  std::size_t first_at_shore = method.published ? 0 : count;
  Edge<Real> batch[edge_batch<Real>];
  for (std::size_t first = 0; first < count; first += edge_batch<Real>) {
    const std::size_t end = end_of_batch<Real>(first, count);
    SHOAL_FOR_EDGES(first, end) {
      const Site<Real> i = load_site<Real>(stage, edges.from(), is_local),
                       j = load_site<Real>(stage, edges.to(), is_local);
      if (is_local) open[k].ticks = ticks_of_edge(i, j);
      set_nodes(batch[k - first], i, j);
      begin_edge(batch[k - first], edges.coefficients(stage), method);
    }
    Real nearness = 0.0;
    for (std::size_t k = first; k < end; ++k) {
      set_bar_depth(batch[k - first], method);
      if (!method.published) nearness = max(nearness, nearness_to_shore(batch[k - first], method));
    }
    SHOAL_FOR_EDGES(first, end) {
      prepare_limiting(batch[k - first], edges.coefficients(stage), method, open[k].kept);
      edges.prefetch(stage);
    }
    SHOAL_FOR_EDGES(first, end) {
      const LimiterEdge<Real>& kept = open[k].kept;
      const BothNodes<Conserved<Real>> rate = time_derivative_terms(batch[k - first], kept, method);
      edges.give(stage.ends, 0, std::array{rate.i.h, kept.weight, rate.i.q.x, rate.i.q.y},
                 std::array{rate.j.h, kept.weight, rate.j.q.x, rate.j.q.y});
      const auto [to_i, to_j] = admissible_values(batch[k - first], kept, method);
      edges.give(stage.ends, admissible_place,
                 std::array{to_i.depths.x, to_i.depths.y, to_i.velocity.x, to_i.velocity.y},
                 std::array{to_j.depths.x, to_j.depths.y, to_j.velocity.x, to_j.velocity.y});
      if (!method.published) continue;
      edges.give(stage.shore_ends, published_velocity_place,
                 std::array{to_i.published_velocity.x, to_i.published_velocity.y},
                 std::array{to_j.published_velocity.x, to_j.published_velocity.y});
    }
    if (first < first_at_shore && any(nearness > 0.0)) first_at_shore = first;
    if (first >= first_at_shore) {
      SHOAL_FOR_EDGES(first, end) give_shore_terms(stage, method, edges, batch[k - first]);
    }
  }
  if (first_at_shore == count) return false;
  SHOAL_FOR_EDGES(0, first_at_shore) {
    Edge<Real> edge;
    load_nodes(stage, edges, edge);
    give_shore_terms(stage, method, edges, make_edge(edge.i, edge.j, edges.coefficients(stage), method));
  }
  return true;
}

template <class Real>
SHOAL_INLINE ShoreTerms<Real> sum_shore_terms(const Stage& stage, const Method& method,
                                              const RowEnds<Real>& ends) {
  if (method.published) {
    const auto [x, y] = ends.template sum<2>(stage.shore_ends);
    return {{x, y}, {0.0, 0.0}, {0.0, 0.0}, 0.0, 0.0};
  }
  const std::array<Real, 8> sums = ends.template sum<8>(stage.shore_ends);
  return {{sums[0], sums[1]}, {sums[2], sums[3]}, {sums[4], sums[5]}, sums[6], sums[7]};
}

/// At the rim, the diffusion in the time derivative does not vanish on a plain slope, and would drive a false
/// current where the flow goes on beyond (ours). It has opposite signs at an edge's two ends.
template <class Real>
SHOAL_INLINE void drop_one_sided_diffusion(const Stage& stage, const RowEnds<Real>& ends,
                                           const Real& state_width, Conserved<Real>& rate) {
  const unsigned goes_on = lane_bits(state_width > 0.0);
  if (goes_on == 0) return;
  const std::array<Real, 4> far = ends.template sum<4, End::far>(stage.ends);
  rate = in_lanes(goes_on, 0.5 * (rate + Conserved<Real>{far[0], {far[2], far[3]}}), rate);
}

template <class Real>
SHOAL_INLINE void low_order_pass(const Stage& stage, const Method& method, int32_t tile, TileStore& store) {
  static_assert(sizeof(NodeTerms<Real>) * (tile_size / Lanes<Real>::count) <= sizeof store.rows);
  const bool has_shore = low_order_edges<Real>(stage, method, tile, store);
  auto* terms = reinterpret_cast<NodeTerms<Real>*>(store.rows.data());
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count, ++terms) {
    const unsigned bits = needed_lanes<Real>(store, row);
    if (bits == 0) continue;
    const Rows<Real> rows(row);
    const RowEnds<Real> ends(*stage.graph, rows);
    const Node<Real> node = load_site<Real>(stage, row, false).node;
    LimiterNode<Real> local = initial_bounds(node, method);
    Real weight = 0.0;
    for (int k = 0; k < ends.count; ++k) {
      const auto rates = ends.template take_terms<4>(stage.ends, k);
      local.rate = local.rate + Conserved<Real>{rates[0], {rates[2], rates[3]}};
      weight = weight + rates[1];
      const auto values = ends.template take<4>(stage.ends, k, admissible_place);
      Admissible<Real> admissible{{values[0], values[1]}, {values[2], values[3]}, {values[2], values[3]}};
      if (method.published) {
        const auto velocity = ends.template take<2>(stage.shore_ends, k, published_velocity_place);
        admissible.published_velocity = {velocity[0], velocity[1]};
      }
      widen_bounds(local, admissible, method);
    }
    const BoundaryTerms* const boundary = boundary_of(stage, rows);
    if (boundary && !method.published)
      drop_one_sided_diffusion(stage, ends, rows.load(boundary->state_width), local.rate);
    const Real inverse_mass = rows.load(stage.arrays->inverse_mass);
    terms->weight = weight;
    terms->cfl_sum = cfl_sum_of(rows, weight, boundary);
    terms->has_shore = has_shore;
    if (has_shore) {
      local.wall = use_shore_terms(sum_shore_terms(stage, method, ends), node, rows, inverse_mass,
                                   stage.graph->gradient_correction(row), method, *terms);
    }
    finish_bounds(stage, local, node, rows, inverse_mass, boundary, has_shore || boundary, method);
    store_limiter_node(stage, row, bits, local);
  }
}

}  // namespace shoal
