// One strong stability preserving Runge-Kutta step, in Shu and Osher's form.
#pragma once

#include "stepping/run.hpp"

namespace shoal {

/// Collective. Readies the run for steps up to `until`, or for one step if that is infinite.
/// Refuses, with the water untouched, if a series is too short or the options do not go together.
void prepare_steps(Run& run, double until);

/// Collective. The longest stable step that does not pass `until`. If it fails, the water is as before.
void take_step(Run& run, double until);

/// Collective. The length of the step that would be tried now, with no time to stop at.
double next_step_length(Run& run);

}  // namespace shoal
