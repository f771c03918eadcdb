// The ridges of a terrain that lie between the nodes of a coarser mesh, as crests on its edges.
#pragma once

#include "casefile/client/solver.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

/// Collective. Follows the key `mesh.crests` of the case `root`, once the bed is set.
void set_up_crests(const Entry& root, const Solver& solver, Context& context);

}  // namespace shoal::cases
