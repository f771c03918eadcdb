// A regular mesh over a raster or a box.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "casefile/layers/context.hpp"

namespace shoal::cases {

inline constexpr double most_lattice_nodes = 1e8;

/// The names of a mesh's sides. Bit k of a node's `sides` says that it lies on side k.
inline const Names side_names{"west", "east", "south", "north"};

struct Lattice {
  Points nodes;  ///< In the plane, row by row from the south-west.
  std::vector<double> bed;
  std::vector<uint8_t> sides;
  std::vector<int64_t> cell_nodes;
  int nodes_per_cell = 4;
  std::array<double, 2> spacing{};  ///< In metres.
};

/// How the model is spread. Every rank builds the whole lattice, and keeps its part of the model.
struct Ranks {
  int in_all = 1, on_this_machine = 1;
};

/// From the section "mesh". This settles the coordinate systems in `context`.
Lattice make_lattice(const Entry& spec, bool surely_metres, Ranks ranks, Context& context);

}  // namespace shoal::cases
