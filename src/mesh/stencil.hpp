// One node's row of the finite element matrices, assembled from the cells around it.
#pragma once

#include <vector>

#include "mesh/lattice.hpp"

namespace shoal {

/// Sums run in an order that depends on node ids and places alone, so they are bitwise the same in any
/// partition.
class Stencil {
 public:
  struct Neighbour {
    int32_t node;
    double mass;
    Vec2<double> gradient;
    /// How many anticlockwise cells have the side from our node to this one, and the reverse.
    int leaving, arriving;
    bool is_diagonal;
  };
  /// Our node's half of a boundary edge; in 1D, the end itself.
  struct Side {
    int32_t other_node;
    Vec2<double> normal;  ///< Outward, as long as the half.
  };

  /// Fails on a repeated cell, an edge in three cells, or cells that overlap.
  void assemble(const Mesh& mesh, int32_t node, Quadrature quadrature, const Lattice& lattice);
  /// The lumped mass alone.
  double mass_of(const Mesh& mesh, int32_t node);

  double lumped_mass = 0;
  int sides = 0;  ///< The neighbours that are not across a diagonal.
  /// This times the sum of c_ij [f] is what that sum lacks of m_i grad f for a linear f. It is exactly 0
  /// inside meshes of triangles and of parallelograms.
  Matrix2<double> gradient_correction{};
  std::vector<Neighbour> neighbours;  ///< In the order of Lattice::precedes.
  std::vector<Side> boundary;         ///< By ascending id.

 private:
  void find_boundary(const Mesh& mesh, int32_t node);
  void find_gradient_correction(const Mesh& mesh, int32_t node);
  /// From lengths and areas on the plane to those on the ground.
  void apply_map_factors(const Mesh& mesh, int32_t node);
  [[noreturn]] void refuse_edge(const Mesh& mesh, int32_t node, int32_t other) const;

  std::vector<int32_t> cells_;
  std::vector<double> masses_;
};

}  // namespace shoal
