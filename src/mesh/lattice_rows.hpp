// The rows of the nodes that lie inside a lattice: line by line, so that a neighbour needs no index.
#pragma once

#include <span>
#include <vector>

#include "mesh/blocks.hpp"
#include "mesh/lattice.hpp"

namespace shoal {

/// A lattice is cut into strips that are narrow enough for a few lines to stay in the cache.
constexpr int strip_width = 256;

/// A lane of a line that stands for, or is copied to, a slot of the graph.
struct LatticeLink {
  int32_t column, slot;
};

/// One line of one strip. Its rows are whole blocks, with padding at holes and at the rim.
struct LatticeLine {
  int32_t first_row = 0, first_column = 0, columns = 0;
  /// The lanes of its neighbours that are swept with the graph, whose slots are their rows; by column.
  std::vector<LatticeLink> imports;
  /// Its own lanes that the graph's edges end at.
  std::vector<LatticeLink> exports;

  int32_t row(int32_t column) const { return first_row + (column - first_column); }
};

/// It holds the owned nodes whose four cells are regular and have no ghost. The rim around them, and the
/// seams between strips, are left to the graph.
struct LatticeRows {
  LatticeRows() = default;
  /// Rows count from 0, and imports name nodes, until place() is called.
  LatticeRows(const Mesh& mesh, const Lattice& lattice, std::vector<int32_t>& node_of_row);
  void place(int32_t first, std::span<const int32_t> row_of_node);

  std::size_t line_of(int32_t row) const { return line_of_block[(row - first_row) / block_size]; }
  /// The row of the node at a lane that is, or is beside, one of its own.
  static int32_t row_at(const LatticeLine& line, int32_t column);

  int32_t first_row = 0, row_count = 0;  ///< Whole tiles.
  /// The lines of each strip in turn. Lines that follow each other here and are no neighbours share no edge.
  /// The first and the last are empty.
  std::vector<LatticeLine> lines;
  std::vector<int32_t> line_of_block;
};

}  // namespace shoal
