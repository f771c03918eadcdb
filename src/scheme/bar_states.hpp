// The low-order scheme on one edge, m_i du_i/dt = sum 2 d_ij (bar state - u_i), eqs. (16) and (19), and its
// entropy balance.
#pragma once

#include "scheme/open_depth.hpp"

namespace shoal {

template <class Real>
SHOAL_INLINE void set_viscosity(Edge<Real>& edge, const Gradient<Real>& gradient, const Real& viscosity) {
  edge.flow_i = dot(edge.i.v, gradient.c);
  edge.flow_j = dot(edge.j.v, gradient.c);
  edge.viscosity = viscosity;
  edge.inverse_viscosity = 1.0 / max(viscosity, Real(tiny_in<Real>));
}

/// alpha_ij [b] by eq. (18): the positivity-preserving limit, at which one bar depth is 0.
template <class Real>
SHOAL_INLINE Real limited_bed_jump(const Real& bed_jump, const Real& bar_depth) {
  return clamp(bed_jump, -2.0 * bar_depth, 2.0 * bar_depth);
}

/// Eqs. (5) and (17), written so that still water gives exact zeros, at a shoreline too. The robust bed jump
/// is also such that neither node gets more than the other may give (ours).
template <class Real>
SHOAL_INLINE void set_bar_depth(Edge<Real>& edge, const Method& method) {
  const Node<Real>&i = edge.i, &j = edge.j;
  const Real speed_i = edge.flow_i * edge.inverse_viscosity, speed_j = edge.flow_j * edge.inverse_viscosity;
  const Real from_i = i.h * (1.0 + speed_i), from_j = j.h * (1.0 - speed_j);
  edge.bar_depth = positive_part(0.5 * (from_i + from_j));
  edge.inverse_depth =
      choose(min(edge.bar_depth, edge.viscosity) > tiny_in<Real>, 1.0 / edge.bar_depth, Real(0));
  edge.lean = 0.25 * (from_j - from_i);
  Real bed_jump = edge.bed_jump;
  if (!method.published) {
    // A bar depth that equals the node's own contribution means no flux.
    edge.most_bar_depth = {positive_part(from_i) + greatest_gift(edge.head.j, edge.film.j, 0.0 - speed_j),
                           positive_part(from_j) + greatest_gift(edge.head.i, edge.film.i, speed_i)};
    bed_jump = clamp(bed_jump, 2.0 * (edge.bar_depth - edge.most_bar_depth.j),
                     2.0 * (edge.most_bar_depth.i - edge.bar_depth));
  }
  edge.limited_bed_jump = limited_bed_jump(bed_jump, edge.bar_depth);
  edge.surface_jump = (j.h - i.h) + edge.limited_bed_jump;
}

/// The bed jump in the pressure term. alpha_ij [b] follows the bar depth, and so the flow, which acts as a
/// drag on a moving shoreline. The robust formulation limits [b] by the mean depth instead (ours).
template <class Real>
SHOAL_INLINE Real pressure_bed_jump(const Edge<Real>& edge, const Method& method) {
  return method.published ? edge.limited_bed_jump : limited_bed_jump(edge.bed_jump, edge.mean_depth());
}

/// 0 where the edge takes the whole bed jump, as the entropy inequality needs; else positive.
template <class Real>
SHOAL_INLINE Real bed_jump_left_out(const Edge<Real>& edge, const Method& method) {
  return abs(edge.excess_bed_jump()) + abs(edge.bed_jump - pressure_bed_jump(edge, method));
}

/// The velocity of the bar state that both nodes share, as defined before eq. (25).
template <class Real>
SHOAL_INLINE Vec2<Real> bar_velocity(const Edge<Real>& edge, const Gradient<Real>& gradient,
                                     const Method& method) {
  const Real head = (edge.j.h - edge.i.h) + pressure_bed_jump(edge, method);
  const Real pressure = 0.5 * method.gravity * head * edge.mean_depth() * edge.inverse_viscosity;
  return edge.mean_velocity() +
         edge.inverse_depth * (edge.lean * edge.velocity_jump() - pressure * gradient.c);
}

/// The low-order flux produces no entropy if `produced` is at most `dissipated`.
template <class Real>
struct EntropyBalance {
  Real dissipated;  ///< -P_ij
  Real produced;    ///< -2 Q_ij / d_ij
};

/// P_ij and Q_ij of eq. (22), in a closed form that is free of cancellation (ours).
template <class Real>
SHOAL_INLINE EntropyBalance<Real> entropy_balance(const Edge<Real>& edge, double g) {
  const Real head = g * edge.surface_jump, shear = dot(edge.velocity_jump(), edge.velocity_jump());
  const Real spreading = (edge.flow_j - edge.flow_i) * edge.inverse_viscosity;
  // The last factor is [q] . c_ij / (2 d_ij), by the definition of the bar depth.
  return {head * edge.surface_jump + edge.mean_depth() * shear,
          0.5 * head * (edge.j.h - edge.i.h) * spreading + shear * (edge.mean_depth() - edge.bar_depth)};
}

/// Sets the open depths and the chosen viscosity, raised where eq. (22) fails. The nodal one provably never
/// fails, so the robust formulation spares itself the test, and it is the fallback if one raise is not
/// enough.
template <class Real>
SHOAL_INLINE void begin_edge(Edge<Real>& edge, const EdgeCoefficients<Real>& given, const Method& method) {
  const double g = method.gravity;
  const Gradient<Real>& gradient = given.gradient;
  const Real nodal = nodal_viscosity(edge.i, edge.j, gradient);
  set_viscosity(edge, gradient,
                method.guaranteed_speed ? guaranteed_viscosity(edge.i, edge.j, gradient, g) : nodal);
  set_open_depths(edge, given, method);
  if (!method.guaranteed_speed && !method.published) return;
  for (int raises = 0; raises < 2; ++raises) {
    set_bar_depth(edge, method);
    const auto [dissipated, produced] = entropy_balance(edge, g);
    const auto too_low = produced > (1 + 1e-12) * dissipated + tiny_in<Real>;
    if (!any(too_low)) return;
    const Real raised = raises == 0 ? edge.viscosity * produced / dissipated : max(edge.viscosity, nodal);
    set_viscosity(edge, gradient, choose(too_low, raised, edge.viscosity));
  }
}

template <class Real>
SHOAL_INLINE Edge<Real> make_edge(const Node<Real>& i, const Node<Real>& j,
                                  const EdgeCoefficients<Real>& given, const Method& method) {
  Edge<Real> edge;
  edge.i = i;
  edge.j = j;
  begin_edge(edge, given, method);
  set_bar_depth(edge, method);
  return edge;
}

}  // namespace shoal
