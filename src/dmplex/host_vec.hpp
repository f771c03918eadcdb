// Where a host's Vec keeps the values of the vertices or cells of its DMPlex.
#pragma once

#include <span>

#include "dmplex/host_plex.hpp"

namespace shoal {

/// All members but the accessors are collective. Arrays hold the owned vertices or cells, in the DM's order.
class HostVec {
 public:
  /// Fails unless the Vec has `width` values at each vertex or at each cell, and none elsewhere.
  HostVec(const HostPlex& plex, Vec vec, int width);

  bool is_on_cells() const { return is_on_cells_; }
  const std::vector<PetscInt>& owned_points() const {
    return is_on_cells_ ? plex_.owned_cells() : plex_.owned_vertices();
  }
  std::vector<double> read(int component) const;
  /// Ghosts get their owners' values.
  void write(int component, std::span<const double> owned) const;

 private:
  void find_offsets(PetscSection local, PetscSection global, int width);

  const HostPlex& plex_;
  Vec vec_;
  bool is_on_cells_ = false;
  std::vector<PetscInt> offsets_;  ///< For each point, or -1.
};

}  // namespace shoal
