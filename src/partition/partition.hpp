// The choice of a partition, and its quality. All but require_partitioner() are collective.
#pragma once

#include <span>
#include <string_view>

#include "mesh/mesh.hpp"

namespace shoal {

/// Fails unless this is a value of the option `partitioner` that the PETSc in use can serve.
void require_partitioner(std::string_view name);

/// Balances the weights of the owned nodes, which are finite and not negative.
Partition partition_by_weight(const Mesh& mesh, std::span<const double> weights,
                              std::string_view partitioner);

/// A mesh that was just bisected, in the partition that the partitioner makes of equal weights.
Mesh with_partitioner(Mesh bisected, std::string_view partitioner);

/// The number of cell sides whose two nodes have different owners.
int64_t edge_cut(const Mesh& mesh);

/// The largest sum of a rank over the mean; 1 if all are 0.
double imbalance_of(const Comm& comm, std::span<const double> weights);

}  // namespace shoal
