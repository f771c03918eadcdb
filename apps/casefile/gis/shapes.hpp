// Polygons, lines and points, from tables and from GIS files.
#pragma once

#include <string>
#include <vector>

#include "casefile/gis/crs.hpp"
#include "casefile/tables/table.hpp"

namespace shoal::cases {

enum class Geometry { polygon, line, point };

struct Shape {
  Geometry geometry = Geometry::polygon;
  std::vector<Points> parts;  ///< The rings of a polygon, or else one line or point.
  std::string name;
  double value = NAN;  ///< Of the attribute that was asked for.
  std::string unit;    ///< Of that value, if a heading names one.
  std::string label;   ///< That attribute, if it was asked for as a class.
  /// Of a line: the attribute at each corner, from the rows of a table, or the geometry's own z.
  std::vector<double> corner_values;
  std::size_t given_corners = 0;  ///< A transformation divides the edges between them evenly.
  double radius = 0;              ///< Places within this distance belong to it too.
};

struct ShapeFile {
  std::vector<Shape> shapes;
  Crs crs;
  Names notes = {};
};

/// What to take from a file. `layer` and `attribute` may be empty.
struct ShapeQuery {
  Geometry geometry;
  std::string layer, attribute;
  Measure measure = Measure::other;  ///< Of the attribute.
  bool is_class = false;             ///< The attribute may be any text.

  /// Whether the attribute, if the file lacks it, stands for the heights of a 3D line.
  bool may_mean_heights() const {
    return geometry == Geometry::line && (attribute == "z" || attribute == "Z");
  }
};

/// At least one shape, all of the geometry asked for.
ShapeFile read_shapes(const std::string& path, const ShapeQuery& query);

/// From columns of x and y, or one of well-known text. A name that repeats marks the corners of one shape.
ShapeFile shapes_in_table(const Table& table, const ShapeQuery& query);

/// Adds an OGRGeometryH as one or more shapes that are otherwise like `pattern`.
void add_geometry(void* geometry, const Shape& pattern, std::vector<Shape>& shapes);

/// Fails if a shape has too few corners.
void require_whole(const Shape& shape);

/// The headings and attributes that name a shape.
inline const Names name_headings{"name",    "id",      "gauge", "gaugeid", "gauge_id",
                                 "station", "polygon", "label", "fid"};

}  // namespace shoal::cases
