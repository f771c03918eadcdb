// What an edge gives before any limiting: its bar states, its terms of the time derivative, and its raw
// antidiffusive flux. Fluxes are divided by 2 d_ij throughout, which makes them corrections of the bar
// states.
#pragma once

#include "scheme/bar_states.hpp"

namespace shoal {

/// All that the limiter needs to know of an edge.
template <class Real>
struct LimiterEdge {
  Real weight;                ///< 2 d_ij
  BothNodes<Real> depth;      ///< The open ones.
  BothNodes<Real> bar_depth;  ///< With the bed term; never negative.
  Vec2<Real> bar_velocity;
  /// i's bar discharge less its bar depth times the bar velocity; j's is the negative.
  Vec2<Real> bed_momentum;

  /// The raw flux is consistent_mass (du_i/dt - du_j/dt) - diffusion, eq. (4).
  Real consistent_mass;
  Conserved<Real> diffusion;

  /// A flux destroys entropy at its product with the jump of the entropy variables, eq. (21), and may produce
  /// `entropy_bound`.
  Conserved<Real> entropy_jump;
  Real entropy_bound;

  /// Robust only: the corrections of i's bar depth that keep both depths nonnegative and below the energy
  /// head.
  Real least_flux, most_flux;
  Vec2<Real> sliding;  ///< Robust only: the velocity at which water follows a wall, over 2 d_ij.

  Real low_order_flux;  ///< Of mass.
  /// In single precision only: the mass fluxes at which each node's corrected bar depth is 0.
  BothNodes<Real> emptying_flux;

  SHOAL_INLINE Real entropy_produced(const Conserved<Real>& flux) const {
    return (0.0 - entropy_jump.h * flux.h) - dot(entropy_jump.q, flux.q);
  }

  /// The low-order bar states with a flux added, eq. (6).
  SHOAL_INLINE BothNodes<Conserved<Real>> bar_states(const Conserved<Real>& flux) const {
    const Vec2<Real> odd = bed_momentum + flux.q;
    return {{bar_depth.i + flux.h, bar_depth.i * bar_velocity + odd},
            {bar_depth.j - flux.h, bar_depth.j * bar_velocity - odd}};
  }

  /// The volume that passes from i to j in a second, given the correction of i's bar depth. Both nodes take
  /// this one number, so mass is conserved in any precision.
  SHOAL_INLINE Real mass_flux(const Real& correction) const {
    const Real flux = low_order_flux - weight * correction;
    // The rounding of a float could take more from a thin node than the mass balance can overlook.
    if constexpr (is_single<Real>) return clamp(flux, emptying_flux.j, emptying_flux.i);
    return flux;
  }
};

/// Half the share of m_ij that the flux takes. The robust one fades out at a shoreline (ours). A jump in
/// depth that the bed does not explain counts as depth: that is a front, and it needs the dissipation.
template <class Real>
SHOAL_INLINE Real half_consistent_share(const Edge<Real>& edge, const Method& method) {
  if (method.published) return 0.5;
  const Real front = positive_part(abs(edge.j.h - edge.i.h) - 2.0 * abs(edge.limited_bed_jump));
  return clamp((min(edge.i.h, edge.j.h) + front) * edge.inverse_depth - robust::lumping_depth, Real(0),
               Real(0.5));
}

/// How much entropy the antidiffusive flux may produce, over 2 d_ij: what the low-order flux dissipates, eq.
/// (26).
template <class Real>
SHOAL_INLINE Real entropy_bound(const Edge<Real>& edge, const Method& method) {
  if (method.scheme == Scheme::mcl) return 1 / tiny_in<Real>;
  const auto [dissipated, produced] = entropy_balance(edge, method.gravity);
  const Real bound = positive_part(0.5 * (dissipated - produced));
  // Where the bed jump is limited, the low-order state has momentum without water, and is no safe fallback.
  return method.published ? bound
                          : choose(bed_jump_left_out(edge, method) == 0.0, bound, Real(1 / tiny_in<Real>));
}

/// Fills `kept` in place, so that no value waits in a register.
template <class Real>
SHOAL_INLINE void prepare_limiting(const Edge<Real>& edge, const EdgeCoefficients<Real>& given,
                                   const Method& method, LimiterEdge<Real>& kept) {
  const Real half_jump = 0.5 * edge.limited_bed_jump, half_share = half_consistent_share(edge, method);
  const BothNodes<Real> bar_depth{edge.bar_depth + half_jump, edge.bar_depth - half_jump};
  kept.weight = 2.0 * edge.viscosity;
  kept.depth = {edge.i.h, edge.j.h};
  kept.bar_depth = bar_depth;
  kept.consistent_mass = method.steady ? Real(0) : half_share * (given.mass * edge.inverse_viscosity);
  const Vec2<Real> velocity = bar_velocity(edge, given.gradient, method);
  kept.bar_velocity = velocity;
  kept.bed_momentum = half_jump * (edge.mean_velocity() - velocity);
  kept.entropy_jump = {method.gravity * edge.surface_jump - dot(edge.velocity_jump(), edge.mean_velocity()),
                       edge.velocity_jump()};
  kept.entropy_bound = entropy_bound(edge, method);
  const Real over_step = method.published ? Real(0) : 0.5 * edge.inverse_viscosity * flux_over_step(edge);
  kept.diffusion = {0.5 * edge.surface_jump + over_step,
                    0.5 * (edge.j.q() - edge.i.q()) + (half_jump + over_step) * edge.mean_velocity()};
  kept.low_order_flux =
      (edge.i.h * edge.flow_i + edge.j.h * edge.flow_j) - edge.viscosity * edge.surface_jump;
  if constexpr (is_single<Real>) {
    kept.emptying_flux = {edge.i.h * (kept.weight + 2.0 * edge.flow_i),
                          edge.j.h * (2.0 * edge.flow_j - kept.weight)};
  }
  if (method.published) return;
  kept.least_flux = max(0.0 - bar_depth.i, bar_depth.j - edge.most_bar_depth.j);
  kept.most_flux = min(bar_depth.j, edge.most_bar_depth.i - bar_depth.i);
  // Only on whole edges. On a film it could hold the water in place while gravity speeds it up without end.
  kept.sliding = choose(edge.total_closed_depth() + bed_jump_left_out(edge, method) == 0.0,
                        half_share * edge.inverse_viscosity, Real(0)) *
                 edge.mean_velocity();
}

/// The robust formulation's diffusion in the time derivative, times d_ij (ours). Lakes have a level surface
/// and running water a smooth depth, so it acts on the smoother of the two. A film keeps all of that, as its
/// bed gives it nothing else to damp waves of two cells.
template <class Real>
SHOAL_INLINE Conserved<Real> reduced_diffusion(const Edge<Real>& edge) {
  const Real depth_jump = edge.j.h - edge.i.h;
  const Real share = clamp(abs(edge.bed_jump) * edge.inverse_depth, Real(robust::depth_dissipation), Real(1));
  const Real smoother = choose(abs(depth_jump) < abs(edge.surface_jump), depth_jump, edge.surface_jump);
  const Real of_depth = edge.viscosity * share * smoother - flux_over_step(edge);
  const Real of_velocity = robust::velocity_dissipation * edge.viscosity * edge.mean_depth();
  return {of_depth, of_velocity * edge.velocity_jump() + of_depth * edge.mean_velocity()};
}

/// The edge's terms of m du/dt, for the time derivative in the raw flux: those of the Galerkin scheme, eq.
/// (11), and a diffusion. As published that is the whole low-order one.
template <class Real>
SHOAL_INLINE BothNodes<Conserved<Real>> time_derivative_terms(const Edge<Real>& edge,
                                                              const LimiterEdge<Real>& kept,
                                                              const Method& method) {
  const Conserved<Real> mean{edge.mean_depth(), 0.5 * (edge.i.q() + edge.j.q())};
  const Conserved<Real> galerkin =
      kept.weight * (Conserved<Real>{edge.bar_depth, edge.bar_depth * kept.bar_velocity} - mean);
  const Conserved<Real> diffusion = method.published ? kept.weight * kept.diffusion : reduced_diffusion(edge);
  return {galerkin + diffusion, galerkin - diffusion};
}

}  // namespace shoal
