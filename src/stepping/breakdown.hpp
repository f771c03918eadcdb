// Turns a run that has gone wrong into an error with a place and a time. All calls are collective.
#pragma once

#include "stepping/run.hpp"

namespace shoal {

/// Fails if the step has shrunk because some water is far faster than gravity could have made it.
void watch_for_runaway(Run& run, double stable_step);

[[noreturn]] void fail_with_collapse(Run& run, double stable_step);

/// For a step that gave a NaN or Inf. The step is given up.
[[noreturn]] void fail_with_overflow(const Run& run, int32_t broken_row);

}  // namespace shoal
