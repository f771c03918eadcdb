#include "remap/own_places.hpp"

#include <tuple>

#include "geodesy/plane.hpp"
#include "geometry/polygon.hpp"
#include "support/error.hpp"

namespace shoal {
namespace {

constexpr double far_outside = 1e12;

/// In pieces that are short enough to be straight on the plane. Two polygons cut a side that they share
/// alike, and in degrees it takes the short way round.
Polygon with_short_sides(const Chart& chart, const Polygon& given) {
  const double turn = 360 / chart.own_unit,
               longest = (chart.own_is_in_degrees ? 0.25 : 25e3) / chart.own_unit;
  Polygon fine;
  for (std::size_t k = 0; k < given.size(); ++k) {
    Point from = given[k], to = given[(k + 1) % given.size()];
    fine.push_back(from);
    if (chart.own_is_in_degrees) to.x -= turn * std::round((to.x - from.x) / turn * (1 - 1e-12));
    const double pieces = std::min(std::ceil(std::hypot(to.x - from.x, to.y - from.y) / longest - 1e-6), 1e3);
    const bool is_reversed = std::tie(to.y, to.x) < std::tie(from.y, from.x);
    if (is_reversed) std::swap(from, to);
    for (int piece = 1; piece < pieces; ++piece) {
      const double share = (is_reversed ? pieces - piece : piece) / pieces;
      fine.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
    }
  }
  return fine;
}

/// The plane tears at the point opposite its middle, so a place near there is left out.
void add_own_polygon(const Chart& chart, const Polygon& given, Regions& regions) {
  Polygon polygon = with_short_sides(chart, given);
  move_to_plane(chart, polygon);
  const Box mesh{{chart.low.x, chart.low.y}, {chart.high.x, chart.high.y}};
  constexpr double torn = 1e8;
  const auto is_torn = [](Point corner) { return std::hypot(corner.x, corner.y) > torn; };
  const auto is_near = [&](Point corner) { return mesh.meets({corner, corner}); };
  const bool any_is_torn = std::ranges::any_of(polygon, is_torn);
  if (any_is_torn && std::ranges::any_of(polygon, is_near)) {
    fail(Status::argument, "polygon ", regions.areas.size(), " reaches the far side of the Earth; split it");
  }
  const auto is_far = [](Point corner) { return std::hypot(corner.x, corner.y) > torn / 3; };
  const bool is_off_mesh = std::ranges::none_of(polygon, is_near) && std::ranges::all_of(polygon, is_far);
  if (any_is_torn || is_off_mesh || !mesh.meets(box_around(polygon))) {
    regions.areas.push_back(1);
    return;
  }
  // At a pole, a whole side is one point.
  const auto same = std::unique(polygon.begin(), polygon.end(),
                                [](Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y) < 1e-6; });
  polygon.erase(same, polygon.end());
  regions.add(std::move(polygon));
}

}  // namespace

void move_to_plane(const Chart& chart, std::span<Point> points) {
  if (!chart.converts_places()) return;
  for (Point& point : points) {
    if (chart.own_is_in_degrees) point.x = std::remainder(point.x, 360 / chart.own_unit);
    (*chart.from_own)({&point.x, 1}, {&point.y, 1});
    if (!(std::abs(point.x) + std::abs(point.y) < far_outside)) point = {far_outside, far_outside};
  }
}

double map_factor_at(const Chart& chart, Point point) {
  const double factor = chart.has_factors ? chart.metric->at(point.x, point.y).factor : 1;
  return std::isnormal(factor) ? factor : 1;
}

bool looks_like_degrees(const Chart& chart, Point point) {
  if (chart.places_are_own || !chart.own_is_in_degrees || std::abs(point.x) > 400 || std::abs(point.y) > 100)
    return false;
  (*chart.from_own)({&point.x, 1}, {&point.y, 1});
  return Box{{chart.low.x, chart.low.y}, {chart.high.x, chart.high.y}}.meets({point, point});
}

Regions grid_on_plane(const Chart& chart, int dimension, Point low, Point step, int64_t nx, int64_t ny) {
  const double unit = chart.converts_places() ? chart.own_unit : 1;
  if (!chart.converts_places() || !chart.is_on_local_plane)
    return Regions::grid(dimension, {low.x * unit, low.y * unit}, {step.x * unit, step.y * unit}, nx, ny);
  const auto count = std::ssize(Regions::grid(dimension, low, step, nx, ny).areas);
  const auto corner = [&](int64_t i, int64_t j) {
    const double y = low.y + static_cast<double>(j) * step.y,
                 pole = chart.own_is_in_degrees ? 90 / unit : HUGE_VAL;
    return Point{low.x + static_cast<double>(i) * step.x, std::clamp(y, -pole, pole)};
  };
  Regions regions;
  for (int64_t place = 0; place < count; ++place) {
    const int64_t i = place % nx, j = place / nx;
    if (corner(i, j).y == corner(i, j + 1).y) {
      fail(Status::argument, "row ", j,
           " of the grid lies beyond a pole; x is the longitude and y the latitude");
    }
    add_own_polygon(chart, {corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)}, regions);
  }
  return regions;
}

Regions polygons_on_plane(const Chart& chart, std::span<const int64_t> corner_counts,
                          std::span<const double> x, std::span<const double> y) {
  if (!chart.converts_places()) return Regions::polygons(corner_counts, x, y);
  Regions regions;
  for_each_polygon(corner_counts, x, y,
                   [&](const Polygon& given) { add_own_polygon(chart, given, regions); });
  return regions;
}

}  // namespace shoal
