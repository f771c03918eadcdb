// Node ids that do not depend on how a host has distributed its mesh.
#pragma once

#include <vector>

#include "mesh/directory.hpp"

namespace shoal {

/// Collective. Each node's position among those of all ranks, sorted by y, then x. Their ids, which all
/// differ, only order nodes at the same place.
std::vector<int64_t> number_by_place(const Comm& comm, std::vector<NodeRecord> nodes);

}  // namespace shoal
