#include "dmplex/host_plex.hpp"

#include <petscsf.h>

#include <algorithm>
#include <cmath>

#include "dmplex/numbering.hpp"

namespace shoal {
namespace {

void require_usable_plex(const Comm& comm, DM dm) {
  require_petsc_object(dm, DM_CLASSID, "dm");
  const auto object = reinterpret_cast<PetscObject>(dm);
  PetscBool is_plex = PETSC_FALSE;
  check_petsc(PetscObjectTypeCompare(object, DMPLEX, &is_plex));
  if (!is_plex) fail(Status::argument, "dm is no DMPlex; DMConvert makes one");
  int likeness = MPI_UNEQUAL;
  check_mpi(MPI_Comm_compare(PetscObjectComm(object), comm.raw(), &likeness));
  if (likeness != MPI_IDENT && likeness != MPI_CONGRUENT)
    fail(Status::argument,
         "dm lives on other ranks than the model; create the model on the DM's communicator");
  const PetscReal *largest_cell = nullptr, *start = nullptr, *period = nullptr;
  check_petsc(DMGetPeriodicity(dm, &largest_cell, &start, &period));
  PetscBool is_localized = PETSC_FALSE;
  check_petsc(DMGetCoordinatesLocalizedLocal(dm, &is_localized));
  if (largest_cell || is_localized) fail(Status::mesh, "dm is periodic, and Shoal has no periodic meshes");
}

}  // namespace

void require_petsc_object(void* object, PetscClassId kind, std::string_view what) {
  if (!object) fail(Status::argument, what, " is NULL");
  PetscClassId found = 0;
  if (PetscObjectGetClassId(static_cast<PetscObject>(object), &found) != 0 || found != kind)
    fail(Status::argument, what, " is another kind of object, or belongs to another PETSc than Shoal's");
}

HostPlex::HostPlex(const Comm& comm, DM dm) : comm_(comm) {
  comm.together([&] {
    require_usable_plex(comm, dm);
    check_petsc(PetscObjectReference(reinterpret_cast<PetscObject>(dm)));
    *dm_.out() = dm;
    read_points();
  });
  read_coordinates();
  number_vertices();
}

void HostPlex::read_points() {
  check_petsc(DMGetDimension(dm_, &dimension_));
  if (dimension_ != 1 && dimension_ != 2)
    fail(Status::mesh, "dm has ", dimension_, " dimensions; give a mesh of lines or of a surface");
  check_petsc(DMPlexGetChart(dm_, &points_.first, &points_.end));
  if (points_.first >= points_.end) {
    points_ = {};
    return;
  }
  check_petsc(DMPlexGetDepthStratum(dm_, 0, &vertices_.first, &vertices_.end));
  check_petsc(DMPlexGetHeightStratum(dm_, 0, &cells_.first, &cells_.end));
  if (cells_.first == vertices_.first) cells_ = {};

  PetscSF forest = nullptr;
  PetscInt leaf_count = 0;
  const PetscInt* leaves = nullptr;
  check_petsc(DMGetPointSF(dm_, &forest));
  check_petsc(PetscSFGetGraph(forest, nullptr, &leaf_count, &leaves, nullptr));
  std::vector<bool> is_ghost(points_.end);
  for (PetscInt k = 0; k < leaf_count; ++k) is_ghost[leaves ? leaves[k] : k] = true;
  for (PetscInt vertex = vertices_.first; vertex < vertices_.end; ++vertex) {
    if (!is_ghost[vertex]) owned_vertices_.push_back(vertex);
  }
  for (PetscInt cell = cells_.first; cell < cells_.end; ++cell) {
    if (!is_ghost[cell] && is_real_cell(cell)) owned_cells_.push_back(cell);
  }
}

bool HostPlex::is_real_cell(PetscInt point) const {
  PetscInt sides = 0;
  if (cells_.holds(point)) check_petsc(DMPlexGetConeSize(dm_, point, &sides));
  return sides > 1;
}

void HostPlex::read_coordinates() {
  Vec all = nullptr;
  PetscSection layout = nullptr;
  check_petsc(DMGetCoordinateDim(dm_, &coordinate_count_));
  check_petsc(DMGetCoordinatesLocal(dm_, &all));
  if (comm_.any(!all && !owned_vertices_.empty())) fail(Status::mesh, "dm has no coordinates");
  check_petsc(DMGetCoordinateSection(dm_, &layout));
  comm_.together([&] {
    if (vertices_.first == vertices_.end) return;
    if (coordinate_count_ < dimension_ || coordinate_count_ > 3)
      fail(Status::mesh, "dm has ", coordinate_count_, " coordinates in ", dimension_, " dimensions");
    std::vector<PetscInt> offsets;
    for (PetscInt vertex = vertices_.first; vertex < vertices_.end; ++vertex) {
      PetscInt count = 0;
      check_petsc(PetscSectionGetDof(layout, vertex, &count));
      if (count != coordinate_count_) fail(Status::mesh, "dm has no coordinates at its vertex ", vertex);
      check_petsc(PetscSectionGetOffset(layout, vertex, &offsets.emplace_back()));
    }
    coordinates_.resize(offsets.size());
    const double* values = nullptr;
    check_petsc(VecGetArrayRead(all, &values));
    for (std::size_t k = 0; k < offsets.size(); ++k)
      std::copy_n(values + offsets[k], coordinate_count_, coordinates_[k].begin());
    check_petsc(VecRestoreArrayRead(all, &values));
    for (const auto& [x, y, z] : coordinates_) {
      if (!(std::abs(x) + std::abs(y) + std::abs(z) < 1e15))
        fail(Status::mesh, "dm has a vertex at (", x, ", ", y, ", ", z, "); give finite coordinates");
      if (dimension_ == 1 && y != 0)
        fail(Status::mesh, "dm has a vertex at y = ", y, ", but lines must lie along x");
    }
  });
}

void HostPlex::number_vertices() {
  const int64_t first = comm_.sum_of_lower_ranks(std::ssize(owned_vertices_));
  std::vector<NodeRecord> nodes;
  nodes.reserve(owned_vertices_.size());
  for (const PetscInt vertex : owned_vertices_)
    nodes.push_back({first + std::ssize(nodes), coordinate(vertex, 0), coordinate(vertex, 1)});
  const std::vector<int64_t> owned = number_by_place(comm_, std::move(nodes));
  std::vector<double> ids(points_.end);
  for (std::size_t k = 0; k < owned.size(); ++k) ids[owned_vertices_[k]] = static_cast<double>(owned[k]);
  fill_ghosts(ids);
  ids_.assign(ids.begin() + vertices_.first, ids.begin() + vertices_.end);
}

void HostPlex::fill_ghosts(std::vector<double>& values) const {
  PetscSF forest = nullptr;
  PetscInt root_count = 0;
  check_petsc(DMGetPointSF(dm_, &forest));
  check_petsc(PetscSFGetGraph(forest, &root_count, nullptr, nullptr, nullptr));
  if (comm_.any(root_count < 0)) return;  // It was never distributed.
  const std::vector<double> owned = values;
  check_petsc(PetscSFBcastBegin(forest, MPI_DOUBLE, owned.data(), values.data(), MPI_REPLACE));
  check_petsc(PetscSFBcastEnd(forest, MPI_DOUBLE, owned.data(), values.data(), MPI_REPLACE));
}

std::vector<int64_t> HostPlex::owned_ids() const {
  std::vector<int64_t> ids;
  ids.reserve(owned_vertices_.size());
  for (const PetscInt vertex : owned_vertices_) ids.push_back(id(vertex));
  return ids;
}

/// From the cones alone: the closure would depend on cell types, which a DM may not have yet.
std::vector<PetscInt> HostPlex::corners(PetscInt cell) const {
  PetscInt size = 0;
  const PetscInt* cone = nullptr;
  check_petsc(DMPlexGetConeSize(dm_, cell, &size));
  check_petsc(DMPlexGetCone(dm_, cell, &cone));
  if (dimension_ == 1 ? size != 2 : size != 3 && size != 4) {
    fail(Status::mesh, "the cell ", cell, " of dm has ", size,
         " corners; give lines, or triangles and quadrilaterals");
  }
  if (vertices_.holds(cone[0])) return {cone, cone + size};
  std::vector<std::array<PetscInt, 2>> sides;
  for (PetscInt k = 0; k < size; ++k) {
    const PetscInt* ends = nullptr;
    check_petsc(DMPlexGetCone(dm_, cone[k], &ends));
    sides.push_back({ends[0], ends[1]});
  }
  std::vector<PetscInt> found{sides[0][0]};
  while (sides.size() > 1) {
    const auto next =
        std::ranges::find_if(sides, [&](const auto& ends) { return std::ranges::count(ends, found.back()); });
    if (next == sides.end()) fail(Status::mesh, "the edges of the cell ", cell, " of dm do not join");
    found.push_back((*next)[(*next)[0] == found.back()]);
    sides.erase(next);
  }
  return found;
}

MeshData HostPlex::part() const {
  MeshData part;
  bool has_quadrilateral = false;
  comm_.together([&] {
    for (const PetscInt vertex : owned_vertices_) {
      part.x.push_back(coordinate(vertex, 0));
      if (dimension_ == 2) part.y.push_back(coordinate(vertex, 1));
      if (coordinate_count_ == 3) part.bed.push_back(coordinate(vertex, 2));
    }
    for (const PetscInt cell : owned_cells_)
      has_quadrilateral = has_quadrilateral || corners(cell).size() == 4;
  });
  part.nodes_per_cell = dimension() + 1 + comm_.any(has_quadrilateral);
  comm_.together([&] {
    part.cell_nodes.assign(owned_cells_.size() * part.nodes_per_cell, -1);
    for (std::size_t k = 0; k < owned_cells_.size(); ++k) {
      std::ranges::transform(corners(owned_cells_[k]), &part.cell_nodes[k * part.nodes_per_cell],
                             [&](PetscInt vertex) { return id(vertex); });
    }
  });
  return part;
}

}  // namespace shoal
