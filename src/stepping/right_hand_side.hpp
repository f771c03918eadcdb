// The semi-discrete scheme du/dt = F(t, u), for a time integrator other than ours.
#pragma once

#include <span>

#include "stepping/run.hpp"

namespace shoal {

/// Collective. Both arrays go by owned node. Friction and the fields of sources are explicit; point sources,
/// exchanges and the treatment of thin water are no rates, and are left out. The run's own water stays as it
/// is.
void right_hand_side(Run& run, double time, std::span<const Conserved<double>> water,
                     std::span<Conserved<double>> rates);

}  // namespace shoal
