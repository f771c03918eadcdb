#include "partition/petsc_partitioner.hpp"

#include <dlfcn.h>
#include <petscpartitioner.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>

namespace shoal {
namespace {

/// While one lives, Scotch repeats its results: it starts no threads, and draws the same random numbers.
class RepeatableScotch {
 public:
  RepeatableScotch() {
    if (const char* value = std::getenv(variable)) hosts_ = value;
    setenv(variable, "1", 1);
    // Scotch is PETSc's dependency, not ours.
    if (void* reset = dlsym(RTLD_DEFAULT, "SCOTCH_randomReset")) reinterpret_cast<void (*)()>(reset)();
  }
  RepeatableScotch(const RepeatableScotch&) = delete;
  ~RepeatableScotch() { hosts_ ? setenv(variable, hosts_->c_str(), 1) : unsetenv(variable); }

 private:
  static constexpr const char* variable = "SCOTCH_PTHREAD_NUMBER";
  std::optional<std::string> hosts_;
};

/// The owned nodes' neighbours, numbered rank after rank.
struct AdjacencyLists {
  std::vector<PetscInt> starts{0}, neighbours;
};

AdjacencyLists adjacency_of(const Mesh& mesh) {
  std::vector<PetscInt> first = mesh.comm().gather_all(std::vector<PetscInt>{mesh.owned_count()});
  std::exclusive_scan(first.begin(), first.end(), first.begin(), PetscInt{0});
  AdjacencyLists lists;
  mesh.comm().together([&] {
    for_each_neighbourhood(mesh, [&](int32_t, std::span<const int32_t> neighbours) {
      for (const int32_t other : neighbours) {
        const int32_t ghost = other - mesh.owned_count();
        const Owner owner = ghost < 0 ? Owner{mesh.comm().rank(), other} : mesh.ghost_owners()[ghost];
        lists.neighbours.push_back(first[owner.rank] + owner.index);
      }
      lists.starts.push_back(static_cast<PetscInt>(lists.neighbours.size()));
    });
  });
  return lists;
}

/// PETSc takes a node's number of unknowns for its weight. Their sum must fit in Scotch's 32 bits.
Owned<_p_PetscSection> weight_section(const Comm& comm, std::span<const int32_t> weights) {
  constexpr double largest_sum = 1 << 28;
  const int64_t sum = comm.reduced(std::accumulate(weights.begin(), weights.end(), int64_t{0}), MPI_SUM);
  const double scale = std::min(1.0, largest_sum / static_cast<double>(sum));
  Owned<_p_PetscSection> section;
  comm.together([&] {
    check_petsc(PetscSectionCreate(PETSC_COMM_SELF, section.out()));
    check_petsc(PetscSectionSetChart(section, 0, static_cast<PetscInt>(weights.size())));
    for (PetscInt k = 0; k < std::ssize(weights); ++k)
      check_petsc(PetscSectionSetDof(section, k,
                                     static_cast<PetscInt>(std::max(1L, std::lround(scale * weights[k])))));
    check_petsc(PetscSectionSetUp(section));
  });
  return section;
}

/// Newer releases take the weights of edges too.
template <class Call>
int call_partitioner(Call call, PetscPartitioner partitioner, PetscInt parts, AdjacencyLists& lists,
                     PetscSection weights, PetscSection sizes, IS* nodes) {
  const auto count = static_cast<PetscInt>(lists.starts.size() - 1);
  PetscInt *starts = lists.starts.data(), *neighbours = lists.neighbours.data();
  if constexpr (requires {
                  call(partitioner, parts, count, starts, neighbours, weights, nullptr, sizes, nodes);
                }) {
    return call(partitioner, parts, count, starts, neighbours, weights, nullptr, sizes, nodes);
  } else {
    return call(partitioner, parts, count, starts, neighbours, weights, nullptr, nullptr, sizes, nodes);
  }
}

}  // namespace

void for_each_neighbourhood(const Mesh& mesh,
                            const std::function<void(int32_t, std::span<const int32_t>)>& visit) {
  std::vector<int32_t> cells, neighbours;
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    mesh.cells_around(node, cells);
    neighbours.clear();
    for (const int32_t index : cells) {
      const auto [size, nodes] = mesh.cell(index);
      const auto k = std::ranges::find(nodes, node) - nodes.begin();
      neighbours.insert(neighbours.end(), {nodes[(k + 1) % size], nodes[(k + size - 1) % size]});
    }
    std::ranges::sort(neighbours);
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
    visit(node, neighbours);
  }
}

bool petsc_has_partitioner([[maybe_unused]] std::string_view type) {
#ifdef PETSC_HAVE_PTSCOTCH
  if (type == PETSCPARTITIONERPTSCOTCH) return true;
#endif
#ifdef PETSC_HAVE_PARMETIS
  if (type == PETSCPARTITIONERPARMETIS) return true;
#endif
  return false;
}

bool fits_petsc_indices(const Mesh& mesh) {
  constexpr int64_t ends_a_node = 6;  // The most that a plane graph has on average.
  return ends_a_node * mesh.global_node_count() <= std::numeric_limits<PetscInt>::max();
}

std::vector<int32_t> partition_with_petsc(const Mesh& mesh, std::span<const int32_t> weights,
                                          std::string_view type) {
  const Comm& comm = mesh.comm();
  if (!fits_petsc_indices(mesh)) {
    fail(Status::argument, "partitioner = ", type, " needs a PETSc with 64-bit indices for ",
         mesh.global_node_count(), " nodes; give auto or bisection");
  }
  AdjacencyLists lists = adjacency_of(mesh);
  const Owned<_p_PetscSection> weighed = weight_section(comm, weights);
  Owned<_p_PetscPartitioner> partitioner;
  Owned<_p_PetscSection> sizes;
  Owned<_p_IS> sorted;
  check_petsc(PetscPartitionerCreate(comm.raw(), partitioner.out()));
  check_petsc(PetscPartitionerSetType(partitioner, std::string(type).c_str()));
  check_petsc(PetscSectionCreate(comm.raw(), sizes.out()));
  const RepeatableScotch repeatable;
  check_petsc(call_partitioner(PetscPartitionerPartition, partitioner, comm.size(), lists, weighed, sizes,
                               sorted.out()));

  std::vector<int32_t> ranks(mesh.owned_count());
  const PetscInt* nodes = nullptr;
  check_petsc(ISGetIndices(sorted, &nodes));
  for (PetscInt rank = 0, next = 0; rank < comm.size(); ++rank) {
    PetscInt count = 0;
    check_petsc(PetscSectionGetDof(sizes, rank, &count));
    while (count-- > 0) ranks[nodes[next++]] = static_cast<int32_t>(rank);
  }
  check_petsc(ISRestoreIndices(sorted, &nodes));
  return ranks;
}

}  // namespace shoal
