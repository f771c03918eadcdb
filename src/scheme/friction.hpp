// Bed friction, dq/dt = -(linear + quadratic |q|) q. The laws add up.
#pragma once

#include "scheme/method.hpp"

namespace shoal {

/// A node's coefficients; 0 switches a law off.
template <class Real>
struct BedFriction {
  Real manning, chezy, darcy_weisbach, linear;

  SHOAL_INLINE Real quadratic(const Real& depth, double g) const {
    const Real root = inverse_cube_root(max(depth, Real(negligible_in<Real>)));
    const Real by_chezy = any(chezy > 0.0) ? choose(chezy > 0.0, g / square(chezy), Real(0)) : Real(0);
    return (g * square(manning) * root + by_chezy + 0.125 * darcy_weisbach) * square(root * square(root));
  }

  /// The share of the discharge that a step leaves. It is backward Euler's in closed form (ours): stable at
  /// any depth and step, and it never turns the flow.
  SHOAL_INLINE Real retained_share(const Conserved<Real>& water, const Real& step, double g) const {
    const Real damping = 1.0 + step * linear;
    return 2.0 / (damping + sqrt(square(damping) + 4.0 * step * quadratic(water.h, g) * length(water.q)));
  }

  /// The discharge at which friction balances a slope.
  SHOAL_INLINE Real normal_discharge(const Real& depth, double slope, double g) const {
    const Real pull = g * slope * depth;
    return 2.0 * pull /
           max(linear + sqrt(square(linear) + 4.0 * quadratic(depth, g) * pull), Real(tiny_in<Real>));
  }

  SHOAL_INLINE auto acts() const { return manning + chezy + darcy_weisbach + linear > 0.0; }
};

}  // namespace shoal
