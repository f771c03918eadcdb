// Fits the rim of a lattice to the outline of a region, by moving nodes onto it.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "casefile/layers/region.hpp"

namespace shoal::cases {

/// The cells that are left of a square, as bits. Its corners count anticlockwise from the south-west.
struct SquareCells {
  /// Bit k is the triangle without corner k.
  static constexpr uint8_t whole = 16;
  uint8_t bits = 0;

  /// The corners of each cell.
  std::vector<std::vector<int>> cells() const;
  bool uses(int corner) const { return (bits & ~(1U << corner)) != 0; }
};

struct OutlineFit {
  std::vector<SquareCells> squares;  ///< By their south-west nodes.
  std::vector<std::size_t> moved;
};

/// Where the outline crosses an edge, the nearer node moves onto it, and the node nearest to a corner of a
/// polygon moves there. So no node is added, no other moves, and no cell is much smaller than the rest. A
/// node's fate depends on its four neighbours alone. `nodes` run row by row; `to_lattice` turns points of the
/// plane into their columns and rows.
OutlineFit fit_to_outline(Points& nodes, std::size_t row_length, const Region& region, double spacing,
                          const std::function<Points(const Points&)>& to_lattice);

}  // namespace shoal::cases
