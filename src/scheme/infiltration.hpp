// Green and Ampt's law, dF/dt = K (1 + suction deficit / F), for the depth F that the soil has taken.
#pragma once

#include "scheme/real.hpp"

namespace shoal {

/// The most that the soil takes in a step. The implicit midpoint rule in closed form: it has the right square
/// root of time at F = 0, where the rate is infinite.
inline double green_ampt_capacity(double taken, double conductivity, double suction_times_deficit,
                                  double step) {
  const double by_gravity = conductivity * step;
  if (by_gravity == 0) return 0;
  const double root = sqrt(square(taken + 0.5 * by_gravity) + 2 * by_gravity * suction_times_deficit);
  return by_gravity * (1 + 2 * suction_times_deficit / (taken + 0.5 * by_gravity + root));
}

}  // namespace shoal
