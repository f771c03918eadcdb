#include "mesh/element.hpp"

#include <limits>

namespace shoal {
namespace {

Vec2<double> turned_left(const Vec2<double>& a) { return {-a.y, a.x}; }

ElementRow line_row(const Corners& cell, int i) {
  const double step = cell.at[1 - i].x - cell.at[i].x;
  ElementRow row{lumped_mass(cell, i), {}, {}};
  row.mass[1 - i] = abs(step) / 6;
  row.gradient[1 - i] = {step > 0 ? 0.5 : -0.5, 0};
  return row;
}

ElementRow triangle_row(const Corners& cell, int i) {
  const double area = cross(cell.at[1] - cell.at[0], cell.at[2] - cell.at[0]) / 2;
  const auto opposite_side = [&](int k) { return turned_left(cell.at[(k + 2) % 3] - cell.at[(k + 1) % 3]); };
  ElementRow row{lumped_mass(cell, i), {}, {}};
  for (int j = 0; j < 3; ++j) {
    row.mass[j] = area / 12;
    row.gradient[j] = (1.0 / 12) * (opposite_side(j) - opposite_side(i));
  }
  return row;
}

/// Two Gauss points each way are exact for these integrands on any convex quadrilateral.
ElementRow quadrilateral_row(const Corners& cell, int i) {
  constexpr std::array<Vec2<double>, 4> reference{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};
  ElementRow row{lumped_mass(cell, i), {}, {}};
  for (const Vec2<double>& towards : reference) {
    const Vec2<double> gauss = (1 / sqrt(3.0)) * towards;
    std::array<double, 4> basis{};
    std::array<Vec2<double>, 4> slope{};
    Vec2<double> along_xi{}, along_eta{};
    for (int k = 0; k < 4; ++k) {
      const double in_xi = 1 + reference[k].x * gauss.x, in_eta = 1 + reference[k].y * gauss.y;
      basis[k] = in_xi * in_eta / 4;
      slope[k] = {reference[k].x * in_eta / 4, reference[k].y * in_xi / 4};
      along_xi = along_xi + slope[k].x * (cell.at[k] - cell.at[0]);
      along_eta = along_eta + slope[k].y * (cell.at[k] - cell.at[0]);
    }
    const double jacobian = cross(along_xi, along_eta);
    const auto weighted_gradient = [&](int k) {
      return turned_left(slope[k].y * along_xi - slope[k].x * along_eta);
    };
    for (int j = 0; j < 4; ++j) {
      row.mass[j] += basis[i] * basis[j] * jacobian;
      row.gradient[j] =
          row.gradient[j] + 0.5 * (basis[i] * weighted_gradient(j) - basis[j] * weighted_gradient(i));
    }
  }
  return row;
}

/// The skew part is half the side of the median dual cell. The lumped mass stays the exact integral, and each
/// side gets a twelfth of the area for m_ij, which keeps the consistent mass of a line in each direction.
ElementRow five_point_row(const Corners& cell, int i) {
  const auto at = [&](int k) { return cell.at[k % 4]; };
  const auto across_side = [&](int k) {
    return 0.125 * turned_left((at(k + 1) - at(k + 2)) + (at(k) - at(k + 3)));
  };
  const double area = cross(at(2) - at(0), at(3) - at(1)) / 2;
  const int next = (i + 1) % 4, previous = (i + 3) % 4;
  ElementRow row{lumped_mass(cell, i), {}, {}};
  row.mass[next] = row.mass[previous] = area / 12;
  row.gradient[next] = across_side(i);
  row.gradient[previous] = -1.0 * across_side(previous);
  return row;
}

}  // namespace

Shape shape_of(const Corners& corners) {
  const int n = corners.size;
  double reach = 0, longest = 0, shortest = std::numeric_limits<double>::infinity();
  std::array<Vec2<double>, 4> sides{};
  for (int k = 0; k < n; ++k) {
    sides[k] = corners.at[(k + 1) % n] - corners.at[k];
    const double side = abs(sides[k].x) + abs(sides[k].y);
    longest = max(longest, side);
    shortest = min(shortest, side);
    reach = max(reach, abs(corners.at[k].x) + abs(corners.at[k].y));
  }
  // Anything smaller could be the rounding of the coordinates.
  const double blur = 8 * std::numeric_limits<double>::epsilon() * reach;
  if (shortest <= blur) return Shape::flat;
  if (n == 2) return Shape::anticlockwise;

  int left_turns = 0, right_turns = 0;
  for (int k = 0; k < n; ++k) {
    const double turn = cross(sides[k], sides[(k + 1) % n]);
    left_turns += turn > blur * longest;
    right_turns += turn < -blur * longest;
  }
  if (left_turns > 0 && right_turns > 0) return Shape::not_convex;
  if (left_turns + right_turns < 3) return Shape::flat;
  return left_turns > 0 ? Shape::anticlockwise : Shape::clockwise;
}

double lumped_mass(const Corners& corners, int i) {
  const auto& at = corners.at;
  if (corners.size == 2) return abs(at[1].x - at[0].x) / 2;
  if (corners.size == 3) return cross(at[1] - at[0], at[2] - at[0]) / 2 / 3;
  // The Jacobian is linear, so it follows from its mean and its value at the corner.
  return (cross(at[2] - at[0], at[3] - at[1]) + cross(at[(i + 1) % 4] - at[i], at[(i + 3) % 4] - at[i])) / 12;
}

ElementRow element_row(const Corners& corners, int i, Quadrature quadrature) {
  if (corners.size == 2) return line_row(corners, i);
  if (corners.size == 3) return triangle_row(corners, i);
  return quadrature == Quadrature::gauss ? quadrilateral_row(corners, i) : five_point_row(corners, i);
}

}  // namespace shoal
