// Monolithic convex limiting on one edge, with the entropy fix.
#pragma once

#include "scheme/target_flux.hpp"

namespace shoal {

/// What a node learns from its edges: its time derivative, and bounds for its corrected bar states.
template <class Real>
struct Estimate {
  Water<Real> rate;
  Real h_min, h_max;
  Vec2<Real> v_min, v_max;
};

/// An edge's values that one of its nodes must include in its bounds: two depths, and two velocities.
template <class Real>
struct Admissible {
  Vec2<Real> depths;
  Vec2<Real> velocity, published_velocity;
};

/// The robust bounds also hold the bar depth without its bed term, which a node at the foot of a slope could
/// otherwise not undo. They hold no nodal depth: a spike or ridge of water would then never fall. The
/// published ones hold a second velocity, to suit their weights.
template <class Real>
SHOAL_INLINE BothNodes<Admissible<Real>> admissible_values(const Edge<Real>& edge, const OpenEdge<Real>& open,
                                                           const Method& method) {
  const Vec2<Real>& v = open.bar_velocity;
  if (!method.published)
    return {{{open.bar_depth.i, edge.bar_depth}, v, v}, {{open.bar_depth.j, edge.bar_depth}, v, v}};
  const Vec2<Real> odd = (0.5 * edge.bed_step * edge.inverse_depth) * edge.mean_velocity();
  return {{{open.bar_depth.i, open.bar_depth.i}, v, v + odd},
          {{open.bar_depth.j, open.bar_depth.j}, v, v - odd}};
}

/// The bounds before any edge. The robust ones hold the node's own velocity.
template <class Real>
SHOAL_INLINE Estimate<Real> empty_estimate(const Node<Real>& i, const Method& method) {
  const Real zero = 0.0, huge = 1 / tiny, minus_huge = -1 / tiny;
  if (method.published)
    return {{zero, {zero, zero}}, huge, minus_huge, {huge, huge}, {minus_huge, minus_huge}};
  return {{zero, {zero, zero}}, huge, minus_huge, i.v, i.v};
}

template <class Real>
SHOAL_INLINE void widen_bounds(Estimate<Real>& bounds, const Admissible<Real>& values, const Method& method) {
  bounds.h_min = min(bounds.h_min, min(values.depths.x, values.depths.y));
  bounds.h_max = max(bounds.h_max, max(values.depths.x, values.depths.y));
  bounds.v_min =
      min(bounds.v_min, method.published ? min(values.velocity, values.published_velocity) : values.velocity);
  bounds.v_max =
      max(bounds.v_max, method.published ? max(values.velocity, values.published_velocity) : values.velocity);
}

/// The end of a line has one edge, and so no range to move in: the robust bounds hold its own depth too.
template <class Real>
SHOAL_INLINE void widen_at_line_end(Estimate<Real>& bounds, const Real& depth, const Real& degree) {
  bounds.h_min = choose(degree == 1.0, min(bounds.h_min, depth), bounds.h_min);
  bounds.h_max = choose(degree == 1.0, max(bounds.h_max, depth), bounds.h_max);
}

/// As published, the room may be negative, and the raw flux's sign picks the bound that applies.
template <class Real>
SHOAL_INLINE Real limit(const Real& raw, const Real& lower, const Real& upper, const Method& method) {
  if (!method.published) return clamp(raw, lower, upper);
  return choose(raw > 0.0, min(raw, upper), choose(raw < 0.0, max(raw, lower), Real(0)));
}

/// The entropy fix cuts the fluxes that would produce entropy and spares those that destroy some, which adds
/// up to a dissipation. This gives it back to the velocity, by the share of the room that the raw flux leaves
/// unused. That share vanishes with the mesh size, and its limit keeps waves of two cells damped.
template <class Real>
SHOAL_INLINE Vec2<Real> sharpened_discharge(const OpenEdge<Real>& edge, const Water<Real>& raw) {
  constexpr double largest_share = 0.03;
  const Real unused = 1.0 - edge.entropy_produced(raw) / max(edge.entropy_room, Real(tiny));
  return raw.q - (clamp(unused, Real(0), Real(largest_share)) * edge.sharpening) * edge.entropy_jump.q;
}

/// The limited antidiffusive flux f*_ij / (2 d_ij): the depth first, then each component of the velocity.
template <class Real>
SHOAL_INLINE Water<Real> limited_flux(const OpenEdge<Real>& edge, const Estimate<Real>& at_i,
                                      const Estimate<Real>& at_j, const Method& method) {
  Water<Real> raw = edge.unlumping * (at_i.rate - at_j.rate) - edge.diffusion;
  if (!method.published && method.scheme == Scheme::mcl_sde) raw.q = sharpened_discharge(edge, raw);
  if (method.scheme == Scheme::low) {
    // The robust low-order scheme still bounds its velocities, which bed steps would drive without end.
    raw = {0.0, {0.0, 0.0}};
    if (method.published) return raw;
  }

  // Since no bound is negative, no corrected depth is, in floating point too.
  const auto& [own, other] = edge.bar_depth;
  const Real flux_h =
      clamp(raw.h, max(at_i.h_min - own, other - at_j.h_max), min(at_i.h_max - own, other - at_j.h_min));

  // A corrected discharge is a weight times the bar velocity, plus a rest that the velocity bounds limit. The
  // robust weights are the corrected depths. The published ones lack the bed term, and are often negative.
  const Vec2<Real>& v = edge.bar_velocity;
  const Real lacking = 0.5 * (own - other);
  const Real weight_i = method.published ? own + flux_h - lacking : own + flux_h;
  const Real weight_j = method.published ? other - flux_h + lacking : other - flux_h;
  const Vec2<Real> low_order_rest = edge.bed_momentum - (method.published ? flux_h - lacking : flux_h) * v;
  const Vec2<Real> wanted = low_order_rest + raw.q;
  const Vec2<Real> lower = max(weight_i * (at_i.v_min - v), weight_j * (v - at_j.v_max));
  const Vec2<Real> upper = min(weight_i * (at_i.v_max - v), weight_j * (v - at_j.v_min));
  const Vec2<Real> rest{limit(wanted.x, lower.x, upper.x, method), limit(wanted.y, lower.y, upper.y, method)};
  return {flux_h, rest - low_order_rest};
}

/// beta_ij: the largest share of the flux, up to 1, that produces no entropy.
template <class Real>
SHOAL_INLINE Real entropy_factor(const OpenEdge<Real>& edge, const Water<Real>& flux) {
  const Real produced = edge.entropy_produced(flux);
  return choose(produced > edge.entropy_room, edge.entropy_room / produced, Real(1));
}

}  // namespace shoal
