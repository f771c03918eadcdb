#include "casefile/weather/holland.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "geodesy/plane.hpp"

namespace shoal::cases {
namespace {

constexpr double mean_earth_radius = 6371000;

/// How far the wind turns in from the circle, at a multiple of the radius of maximum wind (Bretschneider).
double inflow_angle(double radii) {
  return degree * (radii < 1 ? 10 + 10 * radii : std::min(20 + 25 * (radii - 1), 25.0));
}

}  // namespace

HollandVortex::HollandVortex(const TrackFix& eye, const std::array<double, 2>& motion,
                             const VortexSettings& settings)
    : eye_(eye),
      motion_(motion),
      wind_factor_(settings.wind_factor),
      boundary_layer_(settings.boundary_layer),
      deficit_(std::max(settings.ambient_pressure - eye.pressure, 100.0)),
      coriolis_(std::abs(coriolis_parameter(eye.latitude))) {
  // A weak storm may move faster than its own wind.
  const double speed = std::hypot(motion[0], motion[1]), carried = std::min(speed, eye.wind / 2);
  for (double& component : motion_) component *= speed > 0 ? carried / speed : 0;
  strongest_ = (eye.wind - carried) / boundary_layer_;
  peakedness_ = std::clamp(
      settings.air_density * std::numbers::e * strongest_ * (strongest_ + coriolis_ * eye.radius) / deficit_,
      0.5, 2.5);
}

VortexWeather HollandVortex::at(double longitude, double latitude) const {
  // The eye as seen from the place: east, north and up.
  const double turn = (eye_.longitude - longitude) * degree, here = latitude * degree,
               there = eye_.latitude * degree;
  const double east = std::cos(there) * std::sin(turn);
  const double north = std::cos(here) * std::sin(there) - std::sin(here) * std::cos(there) * std::cos(turn);
  const double up = std::sin(here) * std::sin(there) + std::cos(here) * std::cos(there) * std::cos(turn);
  const double level = std::hypot(east, north), distance = mean_earth_radius * std::atan2(level, up);
  if (level < 1e-12) return {0, 0, up > 0 ? -deficit_ : 0};

  const double scaled = std::pow(eye_.radius / distance, peakedness_), decay = std::exp(-scaled);
  const double cyclostrophic =
      scaled * std::numbers::e * decay * strongest_ * (strongest_ + coriolis_ * eye_.radius);
  const double rotation = distance * coriolis_ / 2;
  const double gradient_wind = std::sqrt(cyclostrophic + rotation * rotation) - rotation;

  const double angle = inflow_angle(distance / eye_.radius), speed = boundary_layer_ * gradient_wind / level;
  const double inward = speed * std::sin(angle),
               around = std::copysign(speed * std::cos(angle), eye_.latitude);
  const double share = gradient_wind / strongest_;
  return {wind_factor_ * (inward * east + around * north + share * motion_[0]),
          wind_factor_ * (inward * north - around * east + share * motion_[1]), deficit_ * (decay - 1)};
}

std::array<double, 2> motion_between(const TrackFix& from, const TrackFix& to) {
  const double speed = mean_earth_radius * degree / (to.date - from.date);
  return {
      speed * (to.longitude - from.longitude) * std::cos(std::midpoint(from.latitude, to.latitude) * degree),
      speed * (to.latitude - from.latitude)};
}

}  // namespace shoal::cases
