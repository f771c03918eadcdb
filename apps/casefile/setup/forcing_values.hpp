// The values of a boundary or a source, each of which may vary in time and from node to node.
#pragma once

#include "casefile/setup/forcing.hpp"
#include "casefile/setup/tide_table.hpp"
#include "casefile/weather/timed_layers.hpp"

namespace shoal::cases {

/// An absent one is 0. Members that are not const are collective.
struct ForcingValue {
  const Entry* spec;
  Measure measure;
  std::string key = spec ? spec->key : "";  ///< For the summary, which leaves out one that has none.
  double constant = 0;
  std::optional<Series> series = {};
  std::optional<std::vector<double>> at_nodes = {};  ///< Beneath the layers.
  TimedLayers layers = {};

  /// `nodes` is null for a source.
  void read(const Points* nodes, Context& context);
  /// One for each node, or `count` times the same.
  std::vector<double> at(double time, std::size_t count);
};

/// Collective. The mean level, then for each constituent its amplitude, its period unless any has a name, and
/// its phase. Puts the names, the ramp and the barometer into `forcing`.
std::vector<ForcingValue> read_tide(Forcing& forcing, const BoundaryNodes& nodes, Context& context);

/// Collective. Gives the forcing its times, ids, rows and spans. `x_axes` are those of the last two values,
/// if these are a vector that must be turned to the plane.
void fill_rows(Forcing& forcing, std::vector<ForcingValue>& values, const std::vector<int64_t>& ids,
               const Points& x_axes, const Context& context);

}  // namespace shoal::cases
