// Finds where a distributed mesh lies on the Earth, before a run is built on it.
#pragma once

#include <memory>
#include <string>

#include "mesh/mesh.hpp"

namespace shoal {

struct Run;
struct Settings;

/// What is known of a mesh's coordinates before it is distributed. It is the same on all ranks.
struct ChartRequest {
  std::string crs, own_crs;
  std::string map_factor;  ///< The option's value.
  bool is_on_local_plane = false;
  double least_longitude = -180;
};

/// Collective. A mesh in degrees gets the field `coriolis`. Fails for a plane that cannot serve.
std::unique_ptr<Run> charted_run(Mesh mesh, const ChartRequest& request, const Settings& settings);

}  // namespace shoal
