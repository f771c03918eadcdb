// The geometry of one cell: its validity and its finite element integrals.
#pragma once

#include <array>

#include "scheme/real.hpp"

namespace shoal {

struct Corners {
  int size;
  std::array<Vec2<double>, 4> at;
};

enum class Shape { anticlockwise, clockwise, flat, not_convex };

/// A line counts as anticlockwise unless it is flat.
Shape shape_of(const Corners& corners);

/// How a quadrilateral's gradients are integrated. At the corners, its diagonals drop out of the stencil,
/// which leaves five points on a lattice.
enum class Quadrature { corners, gauss };

/// One row of a cell's matrices.
struct ElementRow {
  double lumped_mass;
  std::array<double, 4> mass;  ///< m_ij, bitwise the same as m_ji.
  /// The skew part (c_ij - c_ji) / 2 of the gradient, the exact negative of its transpose.
  std::array<Vec2<double>, 4> gradient;
};

/// The integral of a corner's basis function.
double lumped_mass(const Corners& corners, int i);

/// For P1 on a line or an anticlockwise triangle, Q1 on an anticlockwise quadrilateral.
ElementRow element_row(const Corners& corners, int i, Quadrature quadrature);

}  // namespace shoal
