// The node graph with its coefficients m_i, m_ij and c_ij, laid out for vector sweeps.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace shoal {

/// A block of rows fills the widest vector. A tile is a compact patch of blocks, the unit of skipping.
constexpr int block_size = 8;
constexpr int tile_size = 64;

struct alignas(64) BlockValues {
  std::array<double, block_size> lane;
};

/// The k-th edge of each row in a block. A row with fewer edges is padded with zeros and its own number.
struct SlotGradient {
  BlockValues x, y, length;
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

/// Rows are the swept nodes padded to whole tiles, then the nodes in no cell, then the ghosts.
/// Each row's edges go by the neighbours' ids, so its sums have the same bits in any partition.
struct Graph {
  /// Collective.
  explicit Graph(const Mesh& mesh);

  int32_t tile_count() const { return swept_rows / tile_size; }
  /// The tiles that hold a neighbour of one of this tile's rows, and the tile itself.
  std::span<const int32_t> tiles_around(int32_t tile) const {
    return std::span(adjacent_tiles)
        .subspan(first_adjacent[tile], first_adjacent[tile + 1] - first_adjacent[tile]);
  }
  /// m_i / (2 sum |c_ij|): the longest stable step there is this length over the wave speed.
  double reach(int32_t row) const;
  /// The owned node of a row, by search.
  int32_t node_of(int32_t row) const;

  int32_t swept_rows = 0, owned_rows = 0, all_rows = 0;
  std::vector<int32_t> row_of;  ///< For each owned node.
  std::vector<double> mass;     ///< For each owned row; 0 for padding and nodes in no cell.
  std::vector<Owner> ghost_rows;

  std::vector<int32_t> first_slot;  ///< For each block, and the end.
  std::vector<std::array<int32_t, block_size>> neighbours;
  std::vector<SlotGradient> gradients;
  std::vector<BlockValues> edge_masses;

  std::vector<Face> faces;  ///< By row, then by the other node's id.
  /// For each block, its number among the blocks that have a face, or -1.
  std::vector<int32_t> boundary_block;
  int32_t boundary_block_count = 0;

  std::vector<int32_t> first_adjacent, adjacent_tiles;
  std::vector<bool> borders_ghosts;  ///< For each tile.
};

}  // namespace shoal
