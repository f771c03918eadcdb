#include "remap/regions.hpp"

#include <cmath>

#include "support/error.hpp"

namespace shoal {
namespace {

/// Products of three coordinates must not overflow.
void require_coordinate(double value, std::string_view what) {
  if (!(std::abs(value) < 1e100)) fail(Status::argument, what, " is ", value, ", which is no coordinate");
}

struct GridLine {
  double coarse, fine;
};

/// start + k step to twice the precision, so that a line is the same whichever tile of a grid it is part of.
std::vector<GridLine> grid_lines(double start, double step, int64_t cells, std::string_view axis) {
  require_coordinate(start, text(axis, "0"));
  if (!(std::abs(step) > 0)) fail(Status::argument, "d", axis, " is ", step, "; a cell needs a size");
  require_coordinate(start + static_cast<double>(cells) * step, text("the grid's end in ", axis));
  const auto exact_sum = [](double a, double b) {
    const double sum = a + b, b_part = sum - a;
    return GridLine{sum, (a - (sum - b_part)) + (b - b_part)};
  };
  std::vector<GridLine> lines(cells + 1);
  for (int64_t k = 0; k <= cells; ++k) {
    const auto count = static_cast<double>(k);
    const GridLine line = exact_sum(start, count * step);
    lines[k] = exact_sum(line.coarse, line.fine + std::fma(count, step, -(count * step)));
  }
  return lines;
}

}  // namespace

void Regions::add(Polygon polygon) {
  const auto place = static_cast<int32_t>(areas.size());
  const double area = moments_of(polygon).area;
  if (crosses_itself(polygon)) fail(Status::argument, "polygon ", place, " crosses itself; split it there");
  if (area == 0) fail(Status::argument, "polygon ", place, " has no area");
  if (area < 0) std::reverse(polygon.begin(), polygon.end());
  areas.push_back(std::abs(area));

  const Point origin = box_around(polygon).low;
  Polygon shifted = polygon;
  for (Point& corner : shifted) corner = corner - origin;
  const std::vector<Polygon> parts = simple_pieces(std::move(shifted));
  if (parts.size() == 1) {  // The shift may round, so an uncut polygon keeps the host's own numbers.
    pieces.push_back({place, static_cast<int32_t>(polygon.size())});
    for (const Point corner : polygon) corners.push_back({corner, {0, 0}});
    return;
  }
  for (const Polygon& piece : parts) {
    pieces.push_back({place, static_cast<int32_t>(piece.size())});
    for (const Point corner : piece) corners.push_back({origin, corner});
  }
}

int32_t checked_place_count(double count) {
  constexpr int32_t most = 1 << 30;
  if (count > most) fail(Status::argument, "a view holds at most ", most, " places on a rank, not ", count);
  return static_cast<int32_t>(count);
}

Regions Regions::grid(int dimension, Point start, Point step, int64_t nx, int64_t ny) {
  if (nx < 0 || ny < 0) fail(Status::argument, "nx is ", nx, " and ny is ", ny, "; neither can be negative");
  Regions regions;
  const int32_t count = checked_place_count(static_cast<double>(nx) * static_cast<double>(ny));
  if (count == 0) return regions;
  if (dimension == 1) {
    if (ny > 1) fail(Status::argument, "ny is ", ny, ", but a grid on a 1D mesh has one row");
    start.y = 0;
    step.y = 1;
  }
  const auto columns = grid_lines(start.x, step.x, nx, "x"), rows = grid_lines(start.y, step.y, ny, "y");
  if (step.x * step.y == 0) fail(Status::argument, "dx and dy are so small that a cell has no area");
  const auto corner = [&](int64_t i, int64_t j) {
    return Corner{{columns[i].coarse, rows[j].coarse}, {columns[i].fine, rows[j].fine}};
  };
  regions.areas.assign(count, std::abs(step.x * step.y));
  regions.pieces.reserve(count);
  regions.corners.reserve(2 * static_cast<std::size_t>(count));
  const int westward = step.x < 0, southward = step.y < 0;
  for (int32_t place = 0; place < count; ++place) {
    regions.pieces.push_back({place, 2});
    regions.corners.push_back(corner(place % nx + westward, place / nx + southward));
    regions.corners.push_back(corner(place % nx + 1 - westward, place / nx + 1 - southward));
  }
  return regions;
}

Regions Regions::polygons(std::span<const int64_t> corner_counts, std::span<const double> x,
                          std::span<const double> y) {
  Regions regions;
  for_each_polygon(corner_counts, x, y, [&](Polygon polygon) { regions.add(std::move(polygon)); });
  return regions;
}

void for_each_polygon(std::span<const int64_t> corner_counts, std::span<const double> x,
                      std::span<const double> y, const std::function<void(Polygon)>& visit) {
  checked_place_count(static_cast<double>(corner_counts.size()));
  std::size_t next = 0, place = 0;
  for (const int64_t count : corner_counts) {
    if (count < 3) fail(Status::argument, "polygon ", place, " has ", count, " corners; it needs at least 3");
    if (static_cast<std::size_t>(count) > x.size() - next) {
      fail(Status::argument, "polygon ", place, " needs more corners than the ", x.size(), " given in all");
    }
    Polygon polygon(count);
    for (Point& corner : polygon) {
      corner = {x[next], y[next]};
      ++next;
    }
    const std::string what = text("a corner of polygon ", place);
    for (const Point corner : polygon) {
      require_coordinate(corner.x, what);
      require_coordinate(corner.y, what);
    }
    visit(std::move(polygon));
    ++place;
  }
  if (next != x.size()) {
    fail(Status::argument, "n_corners is ", x.size(), ", but corner_counts adds up to ", next);
  }
}

}  // namespace shoal
