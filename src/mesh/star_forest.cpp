#include "mesh/star_forest.hpp"

#include <petscsf.h>

#include <map>
#include <vector>

namespace shoal {
namespace {

/// By width. Never destroyed, as PETSc may end in an exit handler.
std::map<int, MPI_Datatype>& item_types() {
  static auto* const types = new std::map<int, MPI_Datatype>;
  return *types;
}

std::vector<std::weak_ptr<Owned<_p_PetscSF>>>& forests() {
  static auto* const all = new std::vector<std::weak_ptr<Owned<_p_PetscSF>>>;
  return *all;
}

/// The forests of a model that outlives PETSc hold copies of the types, which MPICH would report as leaks.
PetscErrorCode free_item_types() {
  for (const auto& watched : std::exchange(forests(), {})) {
    if (const auto forest = watched.lock()) (void)PetscSFReset(*forest);
  }
  for (auto& [width, type] : item_types()) MPI_Type_free(&type);
  item_types().clear();
  return static_cast<PetscErrorCode>(0);
}

/// Made once for each width, and kept until PETSc ends and takes all forests with it.
MPI_Datatype item_type(int width) {
  if (width == 1) return MPI_DOUBLE;
  auto& types = item_types();
  if (types.contains(width)) return types.at(width);
  if (types.empty()) check_petsc(PetscRegisterFinalize(free_item_types));
  MPI_Datatype type = MPI_DATATYPE_NULL;
  check_mpi(MPI_Type_contiguous(width, MPI_DOUBLE, &type));
  check_mpi(MPI_Type_commit(&type));
  return types[width] = type;
}

}  // namespace

StarForest::StarForest(const Comm& comm, int32_t root_count, std::span<const Owner> roots_of_leaves,
                       int width)
    : forest_(std::make_shared<Owned<_p_PetscSF>>()), item_(item_type(width)) {
  std::vector<PetscSFNode> roots(roots_of_leaves.size());
  for (std::size_t k = 0; k < roots.size(); ++k) {
    roots[k].rank = roots_of_leaves[k].rank;
    roots[k].index = roots_of_leaves[k].index;
  }
  check_petsc(PetscSFCreate(comm.raw(), forest_->out()));
  std::erase_if(forests(), [](const auto& watched) { return watched.expired(); });
  if (width > 1) forests().push_back(forest_);
  check_petsc(PetscSFSetType(*forest_, PETSCSFBASIC));
  check_petsc(PetscSFSetGraph(*forest_, root_count, static_cast<PetscInt>(roots.size()), nullptr,
                              PETSC_COPY_VALUES, roots.data(), PETSC_COPY_VALUES));
  check_petsc(PetscSFSetUp(*forest_));
}

void StarForest::begin_broadcast(const void* roots, void* leaves) const {
  check_petsc(PetscSFBcastBegin(*forest_, item_, roots, leaves, MPI_REPLACE));
}

void StarForest::end_broadcast(const void* roots, void* leaves) const {
  check_petsc(PetscSFBcastEnd(*forest_, item_, roots, leaves, MPI_REPLACE));
}

void StarForest::copy_to_roots(const void* leaves, void* roots) const {
  check_petsc(PetscSFReduceBegin(*forest_, item_, leaves, roots, MPI_REPLACE));
  check_petsc(PetscSFReduceEnd(*forest_, item_, leaves, roots, MPI_REPLACE));
}

}  // namespace shoal
