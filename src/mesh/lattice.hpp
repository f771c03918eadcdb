// The regular grid of parallelograms that a mesh follows, in whole or in large part.
#pragma once

#include "mesh/mesh.hpp"

namespace shoal {

/// A point of a lattice: so many of its first side from the origin, and so many of its second.
struct LatticePoint {
  int64_t column, line;
};

/// All that it says follows from coordinates and ids, so it is the same in any partition.
class Lattice {
 public:
  /// None: no cell is regular, and nodes go by their ids.
  Lattice() = default;
  /// Collective. That of the commonest cell, if a good share of all cells have its shape.
  static Lattice of(const Mesh& mesh);

  bool exists() const { return area_ > 0; }
  /// Whether the cell is one of the lattice's, to the rounding of its coordinates.
  bool has_cell(const Corners& cell) const { return first_corner(cell) >= 0; }
  /// Gives the sides of such a cell the lattice's own coefficients. Its lumped mass stays as it is.
  void regularise(const Corners& cell, int i, ElementRow& row) const;
  LatticePoint nearest(const Mesh& mesh, int32_t node) const;
  /// The order in which a node sums its edges, and in which each edge runs: by line, column and id.
  bool precedes(const Mesh& mesh, int32_t node, int32_t other) const;

  /// c_ij towards the next column (axis 0) or line (axis 1), and m_ij, of an edge between two of its cells.
  Vec2<double> gradient(int axis) const;
  double edge_mass() const { return 2 * (area_ / 12); }

 private:
  Lattice(const Vec2<double>& origin, const Vec2<double>& along, const Vec2<double>& across);
  Vec2<double> coordinates(const Vec2<double>& place) const;
  /// The corner from which the first side leaves, in a cell of the lattice's shape; else -1.
  int corner_of_shape(const Corners& cell) const;
  int first_corner(const Corners& cell) const;

  Vec2<double> origin_{}, along_{}, across_{};
  double area_ = 0;
};

}  // namespace shoal
