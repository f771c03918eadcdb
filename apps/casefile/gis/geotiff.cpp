#include "casefile/gis/geotiff.hpp"

#include <cpl_minixml.h>
#include <gdal.h>

namespace shoal::cases {
namespace {

constexpr float geotiff_nodata = -9999;

void require_done(CPLErr outcome) {
  if (outcome >= CE_Failure) fail(Status::file, gdal_message());
}

/// Whether the system that GDAL reads back from a file puts a point where `crs` does.
bool reads_back(const std::string& path, const Crs& crs, double x, double y) try {
  const Dataset dataset = open_raster(path, "");
  const Crs stored = dataset ? crs_from_gdal(GDALGetSpatialRef(dataset.get())) : Crs();
  if (!stored.in_metres()) return false;
  if (stored.same_as(crs)) return true;
  Points meant{{x}, {y}}, found = meant;
  transform(meant, crs, Crs::wgs84());
  transform(found, stored, Crs::wgs84());
  constexpr double millimetre = 1e-8;  // In degrees
  return std::hypot(meant.x[0] - found.x[0], meant.y[0] - found.y[0]) < millimetre;
} catch (const Error&) {
  return false;
}

/// GDAL lets the system in this file stand above that in the GeoTIFF's keys.
void write_crs_beside(const std::string& path, const Crs& crs) {
  const CPLXMLTreeCloser root(CPLCreateXMLNode(nullptr, CXT_Element, "PAMDataset"));
  CPLCreateXMLElementAndValue(root.get(), "SRS", crs.wkt().c_str());
  if (!CPLSerializeXMLTreeToFile(root.get(), (path + ".aux.xml").c_str())) fail(Status::file, gdal_message());
}

}  // namespace

GeoTiff::GeoTiff(std::string path, int width, int height, std::array<double, 6> placement, Crs crs,
                 const char* description, const char* units)
    : path_(std::move(path)), crs_(std::move(crs)), placement_(placement) {
  const char* const options[] = {"COMPRESS=DEFLATE", "TILED=YES", nullptr};
  CPLErrorReset();
  GDALDatasetH made =
      GDALCreate(GDALGetDriverByName("GTiff"), path_.c_str(), width, height, 1, GDT_Float32, options);
  if (!made) fail(Status::file, gdal_message());
  dataset_ = Dataset(made, GDALClose);
  require_done(GDALSetGeoTransform(made, placement_.data()));
  if (crs_.known()) require_done(GDALSetProjection(made, crs_.wkt().c_str()));
  GDALRasterBandH band = GDALGetRasterBand(made, 1);
  GDALSetDescription(band, description);
  require_done(GDALSetRasterUnitType(band, units));
  require_done(GDALSetRasterNoDataValue(band, geotiff_nodata));
}

void GeoTiff::write(int column, int row, int width, std::span<float> values) {
  std::ranges::replace_if(
      values, [](float value) { return std::isnan(value); }, geotiff_nodata);
  const int height = static_cast<int>(values.size()) / width;
  GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), 1);
  require_done(GDALRasterIO(band, GF_Write, column, row, width, height, values.data(), width, height,
                            GDT_Float32, 0, 0));
  // Compressing now keeps the closing short.
  require_done(GDALFlushRasterCache(band));
}

void GeoTiff::close() {
  CPLErrorReset();
  dataset_.reset();
  require_done(CPLGetLastErrorType());
  if (crs_.known() && !reads_back(path_, crs_, placement_[0], placement_[3])) write_crs_beside(path_, crs_);
}

}  // namespace shoal::cases
