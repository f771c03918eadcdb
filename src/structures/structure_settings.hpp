// The settings of culverts and pumps, from their text of keys and values.
#pragma once

#include <optional>

#include "structures/structures.hpp"

namespace shoal {

struct CulvertSettings {
  /// Fails with the cause. Its line is `map_factor` times as long on the plane as on the ground.
  static CulvertSettings of(const Structure& culvert, double map_factor = 1);

  Barrel barrel;  ///< Without its fall and gravity.
  double barrels;
  bool has_flap;
  std::array<std::optional<double>, 2> inverts;
};

struct PumpSettings {
  static PumpSettings of(const Structure& pump);

  double discharge, start_level, stop_level;  ///< The levels are minus infinity if it always runs.
};

}  // namespace shoal
