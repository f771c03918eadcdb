#include "casefile/gis/shapes.hpp"

#include <gdal.h>
#include <ogr_api.h>

#include "casefile/gis/gdal.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

const char* noun(Geometry geometry) {
  return geometry == Geometry::polygon ? "polygon" : geometry == Geometry::line ? "line" : "point";
}

Points corners_of(OGRGeometryH line) {
  Points points;
  for (int k = 0; k < OGR_G_GetPointCount(line); ++k) points.add(OGR_G_GetX(line, k), OGR_G_GetY(line, k));
  return points;
}

OGRLayerH chosen_layer(const Dataset& dataset, const std::string& wanted) {
  Names names(GDALDatasetGetLayerCount(dataset.get()));
  const auto layer = [&](std::size_t k) { return GDALDatasetGetLayer(dataset.get(), static_cast<int>(k)); };
  for (std::size_t k = 0; k < names.size(); ++k) names[k] = OGR_L_GetName(layer(k));
  if (wanted.empty() && names.size() == 1) return layer(0);
  if (wanted.empty()) {
    fail(Status::file, "it has ", names.size(),
         " layers; choose one with the key 'layer': ", joined(names, ", "));
  }
  const std::string* found = find_name(wanted, names);
  if (!found) fail(Status::name, unknown_name("layer", wanted, names));
  return layer(found - names.data());
}

double attribute_of(OGRFeatureH feature, int field) {
  const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
  if (OGR_F_IsFieldSetAndNotNull(feature, field) && type == OFTReal) {
    const double value = OGR_F_GetFieldAsDouble(feature, field);
    if (std::isfinite(value)) return value;
  }
  return NumberSpelling().read(trimmed(OGR_F_GetFieldAsString(feature, field)));
}

ShapeFile shapes_in_layer(OGRLayerH layer, const ShapeQuery& query) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  Names fields(OGR_FD_GetFieldCount(definition));
  for (int k = 0; k < std::ssize(fields); ++k)
    fields[k] = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, k));
  const auto index_of = [&](const std::string& name) {
    const std::string* found = find_name(name, fields);
    return found ? static_cast<int>(found - fields.data()) : -1;
  };
  const int value_field = query.attribute.empty() ? -1 : index_of(query.attribute);
  const bool wants_z = value_field < 0 && query.may_mean_heights();
  if (!query.attribute.empty() && value_field < 0 && !wants_z) {
    fail(Status::name, unknown_name("attribute", query.attribute, fields));
  }
  const auto name = std::ranges::find_if(name_headings, [&](const auto& one) { return index_of(one) >= 0; });

  ShapeFile file{{}, crs_from_gdal(OGR_L_GetSpatialRef(layer))};
  CPLErrorReset();
  for (int number = 1;; ++number) {
    const std::unique_ptr<void, void (*)(void*)> feature(OGR_L_GetNextFeature(layer), OGR_F_Destroy);
    if (CPLGetLastErrorType() >= CE_Failure) fail(Status::file, "feature ", number, ": ", gdal_message());
    if (!feature) return file;
    try {
      Shape pattern;
      pattern.geometry = query.geometry;
      if (name != name_headings.end()) pattern.name = OGR_F_GetFieldAsString(feature.get(), index_of(*name));
      if (value_field >= 0 && query.is_class)
        pattern.label = OGR_F_GetFieldAsString(feature.get(), value_field);
      if (value_field >= 0 && !query.is_class) pattern.value = attribute_of(feature.get(), value_field);
      OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
      if (wants_z && geometry && !OGR_G_Is3D(geometry)) fail(Status::file, "this line has no z");
      add_geometry(geometry, pattern, file.shapes);
    } catch (const Error& error) {
      fail(error.status, "feature ", number, ": ", error.what());
    }
  }
}

}  // namespace

void require_whole(const Shape& shape) {
  const std::size_t fewest = shape.geometry == Geometry::polygon ? 3
                             : shape.geometry == Geometry::line  ? 2
                                                                 : 1;
  for (const Points& part : shape.parts) {
    if (part.size() >= fewest) continue;
    fail(Status::file, "a ", noun(shape.geometry), " needs ", fewest, " points or more, not ", part.size());
  }
}

void add_geometry(void* geometry, const Shape& pattern, std::vector<Shape>& shapes) {
  if (!geometry || OGR_G_IsEmpty(geometry)) return;
  if (OGR_G_HasCurveGeometry(geometry, FALSE)) {
    const std::unique_ptr<void, void (*)(void*)> straight(OGR_G_GetLinearGeometry(geometry, 0, nullptr),
                                                          OGR_G_DestroyGeometry);
    return add_geometry(straight.get(), pattern, shapes);
  }
  const auto type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  const int n_parts = OGR_G_GetGeometryCount(geometry);
  Shape shape = pattern;
  if (type == wkbPolygon && pattern.geometry == Geometry::polygon) {
    for (int k = 0; k < n_parts; ++k) shape.parts.push_back(corners_of(OGR_G_GetGeometryRef(geometry, k)));
  } else if (n_parts > 0) {
    for (int k = 0; k < n_parts; ++k) add_geometry(OGR_G_GetGeometryRef(geometry, k), pattern, shapes);
    return;
  } else {
    // Drawings hold outlines as closed lines.
    const Points& points = shape.parts.emplace_back(corners_of(geometry));
    const bool closed = points.size() > 3 && points.x[0] == points.x.back() && points.y[0] == points.y.back();
    for (int k = 0; std::isnan(shape.value) && OGR_G_Is3D(geometry) && k < std::ssize(points.x); ++k)
      shape.corner_values.push_back(OGR_G_GetZ(geometry, k));
    const Geometry found = type == wkbPoint ? Geometry::point : Geometry::line;
    if (found != pattern.geometry && !(closed && pattern.geometry == Geometry::polygon)) {
      fail(Status::file, "this is a ", noun(found), ", not a ", noun(pattern.geometry));
    }
  }
  require_whole(shape);
  shapes.push_back(std::move(shape));
}

ShapeFile read_shapes(const std::string& path, const ShapeQuery& query) {
  ShapeFile file;
  if (const Dataset dataset = open_vector(path)) {
    try {
      file = shapes_in_layer(chosen_layer(dataset, query.layer), query);
    } catch (const Error& error) {
      fail(error.status, path, ": ", error.what());
    }
  } else {
    const Table table(read_text(path), path);
    file = shapes_in_table(table, query);
    file.notes = table.notes();
    if (const Crs declared = crs_beside(path); declared.has_horizontal()) file.crs = declared;
  }
  if (file.shapes.empty()) fail(Status::file, path, " holds no ", noun(query.geometry));
  return file;
}

}  // namespace shoal::cases
