#include "casefile/layers/context.hpp"

#include "support/text_input.hpp"

namespace shoal::cases {

void Context::note(const std::string& message) {
  if (std::ranges::count(notes, message) == 0) notes.push_back(message);
}

Crs Context::crs_of(const Entry& spec, const Crs& declared, const Box& box, const std::string& what) {
  Crs crs = declared;
  if (const Entry* given = spec.find("crs")) {
    if (equal_ignoring_case(given->string(), "mesh")) return own.with_vertical(crs.or_else(own).vertical());
    crs = crs_key(spec).or_else(declared);
  } else if (crs.in_degrees() && !box.could_be_degrees() && !own.in_degrees()) {
    // GeoJSON claims degrees whenever it names no system.
    note(text(what, " claims to be in degrees, but cannot be; it is taken to be in the mesh's coordinates"));
    crs = Crs().with_vertical(crs.vertical());
  }
  if (!crs.has_horizontal() && fits_only_in_metres(box)) {
    note(text(what, " misses the mesh in ", own.name(), "; it is taken to be in the model's metres"));
    return plane.with_vertical(crs.vertical());
  }
  const bool has_own_unit = !crs.in_degrees() && !own.in_degrees() && is_same_unit(crs.unit(), own.unit());
  if (!crs.has_horizontal() || (!crs.known() && has_own_unit) || crs.same_as(own)) {
    return own.with_vertical(crs.or_else(own).vertical());
  }
  if (plane.known() == crs.known()) {
    note(text(what, " is transformed from ", crs.name(), " to ", plane.name()));
    if (crs.lacks_datum_shift_to(own)) {
      note(text("PROJ knows no shift from the datum of ", what, " to the mesh's, so it may lie hundreds of ",
                "metres off; give both systems as EPSG:n"));
    }
  } else if (crs.known() && has_own_unit) {
    note(text("the mesh names no coordinate system; it is taken to be that of ", what, ", ", crs.name()));
    own = crs.with_vertical(own.vertical());
    plane = crs.with_metres();
    return crs.or_else(own);
  } else {
    fail(Status::file, what, " is in ", crs.name(),
         plane.known() ? ", which has no place on the Earth; give its crs, "
                       : ", and the mesh names no coordinate system; give mesh.crs, ",
         R"(or crs = "mesh" here if both have the same coordinates)");
  }
  return crs;
}

bool Context::fits_only_in_metres(const Box& box) const {
  if (own.in_degrees() || own.unit() == 1 || !box.meets(extent)) return false;
  Points corners = box.corners();
  transform(corners, own, plane);
  return !box_around(corners).meets(extent);
}

void Context::to_plane(Points& points, const Crs& from) const {
  const Points given = points;
  transform(points, from, plane);
  if (!from.same_as(plane)) wrap_near(points, plane, extent.middle_x());
  for (std::size_t k = 0; k < points.size(); ++k) {
    constexpr double farthest = 1e12;
    if (std::abs(points.x[k]) < farthest && std::abs(points.y[k]) < farthest) continue;
    fail(Status::file, "the point (", given.x[k], ", ", given.y[k], ") has no place in ",
         from.known() ? from.name() : "the mesh's plane", "; check the coordinate system and the order x, y");
  }
}

std::string Context::place_text(double x, double y) const {
  Points point{{x}, {y}};
  transform(point, plane, own);
  wrap_near(point, own, own_middle_x);
  return text("(", rounded_text(point.x[0], 10), ", ", rounded_text(point.y[0], 10), ")");
}

}  // namespace shoal::cases
