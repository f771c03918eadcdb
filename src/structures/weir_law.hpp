// The flow over a broad crest, free and drowned, and its passage into ordinary flow. Heads are levels above
// the crest, and the upper one is positive.
#pragma once

#include <algorithm>
#include <cmath>

namespace shoal {

/// C in q = C H^1.5 for critical flow on the crest.
inline double ideal_weir_coefficient(double gravity) { return std::sqrt(8 * gravity / 27); }

/// q / C. The depth on the crest is critical until the tailwater exceeds it, and the fall to that depth gives
/// the speed. The two regimes join with the same slope.
inline double weir_flow(double upper_head, double lower_head) {
  const double depth = std::max(lower_head, 2 * upper_head / 3);
  return upper_head > std::max(lower_head, 0.0) ? 1.5 * depth * std::sqrt(3 * (upper_head - depth)) : 0;
}

inline double smooth_step(double value, double start, double end) {
  const double part = std::clamp((value - start) / (end - start), 0.0, 1.0);
  return part * part * (3 - 2 * part);
}

/// How far the flow is ordinary because the tailwater has almost reached the upper level (ours).
inline double opening_by_drowning(double upper_head, double lower_head) {
  return upper_head > 0 ? smooth_step(lower_head / upper_head, 0.95, 0.99) : 0;
}

/// How far it is ordinary because the crest is too low to control it (ours). The law leaves out the speed of
/// approach, which adds a sixth to the flow when the head is twice the crest's height.
inline double opening_by_lowness(double upper_head, double crest_height) {
  return crest_height > 0 ? smooth_step(upper_head / crest_height, 2, 4) : 1;
}

}  // namespace shoal
