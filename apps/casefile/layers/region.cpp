#include "casefile/layers/region.hpp"

#include <numeric>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

using Kind = Entry::Kind;

/// In metres: a node that round-off has moved off an outline is still on it.
constexpr double outline_tolerance = 1e-7;

bool is_point(const Entry& entry) {
  return entry.is(Kind::list) && !entry.items.empty() && entry.items[0].is(Kind::number);
}

/// A straight edge in one system is a curve in another.
Points with_short_edges(const Points& corners, bool closed) {
  const std::size_t n = corners.size(), pieces = std::max<std::size_t>(1, 64 / n);
  Points more;
  for (std::size_t k = 0; k < n; ++k) {
    const std::size_t next = (k + 1) % n;
    for (std::size_t piece = 0; piece < (closed || next > 0 ? pieces : 1); ++piece) {
      const double along = static_cast<double>(piece) / static_cast<double>(pieces);
      more.add(std::lerp(corners.x[k], corners.x[next], along),
               std::lerp(corners.y[k], corners.y[next], along));
    }
  }
  return more;
}

/// An edge across the date line goes the short way round. One from end to end of the longitudes stays.
void unwrap(Points& corners, double period) {
  for (std::size_t k = 1; period > 0 && k < corners.size(); ++k) {
    const double turns = (corners.x[k] - corners.x[k - 1]) / period;
    if (std::abs(turns) > 0.5 && std::abs(turns) != 1) corners.x[k] -= period * std::round(turns);
  }
}

/// All corners are transformed in one go, since setting up a transformation is slow.
void move_to_plane(ShapeFile& file, const Entry& spec, const std::string& what, Context& context) {
  Box box;
  for (const Shape& shape : file.shapes) box.include(box_around(shape).corners());
  const Crs crs = context.crs_of(spec, file.crs, box, what);
  const bool bends = !crs.same_as(context.plane);
  const double period = bends ? crs.period() : 0;
  Points all;
  for (Shape& shape : file.shapes) {
    for (Points& part : shape.parts) {
      shape.given_corners += part.size();
      unwrap(part, period);
      if (bends) part = with_short_edges(part, shape.geometry == Geometry::polygon);
      for (std::size_t k = 0; k < part.size(); ++k) all.add(part.x[k], part.y[k]);
    }
  }
  context.to_plane(all, crs);
  std::size_t next = 0;
  for (Shape& shape : file.shapes) {
    for (Points& part : shape.parts) {
      std::copy_n(&all.x[next], part.size(), part.x.begin());
      std::copy_n(&all.y[next], part.size(), part.y.begin());
      next += part.size();
    }
  }
}

Shape shape_in_case_file(const Entry& given, Geometry geometry, bool in_degrees) {
  Shape shape;
  shape.geometry = geometry;
  shape.name = given.key;
  Points& points = shape.parts.emplace_back();
  if (find_name(given.key, {"box"}) && geometry == Geometry::polygon) {
    points = read_box(given, in_degrees).corners();
    return shape;
  }
  for (const Entry* point : geometry == Geometry::point ? std::vector{&given} : given.one_or_many()) {
    const auto place = point->numbers(2, geometry == Geometry::point ? "[x, y]" : "points as [[x, y], ...]");
    points.add(place[0], place[1]);
  }
  require_whole(shape);
  return shape;
}

Region read_table_form(const Entry& spec, Context& context, ShapeQuery query) {
  const Entry& given = spec.section("region").one_of({"polygon", "line", "point", "box"});
  const Geometry geometry = &given == spec.find("line")    ? Geometry::line
                            : &given == spec.find("point") ? Geometry::point
                                                           : Geometry::polygon;
  const Entry* layer = given.is(Kind::text) ? spec.find("layer") : nullptr;
  query.geometry = geometry;
  if (layer) query.layer = layer->string();
  Region region = read_geometry(given, spec, query, context);
  const bool has_area = geometry == Geometry::polygon;
  const double radius =
      has_area ? spec.positive_at("radius", 0, Measure::length) : spec.at("radius").positive(Measure::length);
  for (Shape& shape : region) shape.radius = radius;
  return region;
}

double distance_to_edge(double x, double y, double edge_x, double edge_y) {
  const double length_squared = edge_x * edge_x + edge_y * edge_y;
  const double along =
      length_squared > 0 ? std::clamp((x * edge_x + y * edge_y) / length_squared, 0.0, 1.0) : 0;
  return std::hypot(x - along * edge_x, y - along * edge_y);
}

/// The positions in `sorted`, which runs from south to north, of the points between two values of y.
std::pair<std::size_t, std::size_t> band(const std::vector<std::size_t>& sorted, const Points& points,
                                         double south, double north) {
  const auto y_of = [&](std::size_t k) { return points.y[k]; };
  return {std::ranges::lower_bound(sorted, south, {}, y_of) - sorted.begin(),
          std::ranges::upper_bound(sorted, north, {}, y_of) - sorted.begin()};
}

/// Each edge visits only the candidates level with it, and counts the crossings of their rays to the east.
std::vector<bool> holds(const Shape& shape, const Points& points,
                        const std::vector<std::size_t>& candidates) {
  const bool closed = shape.geometry == Geometry::polygon;
  const double reach = shape.radius + outline_tolerance;
  std::vector<bool> odd(candidates.size()), near(candidates.size());
  for (const Points& part : shape.parts) {
    for (std::size_t a = 0; a < part.size(); ++a) {
      const std::size_t b = a + 1 < part.size() ? a + 1 : closed ? 0 : a;
      const double edge_x = part.x[b] - part.x[a], edge_y = part.y[b] - part.y[a];
      const auto [south, north] = std::minmax(part.y[a], part.y[b]);
      const auto [first, last] = band(candidates, points, south - reach, north + reach);
      for (std::size_t c = first; c < last; ++c) {
        const double level = points.y[candidates[c]];
        const double x = points.x[candidates[c]] - part.x[a], y = level - part.y[a];
        if (closed && south <= level && level < north && x < edge_x * y / edge_y) odd[c] = !odd[c];
        if (std::abs(x - edge_x / 2) > std::abs(edge_x / 2) + reach) continue;
        if (distance_to_edge(x, y, edge_x, edge_y) <= reach) near[c] = true;
      }
    }
  }
  for (std::size_t c = 0; c < odd.size(); ++c) odd[c] = odd[c] || near[c];
  return odd;
}

}  // namespace

Box read_box(const Entry& given, bool in_degrees) {
  const auto sides = given.numbers(4, "[west, south, east, north]");
  Box box{sides[0], sides[1], sides[2], sides[3]};
  if (in_degrees && box.width() < -180) box.east += 360;
  if (box.width() < 0 || box.height() < 0) given.refuse("give [west, south, east, north]");
  return box;
}

Box box_around(const Shape& shape) {
  Box box;
  for (const Points& part : shape.parts) box.include(part);
  return box.widened(shape.radius);
}

Region read_geometry(const Entry& given, const Entry& spec, const ShapeQuery& query, Context& context) {
  return given.blame([&] {
    if (!given.is(Kind::text)) {
      if (!query.attribute.empty()) given.refuse("only shapes from a file have attributes");
      const Entry* crs = spec.find("crs");
      const bool is_own = !crs || equal_ignoring_case(crs->string(), "mesh");
      const bool in_degrees = (is_own ? context.own : crs_key(spec)).in_degrees();
      ShapeFile file{{shape_in_case_file(given, query.geometry, in_degrees)}, {}};
      move_to_plane(file, spec, given.name, context);
      return file.shapes;
    }
    Region region;
    for (const std::string& path : context.files.inputs(given)) {
      ShapeFile file = read_shapes(path, query);
      for (const std::string& note : file.notes) context.note(note);
      move_to_plane(file, spec, given.written, context);
      std::ranges::move(file.shapes, std::back_inserter(region));
    }
    return region;
  });
}

Region read_region(const Entry& spec, Context& context, const ShapeQuery& query) {
  if (spec.is(Kind::table)) return read_table_form(spec, context, query);
  if (spec.is(Kind::text) || (spec.is(Kind::list) && !spec.items.empty() && is_point(spec.items[0]))) {
    return read_geometry(spec, spec, query, context);
  }
  if (spec.items.empty() || is_point(spec)) {
    spec.refuse("give a file of polygons, corners as [[x, y], ...], or a table such as { box = [...] }");
  }
  Region region;
  for (const Entry& item : spec.items) {
    Region more = read_region(item, context, query);
    std::ranges::move(more, std::back_inserter(region));
  }
  return region;
}

std::vector<const Shape*> shapes_at(const Region& region, const Points& points) {
  std::vector<std::size_t> sorted(points.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](std::size_t k) { return points.y[k]; });
  const Points in_order = points.subset(sorted);
  std::vector<const Shape*> found(points.size());
  for (const Shape& shape : region) {
    const Box box = box_around(shape).widened(outline_tolerance);
    const auto [first, last] = band(sorted, points, box.south, box.north);
    std::vector<std::size_t> candidates;
    for (std::size_t k = first; k < last; ++k) {
      if (in_order.x[k] >= box.west && in_order.x[k] <= box.east) candidates.push_back(sorted[k]);
    }
    const auto held = holds(shape, points, candidates);
    for (std::size_t c = 0; c < candidates.size(); ++c) {
      if (held[c]) found[candidates[c]] = &shape;
    }
  }
  return found;
}

}  // namespace shoal::cases
