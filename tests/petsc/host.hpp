// A host that uses PETSc.
#pragma once

#include <shoal/petsc.h>

#include <boost/test/unit_test.hpp>
#include <memory>

#include "helpers/cases.hpp"
#include "helpers/files.hpp"
#include "helpers/refusal.hpp"

namespace testing {

inline void petsc(PetscErrorCode code) {
  if (code != 0) throw std::runtime_error("PETSc failed");
}

struct PetscRuns {
  PetscRuns() { petsc(PetscInitializeNoArguments()); }
  ~PetscRuns() { (void)PetscFinalize(); }
};
BOOST_TEST_GLOBAL_FIXTURE(PetscRuns);

/// Owns a PETSc object.
template <class Handle>
struct Held {
  Held() = default;
  Held(Held&& other) noexcept : handle(std::exchange(other.handle, nullptr)) {}
  ~Held() { (void)PetscObjectDestroy(reinterpret_cast<PetscObject*>(&handle)); }
  operator Handle() const { return handle; }
  /// Takes the object that a PETSc call has made of this one, if it made any.
  void replace(Handle other) {
    Held former;
    if (other) former.handle = std::exchange(handle, other);
  }
  Handle handle = nullptr;
};

inline Values values_in(Vec vec) {
  PetscInt size = 0;
  const double* values = nullptr;
  petsc(VecGetLocalSize(vec, &size));
  petsc(VecGetArrayRead(vec, &values));
  Values copy(values, values + size);
  petsc(VecRestoreArrayRead(vec, &values));
  return copy;
}

inline double world_sum(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

}  // namespace testing
