// The length of the coming step, for a host that only asks.
#pragma once

#include "stepping/run.hpp"

namespace shoal {

/// Collective. Like next_step_length, but water that the host has set stays as it was set, and out of the
/// maxima, since the host may not have finished setting it.
double foreseen_step(Run& run);

}  // namespace shoal
