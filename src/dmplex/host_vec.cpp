#include "dmplex/host_vec.hpp"

#include <algorithm>

namespace shoal {
namespace {

/// Clones share their cones, and only they.
DM dm_of_vec(Vec vec, const HostPlex& plex) {
  require_petsc_object(vec, VEC_CLASSID, "vec");
  DM dm = nullptr;
  check_petsc(VecGetDM(vec, &dm));
  if (!dm) fail(Status::argument, "vec has no DM; make it with DMCreateGlobalVector or DMCreateLocalVector");
  PetscBool is_plex = PETSC_FALSE;
  PetscSection its = nullptr, ours = nullptr;
  check_petsc(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(dm), DMPLEX, &is_plex));
  if (is_plex) check_petsc(DMPlexGetConeSection(dm, &its));
  check_petsc(DMPlexGetConeSection(plex.dm(), &ours));
  if (its != ours)
    fail(Status::argument, "vec belongs neither to the DM that gave the mesh nor to a clone of it");
  return dm;
}

PetscInt values_at(PetscSection section, PetscInt point) {
  PointRange chart;
  PetscInt count = 0;
  check_petsc(PetscSectionGetChart(section, &chart.first, &chart.end));
  if (chart.holds(point)) check_petsc(PetscSectionGetDof(section, point, &count));
  return count;
}

}  // namespace

HostVec::HostVec(const HostPlex& plex, Vec vec, int width) : plex_(plex), vec_(vec) {
  const Comm& comm = plex.comm();
  DM dm = nullptr;
  comm.together([&] { dm = dm_of_vec(vec, plex); });
  PetscSection local = nullptr, global = nullptr;
  check_petsc(DMGetLocalSection(dm, &local));
  check_petsc(DMGetGlobalSection(dm, &global));
  is_on_cells_ = !comm.any(!plex.owned_vertices().empty() && values_at(local, plex.owned_vertices()[0]) > 0);
  comm.together([&] { find_offsets(local, global, width); });
}

void HostVec::find_offsets(PetscSection local, PetscSection global, int width) {
  PetscInt size = 0, local_size = 0, global_size = 0, first = 0;
  PetscBool is_point_major = PETSC_TRUE;
  check_petsc(VecGetLocalSize(vec_, &size));
  check_petsc(PetscSectionGetStorageSize(local, &local_size));
  check_petsc(PetscSectionGetConstrainedStorageSize(global, &global_size));
  check_petsc(PetscSectionGetPointMajor(local, &is_point_major));
  if (!is_point_major) fail(Status::argument, "the section of vec is field major; give a point major one");
  // Where the sizes are equal, so are the layouts.
  const bool is_local = size == local_size;
  if (!is_local && size != global_size)
    fail(Status::argument, "vec has ", size, " values, but its DM's have ", global_size, ", or ", local_size,
         " with ghosts");
  check_petsc(VecGetOwnershipRange(vec_, &first, nullptr));

  offsets_.assign(plex_.points().end, -1);
  for (PetscInt point = plex_.points().first; point < plex_.points().end; ++point) {
    if (plex_.cells().holds(point) && !plex_.is_real_cell(point)) continue;
    const bool is_used = (is_on_cells_ ? plex_.cells() : plex_.vertices()).holds(point);
    if (const PetscInt count = values_at(local, point); count != (is_used ? width : 0)) {
      fail(Status::argument, "fields has ", width, width == 1 ? " name" : " names", ", but vec has ", count,
           " values at ",
           plex_.cells().holds(point)      ? "a cell"
           : plex_.vertices().holds(point) ? "a vertex"
                                           : "an edge",
           "; it needs one for each name, at the vertices alone or at the cells alone");
    }
    if (!is_used) continue;
    PetscInt offset = 0, constrained = 0;
    check_petsc(PetscSectionGetOffset(is_local ? local : global, point, &offset));
    check_petsc(PetscSectionGetConstraintDof(local, point, &constrained));
    if (!is_local && constrained > 0)
      fail(Status::argument, "vec lacks its constrained values; give a local Vec");
    if (offset >= 0) offsets_[point] = is_local ? offset : offset - first;
  }
}

std::vector<double> HostVec::read(int component) const {
  std::vector<double> owned;
  plex_.comm().together([&] {
    owned.reserve(owned_points().size());
    const double* values = nullptr;
    check_petsc(VecGetArrayRead(vec_, &values));
    for (const PetscInt point : owned_points()) owned.push_back(values[offsets_[point] + component]);
    check_petsc(VecRestoreArrayRead(vec_, &values));
  });
  return owned;
}

void HostVec::write(int component, std::span<const double> owned) const {
  std::vector<double> at_points(offsets_.size());
  for (std::size_t k = 0; k < owned.size(); ++k) at_points[owned_points()[k]] = owned[k];
  plex_.fill_ghosts(at_points);
  plex_.comm().together([&] {
    double* values = nullptr;
    check_petsc(VecGetArray(vec_, &values));
    for (std::size_t point = 0; point < offsets_.size(); ++point) {
      if (offsets_[point] >= 0) values[offsets_[point] + component] = at_points[point];
    }
    check_petsc(VecRestoreArray(vec_, &values));
  });
}

}  // namespace shoal
