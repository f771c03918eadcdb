// A regular mesh over a raster or a box.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "casefile/layers/context.hpp"

namespace shoal::cases {

inline constexpr double most_lattice_nodes = 1e10;

/// The names of a mesh's sides. Bit k of a node's `sides` says that it lies on side k.
inline const Names side_names{"west", "east", "south", "north"};

/// A rank's band of rows. Ids run row by row from the south-west, and so from rank to rank, as do the cells.
struct Lattice {
  int64_t first_id = 0;
  Points nodes;  ///< In the plane.
  std::vector<double> bed;
  std::vector<uint8_t> sides;
  std::vector<int64_t> cell_nodes;
  int nodes_per_cell = 4;
  std::array<double, 2> spacing{};  ///< In metres.
};

/// Collective. From the section "mesh", of whose raster each rank reads its own band. This settles the
/// coordinate systems in `context`.
Lattice make_lattice(const Entry& spec, bool surely_metres, Context& context);

}  // namespace shoal::cases
