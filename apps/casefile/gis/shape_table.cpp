// Shapes from the rows of a table.
#include <ogr_api.h>

#include <functional>
#include <memory>

#include "casefile/gis/shapes.hpp"

namespace shoal::cases {
namespace {

using Column = std::optional<std::size_t>;

struct Columns {
  Column x, y, name, value;
  bool degrees = false;
  std::string unit;  ///< Of the value.
};

Column first_column(const Table& table, const std::function<bool(std::size_t)>& test) {
  const auto found = indices_where(table.width(), test);
  return found.empty() ? Column() : found[0];
}

void find_coordinates(const Table& table, Columns& columns) {
  columns.x = table.find_column({"x", "easting", "east"});
  columns.y = table.find_column({"y", "northing", "north"});
  if (columns.x && columns.y) return;
  columns.x = table.find_column({"longitude", "lon", "long", "lng"});
  columns.y = table.find_column({"latitude", "lat"});
  columns.degrees = columns.x && columns.y;
  if (columns.degrees) return;
  const auto numeric = indices_where(table.width(), [&](std::size_t column) {
    return column != columns.name && column != columns.value &&
           (looks_like_number(table.cell(0, column)) ||
            looks_like_number(table.cell(table.row_count() - 1, column)));
  });
  if (numeric.size() < 2 || numeric.size() > 3 ||
      (numeric.size() == 3 && !table.headings(numeric[0]).empty())) {
    fail(Status::file, table.path(), ": cannot tell which columns are the coordinates; head them x and y");
  }
  columns.x = numeric[0];
  columns.y = numeric[1];
  for (const std::string& heading : table.headings(numeric[1])) {
    if (!looks_like_number(heading)) continue;
    table.refuse(0, "the row above this one is neither headings nor numbers");
  }
}

Shape shape_of_row(const Table& table, std::size_t row, const Columns& columns, const ShapeQuery& query) {
  Shape shape;
  shape.geometry = query.geometry;
  if (columns.name) shape.name = table.cell(row, *columns.name);
  if (columns.value && query.is_class) shape.label = table.cell(row, *columns.value);
  if (columns.value && !query.is_class) shape.value = table.number(row, *columns.value);
  shape.unit = columns.unit;
  return shape;
}

template <class Work>
void at_row(const Table& table, std::size_t row, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    table.refuse(row, error.what());
  }
}

void add_wkt(std::string written, const Shape& pattern, std::vector<Shape>& shapes) {
  char* cursor = written.data();
  OGRGeometryH parsed = nullptr;
  if (OGR_G_CreateFromWkt(&cursor, nullptr, &parsed) != OGRERR_NONE) {
    fail(Status::file, "the geometry is not well-known text");
  }
  const std::unique_ptr<void, void (*)(void*)> geometry(parsed, OGR_G_DestroyGeometry);
  add_geometry(geometry.get(), pattern, shapes);
}

/// Names that differ in every row count the corners; they do not tell shapes apart.
bool names_mark_shapes(const Table& table, const Column& name) {
  return name && table.row_count() > 1 && table.cell(0, *name) == table.cell(1, *name);
}

}  // namespace

ShapeFile shapes_in_table(const Table& table, const ShapeQuery& query) {
  Columns columns;
  const Column wkt = first_column(table, [&](auto column) { return looks_like_wkt(table.cell(0, column)); });
  const bool takes_heights = wkt && query.may_mean_heights() && !table.find_column({query.attribute});
  if (!query.attribute.empty() && !takes_heights) columns.value = table.column_named(query.attribute);
  if (columns.value) columns.unit = table.unit_of(*columns.value, query.measure);
  columns.name = table.find_column(name_headings);
  ShapeFile file;
  if (wkt) {
    for (std::size_t row = 0; row < table.row_count(); ++row) {
      const Shape pattern = shape_of_row(table, row, columns, query);
      at_row(table, row, [&] { add_wkt(table.cell(row, *wkt), pattern, file.shapes); });
    }
    return file;
  }
  find_coordinates(table, columns);
  if (!columns.name) {
    columns.name =
        first_column(table, [&](auto column) { return !looks_like_number(table.cell(0, column)); });
  }
  if (columns.degrees) file.crs = Crs::parse("EPSG:4326");
  const auto unit = declared_unit(table.unit_of(columns.x.value_or(0), Measure::length));
  if (!columns.degrees && unit && unit->measure == Measure::length) file.crs = Crs::local_grid(unit->size);
  const bool grouped = names_mark_shapes(table, columns.name);
  std::vector<std::size_t> first_rows;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    Shape shape = shape_of_row(table, row, columns, query);
    const double value = shape.value;
    if (row == 0 || query.geometry == Geometry::point || (grouped && shape.name != file.shapes.back().name)) {
      file.shapes.emplace_back(std::move(shape)).parts.emplace_back();
      first_rows.push_back(row);
    }
    if (query.geometry == Geometry::line && columns.value) file.shapes.back().corner_values.push_back(value);
    file.shapes.back().parts[0].add(table.number(row, columns.x.value_or(0)),
                                    table.number(row, columns.y.value_or(1)));
  }
  for (std::size_t k = 0; k < first_rows.size(); ++k) {
    at_row(table, first_rows[k], [&] { require_whole(file.shapes[k]); });
  }
  return file;
}

}  // namespace shoal::cases
