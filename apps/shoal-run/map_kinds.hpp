// The maps of a run: one row for each field that gets a GeoTIFF and a picture.
#pragma once

#include <array>

#include "canvas.hpp"

namespace shoal::driver {

using Ramp = std::array<Colour, 5>;

struct MapKind {
  enum class Values {
    amounts,  ///< 0 on dry land. Colours go with their root, so that small ones have their share.
    levels,
    times
  };
  const char *name, *units;
  std::array<const char*, 2> legend;
  Values values;
  Ramp ramp;
};

inline constexpr Ramp blues{
    {{0.74, 0.92, 0.96}, {0.40, 0.76, 0.91}, {0.16, 0.53, 0.82}, {0.10, 0.29, 0.64}, {0.08, 0.10, 0.36}}},
    reds{
        {{1.00, 0.95, 0.55}, {0.99, 0.70, 0.25}, {0.93, 0.35, 0.13}, {0.70, 0.06, 0.20}, {0.33, 0.02, 0.33}}},
    teals{
        {{0.20, 0.10, 0.45}, {0.16, 0.36, 0.66}, {0.10, 0.60, 0.70}, {0.35, 0.82, 0.78}, {0.78, 0.97, 0.95}}},
    purples{
        {{0.75, 0.05, 0.20}, {0.85, 0.30, 0.55}, {0.62, 0.40, 0.80}, {0.38, 0.52, 0.90}, {0.62, 0.85, 0.98}}};

inline constexpr std::array map_kinds{
    MapKind{"max_depth", "m", {"Maximum", "depth"}, MapKind::Values::amounts, blues},
    MapKind{"max_level", "m", {"Maximum", "level"}, MapKind::Values::levels, teals},
    MapKind{"max_speed", "m/s", {"Maximum", "speed"}, MapKind::Values::amounts, reds},
    MapKind{"max_hazard", "m2/s", {"Depth times", "speed"}, MapKind::Values::amounts, reds},
    MapKind{"arrival_time", "s", {"Time of", "arrival"}, MapKind::Values::times, purples},
    MapKind{"peak_time", "s", {"Time of the", "peak"}, MapKind::Values::times, purples},
};
inline constexpr const MapKind& depth_map = map_kinds[0];

}  // namespace shoal::driver
