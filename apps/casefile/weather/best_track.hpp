// The track of a tropical cyclone, in the form of the Automated Tropical Cyclone Forecasting system (ATCF).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "casefile/text/words.hpp"

namespace shoal::cases {

/// In SI and degrees.
struct TrackFix {
  double date;  ///< Seconds since 1970.
  double longitude, latitude;
  double wind;              ///< The strongest that is sustained for a minute, at 10 m.
  double pressure, radius;  ///< In the eye, and of the strongest wind.
};

/// At least two fixes, by rising date, with longitudes that run on across the date line. What a fix lacks is
/// interpolated, and noted. `content` is decoded text; `path` is for messages.
std::vector<TrackFix> parse_best_track(std::string_view content, const std::string& path, Names& notes);

}  // namespace shoal::cases
