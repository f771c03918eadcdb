// What an edge gives to its nodes only where it is partly closed or its water is thin: walls, and gravity on
// films.
#pragma once

#include "scheme/bar_states.hpp"

namespace shoal {

/// Positive if the edge has shore terms that count.
template <class Real>
SHOAL_INLINE Real nearness_to_shore(const Edge<Real>& edge, const Method& method) {
  return max(bed_jump_left_out(edge, method) + edge.total_closed_depth(),
             method.dry_depth - min(edge.i.h, edge.j.h));
}

/// The edge's term of m times the slope of the surface is this times c_ij, for both nodes, as in eq. (32).
/// The robust one leaves out dry banks, which would otherwise stir every shoreline (ours).
template <class Real>
SHOAL_INLINE Real wet_surface_jump(const Edge<Real>& edge, const Method& method) {
  const Real wet_share =
      method.published ? Real(1) : edge.upper_depth() / max(edge.mean_depth(), Real(tiny_in<Real>));
  return edge.surface_jump + wet_share * edge.excess_bed_jump();
}

/// An edge's terms for one node, or their sums over its edges. All but the first are robust only (ours).
template <class Real>
struct ShoreTerms {
  Vec2<Real> slope;
  Vec2<Real> film_gravity;  ///< The pull of the slope that the pressure term leaves out.
  Vec2<Real> wall;          ///< The closed area times its outward normal.
  Real closed_flow, flow;   ///< (v . c_ij)^2, times the closed share and whole.

  /// Of the node's edges, as seen in the direction of its flow.
  SHOAL_INLINE Real open_share() const { return 1.0 - closed_flow / max(flow, Real(square(tiny_in<Real>))); }
};

/// The same in short: the three vectors as multiples of c_ij.
template <class Real>
struct ShoreFactors {
  Real slope, film_gravity, wall, closed_share;

  SHOAL_INLINE ShoreTerms<Real> terms(const Vec2<Real>& c, const Real& squared_flow) const {
    return {slope * c, film_gravity * c, wall * c, closed_share * squared_flow, squared_flow};
  }
};

/// The water at the higher node bounds the film's weight, so the term vanishes at the shore of a lake at
/// rest. At a step the water falls freely, and the drop does not pull on the crest.
template <class Real>
SHOAL_INLINE BothNodes<ShoreFactors<Real>> shore_factors(const Edge<Real>& edge,
                                                         const EdgeCoefficients<Real>& given,
                                                         const Method& method, bool needs_slope = true) {
  const Real slope = needs_slope ? wet_surface_jump(edge, method) : Real(0);
  if (method.published) return {{slope, 0.0, 0.0, 0.0}, {slope, 0.0, 0.0, 0.0}};
  const Real pull = -method.gravity * (edge.bed_jump - pressure_bed_jump(edge, method));
  const Real beyond_layer = positive_part(edge.upper_depth() - method.dry_depth);
  const Real most = given.continuity * (edge.upper_depth() + (robust::opening_on_slopes - 1) * beyond_layer);
  const auto [closed_i, closed_j] = edge.closed_share();
  return {{slope, pull * min(edge.i.h, most) * (1.0 - closed_i), 2.0 * edge.closed_depth.i, closed_i},
          {slope, pull * min(edge.j.h, most) * (1.0 - closed_j), -2.0 * edge.closed_depth.j, closed_j}};
}

/// On distorted quadrilaterals and at the boundary, the sum over c_ij misses the gradient of a plane, and
/// would steer a film off its line of fall. This is the rest of the force (ours); `correction` times that sum
/// is what it misses. Deep water does without, and so conserves momentum.
template <class Real>
SHOAL_INLINE Vec2<Real> film_steering(const Vec2<Real>& film_gravity, const Vec2<Real>& whole_gravity,
                                      const Matrix2<Real>& correction) {
  const Real share =
      length(film_gravity) / max(robust::film_share_of_slope * length(whole_gravity), Real(tiny_in<Real>));
  return min(share, Real(1)) * (correction * whole_gravity);
}

}  // namespace shoal
