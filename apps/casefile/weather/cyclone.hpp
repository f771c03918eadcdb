// The section "cyclone": the wind and pressure of a storm that follows its track.
#pragma once

#include "casefile/layers/context.hpp"
#include "casefile/weather/holland.hpp"
#include "geodesy/plane.hpp"

namespace shoal::cases {

/// Members are local.
class Cyclone {
 public:
  /// At each node: the wind in the plane's axes, and the pressure less the ambient one.
  using Weather = std::array<std::vector<double>, 3>;
  static const Names fields;

  /// Fails unless the track covers the run.
  Cyclone(const Entry& spec, const Points& nodes, double air_density, Context& context);

  double ambient_pressure() const { return settings_.ambient_pressure; }
  /// The interval from `time` or before, over which the fields are to hold the values of its middle. Fails at
  /// the end of the track.
  std::array<double, 2> interval_around(double time) const;
  Weather at(double time) const;
  /// The least and greatest of each field at this rank's nodes, as found every half hour of the run.
  std::array<std::array<double, 2>, 3> ranges() const;

 private:
  std::size_t fix_before(double time) const;
  void require_track(bool is_calm_before) const;

  const Entry* spec_;
  Period period_;
  std::string path_;
  VortexSettings settings_;
  double every_, ramp_;
  bool is_calm_after_;
  std::vector<TrackFix> track_;  ///< On the model's clock.
  std::vector<MapPoint> places_;
};

}  // namespace shoal::cases
