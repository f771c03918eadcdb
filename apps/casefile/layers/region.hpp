// Parts of the plane as a case file gives them, and the points that lie in them.
#pragma once

#include <vector>

#include "casefile/gis/shapes.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

/// The union of its shapes, which are in the model's plane.
using Region = std::vector<Shape>;

/// From a file's name, a list of corners, a table of the kind "region", or a list of these. Each shape gets
/// the attribute that `query` asks for.
Region read_region(const Entry& spec, Context& context,
                   const ShapeQuery& query = {Geometry::polygon, "", ""});

/// The shapes of files or of coordinates in the case file, in the plane. `spec` may have the key `crs`.
Region read_geometry(const Entry& given, const Entry& spec, const ShapeQuery& query, Context& context);

/// For each point the last shape that holds it, its outline included, or NULL.
std::vector<const Shape*> shapes_at(const Region& region, const Points& points);

Box box_around(const Shape& shape);

/// From [west, south, east, north]. In degrees it may lie across the date line, as from 179 to -179.
Box read_box(const Entry& given, bool in_degrees);

}  // namespace shoal::cases
