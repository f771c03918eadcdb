// Green and Ampt's law, dF/dt = K (1 + suction deficit / F), for the depth F that the soil has taken.
#pragma once

#include "scheme/real.hpp"

namespace shoal {

/// The most that the soil takes in a step. The implicit midpoint rule in closed form has the right square
/// root of time at F = 0, where the rate is infinite. Where F grows by much, Newton's method makes it exact.
inline double green_ampt_capacity(double taken, double conductivity, double suction_times_deficit,
                                  double step) {
  const double by_gravity = conductivity * step;
  if (by_gravity == 0) return 0;
  const double root = sqrt(square(taken + 0.5 * by_gravity) + 2 * by_gravity * suction_times_deficit);
  double more = by_gravity * (1 + 2 * suction_times_deficit / (taken + 0.5 * by_gravity + root));
  if (more < 0.01 * taken || suction_times_deficit == 0) return more;
  const double reach = taken + suction_times_deficit;
  for (int k = 0; k < 2; ++k)
    more -= (more - suction_times_deficit * std::log1p(more / reach) - by_gravity) * (reach + more) /
            (taken + more);
  return more;
}

}  // namespace shoal
