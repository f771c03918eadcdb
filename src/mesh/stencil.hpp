// One node's row of the finite element matrices, assembled from the cells around it.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace shoal {

/// Sums run in an order that depends on node ids alone, so the bits do not depend on the partition.
class Stencil {
 public:
  struct Neighbour {
    int32_t node;
    double mass;
    Vec2<double> gradient;
    /// How many anticlockwise cells have the side from our node to this one, and the reverse.
    int leaving, arriving;
  };
  /// Our node's half of a boundary edge; in 1D, the end itself.
  struct Side {
    int32_t other_node;
    Vec2<double> normal;  ///< Outward, as long as the half.
  };

  /// Fails on a repeated cell, an edge in three cells, or cells that overlap.
  void assemble(const Mesh& mesh, int32_t node);

  double lumped_mass = 0;
  std::vector<Neighbour> neighbours;  ///< By ascending id.
  std::vector<Side> boundary;

 private:
  void find_boundary(const Mesh& mesh, int32_t node);
  [[noreturn]] void refuse_edge(const Mesh& mesh, int32_t node, int32_t other) const;

  std::vector<int32_t> cells_;
  std::vector<double> masses_;
};

}  // namespace shoal
