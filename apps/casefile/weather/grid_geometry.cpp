#include "casefile/weather/grid_geometry.hpp"

#include <array>
#include <numeric>

#include "geodesy/plane.hpp"

namespace shoal::cases {
namespace {

/// Linear between the values and beyond them.
double value_along(const std::vector<double>& values, double index) {
  if (values.size() == 1) return values[0];
  const double first = std::clamp(std::floor(index), 0.0, static_cast<double>(values.size()) - 2);
  const auto k = static_cast<std::size_t>(first);
  return std::lerp(values[k], values[k + 1], index - first);
}

/// The inverse. An axis of one point reaches everywhere.
double index_along(const std::vector<double>& values, double value) {
  if (values.size() == 1) return 0;
  const bool rises = values[1] > values[0];
  const auto after = std::partition_point(values.begin() + 1, values.end() - 1,
                                          [&](double other) { return (other <= value) == rises; });
  return static_cast<double>(after - values.begin()) - (after[0] - value) / (after[0] - after[-1]);
}

void require_order(const std::vector<double>& values, const char* axis) {
  for (std::size_t k = 1; k < values.size(); ++k) {
    if ((values[k] - values[k - 1]) * (values[1] - values[0]) > 0) continue;
    fail(Status::file, "its ", axis, " coordinates are out of order at ", values[k]);
  }
}

using UnitVector = std::array<double, 3>;

UnitVector towards(double longitude, double latitude) {
  return {std::cos(latitude * degree) * std::cos(longitude * degree),
          std::cos(latitude * degree) * std::sin(longitude * degree), std::sin(latitude * degree)};
}

double along(const UnitVector& a, const UnitVector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// A cell of a curvilinear grid, bilinear in space, where longitudes have no seam and the poles no part.
struct CurvedCell {
  CurvedCell(const GridGeometry& grid, double column, double row)
      : first_column(std::clamp(std::floor(column), 0.0, static_cast<double>(grid.columns) - 2)),
        first_row(std::clamp(std::floor(row), 0.0, static_cast<double>(grid.rows) - 2)) {
    const auto first = static_cast<int64_t>(first_row) * grid.columns + static_cast<int64_t>(first_column);
    for (int k = 0; k < 4; ++k) {
      const int64_t point = first + k % 2 + k / 2 * grid.columns;
      corners[k] = towards(grid.x[point], grid.y[point]);
    }
  }
  UnitVector at(double column, double row) const {
    UnitVector point{};
    for (int k = 0; k < 3; ++k) {
      point[k] = std::lerp(std::lerp(corners[0][k], corners[1][k], column - first_column),
                           std::lerp(corners[2][k], corners[3][k], column - first_column), row - first_row);
    }
    return point;
  }

  double first_column, first_row;
  std::array<UnitVector, 4> corners{};
};

std::array<double, 2> nearest_grid_point(const GridGeometry& grid, const UnitVector& place) {
  int64_t nearest = 0;
  double best = -2;
  for (int64_t k = 0; k < std::ssize(grid.x); ++k) {
    const double closeness = along(towards(grid.x[k], grid.y[k]), place);
    if (closeness > best) nearest = k;
    best = std::max(best, closeness);
  }
  const int64_t row = nearest / grid.columns;
  return {static_cast<double>(nearest % grid.columns), static_cast<double>(row)};
}

/// Newton's method on how far east and north of the place a position lies.
std::array<double, 2> search_curved_grid(const GridGeometry& grid, std::array<double, 2> position,
                                         double longitude, double latitude) {
  const UnitVector east = towards(longitude + 90, 0), north = towards(longitude, latitude + 90);
  auto& [column, row] = position;
  for (int tries = 0; tries < 50 && std::isfinite(column + row); ++tries) {
    const CurvedCell cell(grid, column, row);
    const UnitVector here = cell.at(column, row), right = cell.at(column + 1, row),
                     up = cell.at(column, row + 1);
    const double x = along(here, east), y = along(here, north);
    const double xi = along(right, east) - x, xj = along(up, east) - x;
    const double yi = along(right, north) - y, yj = along(up, north) - y;
    const double di = (x * yj - y * xj) / (xi * yj - yi * xj), dj = (y * xi - x * yi) / (xi * yj - yi * xj);
    column -= di;
    row -= dj;
    if (std::abs(di) + std::abs(dj) < 1e-7 && along(here, towards(longitude, latitude)) > 0) return position;
  }
  return {NAN, NAN};
}

}  // namespace

void GridGeometry::settle() {
  if (columns == 0 || rows == 0) fail(Status::file, "its grid has no points");
  if (is_curvilinear && std::min(columns, rows) < 2)
    fail(Status::file, "its grid is a single line of points");
  for (const auto* values : {&x, &y, &x_edges, &y_edges}) {
    if (std::ranges::all_of(*values, [](double value) { return std::isfinite(value); })) continue;
    fail(Status::file, "some of its coordinates are missing");
  }
  if (is_curvilinear) return;
  const double turn = crs.in_degrees() ? crs.period() : 0;
  for (auto* values : {&x, &x_edges}) {
    for (std::size_t k = 0; turn > 0 && k < values->size(); ++k)
      (*values)[k] -= turn * std::round(((*values)[k] - (k > 0 ? (*values)[k - 1] : x[0])) / turn);
  }
  require_order(x, "x");
  require_order(y, "y");
  require_order(x_edges, "x");
  require_order(y_edges, "y");
}

bool GridGeometry::has_points_of(const GridGeometry& other) const {
  const auto close = [](double a, double b) {
    return std::abs(a - b) <= 1e-6 * (std::abs(a) + std::abs(b)) + 1e-9;
  };
  return columns == other.columns && crs.same_as(other.crs) && std::ranges::equal(x, other.x, close) &&
         std::ranges::equal(y, other.y, close);
}

Box GridGeometry::extent() const {
  Box box;
  box.include(x, y);
  return box;
}

int64_t GridGeometry::columns_in_a_turn() const {
  if (is_curvilinear || !crs.in_degrees() || columns < 2) return 0;
  const double count = crs.period() * static_cast<double>(columns - 1) / std::abs(x.back() - x.front());
  const bool closes = std::abs(count - std::round(count)) < 0.1 && std::llround(count) <= columns;
  return closes ? std::llround(count) : 0;
}

Points GridGeometry::cells_at(Points points, const Crs& plane, const Points& middle) const {
  std::array<double, 2> start{};
  if (is_curvilinear) {
    Points place = middle;
    transform(place, plane, crs);
    start = nearest_grid_point(*this, towards(place.x[0], place.y[0]));
  }
  transform(points, plane, crs);
  if (!is_curvilinear) wrap_near(points, crs, std::midpoint(x.front(), x.back()));
  const bool goes_round = columns_in_a_turn() > 0;
  const auto is_within = [](double index, int64_t count) {
    return std::abs(index - static_cast<double>(count - 1) / 2) <= static_cast<double>(count) / 2 + 1e-6;
  };
  for (std::size_t k = 0; k < points.size(); ++k) {
    const auto [column, row] = is_curvilinear
                                   ? search_curved_grid(*this, start, points.x[k], points.y[k])
                                   : std::array{index_along(x, points.x[k]), index_along(y, points.y[k])};
    const bool is_inside = (goes_round || is_within(column, columns)) && is_within(row, rows);
    points.x[k] = is_inside ? column : NAN;
    points.y[k] = is_inside ? row : NAN;
  }
  return points;
}

Points GridGeometry::places_of(Points cells, const Crs& plane) const {
  const auto turn = static_cast<double>(columns_in_a_turn());
  const auto coordinate = [](const auto& values, const auto& edges, double index) {
    return edges.empty() ? value_along(values, index) : value_along(edges, index + 0.5);
  };
  for (std::size_t k = 0; k < cells.size(); ++k) {
    double &column = cells.x[k], &row = cells.y[k];
    if (is_curvilinear) {
      const auto [a, b, c] = CurvedCell(*this, column, row).at(column, row);
      column = std::atan2(b, a) / degree;
      row = std::atan2(c, std::hypot(a, b)) / degree;
      continue;
    }
    if (turn > 0) column -= turn * std::floor((column + 0.5) / turn);
    column = coordinate(x, x_edges, column);
    row = coordinate(y, y_edges, row);
    if (crs.in_degrees()) row = std::clamp(row, -90 / crs.unit(), 90 / crs.unit());
  }
  transform(cells, crs, plane);
  return cells;
}

Points GridGeometry::x_axes_at(const Points& cells, const Crs& plane) const {
  const double step = !is_curvilinear && x.back() < x.front() ? -1e-3 : 1e-3;
  Points behind = cells, ahead = cells;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    behind.x[k] -= step;
    ahead.x[k] += step;
  }
  behind = places_of(std::move(behind), plane);
  ahead = places_of(std::move(ahead), plane);
  Points axes;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const double dx = ahead.x[k] - behind.x[k], dy = ahead.y[k] - behind.y[k], size = std::hypot(dx, dy);
    axes.add(size > 0 ? dx / size : 1, size > 0 ? dy / size : 0);
  }
  return axes;
}

}  // namespace shoal::cases
