#include "stepping/water_dm.hpp"

#include <petscdm.h>
#include <petscsection.h>
#include <petscts.h>

#include <limits>

#include "stepping/right_hand_side.hpp"

namespace shoal {
namespace {

constexpr std::array unknown_names{"depth", "discharge_x", "discharge_y"};
constexpr PetscInt unknowns_a_node = unknown_names.size();

/// The context of a DM that has outlived its run. PETSc would take a null one to mean no change.
char no_run = 0;

void lay_out_water(PetscSection section, const Mesh& mesh) {
  check_petsc(PetscSectionSetNumFields(section, unknowns_a_node));
  for (PetscInt field = 0; field < unknowns_a_node; ++field)
    check_petsc(PetscSectionSetFieldName(section, field, unknown_names[field]));
  const PetscInt end = mesh.cell_count() + mesh.local_count();
  check_petsc(PetscSectionSetChart(section, 0, end));
  for (PetscInt point = mesh.cell_count(); point < end; ++point) {
    check_petsc(PetscSectionSetDof(section, point, unknowns_a_node));
    for (PetscInt field = 0; field < unknowns_a_node; ++field)
      check_petsc(PetscSectionSetFieldDof(section, point, field, 1));
  }
  check_petsc(PetscSectionSetUp(section));
}

/// Writes value_at(node) for each owned node.
template <class ValueAt>
void fill_with_water(Vec vec, int32_t count, ValueAt value_at) {
  double* values = nullptr;
  check_petsc(VecGetArrayWrite(vec, &values));
  double* next = values;
  for (int32_t node = 0; node < count; ++node) {
    const Conserved<double> water = value_at(node);
    next = std::ranges::copy(std::array{water.h, water.q.x, water.q.y}, next).out;
  }
  check_petsc(VecRestoreArrayWrite(vec, &values));
}

void require_water_layout(Vec vec, const Mesh& mesh) {
  PetscInt size = 0;
  check_petsc(VecGetLocalSize(vec, &size));
  if (size != unknowns_a_node * mesh.owned_count())
    fail(Status::argument, "give global Vecs of the model's DM");
}

std::vector<Conserved<double>> checked_water(Vec vec, const Mesh& mesh) {
  std::vector<Conserved<double>> water(mesh.owned_count());
  const double* values = nullptr;
  check_petsc(VecGetArrayRead(vec, &values));
  for (std::size_t k = 0; k < water.size(); ++k)
    water[k] = {values[3 * k], {values[3 * k + 1], values[3 * k + 2]}};
  check_petsc(VecRestoreArrayRead(vec, &values));
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    const auto& [depth, discharge] = water[node];
    if (depth >= 0 && std::isfinite(depth + discharge.x + discharge.y)) continue;
    fail(Status::step, "the depth is ", depth, " and the discharge (", discharge.x, ", ", discharge.y,
         ") at ", mesh.describe(node), "; take shorter steps");
  }
  return water;
}

/// No exception may cross PETSc, so it becomes one of PETSc's errors.
PetscErrorCode rates_of_water(TS ts, PetscReal time, Vec state, Vec result, void* context) {
  try {
    if (context == &no_run) fail(Status::order, "the model of this DM has been destroyed or repartitioned");
    Run& run = *static_cast<Run*>(context);
    std::vector<Conserved<double>> water, rates;
    run.comm().together([&] {
      require_water_layout(state, run.mesh);
      require_water_layout(result, run.mesh);
      rates = water = checked_water(state, run.mesh);
    });
    right_hand_side(run, time, water, rates);
    fill_with_water(result, run.mesh.owned_count(), [&](int32_t node) { return rates[node]; });
  } catch (...) {
    SETERRQ(PetscObjectComm(reinterpret_cast<PetscObject>(ts)), PETSC_ERR_LIB, "Shoal: %s",
            current_error().what());
  }
  return static_cast<PetscErrorCode>(0);
}

}  // namespace

bool WaterDm::fits(const Run& run) {
  return unknowns_a_node * run.mesh.global_node_count() <= std::numeric_limits<PetscInt>::max();
}

WaterDm::WaterDm(Run& run) : run_(run) {
  if (!fits(run))
    fail(Status::memory, "a Vec of ", run.mesh.global_node_count(),
         " nodes needs a PETSc with 64-bit indices");
  dm_ = run.mesh.cloned_plex();
  Owned<_p_PetscSection> section;
  check_petsc(PetscSectionCreate(run.comm().raw(), section.out()));
  run.comm().together([&] { lay_out_water(section, run.mesh); });
  check_petsc(DMSetLocalSection(dm_, section));
  check_petsc(DMCreateGlobalVector(dm_, solution_.out()));
  check_petsc(PetscObjectSetName(reinterpret_cast<PetscObject>(solution()), "water"));
  check_petsc(DMTSSetRHSFunction(dm_, rates_of_water, &run));
}

WaterDm::~WaterDm() {
  if (era_ == petsc_era()) (void)DMTSSetRHSFunction(dm_, rates_of_water, &no_run);
}

void WaterDm::renew_solution() const {
  fill_with_water(solution_, run_.mesh.owned_count(),
                  [&](int32_t node) { return run_.sweeper.water(run_.graph.row_of[node]); });
}

}  // namespace shoal
