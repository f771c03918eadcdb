// The mesh's DMPlex: building it from local cells, and reading it.
#include "mesh/mesh.hpp"

#include <petscdmplex.h>
#include <petscsf.h>

#include <algorithm>
#include <bit>

#include "support/ask.hpp"
#include "support/hash.hpp"

namespace shoal {

static_assert(std::is_same_v<PetscScalar, double>,
              "Shoal needs a PETSc with real scalars in double precision");

/// Points are the cells, then the nodes. The overlap is already there, so PETSc need not migrate anything.
void Mesh::build_plex(const std::vector<Cell>& cells) {
  const Comm& comm = *comm_;
  const PetscInt first_node = cell_count(), point_count = first_node + local_count();
  check_petsc(DMPlexCreate(comm.raw(), plex_.out()));
  check_petsc(DMSetDimension(plex_, dimension()));
  comm.together([&] {
    check_petsc(DMPlexSetChart(plex_, 0, point_count));
    for (PetscInt c = 0; c < first_node; ++c) check_petsc(DMPlexSetConeSize(plex_, c, cells[c].size));
  });
  check_petsc(DMSetUp(plex_));
  for (PetscInt c = 0; c < first_node; ++c) {
    std::array<PetscInt, 4> cone{};
    for (int k = 0; k < cells[c].size; ++k) cone[k] = first_node + cells[c].nodes[k];
    check_petsc(DMPlexSetCone(plex_, c, cone.data()));
  }
  check_petsc(DMPlexSymmetrize(plex_));
  check_petsc(DMPlexStratify(plex_));

  std::vector<PetscInt> leaves;
  std::vector<int64_t> shared_cell_ids;
  std::vector<int> leaf_ranks;
  for (PetscInt c = 0; c < first_node; ++c) {
    if (cells[c].nodes[0] < owned_count_) continue;
    leaves.push_back(c);
    shared_cell_ids.push_back(cell_ids_[c]);
    leaf_ranks.push_back(ghost_owners_[cells[c].nodes[0] - owned_count_].rank);
  }
  const std::vector<PetscInt> remote_cells = ask(
      comm, shared_cell_ids, [&](std::size_t k) { return leaf_ranks[k]; },
      [&](int64_t cell) { return static_cast<PetscInt>(cell_ids_.index_of(cell)); });
  const std::vector<PetscInt> first_nodes = comm.gather_all(std::vector{first_node});
  std::vector<PetscSFNode> roots;
  for (std::size_t k = 0; k < remote_cells.size(); ++k) roots.push_back({leaf_ranks[k], remote_cells[k]});
  for (std::size_t k = 0; k < ghost_owners_.size(); ++k) {
    const Owner& owner = ghost_owners_[k];
    leaves.push_back(first_node + owned_count_ + static_cast<PetscInt>(k));
    roots.push_back({owner.rank, first_nodes[owner.rank] + owner.index});
  }
  PetscSF points = nullptr;
  check_petsc(DMGetPointSF(plex_, &points));
  check_petsc(PetscSFSetGraph(points, point_count, static_cast<PetscInt>(leaves.size()), leaves.data(),
                              PETSC_COPY_VALUES, roots.data(), PETSC_COPY_VALUES));
}

Owned<_p_DM> Mesh::cloned_plex() const {
  Owned<_p_DM> clone;
  check_petsc(DMClone(plex_, clone.out()));
  check_petsc(DMSetCoordinateDim(clone, 2));
  Owned<_p_PetscSection> layout;
  Owned<_p_Vec> coordinates;
  check_petsc(PetscSectionCreate(comm_->raw(), layout.out()));
  comm_->together([&] {
    check_petsc(PetscSectionSetNumFields(layout, 1));
    check_petsc(PetscSectionSetFieldComponents(layout, 0, 2));
    check_petsc(PetscSectionSetChart(layout, cell_count(), cell_count() + local_count()));
    for (PetscInt point = cell_count(); point < cell_count() + local_count(); ++point) {
      check_petsc(PetscSectionSetDof(layout, point, 2));
      check_petsc(PetscSectionSetFieldDof(layout, point, 0, 2));
    }
    check_petsc(PetscSectionSetUp(layout));
    check_petsc(VecCreateSeq(PETSC_COMM_SELF, 2 * PetscInt{local_count()}, coordinates.out()));
    check_petsc(VecSetBlockSize(coordinates, 2));
    double* values = nullptr;
    check_petsc(VecGetArray(coordinates, &values));
    std::ranges::copy(coordinates_, values);
    check_petsc(VecRestoreArray(coordinates, &values));
  });
  check_petsc(DMSetCoordinateSection(clone, 2, layout));
  check_petsc(DMSetCoordinatesLocal(clone, coordinates));
  return clone;
}

int32_t Mesh::owned_node(int64_t id) const {
  const std::span<const int64_t> owned = owned_ids();
  const auto found = std::ranges::lower_bound(owned, id);
  return found != owned.end() && *found == id ? static_cast<int32_t>(found - owned.begin()) : -1;
}

std::vector<NodeRecord> Mesh::owned_nodes() const {
  std::vector<NodeRecord> nodes(owned_count_);
  for (int32_t node = 0; node < owned_count_; ++node) nodes[node] = {id(node), x(node), y(node)};
  return nodes;
}

Cell Mesh::cell(int32_t index) const {
  PetscInt size = 0;
  const PetscInt* cone = nullptr;
  check_petsc(DMPlexGetConeSize(plex_, index, &size));
  check_petsc(DMPlexGetCone(plex_, index, &cone));
  Cell found{static_cast<int>(size), {}};
  for (int k = 0; k < found.size; ++k) found.nodes[k] = static_cast<int32_t>(cone[k] - cell_count());
  return found;
}

void Mesh::cells_around(int32_t node, std::vector<int32_t>& cells) const {
  PetscInt size = 0;
  const PetscInt* support = nullptr;
  check_petsc(DMPlexGetSupportSize(plex_, cell_count() + node, &size));
  check_petsc(DMPlexGetSupport(plex_, cell_count() + node, &support));
  cells.assign(support, support + size);
}

Corners Mesh::corners(const Cell& cell) const {
  Corners found{cell.size, {}};
  for (int k = 0; k < cell.size; ++k) found.at[k] = {x(cell.nodes[k]), y(cell.nodes[k])};
  return found;
}

std::string Mesh::describe(int32_t node) const {
  return dimension() == 1 ? text("node ", id(node), " at x = ", x(node))
                          : text("node ", id(node), " at (", x(node), ", ", y(node), ")");
}

uint64_t Mesh::fingerprint() const {
  uint64_t sum = 0;
  for (int32_t node = 0; node < owned_count_; ++node) {
    const uint64_t hash = hash_word(hash_word(1, id(node)), std::bit_cast<uint64_t>(x(node)));
    sum += hash_word(hash, std::bit_cast<uint64_t>(y(node)));
  }
  for (int32_t index = 0; index < cell_count(); ++index) {
    if (!owns_cell(index)) continue;
    const Cell nodes = cell(index);
    uint64_t hash = hash_word(0, nodes.size);
    for (int k = 0; k < nodes.size; ++k) hash = hash_word(hash, id(nodes.nodes[k]));
    sum += hash;
  }
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm_->raw()));
  return sum;
}

}  // namespace shoal
