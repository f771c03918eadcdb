// The mesh of a case, and this rank's nodes in it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "casefile/client/solver.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

/// The arrays hold this rank's nodes that are part of a cell, by ascending id.
struct Domain {
  std::vector<std::size_t> positions;  ///< In the library's field arrays.
  std::vector<int64_t> ids;
  Points nodes;
  std::vector<uint8_t> sides;       ///< As in a Lattice.
  Box extent;                       ///< Of the whole mesh.
  std::array<double, 2> spacing{};  ///< 0 for a mesh from a file.
};

/// Collective. Gives the solver the mesh and bed of the section "mesh", and settles the coordinate systems.
Domain set_up_mesh(const Entry& spec, const Solver& solver, Context& context);

/// Local. The field `coriolis` of the turning Earth.
std::vector<double> coriolis_of_latitudes(const Solver& solver, const Crs& plane);

}  // namespace shoal::cases
