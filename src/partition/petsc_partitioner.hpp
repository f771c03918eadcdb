// The graph of a mesh's nodes and cell sides, and its partition by a PetscPartitioner.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"

namespace shoal {

/// Visits each owned node with the local nodes to which a side joins it.
void for_each_neighbourhood(const Mesh& mesh,
                            const std::function<void(int32_t, std::span<const int32_t>)>& visit);

bool petsc_has_partitioner(std::string_view type);

/// Whether PETSc's integers can count the graph's edges.
bool fits_petsc_indices(const Mesh& mesh);

/// Collective. A rank for each owned node. The same mesh, in the same partition, always gets the same.
std::vector<int32_t> partition_with_petsc(const Mesh& mesh, std::span<const int32_t> weights,
                                          std::string_view type);

}  // namespace shoal
