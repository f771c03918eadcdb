// The loops over a tile's edges. Each edge is worked once and gives values to its two ends; each row then
// sums its own ends in a fixed order, so no layout or partition can change a bit.
#pragma once

#include <algorithm>

#include "scheme/wet_dry.hpp"
#include "sweep/lanes.hpp"

namespace shoal {

/// Edges go through each step in batches of this many blocks: enough to hide a division, few enough for the
/// first cache. The widest vectors have registers for a whole edge, and are faster one by one.
template <class Real>
constexpr std::size_t edge_batch = Lanes<Real>::count == block_size ? 1 : 4;

template <class Real>
SHOAL_INLINE std::size_t end_of_batch(std::size_t first, std::size_t count) {
  return edge_batch<Real> == 1 ? first + 1 : std::min(first + edge_batch<Real>, count);
}

template <class Real>
SHOAL_INLINE void give_shore_terms(const Stage& stage, const Method& method, const Edges<Real>& edges,
                                   const Edge<Real>& edge) {
  const Gradient<Real> gradient = edges.gradient();
  const Vec2<Real> slope = surface_slope_term(edge, gradient, method);
  edges.give(stage.shore_ends, 0, film_gravity(edge.i.h, edge, gradient, method),
             film_gravity(edge.j.h, edge, gradient, method));
  edges.give(stage.shore_ends, 1, slope, slope);
}

/// In the robust formulation only water that is thin already feels the slope, so that tiles far from any
/// shore need not find it.
template <class Real>
SHOAL_INLINE void sum_shore_terms(const Stage& stage, const Method& method, int32_t tile) {
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    const auto [force, slope] = rows.sum(stage.shore_ends);
    Real scale = rows.inverse_mass();
    if (!method.published)
      scale = choose(load_node<Real>(stage.in, row).h < method.dry_depth, scale, Real(0));
    store_pending(stage, row, film_force, force);
    store_pending(stage, row, surface_slope, scale * slope);
  }
}

template <class Real>
SHOAL_INLINE void find_surface_slopes(const Stage& stage, int32_t tile) {
  const Method& method = stage.physics.method;
  const std::span<const EdgeBlock> blocks = stage.graph->edges_of(tile);
  SHOAL_FOR_EDGES(blocks.data(), 0, blocks.size()) {
    give_shore_terms(stage, method, edges,
                     make_edge(load_node<Real>(stage.in, edges.from()), load_node<Real>(stage.in, edges.to()),
                               edges.gradient(), method));
  }
  sum_shore_terms<Real>(stage, method, tile);
}

template <class Real>
SHOAL_INLINE void open_edges(const Stage& stage, const Method& method, int32_t tile, OpenTile& kept) {
  const EdgeBlock* const blocks = stage.graph->edges_of(tile).data();
  const std::size_t count = stage.graph->edges_of(tile).size();
  const Record* const in = stage.in;
  double* const ends = stage.ends;
  auto* const opened = reinterpret_cast<OpenEdge<Real>*>(kept.edges.data());
  kept.has_shore = method.published;
  Edge<Real> batch[edge_batch<Real> * Edges<Real>::in_a_block];
  for (std::size_t first = 0; first < count; first += edge_batch<Real>) {
    const std::size_t end = end_of_batch<Real>(first, count), base = first * Edges<Real>::in_a_block;
    SHOAL_FOR_EDGES(blocks, first, end) {
      Edge<Real>& edge = batch[edges.index - base];
      edge.i = load_node<Real>(in, edges.from());
      edge.j = load_node<Real>(in, edges.to());
      choose_viscosity(edge, edges.gradient(), method);
    }
    Real shoreness = 0.0;
    SHOAL_FOR_EDGES(blocks, first, end) {
      Edge<Real>& edge = batch[edges.index - base];
      set_bar_depth(edge);
      shoreness = max(shoreness, max(abs(edge.cut_step()), method.dry_depth - min(edge.i.h, edge.j.h)));
    }
    SHOAL_FOR_EDGES(blocks, first, end) {
      open_edge(batch[edges.index - base], edges.gradient(), edges.mass(), method, opened[edges.index]);
      edges.prefetch(*stage.graph, in);
    }
    SHOAL_FOR_EDGES(blocks, first, end) {
      const Edge<Real>& edge = batch[edges.index - base];
      const OpenEdge<Real>& open = opened[edges.index];
      const BothNodes<Water<Real>> rate = rate_estimate(edge, open, method);
      edges.give(ends, 1, rate.i.q, rate.j.q);
      edges.give(ends, 0, {rate.i.h, open.weight}, {rate.j.h, open.weight});
      const auto [to_i, to_j] = admissible_values(edge, open, method);
      edges.give(ends, 2, to_i.depths, to_j.depths);
      edges.give(ends, 3, to_i.velocity, to_j.velocity);
      if (method.published) edges.give(stage.shore_ends, 3, to_i.published_velocity, to_j.published_velocity);
    }
    if (!kept.has_shore && any(shoreness > 0.0)) {
      kept.has_shore = true;
      std::fill_n(stage.shore_ends, first * EdgeEnd::block_stride,
                  0.0);  // Earlier edges have no terms that count.
    }
    if (kept.has_shore) {
      SHOAL_FOR_EDGES(blocks, first, end) give_shore_terms(stage, method, edges, batch[edges.index - base]);
    }
  }
}

template <class Real>
SHOAL_INLINE double open_tile(const Stage& stage, const Method& method, int32_t tile, OpenTile& kept) {
  open_edges<Real>(stage, method, tile, kept);
  if (kept.has_shore) sum_shore_terms<Real>(stage, method, tile);
  Real fastest = 0.0;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    Estimate<Real> estimate = empty_estimate(load_node<Real>(stage.in, row), method);
    for (int32_t slot = rows.first_slot; slot < rows.end_slot; ++slot) {
      const Vec2<Real> velocity = rows.take(stage.ends, slot, 3);
      widen_bounds(estimate,
                   {rows.take(stage.ends, slot, 2), velocity,
                    method.published ? rows.take(stage.shore_ends, slot, 3) : velocity},
                   method);
    }
    const auto [depth_and_weight, discharge] = rows.sum(stage.ends);
    const Real weight = depth_and_weight.y;
    estimate.rate = {depth_and_weight.x, discharge};
    Real cfl_sum = weight;
    if (const BoundaryTerms* boundary = rows.boundary(stage)) {
      estimate.rate = estimate.rate + rows.load(*boundary);
      if (!method.published) widen_at_line_end(estimate, load_node<Real>(stage.in, row).h, rows.degree());
      // The second limit holds a node's own damping to 1.5 a step, of the stable 2.
      // It binds in sharp corners.
      cfl_sum = max(weight + rows.load(boundary->drain), (0.5 * weight + rows.load(boundary->damping)) / 1.5);
    }
    const Real inverse_mass = rows.inverse_mass();
    estimate.rate = inverse_mass * estimate.rate;
    store_estimate(stage.estimates, row, estimate, weight);
    fastest = max(fastest, cfl_sum * inverse_mass);
  }
  return largest_lane(fastest);
}

template <class Real>
SHOAL_INLINE void close_edges(const Stage& stage, const Method& method, int32_t tile, const OpenTile& kept) {
  const EdgeBlock* const blocks = stage.graph->edges_of(tile).data();
  const std::size_t count = stage.graph->edges_of(tile).size();
  const EstimateRecord* const estimates = stage.estimates;
  double* const ends = stage.ends;
  const auto* const opened = reinterpret_cast<const OpenEdge<Real>*>(kept.edges.data());
  Water<Real> fluxes[edge_batch<Real> * Edges<Real>::in_a_block];
  for (std::size_t first = 0; first < count; first += edge_batch<Real>) {
    const std::size_t end = end_of_batch<Real>(first, count), base = first * Edges<Real>::in_a_block;
    SHOAL_FOR_EDGES(blocks, first, end) {
      fluxes[edges.index - base] =
          limited_flux(opened[edges.index], load_estimate<Real>(estimates, edges.from()),
                       load_estimate<Real>(estimates, edges.to()), method);
    }
    SHOAL_FOR_EDGES(blocks, first, end) {
      Water<Real>& flux = fluxes[edges.index - base];
      flux = entropy_factor(opened[edges.index], flux) * flux;
    }
    SHOAL_FOR_EDGES(blocks, first, end) {
      const OpenEdge<Real>& open = opened[edges.index];
      const auto [at_i, at_j] = open.bar_states(fluxes[edges.index - base]);
      const bool needs_entropy = method.wet_dry == WetDry::entropy;
      const Real entropy_i = needs_entropy ? open.weight * entropy(at_i, method.gravity) : open.weight;
      const Real entropy_j = needs_entropy ? open.weight * entropy(at_j, method.gravity) : open.weight;
      // Each depth is taken off edge by edge, so that a level depth leaves no rounding error to add up.
      edges.give(ends, 0, {open.weight * (at_i.h - open.depth.i), entropy_i},
                 {open.weight * (at_j.h - open.depth.j), entropy_j});
      edges.give(ends, 1, open.weight * at_i.q, open.weight * at_j.q);
    }
  }
}

template <class Real>
SHOAL_INLINE void close_tile(const Stage& stage, const Method& method, int32_t tile, const OpenTile& kept) {
  close_edges<Real>(stage, method, tile, kept);
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    const Node<Real> i = load_node<Real>(stage.in, row);
    const Real weight = load_weight<Real>(stage.estimates, row);
    const auto [depth_and_entropy, discharge] = rows.sum(stage.ends);
    Water<Real> rate{depth_and_entropy.x, discharge - weight * i.q()};
    Real inverse_mass = rows.inverse_mass();
    if (!method.published) {
      if (kept.has_shore) rate.q = rate.q + load_pending<Real>(stage, row, film_force);
      if (const auto is_still = abs(i.v.x) + abs(i.v.y) == 0.0; any(is_still)) {
        const Real deepest = load_estimate<Real>(stage.estimates, row).h_max;
        inverse_mass = choose(is_still & is_rounding_noise(rate, weight, deepest, method.gravity), Real(0),
                              inverse_mass);
      }
    }
    const Real entropy_rate = method.wet_dry == WetDry::entropy
                                  ? depth_and_entropy.y - weight * entropy(i.water(), method.gravity)
                                  : weight;
    store_pending(stage, row, depth_and_entropy_rates, inverse_mass * Vec2<Real>{rate.h, entropy_rate});
    store_pending(stage, row, discharge_rate, inverse_mass * rate.q);
    if (!kept.has_shore) store_pending<Real>(stage, row, surface_slope, {0.0, 0.0});
  }
}

}  // namespace shoal
