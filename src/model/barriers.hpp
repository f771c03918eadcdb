// The barriers of a mesh file as weirs.
#pragma once

#include "formats/meshes/read_mesh.hpp"
#include "structures/structures.hpp"

namespace shoal {

/// Collective. Rank 0's, on all ranks.
std::vector<Structure> weirs_of(MeshFile& whole, double gravity, const Comm& comm);

}  // namespace shoal
