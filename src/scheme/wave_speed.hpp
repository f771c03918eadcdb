// Estimates of the fastest wave between two nodes, times |c_ij|: the graph viscosity d_ij.
#pragma once

#include "scheme/method.hpp"

namespace shoal {

/// c_ij and its length.
template <class Real>
struct Gradient {
  Vec2<Real> c;
  Real length;
};

/// Eq. (14).
template <class Real>
SHOAL_INLINE Real nodal_viscosity(const Node<Real>& i, const Node<Real>& j, const Gradient<Real>& edge) {
  return max(abs(dot(i.v, edge.c)) + i.celerity * edge.length,
             abs(dot(j.v, edge.c)) + j.celerity * edge.length);
}

/// The velocity lost across the wave that joins depth `side` to depth `middle`.
template <class Real>
SHOAL_INLINE Real wave_curve(const Real& middle, const Real& side, double g) {
  return choose(middle > side, (middle - side) * sqrt(g * (middle + side) / (2.0 * middle * side)),
                2.0 * (sqrt(g * middle) - sqrt(g * side)));
}

/// An upper bound on the middle depth of a wet Riemann problem (Azerad, Guermond and Popov 2017).
template <class Real>
SHOAL_INLINE Real middle_depth_bound(const Real& low, const Real& high, const Real& approach, double g) {
  constexpr double root2 = 1.4142135623730951, ratio = (2 * root2 - 1) * (2 * root2 - 1);
  const Real celerities = sqrt(g * low) + sqrt(g * high), mean = sqrt(low * high);
  const Real weak = square(max(approach + 2.0 * celerities, Real(0))) / (16 * g);
  const Real strong = mean * (1.0 + root2 * approach / celerities);
  const Real mixed =
      square(sqrt(3.0 * low + 2 * root2 * mean + approach * sqrt(2 / g * low)) - sqrt(2.0 * low));
  const auto is_weak = wave_curve(ratio * low, low, g) + wave_curve(ratio * low, high, g) >= approach;
  const auto is_strong = wave_curve(ratio * high, low, g) + wave_curve(ratio * high, high, g) < approach;
  return choose(is_weak, weak, choose(is_strong, strong, mixed));
}

/// The speed of a side's outer wave relative to its water.
template <class Real>
SHOAL_INLINE Real outer_celerity(const Node<Real>& side, const Real& middle, double g) {
  return choose(middle > side.h, sqrt(g * middle * (middle + side.h) / (2.0 * side.h)), side.celerity);
}

/// From a strict upper bound on the fastest wave of the Riemann problem.
template <class Real>
SHOAL_INLINE Real guaranteed_viscosity(const Node<Real>& i, const Node<Real>& j, const Gradient<Real>& edge,
                                       double g) {
  const Vec2<Real> normal = (1.0 / max(edge.length, Real(tiny_in<Real>))) * edge.c;
  const Real left = dot(i.v, normal), right = dot(j.v, normal);
  const Real middle = middle_depth_bound(min(i.h, j.h), max(i.h, j.h), left - right, g);
  const auto i_wet = i.celerity > 0.0, j_wet = j.celerity > 0.0;
  const Real leftmost =
      choose(i_wet, left - choose(j_wet, outer_celerity(i, middle, g), i.celerity), right - 2.0 * j.celerity);
  const Real rightmost =
      choose(j_wet, right + choose(i_wet, outer_celerity(j, middle, g), j.celerity), left + 2.0 * i.celerity);
  return edge.length * max(abs(leftmost), abs(rightmost));
}

}  // namespace shoal
