// A host's DMPlex, read as a mesh in parts.
#pragma once

#include <petscdmplex.h>

#include <string>
#include <vector>

#include "mesh/mesh_data.hpp"
#include "support/comm.hpp"
#include "support/petsc.hpp"

namespace shoal {

/// The points from `first` up to, but without, `end`.
struct PointRange {
  PetscInt first = 0, end = 0;
  bool holds(PetscInt point) const { return point >= first && point < end; }
};

/// Keeps a reference to the DM, and the coordinates that it had at first.
class HostPlex {
 public:
  /// Collective. Fails for a DM that is no mesh of ours.
  HostPlex(const Comm& comm, DM dm);

  const Comm& comm() const { return comm_; }
  DM dm() const { return dm_; }
  int dimension() const { return static_cast<int>(dimension_); }
  PointRange points() const { return points_; }
  PointRange vertices() const { return vertices_; }
  PointRange cells() const { return cells_; }
  /// False for the cells that finite volume codes add outside the boundary.
  bool is_real_cell(PetscInt point) const;
  const std::vector<PetscInt>& owned_vertices() const { return owned_vertices_; }
  const std::vector<PetscInt>& owned_cells() const { return owned_cells_; }

  int64_t id(PetscInt vertex) const { return ids_[vertex - vertices_.first]; }
  double coordinate(PetscInt vertex, int axis) const { return coordinates_[vertex - vertices_.first][axis]; }
  std::vector<int64_t> owned_ids() const;
  /// A cell's vertices, in turn.
  std::vector<PetscInt> corners(PetscInt cell) const;
  /// Collective. The owned vertices and cells. The bed is empty unless there are three coordinates.
  MeshData part() const;

  /// Collective. Gives each ghost the value of its owner; `values` has one for each point.
  void fill_ghosts(std::vector<double>& values) const;

 private:
  void read_points();
  void read_coordinates();
  void number_vertices();

  const Comm& comm_;
  Owned<_p_DM> dm_;
  PetscInt dimension_ = 0, coordinate_count_ = 0;
  PointRange points_, vertices_, cells_;
  std::vector<PetscInt> owned_vertices_, owned_cells_;
  std::vector<std::array<double, 3>> coordinates_;
  std::vector<int64_t> ids_;
};

/// Fails unless `object` is a PETSc object of that class.
void require_petsc_object(void* object, PetscClassId kind, std::string_view what);

}  // namespace shoal
