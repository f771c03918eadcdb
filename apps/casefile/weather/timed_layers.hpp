// The layers of a field or of a boundary's value, of which some may follow a series or a weather file.
#pragma once

#include "casefile/layers/layers.hpp"
#include "casefile/weather/gridded_layer.hpp"

namespace shoal::cases {

/// Members that are not const are collective.
class TimedLayers {
 public:
  TimedLayers() = default;
  TimedLayers(const Entry& spec, const LayerTarget& target, Context& context);

  bool varies() const { return !grids_.empty() || !series().empty(); }
  std::size_t grid_count() const { return grids_.size(); }
  std::size_t size() const { return layers_.size(); }
  std::vector<const Series*> series() const;

  /// For a field, which holds still from `time` to the next change.
  std::vector<double> held_from(double time, std::vector<double> beneath);
  double next_change(double time) const;
  /// Equal for two times only if what is held from them is. Fails where a series or a file ends.
  std::vector<double> state_at(double time) const;

  /// For a boundary, which is linear between `times`.
  std::vector<double> at(double time, std::vector<double> beneath);
  /// Those of each layer that varies.
  std::vector<std::vector<double>> times() const;

  /// The values at the times when one of the series is least or greatest, under the extremes of the grids.
  std::vector<double> extremes(const std::vector<double>& beneath, const Period& period) const;

  /// For the component of a vector that follows a grid; see GriddedLayer::grid_axes.
  const Points* grid_axes() const;

 private:
  struct Followed {
    std::size_t layer;
    GriddedLayer grid;
  };

  const Entry* spec_ = nullptr;
  Layers layers_;
  std::vector<Followed> grids_;
};

/// The direction of the x axis in which two components are given, at each node: that of their grid, or east
/// if they follow one or are `to_point_east`. Empty if it is the plane's own.
Points x_axes_of(const TimedLayers& x, const TimedLayers& y, bool to_point_east, const Points& nodes,
                 const Context& context);

/// From components along the `x_axes` and to their left, to those of the plane.
void turn_to_plane(const Points& x_axes, std::vector<double>& x, std::vector<double>& y);

}  // namespace shoal::cases
