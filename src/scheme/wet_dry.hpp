// Wetting and drying: discharges that keep the velocity bounded as the depth vanishes. Each treatment leaves
// deep water as it is.
#pragma once

#include "scheme/method.hpp"

namespace shoal {

/// In the boundary layer, friction comes to balance the slope of the surface, eqs. (32) and (33).
template <class Real>
SHOAL_INLINE Vec2<Real> boundary_layer_discharge(const Conserved<Real>& water,
                                                 const Vec2<Real>& surface_slope, const Method& method) {
  const Real share = water.h * (1 / method.dry_depth);
  const Vec2<Real> creep = (-method.gravity / method.layer_friction * water.h) * surface_slope;
  return choose(water.h < method.dry_depth, share * water.q + ((1.0 - share) * water.h) * creep, water.q);
}

/// Slows the water until its entropy is at most `most_entropy`, the bound of eq. (31).
template <class Real>
SHOAL_INLINE Vec2<Real> entropy_bounded_discharge(const Conserved<Real>& water, const Real& most_entropy,
                                                  double g) {
  const Real most_squared = max(water.h * (2.0 * most_entropy - g * square(water.h)), Real(0));
  const Real squared = dot(water.q, water.q);
  return choose(squared > most_squared, sqrt(most_squared / squared) * water.q, water.q);
}

/// The three treatments from the literature: eq. (29), eq. (30), and a velocity of 0.
template <class Real>
SHOAL_INLINE Vec2<Real> regularised_discharge(const Conserved<Real>& water, const Method& method) {
  const Real ratio = square(water.h / method.dry_depth);
  Real factor = 0.0;
  if (method.wet_dry == WetDry::azerad) factor = 2.0 * ratio / (ratio + 1.0);
  if (method.wet_dry == WetDry::kurganov_petrova) factor = ratio * sqrt(2.0 / (square(ratio) + 1.0));
  return choose(water.h < method.dry_depth, factor * water.q, water.q);
}

/// The discharge after the chosen treatment, unless that is the entropy bound.
template <class Real>
SHOAL_INLINE Vec2<Real> settled_discharge(const Conserved<Real>& water, const Vec2<Real>& surface_slope,
                                          const Method& method) {
  if (method.wet_dry == WetDry::entropy) return water.q;
  if (method.wet_dry != WetDry::friction) return regularised_discharge(water, method);
  return boundary_layer_discharge(water, surface_slope, method);
}

template <class Real>
SHOAL_INLINE Vec2<Real> without_negligible(const Conserved<Real>& water, double least = negligible) {
  const Real floor = choose(water.h > least, least * water.h, Real(1 / tiny));
  return {choose(abs(water.q.x) > floor, water.q.x, Real(0)),
          choose(abs(water.q.y) > floor, water.q.y, Real(0))};
}

/// Whether a node's rates of change could come from the rounding of a level surface alone.
/// Still water ignores those (ours), which makes the scheme exactly well-balanced and lets sweeps skip lakes.
template <class Real>
SHOAL_INLINE auto is_rounding_noise(const Conserved<Real>& rate, const Real& cfl_sum, const Real& deepest,
                                    double g) {
  const Real noise = (is_single<Real> ? 0x1p-46 : 0x1p-50) * cfl_sum * deepest;
  return (noise >= abs(rate.h)) & (g * deepest * square(noise) >= dot(rate.q, rate.q));
}

}  // namespace shoal
