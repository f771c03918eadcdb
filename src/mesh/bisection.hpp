// Recursive coordinate bisection: the partition over ranks, and the order of nodes in memory.
#pragma once

#include <span>
#include <vector>

#include "mesh/directory.hpp"

namespace shoal {

/// Reorders the nodes so that each run of `group_size` lies close together, as do successive runs.
void group_by_place(std::span<NodeRecord> nodes, std::size_t group_size);

/// Collective. A rank for each node, such that all get the same weight; with no weights, each node has 1.
/// The result does not depend on where the nodes are now. Cuts are straight where that costs little balance.
std::vector<int32_t> bisect(const Comm& comm, std::span<const NodeRecord> nodes,
                            std::span<const int32_t> weights = {});

}  // namespace shoal
