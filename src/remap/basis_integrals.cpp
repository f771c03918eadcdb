#include "remap/basis_integrals.hpp"

namespace shoal {
namespace {

/// An overlap below this part of the smaller of cell and piece is the round-off of shapes that only touch.
constexpr double negligible_share = 1e-14;

double area_of(const Box& box) { return box.size().x * box.size().y; }

}  // namespace

Box box_around(std::span<const Corner> piece) {
  Box box;
  for (const Corner& corner : piece) box.add(corner.from({0, 0}));
  return box.widened(edge_tolerance(box));
}

std::span<const BasisIntegrals::Integral> BasisIntegrals::over(std::span<const Corner> piece) {
  integrals_.clear();
  const Box box = box_around(piece);
  finder_.cell_boxes.find(box, found_);
  for (const int32_t index : found_) {
    const Cell& cell = finder_.cells[index];
    const Shares shares = cell.size == 2 ? in_line(cell, piece) : in_face(cell, piece, box);
    for (int k = 0; k < cell.size; ++k) {
      const int32_t node = cell.nodes[k];
      if (node >= mesh_.owned_count() || !(shares[k] > 0)) continue;
      if (slots_[node] < 0) {
        slots_[node] = static_cast<int32_t>(integrals_.size());
        integrals_.push_back({node, 0});
      }
      integrals_[slots_[node]].value += shares[k];
    }
  }
  for (const Integral& integral : integrals_) slots_[integral.node] = -1;
  std::ranges::sort(integrals_, {}, &Integral::node);
  return integrals_;
}

BasisIntegrals::Shares BasisIntegrals::in_line(const Cell& cell, std::span<const Corner> piece) const {
  const Point origin{std::max(std::min(mesh_.x(cell.nodes[0]), mesh_.x(cell.nodes[1])), piece[0].coarse.x),
                     0};
  const auto ends = corners_of(mesh_, cell, origin);
  const double start = piece[0].from(origin).x, stop = piece[1].from(origin).x;
  const double low = std::max(std::min(ends[0].x, ends[1].x), start);
  const double high = std::min(std::max(ends[0].x, ends[1].x), stop);
  const double length = ends[1].x - ends[0].x, middle = (low + high) / 2;
  if (high - low <= negligible_share * std::min(std::abs(length), stop - start)) return {};
  return {(high - low) * (ends[1].x - middle) / length, (high - low) * (middle - ends[0].x) / length};
}

BasisIntegrals::Shares BasisIntegrals::in_face(const Cell& cell, std::span<const Corner> piece,
                                               const Box& piece_box) {
  // Measured from where the two meet, round-off scales with the smaller of them.
  auto corners = corners_of(mesh_, cell);
  const auto used = std::span<const Point>(corners).first(cell.size);
  const Point low = box_around(used).low;
  const Point origin{std::max(low.x, piece_box.low.x), std::max(low.y, piece_box.low.y)};
  for (Point& corner : corners) corner = corner - origin;
  const Box box = box_around(used);

  near_cell_.clear();
  if (piece.size() == 2) {
    const Point a = piece[0].from(origin), b = piece[1].from(origin);
    const Box both{{std::max(a.x, box.low.x), std::max(a.y, box.low.y)},
                   {std::min(b.x, box.high.x), std::min(b.y, box.high.y)}};
    if (both.size().x <= 0 || both.size().y <= 0) return {};
    near_cell_ = {both.low, {both.high.x, both.low.y}, both.high, {both.low.x, both.high.y}};
  } else {
    for (const Corner& corner : piece) near_cell_.push_back(corner.from(origin));
    clipper_.keep_inside(box, near_cell_);
  }

  const double negligible_area = negligible_share * std::min(area_of(box), area_of(piece_box));
  if (cell.size == 3) {
    const auto shares = in_triangle({corners[0], corners[1], corners[2]}, negligible_area);
    return {shares[0], shares[1], shares[2], 0};
  }
  const Point centre{(corners[0].x + corners[1].x + corners[2].x + corners[3].x) / 4,
                     (corners[0].y + corners[1].y + corners[2].y + corners[3].y) / 4};
  Shares shares{};
  for (int k = 0; k < 4; ++k) {
    const auto part = in_triangle({corners[k], corners[(k + 1) % 4], centre}, negligible_area);
    shares[k] += part[0];
    shares[(k + 1) % 4] += part[1];
    for (double& share : shares) share += part[2] / 4;
  }
  return shares;
}

std::array<double, 3> BasisIntegrals::in_triangle(const std::array<Point, 3>& triangle,
                                                  double negligible_area) {
  inside_ = near_cell_;
  for (int k = 0; k < 3; ++k) clipper_.keep_left(triangle[k], triangle[(k + 1) % 3], inside_);
  const auto [area, centroid] = moments_of(inside_);
  if (area <= negligible_area) return {};
  // The integral of a linear function is its value at the centroid times the area.
  std::array<double, 3> shares{};
  for (int k = 0; k < 3; ++k) {
    const Point from = triangle[(k + 1) % 3];
    shares[k] = std::max(0.0, cross(triangle[(k + 2) % 3] - from, centroid - from));
  }
  const double scale = area / (shares[0] + shares[1] + shares[2]);
  for (double& share : shares) share *= scale;
  return shares;
}

}  // namespace shoal
