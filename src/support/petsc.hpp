// PETSc's errors as exceptions, and ownership of its objects. Includes no PETSc header.
#pragma once

#include <utility>

#include "support/lifetime.hpp"

struct _p_DM;
struct _p_IS;
struct _p_PetscPartitioner;
struct _p_PetscSF;
struct _p_PetscSection;
struct _p_TS;
struct _p_Vec;

namespace shoal {

/// Throws with PETSc's own message unless `code` is 0.
void check_petsc(int code);

void destroy_petsc_object(void* object) noexcept;

/// Owns one reference to a PETSc object. If the host has ended PETSc meanwhile, the object is left alone.
template <class Object>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept { *this = std::move(other); }
  Owned& operator=(Owned&& other) noexcept {
    std::swap(object_, other.object_);
    std::swap(era_, other.era_);
    return *this;
  }
  ~Owned() {
    if (object_ && era_ == petsc_era()) destroy_petsc_object(object_);
  }

  operator Object*() const { return object_; }
  /// For a PETSc constructor to fill.
  Object** out() {
    era_ = petsc_era();
    return &object_;
  }

 private:
  Object* object_ = nullptr;
  int era_ = 0;
};

}  // namespace shoal
