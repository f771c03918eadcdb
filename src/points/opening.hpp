// The flow through a manhole or gully, between the water on the ground and that of the host.
#pragma once

#include "scheme/real.hpp"

namespace shoal {

struct Opening {
  double weir;     ///< The coefficient times the length of its rim, or 0 for none.
  double orifice;  ///< The coefficient times its area, or 0 for none.

  bool is_open() const { return weir > 0 || orifice > 0; }
  /// The discharge over sqrt(2 g drop), with the upper water so high above the crest. The tighter law holds.
  double throat(double height) const {
    const double over_weir = weir * (2.0 / 3) * height;
    return weir > 0 && orifice > 0 ? min(over_weir, orifice) : max(over_weir, orifice);
  }
};

/// One side of an opening.
struct Pool {
  double height;  ///< Above the crest; negative below it.
  double rise;    ///< For each unit of volume that it gains.
};

/// The volume that passes from the host to the ground in `length` seconds, in which the host's level would
/// by itself change by `drift`. It is implicit in that level, which a manhole changes within a second, and it
/// never carries the two levels past each other.
inline double passed_volume(const Opening& opening, Pool host, Pool ground, double drift, double length,
                            double gravity) {
  const double reach = square(length * opening.throat(max(max(host.height, ground.height), 0.0))) * gravity;
  // The root of V^2 = 2 reach (drop - V host_rise).
  const auto across = [&](double drop, double host_rise, double ground_rise) {
    if (drop <= 0 || reach == 0) return 0.0;
    const double damping = reach * host_rise;
    const double volume = 2 * reach * drop / (damping + sqrt(square(damping) + 2 * reach * drop));
    return volume * (host_rise + ground_rise) > drop ? drop / (host_rise + ground_rise) : volume;
  };
  const double head = host.height + drift;
  if (head > ground.height)
    return min(across(head - ground.height, host.rise, ground.rise), across(head, host.rise, 0));
  return -min(across(ground.height - head, host.rise, ground.rise), across(ground.height, 0, ground.rise));
}

}  // namespace shoal
