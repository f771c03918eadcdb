// The maps of a run, as GeoTIFFs for a GIS and as pictures.
#pragma once

#include <functional>
#include <optional>

#include "casefile/layers/ground.hpp"
#include "casefile/setup/simulation.hpp"
#include "map_kinds.hpp"
#include "pixels.hpp"

namespace shoal::driver {

/// Those of all kinds, whether a case asks for them or not.
cases::Names all_map_files();

/// Members that are not const are collective.
class FloodMaps {
 public:
  /// Fails for settings that cannot be followed, such as a resolution that makes too many pixels.
  explicit FloodMaps(const cases::Simulation& simulation);

  cases::Names file_names() const;
  /// Into the output folder. All ranks ask `stop` between short pieces of work, and must get the same answer.
  /// False if it ended the work, which leaves no partial file.
  bool write(const std::function<bool()>& stop);

 private:
  struct Drawing;
  bool write_geotiffs(const std::vector<const MapKind*>& kinds, const Pixels& pixels, cases::Ground* finer,
                      Drawing& drawing);
  bool write_pictures(Drawing& drawing);

  const cases::Simulation& simulation_;
  std::vector<const MapKind*> kinds_;
  Pixels pixels_{}, fine_pixels_{};
  std::optional<cases::Ground> ground_;  ///< If the depth is downscaled.
};

}  // namespace shoal::driver
