// Monolithic convex limiting on one edge, with the entropy fix.
#pragma once

#include "scheme/target_flux.hpp"
#include "scheme/walls.hpp"

namespace shoal {

/// All that the limiter needs to know of a node: its time derivative, and the local bounds for its corrected
/// bar states.
template <class Real>
struct LimiterNode {
  Conserved<Real> rate;
  Real h_min, h_max;  ///< As bounded_depth() gives them.
  Vec2<Real> v_min, v_max;
  Vec2<Real> wall;  ///< Robust only; see walls.hpp.
};

/// An edge's values that one of its nodes must include in its bounds: two depths, and two velocities.
template <class Real>
struct Admissible {
  Vec2<Real> depths;
  Vec2<Real> velocity, published_velocity;
};

/// What the depth bounds hold. The robust ones hold a bar depth less the node's open depth, since that
/// differs from edge to edge (ours).
template <class Real>
SHOAL_INLINE Real bounded_depth(const Real& bar_depth, const Real& open_depth, const Method& method) {
  return method.published ? bar_depth : bar_depth - open_depth;
}

/// The bounds of eqs. (24) and (25). The robust ones also hold the bar depth without its bed term, which a
/// node at the foot of a slope could otherwise not undo (ours). The published ones hold a second velocity, to
/// suit their weights.
template <class Real>
SHOAL_INLINE BothNodes<Admissible<Real>> admissible_values(const Edge<Real>& edge,
                                                           const LimiterEdge<Real>& kept,
                                                           const Method& method) {
  const Vec2<Real>& v = kept.bar_velocity;
  const Real at_i = bounded_depth(kept.bar_depth.i, edge.i.h, method);
  const Real at_j = bounded_depth(kept.bar_depth.j, edge.j.h, method);
  if (method.published) {
    const Vec2<Real> odd = (0.5 * edge.limited_bed_jump * edge.inverse_depth) * edge.mean_velocity();
    return {{{at_i, at_i}, v, v + odd}, {{at_j, at_j}, v, v - odd}};
  }
  // A closed edge has no bar velocity.
  const auto is_open = edge.inverse_depth > 0.0;
  const Vec2<Real> v_i = choose(is_open, v, edge.i.v), v_j = choose(is_open, v, edge.j.v);
  return {{{at_i, bounded_depth(edge.bar_depth, edge.i.h, method)}, v_i, v_i},
          {{at_j, bounded_depth(edge.bar_depth, edge.j.h, method)}, v_j, v_j}};
}

/// The bounds before any edge. The robust ones hold the node's own state.
template <class Real>
SHOAL_INLINE LimiterNode<Real> initial_bounds(const Node<Real>& i, const Method& method) {
  const Real zero = 0.0, huge = 1 / tiny_in<Real>, minus_huge = -1 / tiny_in<Real>;
  const Vec2<Real> none{zero, zero};
  if (method.published) return {{zero, none}, huge, minus_huge, {huge, huge}, {minus_huge, minus_huge}, none};
  return {{zero, none}, zero, zero, i.v, i.v, none};
}

template <class Real>
SHOAL_INLINE void widen_bounds(LimiterNode<Real>& bounds, const Admissible<Real>& values,
                               const Method& method) {
  bounds.h_min = min(bounds.h_min, min(values.depths.x, values.depths.y));
  bounds.h_max = max(bounds.h_max, max(values.depths.x, values.depths.y));
  bounds.v_min =
      min(bounds.v_min, method.published ? min(values.velocity, values.published_velocity) : values.velocity);
  bounds.v_max =
      max(bounds.v_max, method.published ? max(values.velocity, values.published_velocity) : values.velocity);
}

/// The robust formulation's last step for the bounds (ours). A node on an open boundary with no given state
/// passes 0 for its celerity: an inflow at a given level may have any speed, and only strict bounds keep it
/// from forming jets.
template <class Real>
SHOAL_INLINE void relax_velocity_bounds(LimiterNode<Real>& bounds, const Real& celerity) {
  const Real most = robust::relaxation_of_celerity * celerity;
  const Vec2<Real> margin =
      min(robust::relaxation_of_range * (bounds.v_max - bounds.v_min), Vec2<Real>{most, most});
  bounds.v_min = bounds.v_min - margin;
  bounds.v_max = bounds.v_max + margin;
}

/// Where the flow goes on beyond the mesh, a node on a slope of the depth is no extremum (ours).
template <class Real, class Mask>
SHOAL_INLINE void mirror_depth_bounds(LimiterNode<Real>& bounds, const Mask& goes_on) {
  const Real reach = max(bounds.h_max, 0.0 - bounds.h_min);
  bounds.h_min = choose(goes_on, 0.0 - reach, bounds.h_min);
  bounds.h_max = choose(goes_on, reach, bounds.h_max);
}

/// As published, the range may be empty, and the raw flux's sign picks the bound that applies.
template <class Real>
SHOAL_INLINE Real limit(const Real& raw, const Real& lower, const Real& upper, const Method& method) {
  if (!method.published) return clamp(raw, lower, upper);
  return choose(raw > 0.0, min(raw, upper), choose(raw < 0.0, max(raw, lower), Real(0)));
}

/// The flow along a wall from i to j, as a correction of the bar depths.
template <class Real>
SHOAL_INLINE Real sliding_flux(const LimiterEdge<Real>& edge, const LimiterNode<Real>& at_i,
                               const LimiterNode<Real>& at_j) {
  const Real depth_rate = max(abs(at_i.rate.h), abs(at_j.rate.h));
  return flow_along_wall(dot(edge.sliding, at_i.wall - at_j.wall),
                         robust::node_mass_over_edge_mass * edge.consistent_mass * depth_rate);
}

/// The limited antidiffusive flux f*_ij / (2 d_ij): the depth first, eq. (24), then each component of the
/// velocity, eq. (25).
template <class Real>
SHOAL_INLINE Conserved<Real> limited_flux(const LimiterEdge<Real>& edge, const LimiterNode<Real>& at_i,
                                          const LimiterNode<Real>& at_j, const Method& method) {
  Conserved<Real> raw = edge.consistent_mass * (at_i.rate - at_j.rate) - edge.diffusion;
  const bool is_low_order = method.scheme == Scheme::low;
  if (is_low_order) {
    // The robust low-order scheme still bounds its velocities, which bed jumps would drive without end.
    raw = {0.0, {0.0, 0.0}};
    if (method.published) return raw;
  }

  // Positivity-preserving in floating point too: no bound lets a corrected depth fall below 0.
  const auto& [own, other] = edge.bar_depth;
  const Real from_i = bounded_depth(own, edge.depth.i, method),
             from_j = bounded_depth(other, edge.depth.j, method);
  Real flux_h = clamp(raw.h, max(at_i.h_min - from_i, from_j - at_j.h_max),
                      min(at_i.h_max - from_i, from_j - at_j.h_min));
  if (!method.published) {
    // Like the wall term that it evens out, the flow along a wall is not held to the local bounds.
    if (!is_low_order) flux_h = flux_h - sliding_flux(edge, at_i, at_j);
    flux_h = clamp(flux_h, edge.least_flux, edge.most_flux);
  }

  // A corrected discharge is a weight times the bar velocity, plus a rest that the velocity bounds limit. The
  // published weights lack the bed term, and are often negative. The robust ones are the corrected depths,
  // and water that is held back keeps its momentum (ours).
  const Vec2<Real>& v = edge.bar_velocity;
  const Real lacking = 0.5 * (own - other);
  const Real weight_i = method.published ? own + flux_h - lacking : own + flux_h;
  const Real weight_j = method.published ? other - flux_h + lacking : other - flux_h;
  const Vec2<Real> low_order_rest = edge.bed_momentum - (method.published ? flux_h - lacking : flux_h) * v;
  const Vec2<Real> wanted = (method.published ? low_order_rest : edge.bed_momentum - raw.h * v) + raw.q;
  const Vec2<Real> lower = max(weight_i * (at_i.v_min - v), weight_j * (v - at_j.v_max));
  const Vec2<Real> upper = min(weight_i * (at_i.v_max - v), weight_j * (v - at_j.v_min));
  const Vec2<Real> rest{limit(wanted.x, lower.x, upper.x, method), limit(wanted.y, lower.y, upper.y, method)};
  return {flux_h, rest - low_order_rest};
}

/// beta_ij of eq. (27): the largest share of the flux, up to 1, that produces no entropy.
template <class Real>
SHOAL_INLINE Real entropy_factor(const LimiterEdge<Real>& edge, const Conserved<Real>& flux) {
  const Real produced = edge.entropy_produced(flux);
  const auto is_too_much = produced > edge.entropy_bound;
  return any(is_too_much) ? choose(is_too_much, edge.entropy_bound / produced, Real(1)) : Real(1);
}

}  // namespace shoal
