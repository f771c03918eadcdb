// Forces on the water column, as rates of change of the discharge.
#pragma once

#include "scheme/method.hpp"

namespace shoal {

struct Atmosphere {
  double water_density = 0, air_density = 0;
  double wind_drag = 0;  ///< Negative for Garratt's law.
  double stress_depth = 0;
};

template <class Real>
SHOAL_INLINE Vec2<Real> coriolis_force(const Real& parameter, const Vec2<Real>& q) {
  return parameter * Vec2<Real>{q.y, 0.0 - q.x};
}

/// What a conformal map adds, for the gradient of its factor: the turn of a straight path on the plane, and
/// the divergence of the momentum's flux that differences along the edges leave out.
template <class Real>
SHOAL_INLINE Vec2<Real> curvature_force(const Vec2<Real>& map_slope, const Vec2<Real>& v,
                                        const Vec2<Real>& q) {
  return coriolis_force(cross(v, map_slope), q) + dot(v, map_slope) * q;
}

/// In pascals, from the wind at 10 m. Garratt's (1977) drag is capped as in storm surge practice.
template <class Real>
SHOAL_INLINE Vec2<Real> stress_of_wind(const Vec2<Real>& wind, const Atmosphere& air) {
  const Real speed = length(wind);
  const Real drag = air.wind_drag < 0 ? min(0.75e-3 + 0.067e-3 * speed, Real(3.5e-3)) : Real(air.wind_drag);
  return (air.air_density * drag * speed) * wind;
}

/// A stress would drive a film ever faster as it thins, so it fades with the depth.
template <class Real>
SHOAL_INLINE Real stress_share(const Real& depth, const Atmosphere& air) {
  return min(depth / air.stress_depth, Real(1));
}

/// Air pressure acts as a higher bed, which keeps an inverted barometer exactly at rest.
inline double loaded_bed(double bed, double air_pressure, const Atmosphere& air, double g) {
  return bed + air_pressure / (air.water_density * g);
}

}  // namespace shoal
