// What an edge gives before any limiting: its bar states, its terms of the time derivative, and its raw flux.
// Fluxes are divided by 2 d_ij throughout, which makes them corrections of the bar states.
#pragma once

#include "scheme/bar_states.hpp"

namespace shoal {

template <class Value>
struct BothNodes {
  Value i, j;
};

/// All that the limiter needs to know of an edge.
template <class Real>
struct OpenEdge {
  Real weight;  ///< 2 d_ij
  BothNodes<Real> depth;
  BothNodes<Real> bar_depth;  ///< With the bed term; never negative.
  Vec2<Real> bar_velocity;
  Vec2<Real>
      bed_momentum;  ///< i's bar discharge less its bar depth times the bar velocity; j's is the negative.

  /// The raw flux is unlumping (du_i/dt - du_j/dt) - diffusion.
  Real unlumping;
  Water<Real> diffusion;

  /// A flux destroys entropy at its product with the jump of the entropy variables,
  /// and may produce `entropy_room`.
  Water<Real> entropy_jump;
  Real entropy_room;
  Real sharpening;  ///< The factor of [v] in the diffusion where the raw flux may outdo it, and else 0.

  SHOAL_INLINE Real entropy_produced(const Water<Real>& flux) const {
    return (0.0 - entropy_jump.h * flux.h) - dot(entropy_jump.q, flux.q);
  }

  /// The low-order bar states with a flux added.
  SHOAL_INLINE BothNodes<Water<Real>> bar_states(const Water<Real>& flux) const {
    const Vec2<Real> odd = bed_momentum + flux.q;
    return {{bar_depth.i + flux.h, bar_depth.i * bar_velocity + odd},
            {bar_depth.j - flux.h, bar_depth.j * bar_velocity - odd}};
  }
};

/// The time derivative has a kink at a shore, and unlumping across it holds the shore back. On a smooth bed
/// the robust formulation fades it out as the thinner node's depth falls from 0.9 to 0.4 of the bar depth. A
/// step in the depth that the bed does not explain counts as depth: that is a front, and it needs the
/// dissipation.
template <class Real>
SHOAL_INLINE Real unlumping_factor(const Edge<Real>& edge, const Real& edge_mass, const Method& method) {
  if (method.steady) return 0.0;
  const Real half_factor = edge_mass * edge.inverse_viscosity;
  if (method.published) return 0.5 * half_factor;
  const Real front = max(abs(edge.j.h - edge.i.h) - 2.0 * abs(edge.bed_step), Real(0));
  const Real thinner = min(edge.i.h, edge.j.h) + front;
  return half_factor * clamp(thinner * edge.inverse_depth - 0.4, 0.5 * edge.roughness(), Real(0.5));
}

/// How much entropy the antidiffusive flux may produce, over 2 d_ij: what the low-order flux dissipates.
template <class Real>
SHOAL_INLINE Real entropy_room(const Edge<Real>& edge, const Method& method) {
  if (method.scheme == Scheme::mcl) return 1 / tiny;
  const auto [dissipated, produced] = entropy_balance(edge, method.gravity);
  const Real room = max(0.5 * (dissipated - produced), Real(0));
  // Where the bed step is cut, the low-order state has momentum without water, and is no safe fallback.
  return method.published ? room : choose(edge.cut_step() == 0.0, room, Real(1 / tiny));
}

/// A rough bed keeps all its dissipation, for sheet flow. So does an edge that the entropy fix leaves alone.
template <class Real>
SHOAL_INLINE Real sharpening(const Edge<Real>& edge) {
  return choose(edge.cut_step() == 0.0, 0.5 * edge.mean_depth() * (1.0 - edge.roughness()), Real(0));
}

/// Fills `open` in place, so that no value waits in a register.
template <class Real>
SHOAL_INLINE void open_edge(const Edge<Real>& edge, const Gradient<Real>& gradient, const Real& edge_mass,
                            const Method& method, OpenEdge<Real>& open) {
  const Real half_step = 0.5 * edge.bed_step;
  open.weight = 2.0 * edge.viscosity;
  open.depth = {edge.i.h, edge.j.h};
  open.bar_depth = {edge.bar_depth + half_step, edge.bar_depth - half_step};
  open.unlumping = unlumping_factor(edge, edge_mass, method);
  open.diffusion = {0.5 * edge.surface_step,
                    0.5 * (edge.j.q() - edge.i.q()) + half_step * edge.mean_velocity()};
  const Vec2<Real> velocity = bar_velocity(edge, gradient, method);
  open.bar_velocity = velocity;
  open.bed_momentum = half_step * (edge.mean_velocity() - velocity);
  open.entropy_jump = {method.gravity * edge.surface_step - dot(edge.velocity_step(), edge.mean_velocity()),
                       edge.velocity_step()};
  open.entropy_room = entropy_room(edge, method);
  open.sharpening = sharpening(edge);
}

/// The edge's terms of m du/dt, for the time derivative in the raw flux. As published it is the low-order
/// one, whose diffusion becomes the dissipation of the high-order scheme. Waves on a smooth bed need little
/// of it, and the robust formulation keeps little. On a rough bed it keeps all, but running water has a
/// smooth depth and no level surface, so the bed's share is left out
/// wherever the depth is the smoother of the two.
template <class Real>
SHOAL_INLINE BothNodes<Water<Real>> rate_estimate(const Edge<Real>& edge, const OpenEdge<Real>& open,
                                                  const Method& method) {
  const Water<Real> mean{edge.mean_depth(), 0.5 * (edge.i.q() + edge.j.q())};
  const Water<Real> galerkin =
      open.weight * (Water<Real>{edge.bar_depth, edge.bar_depth * open.bar_velocity} - mean);
  Water<Real> diffusion = open.diffusion;
  Real share = open.weight;
  if (!method.published) {
    constexpr double least_share = 0.15;
    const Real roughness = edge.roughness();
    share = share * max(roughness, Real(least_share));
    if (any(roughness > 0.0)) {
      const auto is_running = abs(edge.j.h - edge.i.h) < abs(edge.surface_step);
      const Real left_out = choose(is_running, roughness * (0.5 * edge.bed_step), Real(0));
      diffusion = diffusion - Water<Real>{left_out, left_out * edge.mean_velocity()};
    }
  }
  return {galerkin + share * diffusion, galerkin - share * diffusion};
}

}  // namespace shoal
