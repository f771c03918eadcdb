// Recursive coordinate bisection: the partition over ranks, and the order of nodes in memory.
#pragma once

#include <span>

#include "mesh/directory.hpp"

namespace shoal {

/// Reorders the nodes so that each run of `group_size` lies close together, as do successive runs.
void group_by_place(std::span<NodeRecord> nodes, std::size_t group_size);

}  // namespace shoal
