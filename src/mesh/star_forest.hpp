// A PetscSF over doubles: each leaf on this rank refers to one root on any rank.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "support/comm.hpp"
#include "support/petsc.hpp"

namespace shoal {

/// A rank, and an index among the items it owns.
struct Owner {
  int32_t rank;
  int32_t index;
};

/// All members are collective.
class StarForest {
 public:
  StarForest() = default;
  /// Leaf k refers to roots_of_leaves[k]. Each root and leaf is an item of `width` doubles.
  StarForest(const Comm& comm, int32_t root_count, std::span<const Owner> roots_of_leaves, int width = 1);

  /// Copies each root to its leaves. Neither array may change between the two halves.
  void begin_broadcast(const void* roots, void* leaves) const;
  void end_broadcast(const void* roots, void* leaves) const;
  void broadcast(const void* roots, void* leaves) const {
    begin_broadcast(roots, leaves);
    end_broadcast(roots, leaves);
  }
  /// Copies each leaf to its root, which must have no other leaf.
  void copy_to_roots(const void* leaves, void* roots) const;

 private:
  std::shared_ptr<Owned<_p_PetscSF>> forest_;  ///< Shared with no one, but watched until PETSc ends.
  MPI_Datatype item_ = MPI_DOUBLE;
};

}  // namespace shoal
