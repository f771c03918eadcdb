// Loading a checkpoint, node for node, onto a mesh that is now placed or scaled differently.
#pragma once

#include <string>
#include <vector>

#include "registry/options.hpp"
#include "state/archive.hpp"
#include "stepping/run.hpp"

namespace shoal {

/// Collective. Adds what restore_relocated() compares: the coordinates, the areas and the connectivity.
void add_geometry(Archive& archive, const Run& run);

/// Collective. Restores an archive of as many nodes and cells, but with other coordinates, and returns notes
/// on it. Fails, and changes nothing, if the archive shows that its mesh is another. `path` is for messages.
std::vector<std::string> restore_relocated(Archive archive, Run& run, Options& options,
                                           const std::string& path);

/// Collective. For a run that was restored onto other areas, which are `growth` times the stored ones at each
/// owned node. Closes its mass balance again, and returns a sentence on what that took, if anything.
std::string rebalance(Run& run, std::span<const double> growth);

}  // namespace shoal
