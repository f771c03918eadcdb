// The node graph with its coefficients m_i, m_ij and c_ij, laid out for SIMD sweeps.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/lattice_rows.hpp"

namespace shoal {

/// How the edges are assembled. The rows and faces are the same for every choice.
struct Assembly {
  Quadrature quadrature = Quadrature::corners;
  bool uses_lattice = true;  ///< Or else the lattice's rows get indexed edges like all others.
  int chunk = 2;             ///< The numbers that fill 16 bytes, in which the sweeps gather them.

  bool operator==(const Assembly&) const = default;
};

/// The rows of one tile that are near another.
struct RowsOfTile {
  int32_t tile;
  RowSet within_two, within_one;  ///< Edges.
};

/// Each edge runs from the node that Lattice::precedes, so its terms are bitwise the same in every tile and
/// on every rank that has it. A tile's last block is padded with edges of no weight.
struct EdgeBlock {
  BlockIndices from, to;  ///< Slots.
  BlockValues cx, cy, length, mass;
};

/// One end of an edge of a tile, numbered as the sweeps store what it gives to its node: by block, by end,
/// and with the lanes in the order that a transposition within 16 bytes leaves them in.
struct EdgeEnd {
  static constexpr int values = 8;  ///< Each end has room for so many.
  static constexpr int end_stride = values * block_size, block_stride = 2 * end_stride;

  static constexpr int32_t lane_offset(int lane, int chunk) {
    return lane % chunk * block_size + lane / chunk * chunk;
  }
  static constexpr int32_t offset(int32_t edge, bool is_to, int chunk) {
    return edge / block_size * block_stride + is_to * end_stride + lane_offset(edge % block_size, chunk);
  }
  static constexpr int32_t edge_of(int32_t offset) {
    return offset / block_stride * block_size + offset % block_size + offset % end_stride / block_size;
  }
  static constexpr bool is_to(int32_t offset) { return offset % block_stride >= end_stride; }
};

/// An edge as one of its nodes sees it.
struct Link {
  int32_t other;   ///< A row, which may be a ghost's.
  Vec2<double> c;  ///< Towards the other row.
  double length;   ///< Of c.
  /// Below Graph::edge_count. An edge between tiles, ranks, or the lattice and its rim has one at each end.
  std::size_t edge;
  bool is_from;  ///< Whether the edge runs from this row, which is the sign of its flux.
};

/// A node's half of a boundary edge.
struct Face {
  int32_t row;
  int64_t node_id, other_id;
  Vec2<double> normal;  ///< Outward, of length 1.
  double width;
  /// How fully the node's faces damp the same wave: 1 if they are parallel, 3/4 at a right angle.
  double alignment;

  EdgeIds edge() const { return {std::min(node_id, other_id), std::max(node_id, other_id)}; }
};

/// The swept rows are compact tiles and then the lattice's lines, both with padding of no mass. The nodes in
/// no cell follow, and then the ghosts.
///
/// Indexed edges name their ends by slots. Those are the indexed rows, then for each tile its fringe, the
/// lattice's rows that its edges end at, and then the ghosts.
struct Graph {
  /// Collective.
  Graph(const Mesh& mesh, const Assembly& given_assembly);

  int32_t tile_count() const { return swept_rows / tile_size; }
  int32_t indexed_tiles() const { return indexed_rows / tile_size; }
  int32_t first_ghost_slot() const { return first_fringe_slot.back(); }
  int32_t slot_count() const { return first_ghost_slot() + (all_rows - owned_rows); }
  int32_t row_of_slot(int32_t slot) const {
    if (slot < indexed_rows) return slot;
    return slot < first_ghost_slot() ? fringe_rows[slot - indexed_rows]
                                     : slot - first_ghost_slot() + owned_rows;
  }
  std::span<const EdgeBlock> edges_of(int32_t tile) const {
    return std::span(edges).subspan(first_edge_block[tile],
                                    first_edge_block[tile + 1] - first_edge_block[tile]);
  }
  /// The rows on which an indexed tile's next stage depends; its own too.
  std::span<const RowsOfTile> rows_around(int32_t tile) const {
    return std::span(near_rows).subspan(first_near[tile], first_near[tile + 1] - first_near[tile]);
  }

  std::size_t edge_count() const {
    return edges.size() * block_size + 2 * static_cast<std::size_t>(swept_rows - indexed_rows);
  }
  /// The edge from a lane of the lattice to the next column (axis 0) or line (axis 1).
  std::size_t lattice_edge(int32_t row, int axis) const {
    return edges.size() * block_size + static_cast<std::size_t>(axis) * lattice.row_count +
           (row - indexed_rows);
  }
  /// Calls visit(link) for each edge of a swept row, in the order of its sums.
  template <class Visit>
  void for_each_edge(int32_t row, Visit visit) const {
    if (row < indexed_rows) {
      for (int k = 0; k < degree[row]; ++k) visit(indexed_link(row, k));
    } else if (mass[row] > 0) {
      for (const Link& link : lattice_links(row)) visit(link);
    }
  }
  /// See Stencil::gradient_correction. Null where it is 0 for the row's whole block.
  const Matrix2<BlockValues>* gradient_correction(int32_t row) const {
    const int32_t index = row < indexed_rows ? correction_block[row / block_size] : -1;
    return index < 0 ? nullptr : &corrections[index];
  }
  /// The gradient of value_at(row) at a swept row, as the sum over c_ij gives it.
  template <class Value>
  Vec2<double> plain_gradient(int32_t row, Value value_at) const {
    Vec2<double> sum{0, 0};
    for_each_edge(row,
                  [&](const Link& link) { sum = sum + (value_at(link.other) - value_at(row)) * link.c; });
    return (1 / mass[row]) * sum;
  }
  /// The same, exact for a linear function.
  template <class Value>
  Vec2<double> gradient(int32_t row, Value value_at) const {
    const Vec2<double> plain = plain_gradient(row, value_at);
    const Matrix2<BlockValues>* by = gradient_correction(row);
    if (!by) return plain;
    const int lane = row % block_size;
    return plain + Matrix2<double>{{by->x.x.lane[lane], by->x.y.lane[lane]},
                                   {by->y.x.lane[lane], by->y.y.lane[lane]}} *
                       plain;
  }
  /// The coordinates of all rows.
  std::vector<Vec2<double>> places(const Mesh& mesh) const;
  /// Mesh::map_factor of all rows.
  std::vector<double> map_factors(const Mesh& mesh) const;
  /// 2 sum |c_ij|, the perimeter of the node's dual cell inside the mesh.
  double perimeter(int32_t row) const { return row < indexed_rows ? perimeters[row] : lattice_perimeter; }
  /// The longest stable step there is this length over the wave speed.
  double cfl_length(int32_t row) const { return mass[row] / perimeter(row); }
  /// The owned node of a row, by search.
  int32_t node_of(int32_t row) const;

  Assembly assembly;
  int32_t indexed_rows = 0, swept_rows = 0, owned_rows = 0, all_rows = 0;
  std::vector<int32_t> row_of;  ///< For each owned node.
  std::vector<double> mass;     ///< For each owned row; 0 for padding and nodes in no cell.
  RowBits has_mass;
  std::vector<Owner> ghost_rows;
  /// The Courant number of a wave in its worst direction over that of the CFL condition: 1/4 on squares, and
  /// 1/2 in 1D and on very long cells. Three quarters of the nodes of all ranks have at most this.
  double directedness = 0;

  LatticeRows lattice;  ///< Without lines if the assembly does not use it.
  std::array<Vec2<double>, 2> lattice_gradients{};
  double lattice_edge_mass = 0, lattice_perimeter = 0;

  std::vector<int32_t> first_edge_block;  ///< For each indexed tile, and the end.
  std::vector<int32_t> edges_in_tile;     ///< Without the padding.
  std::vector<EdgeBlock> edges;
  int32_t most_edge_blocks = 0;            ///< Of any tile.
  std::vector<int32_t> first_fringe_slot;  ///< For each indexed tile, and the end. Whole blocks.
  std::vector<int32_t> fringe_rows;

  /// Entry k of a block holds the k-th edge end of each row, in the order of Lattice::precedes, so that a
  /// row's sums are bitwise the same in any partition. Past a row's degree, its first end is repeated.
  std::vector<BlockIndices> ends;
  std::vector<int32_t> first_end;     ///< For each block, and the end.
  std::vector<float> degree;          ///< For each indexed row.
  std::vector<double> perimeters;     ///< For each indexed row.
  std::vector<int32_t> least_degree;  ///< For each block.

  std::vector<int32_t> correction_block;  ///< For each block, its place among the corrections, or -1.
  std::vector<Matrix2<BlockValues>> corrections;

  std::vector<Face> faces;          ///< By row, then by the other node's id.
  std::vector<int32_t> first_face;  ///< For each indexed tile, and the end.
  /// For each block, its number among the blocks that have a face, or -1.
  std::vector<int32_t> boundary_block;
  int32_t boundary_block_count = 0;

  std::vector<int32_t> first_near;  ///< For each indexed tile, and the end.
  std::vector<RowsOfTile> near_rows;
  /// For each row within one edge of an indexed tile, in the order of rows_around: its neighbours in the
  /// tile.
  std::vector<RowSet> neighbours_in_tile;
  std::vector<int32_t> first_neighbours;  ///< For each indexed tile.
  /// For each half of an edge block: the rows of its tile at which those edges end.
  std::vector<RowSet> ends_in_tile;
  /// For each indexed tile: whether a ghost or a row of the lattice is within two edges.
  std::vector<bool> is_at_border;

 private:
  Link indexed_link(int32_t row, int k) const;
  std::array<Link, 4> lattice_links(int32_t row) const;
};

}  // namespace shoal
