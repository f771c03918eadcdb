/* A host with its own distributed DMPlex and its water at the cells, as a finite volume code has them. A
 * river enters a sloping plain through the edges of one label and leaves through those of another. */
#include <math.h>
#include <shoal/petsc.h>
#include <stdlib.h>

#include "host.h"

static const double length = 400, width = 100, slope = 1e-3, manning = 0.03, discharge = 20;

static PetscErrorCode make_mesh(DM* dm) {
  PetscCall(PetscOptionsInsertString(NULL,
                                     "-plain_dm_plex_simplex 0 -plain_dm_plex_box_faces 20,5 "
                                     "-plain_dm_plex_box_upper 400,100 -plain_dm_distribute_overlap 1"));
  PetscCall(DMCreate(PETSC_COMM_WORLD, dm));
  PetscCall(DMSetType(*dm, DMPLEX));
  PetscCall(DMSetOptionsPrefix(*dm, "plain_"));
  return DMSetFromOptions(*dm);
}

/* A local Vec, on a clone of the DM, with `count` values at each point from `first` up to `end`. */
static PetscErrorCode make_vec(DM dm, PetscInt first, PetscInt end, PetscInt count, Vec* vec) {
  DM clone;
  PetscSection section;
  PetscCall(PetscSectionCreate(PETSC_COMM_WORLD, &section));
  PetscCall(PetscSectionSetChart(section, first, end));
  for (PetscInt point = first; point < end; ++point) PetscCall(PetscSectionSetDof(section, point, count));
  PetscCall(PetscSectionSetUp(section));
  PetscCall(DMClone(dm, &clone));
  PetscCall(DMSetLocalSection(clone, section));
  PetscCall(DMCreateLocalVector(clone, vec));
  PetscCall(PetscSectionDestroy(&section));
  return DMDestroy(&clone);
}

static PetscErrorCode set_ground(shoal_model* model, DM dm) {
  PetscInt first, end;
  PetscScalar* values;
  Vec ground;
  PetscCall(DMPlexGetDepthStratum(dm, 0, &first, &end));
  PetscCall(make_vec(dm, first, end, 2, &ground));
  check(shoal_get_vec(model, "x,", ground));
  PetscCall(VecGetArray(ground, &values));
  for (PetscInt k = 0; k < end - first; ++k) {
    values[2 * k] = slope * (length - values[2 * k]);
    values[2 * k + 1] = manning;
  }
  PetscCall(VecRestoreArray(ground, &values));
  check(shoal_set_vec(model, "bed,manning", ground));
  return VecDestroy(&ground);
}

/* The host's Vecs do not notice. */
static void rebalance(shoal_model* model) {
  double imbalance;
  int64_t n;
  check(shoal_get_scalar(model, "partition_work_imbalance", &imbalance));
  if (imbalance < 1.1) return;
  double* work = new_field(model, "work");
  check(shoal_node_count(model, &n));
  check(shoal_repartition(model, n, work));
  free(work);
}

int main(int argc, char** argv) {
  DM dm;
  Vec water;
  PetscInt first, end;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(make_mesh(&dm));
  PetscCall(DMPlexGetHeightStratum(dm, 0, &first, &end));
  PetscCall(make_vec(dm, first, end, 3, &water));

  shoal_model* model = NULL;
  check(shoal_create_parallel(MPI_Comm_c2f(PETSC_COMM_WORLD), &model));
  check(shoal_set_dmplex(model, dm));
  check(shoal_set_boundary(model, "Face Sets:4", "discharge", 1, &discharge));
  check(shoal_set_boundary(model, "Face Sets:2", "normal_depth", 1, &slope));
  PetscCall(set_ground(model, dm));
  for (int minute = 1; minute <= 60; ++minute) {
    check(shoal_advance_to(model, 60.0 * minute));
    rebalance(model);
  }
  check(shoal_get_vec(model, "depth,discharge_x,discharge_y", water));
  check(shoal_destroy(&model));

  /* Every cell, the ghosts too, should now have Manning's normal depth. */
  const double normal = pow(manning * discharge / width / sqrt(slope), 0.6);
  double least, greatest;
  PetscCall(VecStrideMin(water, 0, NULL, &least));
  PetscCall(VecStrideMax(water, 0, NULL, &greatest));
  double error = fmax(normal - least, greatest - normal);
  MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_MAX, PETSC_COMM_WORLD);
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "The cells are within %.1e m of the normal depth, %.4f m.\n", error,
                        normal));
  require(error < 0.01 * normal, "the flow is not uniform");

  PetscCall(VecDestroy(&water));
  PetscCall(DMDestroy(&dm));
  return PetscFinalize();
}
