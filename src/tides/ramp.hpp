// How a forcing is brought in from rest.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shoal {

/// Half a cosine from 0 to 1, which is level at both ends. With no duration it is 1 at all times.
inline double smooth_ramp(double elapsed, double duration) {
  if (duration == 0 || elapsed >= duration) return 1;
  return (1 - std::cos(std::numbers::pi * std::max(elapsed, 0.0) / duration)) / 2;
}

}  // namespace shoal
