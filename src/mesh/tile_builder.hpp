// Appends tiles with their indexed edges and faces to a graph.
#pragma once

#include "mesh/graph.hpp"
#include "mesh/stencil.hpp"

namespace shoal {

/// The ends of the edges that it makes are still mesh nodes, not slots.
class TileBuilder {
 public:
  TileBuilder(Graph& graph, const Mesh& mesh, const Lattice& lattice)
      : graph_(graph), mesh_(mesh), lattice_(lattice), members_(tile_size) {}

  /// Gives the nodes the next tile's rows. They have local numbers for ids.
  void append_patch(std::span<NodeRecord> nodes);
  /// The node of each of the next tile's rows, or -1.
  void append_rows(std::span<const int32_t> nodes);

 private:
  struct Member {
    int32_t node = 0;
    Stencil stencil;
    std::vector<int32_t> edges;  ///< One for each neighbour, numbered within the tile.
  };

  Member* assemble(std::size_t k, int32_t node);
  void append();
  const Member* member_of(int32_t node) const;
  bool runs_towards(int32_t node, int32_t other) const { return lattice_.precedes(mesh_, other, node); }
  void create_edges(Member& member);
  void share_edges(Member& member) const;
  void set_correction(const Matrix2<double>& correction, std::size_t lane);
  void append_faces(const Member& member);
  void append_block(std::size_t first);

  Graph& graph_;
  const Mesh& mesh_;
  const Lattice& lattice_;
  std::vector<Member> members_;
  std::array<Member*, tile_size> rows_{};  ///< Null for padding.
  int32_t first_row_ = 0, edge_count_ = 0;
};

}  // namespace shoal
