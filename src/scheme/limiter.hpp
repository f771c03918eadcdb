// Monolithic convex limiting on one edge, with the entropy fix. Fluxes are divided by 2 d_ij throughout,
// which makes them corrections of the bar states.
#pragma once

#include "scheme/bar_states.hpp"

namespace shoal {

/// What the first sweep learns about a node: its time derivative, and bounds for its corrected bar states.
template <class Real>
struct Estimate {
  Water<Real> rate;
  Real h_min, h_max;
  Vec2<Real> v_min, v_max;
};

/// The bounds before any edge. The robust ones also hold the node's own values and its neighbours' depths;
/// a node at the foot of a slope could otherwise take no antidiffusion.
template <class Real>
SHOAL_INLINE Estimate<Real> empty_estimate(const Node<Real>& i, const Method& method) {
  const Real zero = 0.0, huge = 1 / tiny, minus_huge = -1 / tiny;
  if (method.published)
    return {{zero, {zero, zero}}, huge, minus_huge, {huge, huge}, {minus_huge, minus_huge}};
  return {{zero, {zero, zero}}, i.h, i.h, i.v, i.v};
}

template <class Real>
SHOAL_INLINE void widen_bounds(Estimate<Real>& bounds, const Edge<Real>& edge, const Gradient<Real>& gradient,
                               const Method& method) {
  Estimate<Real> wider = bounds;
  wider.h_min = min(bounds.h_min, edge.own_depth());
  wider.h_max = max(bounds.h_max, edge.own_depth());
  wider.v_min = min(bounds.v_min, edge.bar_velocity);
  wider.v_max = max(bounds.v_max, edge.bar_velocity);
  if (!method.published) {
    // Padding gives the node's own values, which are inside already.
    bounds = {bounds.rate, min(wider.h_min, edge.far_depth), max(wider.h_max, edge.far_depth), wider.v_min,
              wider.v_max};
    return;
  }
  const auto is_edge = gradient.length > 0.0;
  const Vec2<Real> own =
      choose(edge.bar_depth > tiny, (1.0 / edge.bar_depth) * edge.own_state().q, edge.bar_velocity);
  bounds.h_min = choose(is_edge, wider.h_min, bounds.h_min);
  bounds.h_max = choose(is_edge, wider.h_max, bounds.h_max);
  bounds.v_min = choose(is_edge, min(wider.v_min, own), bounds.v_min);
  bounds.v_max = choose(is_edge, max(wider.v_max, own), bounds.v_max);
}

/// The edge's term of m_i du_i/dt, for the time derivative in the raw flux. As published it is the low-order
/// one, whose diffusion becomes the dissipation of the high-order scheme. Waves on a smooth bed need little
/// of it, and the robust formulation keeps little. On a rough bed it keeps all, but running water has a
/// smooth depth and no level surface, so the bed's share is left out wherever the depth is the smoother of
/// the two.
template <class Real>
SHOAL_INLINE Water<Real> rate_estimate(const Node<Real>& i, const Node<Real>& j, const Edge<Real>& edge,
                                       const Method& method) {
  if (method.published) return (2.0 * edge.viscosity) * (edge.own_state() - i.water());
  constexpr double least_share = 0.15;
  const Real roughness = min(i.roughness, j.roughness), share = max(roughness, Real(least_share));
  const auto is_running = abs(j.h - i.h) < abs(edge.surface_step);
  const Real bed_step = edge.bed_step - choose(is_running, roughness * edge.bed_step, Real(0));
  const Water<Real> diffusion =
      (j.water() - i.water()) + Water<Real>{bed_step, bed_step * edge.mean_velocity};
  return edge.viscosity * (2.0 * edge.shared_state() - (i.water() + j.water()) + share * diffusion);
}

/// As published, the room may be negative, and the raw flux's sign picks the bound that applies.
template <class Real>
SHOAL_INLINE Real limit(const Real& raw, const Real& lower, const Real& upper, const Method& method) {
  if (!method.published) return clamp(raw, lower, upper);
  return choose(raw > 0.0, min(raw, upper), choose(raw < 0.0, max(raw, lower), Real(0)));
}

/// The limited antidiffusive flux f*_ij / (2 d_ij): the depth first, then each component of the velocity.
template <class Real>
SHOAL_INLINE Water<Real> limited_flux(const Node<Real>& i, const Node<Real>& j, const Estimate<Real>& at_i,
                                      const Estimate<Real>& at_j, const Edge<Real>& edge,
                                      const Real& edge_mass, const Method& method) {
  Real mass = method.steady ? Real(0) : 0.5 * edge_mass * edge.inverse_viscosity;
  // The time derivative has a kink at a shore, and unlumping across it would hold the shore back.
  if (!method.published)
    mass = mass * clamp(2.0 * min(i.h, j.h) * edge.inverse_depth - 0.5, Real(0), Real(1));
  const Water<Real> unlumping = mass * (at_i.rate - at_j.rate);
  const Vec2<Real> bed_term = (0.5 * edge.bed_step) * edge.mean_velocity;
  const bool is_low = method.scheme == Scheme::low;

  const Real own = edge.own_depth(), other = edge.other_depth();
  const Real raw_h = is_low ? Real(0) : unlumping.h - 0.5 * edge.surface_step;
  // Since no bound is negative, no corrected depth is, in floating point too.
  const Real flux_h =
      clamp(raw_h, max(at_i.h_min - own, other - at_j.h_max), min(at_i.h_max - own, other - at_j.h_min));

  // The corrected discharge is weight * bar velocity + a rest, which the velocity bounds limit. The published
  // weights lack the bed term, and are often negative on slopes.
  const Real weight_i = (method.published ? edge.bar_depth : own) + flux_h;
  const Real weight_j = (method.published ? edge.bar_depth : other) - flux_h;
  const Vec2<Real>& v = edge.bar_velocity;
  const Vec2<Real> carried = (method.published ? flux_h : 0.5 * edge.bed_step + flux_h) * v;
  const Vec2<Real> raw = (is_low ? bed_term : unlumping.q - 0.5 * (j.q() - i.q())) - carried;
  const Vec2<Real> lower = max(weight_i * (at_i.v_min - v), weight_j * (v - at_j.v_max));
  const Vec2<Real> upper = min(weight_i * (at_i.v_max - v), weight_j * (v - at_j.v_min));
  const Vec2<Real> rest{limit(raw.x, lower.x, upper.x, method), limit(raw.y, lower.y, upper.y, method)};
  return {flux_h, rest + carried - bed_term};
}

/// beta_ij: the largest share of the flux, up to 1, that produces no entropy.
template <class Real>
SHOAL_INLINE Real entropy_factor(const Node<Real>& i, const Node<Real>& j, const Edge<Real>& edge,
                                 const Water<Real>& flux, double g) {
  const auto [dissipated, produced] = entropy_balance(i, j, edge, g);
  const Real allowed = max(dissipated - produced, Real(0));
  const Real wanted =  // R_ij / d_ij
      -2.0 * (g * edge.surface_step * flux.h + dot(edge.velocity_step, flux.q - flux.h * edge.mean_velocity));
  return choose(wanted > allowed, allowed / wanted, Real(1));
}

/// The bar state that the chosen scheme steps towards.
template <class Real>
SHOAL_INLINE Water<Real> corrected_bar_state(const Node<Real>& i, const Node<Real>& j,
                                             const Estimate<Real>& at_i, const Estimate<Real>& at_j,
                                             const Edge<Real>& edge, const Real& edge_mass,
                                             const Method& method) {
  const Water<Real> flux = limited_flux(i, j, at_i, at_j, edge, edge_mass, method);
  if (method.scheme == Scheme::mcl) return edge.own_state() + flux;
  Real share = method.scheme == Scheme::low ? Real(0) : entropy_factor(i, j, edge, flux, method.gravity);
  // Where the bed step is cut, the low-order state has momentum without water, and is no safe fallback.
  if (!method.published) share = choose(edge.cut_step == 0.0, share, Real(1));
  return edge.own_state() + share * flux;
}

}  // namespace shoal
