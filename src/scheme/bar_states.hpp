// The low-order scheme on one edge, m_i du_i/dt = sum 2 d_ij (bar state - u_i), and its entropy balance.
#pragma once

#include "scheme/wave_speed.hpp"

namespace shoal {

/// An edge as node i sees it.
template <class Real>
struct Edge {
  Real viscosity, inverse_viscosity;  ///< d_ij
  Vec2<Real> direction;               ///< c_ij / d_ij
  Real far_depth, mean_depth;         ///< h_j and {h}
  Vec2<Real> mean_velocity, velocity_step;
  Real bed_step;      ///< alpha_ij [b]
  Real cut_step;      ///< (1 - alpha_ij) [b]; exactly 0 where alpha_ij = 1
  Real surface_step;  ///< [h] + alpha_ij [b]
  /// The part of the bar states that both nodes share. Its depth is never negative.
  Real bar_depth, inverse_depth;
  Vec2<Real> bar_velocity;

  /// The bar depths with their bed terms, never negative.
  SHOAL_INLINE Real own_depth() const { return bar_depth + 0.5 * bed_step; }
  SHOAL_INLINE Real other_depth() const { return bar_depth - 0.5 * bed_step; }
  SHOAL_INLINE Water<Real> shared_state() const { return {bar_depth, bar_depth * bar_velocity}; }
  SHOAL_INLINE Water<Real> own_state() const {
    return {own_depth(), shared_state().q + (0.5 * bed_step) * mean_velocity};
  }
};

/// The bed step, cut so that both bar depths stay nonnegative.
template <class Real>
SHOAL_INLINE Real limited_bed_step(const Real& bed_step, const Real& bar_depth) {
  return clamp(bed_step, -2.0 * bar_depth, 2.0 * bar_depth);
}

/// Written so that still water gives exact zeros, at a shore too, and so that node j finds the same bits or
/// their exact negatives. Otherwise the two could differ on the entropy fix, and lose water.
template <class Real>
SHOAL_INLINE Edge<Real> edge_with_viscosity(const Node<Real>& i, const Node<Real>& j,
                                            const Gradient<Real>& gradient, const Real& viscosity, double g) {
  Edge<Real> edge;
  edge.viscosity = viscosity;
  edge.inverse_viscosity = 1.0 / max(viscosity, Real(tiny));
  edge.direction = edge.inverse_viscosity * gradient.c;
  edge.far_depth = j.h;
  edge.mean_depth = 0.5 * (i.h + j.h);
  edge.velocity_step = j.v - i.v;
  edge.mean_velocity = 0.5 * (i.v + j.v);

  const Real from_i = 0.5 * i.h * (1.0 + dot(i.v, gradient.c) * edge.inverse_viscosity);
  const Real from_j = 0.5 * j.h * (1.0 - dot(j.v, gradient.c) * edge.inverse_viscosity);
  edge.bar_depth = max(from_i + from_j, Real(0));
  edge.bed_step = limited_bed_step(j.bed - i.bed, edge.bar_depth);
  edge.cut_step = (j.bed - i.bed) - edge.bed_step;
  edge.surface_step = (j.h - i.h) + edge.bed_step;

  edge.inverse_depth = choose(min(edge.bar_depth, viscosity) > tiny, 1.0 / edge.bar_depth, Real(0));
  const Real pressure = 0.5 * g * edge.mean_depth * edge.surface_step;
  edge.bar_velocity =
      edge.mean_velocity +
      edge.inverse_depth * ((0.5 * (from_j - from_i)) * edge.velocity_step - pressure * edge.direction);
  return edge;
}

/// The low-order flux produces no entropy if `produced` is at most `dissipated`.
template <class Real>
struct EntropyBalance {
  Real dissipated;  ///< -P_ij
  Real produced;    ///< -2 Q_ij / d_ij
};

/// P_ij and Q_ij in closed form, free of cancellation.
template <class Real>
SHOAL_INLINE EntropyBalance<Real> entropy_balance(const Node<Real>& i, const Node<Real>& j,
                                                  const Edge<Real>& edge, double g) {
  const Real head = g * edge.surface_step, shear = dot(edge.velocity_step, edge.velocity_step);
  // The second term holds [q] . c_ij / (2 d_ij), by the definition of the bar depth.
  return {head * edge.surface_step + edge.mean_depth * shear,
          0.5 * head * (j.h - i.h) * dot(edge.velocity_step, edge.direction) +
              shear * (edge.mean_depth - edge.bar_depth)};
}

/// The viscosity is raised where the low-order flux would produce entropy. The nodal one provably never
/// does, so the robust formulation spares itself the test, and falls back on it if one raise is not enough.
template <class Real>
SHOAL_INLINE Edge<Real> make_edge(const Node<Real>& i, const Node<Real>& j, const Gradient<Real>& gradient,
                                  const Method& method) {
  const double g = method.gravity;
  const Real nodal = nodal_viscosity(i, j, gradient);
  if (!method.guaranteed_speed && !method.published) return edge_with_viscosity(i, j, gradient, nodal, g);

  Real viscosity = method.guaranteed_speed ? guaranteed_viscosity(i, j, gradient, g) : nodal;
  for (int raises = 0;; ++raises) {
    const Edge<Real> edge = edge_with_viscosity(i, j, gradient, viscosity, g);
    const auto [dissipated, produced] = entropy_balance(i, j, edge, g);
    const auto too_low = produced > (1 + 1e-12) * dissipated + tiny;
    if (raises == 2 || !any(too_low)) return edge;
    viscosity =
        choose(too_low, raises == 0 ? viscosity * produced / dissipated : max(viscosity, nodal), viscosity);
  }
}

/// The depth at the edge's higher node.
template <class Real>
SHOAL_INLINE Real upper_depth(const Node<Real>& i, const Node<Real>& j) {
  return choose(j.bed > i.bed, j.h, i.h);
}

/// The pull of the slope that the cut bed step leaves out. It vanishes at the shore of a lake at rest.
template <class Real>
SHOAL_INLINE Vec2<Real> film_gravity(const Node<Real>& i, const Node<Real>& j, const Edge<Real>& edge,
                                     const Gradient<Real>& gradient, double g) {
  return (-g * min(i.h, upper_depth(i, j)) * edge.cut_step) * gradient.c;
}

}  // namespace shoal
