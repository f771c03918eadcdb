// Holland's (1980) model of a tropical cyclone. docs/weather.md has the formulas.
#pragma once

#include <array>

#include "casefile/weather/best_track.hpp"

namespace shoal::cases {

struct VortexSettings {
  double ambient_pressure = 101300;
  double boundary_layer = 0.9;  ///< The wind at 10 m over the gradient wind.
  double wind_factor = 0.893;   ///< The mean over ten minutes over the track's, which is over one.
  double air_density = 0;
};

struct VortexWeather {
  double east, north;  ///< Of the wind.
  double pressure;     ///< Less the ambient one.
};

class HollandVortex {
 public:
  /// `motion` is the storm's velocity, east and north.
  HollandVortex(const TrackFix& eye, const std::array<double, 2>& motion, const VortexSettings& settings);
  VortexWeather at(double longitude, double latitude) const;

 private:
  TrackFix eye_;
  std::array<double, 2> motion_;
  double wind_factor_, boundary_layer_, deficit_, coriolis_;
  double strongest_;   ///< Of the gradient wind, in the frame of the storm.
  double peakedness_;  ///< Holland's B.
};

/// The mean velocity from one fix to another, east and north.
std::array<double, 2> motion_between(const TrackFix& from, const TrackFix& to);

}  // namespace shoal::cases
