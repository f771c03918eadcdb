// The low-order scheme on one edge, m_i du_i/dt = sum 2 d_ij (bar state - u_i), and its entropy balance.
#pragma once

#include "scheme/wave_speed.hpp"

namespace shoal {

/// The edge from node i to node j. It is filled in two steps, each of which ends in a division; a sweep takes
/// many edges through one step before the next, so that it never waits for one.
template <class Real>
struct Edge {
  Node<Real> i, j;
  Real viscosity, inverse_viscosity;  ///< d_ij
  Real flow_i, flow_j;                ///< v . c_ij

  /// The part of the bar depths that both nodes share, never negative.
  Real bar_depth, inverse_depth;
  Real lean;          ///< Half of what j gives to it, less what i gives.
  Real bed_step;      ///< alpha_ij [b]
  Real surface_step;  ///< [h] + alpha_ij [b]

  SHOAL_INLINE Real mean_depth() const { return 0.5 * (i.h + j.h); }
  SHOAL_INLINE Vec2<Real> mean_velocity() const { return 0.5 * (i.v + j.v); }
  SHOAL_INLINE Vec2<Real> velocity_step() const { return j.v - i.v; }
  /// (1 - alpha_ij) [b]; exactly 0 where alpha_ij = 1.
  SHOAL_INLINE Real cut_step() const { return (j.bed - i.bed) - bed_step; }
  SHOAL_INLINE Real roughness() const { return min(i.roughness, j.roughness); }
  /// The depth at the higher node.
  SHOAL_INLINE Real upper_depth() const { return choose(j.bed > i.bed, j.h, i.h); }
};

template <class Real>
SHOAL_INLINE void set_viscosity(Edge<Real>& edge, const Gradient<Real>& gradient, const Real& viscosity) {
  edge.flow_i = dot(edge.i.v, gradient.c);
  edge.flow_j = dot(edge.j.v, gradient.c);
  edge.viscosity = viscosity;
  edge.inverse_viscosity = 1.0 / max(viscosity, Real(tiny));
}

/// Bed step alpha_ij [b], cut so that both bar depths stay nonnegative.
template <class Real>
SHOAL_INLINE Real limited_bed_step(const Real& bed_step, const Real& bar_depth) {
  return clamp(bed_step, -2.0 * bar_depth, 2.0 * bar_depth);
}

/// Written so that still water gives exact zeros, at a shore too.
template <class Real>
SHOAL_INLINE void set_bar_depth(Edge<Real>& edge) {
  const Node<Real>&i = edge.i, &j = edge.j;
  const Real from_i = i.h * (1.0 + edge.flow_i * edge.inverse_viscosity);
  const Real from_j = j.h * (1.0 - edge.flow_j * edge.inverse_viscosity);
  edge.bar_depth = max(0.5 * (from_i + from_j), Real(0));
  edge.inverse_depth = choose(min(edge.bar_depth, edge.viscosity) > tiny, 1.0 / edge.bar_depth, Real(0));
  edge.lean = 0.25 * (from_j - from_i);
  edge.bed_step = limited_bed_step(j.bed - i.bed, edge.bar_depth);
  edge.surface_step = (j.h - i.h) + edge.bed_step;
}

/// The bed step that the pressure balances. The cut step follows the bar depth, and so the flow, which acts
/// as a drag on a moving shore. On a smooth bed the robust formulation cuts it by the mean depth instead; on
/// a rough one, water would then run too high up steep banks.
template <class Real>
SHOAL_INLINE Real felt_bed_step(const Edge<Real>& edge, const Method& method) {
  const auto is_whole = edge.cut_step() == 0.0;
  if (method.published || all(is_whole)) return edge.bed_step;
  const Real drag = edge.bed_step - limited_bed_step(edge.j.bed - edge.i.bed, edge.mean_depth());
  return edge.bed_step - choose(is_whole, Real(0), (1.0 - edge.roughness()) * drag);
}

/// The velocity of the bar state that both nodes share.
template <class Real>
SHOAL_INLINE Vec2<Real> bar_velocity(const Edge<Real>& edge, const Gradient<Real>& gradient,
                                     const Method& method) {
  const Real head = (edge.j.h - edge.i.h) + felt_bed_step(edge, method);
  const Real pressure = 0.5 * method.gravity * head * edge.mean_depth() * edge.inverse_viscosity;
  return edge.mean_velocity() +
         edge.inverse_depth * (edge.lean * edge.velocity_step() - pressure * gradient.c);
}

/// The low-order flux produces no entropy if `produced` is at most `dissipated`.
template <class Real>
struct EntropyBalance {
  Real dissipated;  ///< -P_ij
  Real produced;    ///< -2 Q_ij / d_ij
};

/// P_ij and Q_ij in closed form, free of cancellation.
template <class Real>
SHOAL_INLINE EntropyBalance<Real> entropy_balance(const Edge<Real>& edge, double g) {
  const Real head = g * edge.surface_step, shear = dot(edge.velocity_step(), edge.velocity_step());
  const Real spreading = (edge.flow_j - edge.flow_i) * edge.inverse_viscosity;
  // The last factor is [q] . c_ij / (2 d_ij), by the definition of the bar depth.
  return {head * edge.surface_step + edge.mean_depth() * shear,
          0.5 * head * (edge.j.h - edge.i.h) * spreading + shear * (edge.mean_depth() - edge.bar_depth)};
}

/// Sets the chosen viscosity, raised where the low-order flux would produce entropy. The nodal one provably
/// never does, so the robust formulation spares itself the test, and it is the fallback if one raise fails.
template <class Real>
SHOAL_INLINE void choose_viscosity(Edge<Real>& edge, const Gradient<Real>& gradient, const Method& method) {
  const double g = method.gravity;
  const Real nodal = nodal_viscosity(edge.i, edge.j, gradient);
  set_viscosity(edge, gradient,
                method.guaranteed_speed ? guaranteed_viscosity(edge.i, edge.j, gradient, g) : nodal);
  if (!method.guaranteed_speed && !method.published) return;
  for (int raises = 0; raises < 2; ++raises) {
    set_bar_depth(edge);
    const auto [dissipated, produced] = entropy_balance(edge, g);
    const auto too_low = produced > (1 + 1e-12) * dissipated + tiny;
    if (!any(too_low)) return;
    const Real raised = raises == 0 ? edge.viscosity * produced / dissipated : max(edge.viscosity, nodal);
    set_viscosity(edge, gradient, choose(too_low, raised, edge.viscosity));
  }
}

template <class Real>
SHOAL_INLINE Edge<Real> make_edge(const Node<Real>& i, const Node<Real>& j, const Gradient<Real>& gradient,
                                  const Method& method) {
  Edge<Real> edge;
  edge.i = i;
  edge.j = j;
  choose_viscosity(edge, gradient, method);
  set_bar_depth(edge);
  return edge;
}

/// The pull of the slope that the cut bed step leaves out, on the node whose depth is `depth`. The water at
/// the higher node bounds it, so it vanishes at the shore of a lake at rest. On a smooth bed water that is
/// more than a film counts several times over there, or a moving shore would lag.
template <class Real>
SHOAL_INLINE Vec2<Real> film_gravity(const Real& depth, const Edge<Real>& edge,
                                     const Gradient<Real>& gradient, const Method& method) {
  constexpr double extra_times = 4;
  const Real unfelt = (edge.j.bed - edge.i.bed) - felt_bed_step(edge, method);
  const Real beyond_film = max(edge.upper_depth() - method.dry_depth, Real(0));
  const Real most = edge.upper_depth() + extra_times * (1.0 - edge.roughness()) * beyond_film;
  return (-method.gravity * min(depth, most) * unfelt) * gradient.c;
}

}  // namespace shoal
