#include "casefile/gis/gdal.hpp"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <gdal.h>

#include <atomic>
#include <filesystem>
#include <mutex>

#include "casefile/text/words.hpp"
#include "support/error.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

namespace fs = std::filesystem;

constexpr const char* report_vertical = "GTIFF_REPORT_COMPD_CS";

const char* const raster_formats[] = {"GTiff", "netCDF", "HFA",     "AIG",     "EHdr", "ENVI", "GPKG",
                                      "XYZ",   "GSAG",   "GSBG",    "GS7BG",   "SAGA", "RST",  "PCRaster",
                                      "DTED",  "BAG",    "SRTMHGT", "USGSDEM", nullptr};
const char* const vector_formats[] = {"ESRI Shapefile", "GPKG", "GeoJSON", "FlatGeobuf", "KML", "DXF",
                                      "OpenFileGDB",    nullptr};

CPLHTTPResult* refuse_fetch(const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*,
                            void*) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("only local files are read");
  return result;
}

Dataset open(const std::string& name, unsigned kind, const char* const* formats) {
  CPLErrorReset();
  GDALDatasetH opened = GDALOpenEx(name.c_str(), kind | GDAL_OF_READONLY, formats, nullptr, nullptr);
  return opened ? Dataset(opened, GDALClose) : nullptr;
}

/// GDAL takes some relative paths for connections or inline data, and no path of a real file.
std::string real_path(const std::string& path) {
  std::error_code error;
  std::string real = fs::absolute(path, error);
  if (error || real.starts_with("/vsi") ||
      !(fs::is_regular_file(real, error) || fs::is_directory(real, error))) {
    fail(Status::file, "'", path, "' is not a local file");
  }
  return real;
}

/// GDAL reads text as plain UTF-8 only, so other text goes to it as a decoded copy in memory.
Dataset open_decoded(const std::string& path, unsigned kind, const char* const* formats) {
  const std::string start = start_of_text(path);
  if (start.empty() || start.find('\0') != std::string::npos) return nullptr;
  static std::atomic<int> copies = 0;
  const std::string name = text("/vsimem/shoal-", ++copies, "/", fs::path(path).filename().string());
  const auto content = std::make_shared<std::string>(read_text(path));
  VSIFCloseL(
      VSIFileFromMemBuffer(name.c_str(), reinterpret_cast<GByte*>(content->data()), content->size(), FALSE));
  Dataset dataset = open(name, kind, formats);
  void* const handle = dataset.get();
  const Dataset owner(handle, [dataset, content, name](void*) mutable {
    dataset.reset();
    VSIUnlink(name.c_str());
  });
  return handle ? owner : nullptr;
}

Dataset open_file(const std::string& path, unsigned kind, const char* const* formats) {
  const std::string real = real_path(path);
  if (Dataset dataset = open(real, kind, formats)) return dataset;
  const std::string cause = gdal_message();
  if (Dataset dataset = open_decoded(real, kind, formats)) return dataset;
  if (!cause.empty()) fail(Status::file, "cannot read '", path, "': ", cause);
  return nullptr;
}

/// GDAL would open a mask beside a raster with any driver at all.
void require_plain_masks(const fs::path& raster) {
  std::error_code ignored;
  for (const auto& file : fs::directory_iterator(raster.parent_path(), ignored)) {
    if (!equal_ignoring_case(file.path().filename().string(), raster.filename().string() + ".msk")) continue;
    if (open(file.path(), GDAL_OF_RASTER, raster_formats)) continue;
    fail(Status::file, "the mask '", file.path().string(), "' is not a plain raster");
  }
}

}  // namespace

QuietGdal::QuietGdal() {
  CPLPushErrorHandler(CPLQuietErrorHandler);
  CPLHTTPPushFetchCallback(refuse_fetch, nullptr);
  // Otherwise GDAL hides the vertical system of a GeoTIFF of version 1.0.
  if (const char* before = CPLGetThreadLocalConfigOption(report_vertical, nullptr)) report_vertical_ = before;
  CPLSetThreadLocalConfigOption(report_vertical, "YES");
  static std::once_flag registered;
  std::call_once(registered, GDALAllRegister);
}

QuietGdal::~QuietGdal() {
  CPLSetThreadLocalConfigOption(report_vertical, report_vertical_ ? report_vertical_->c_str() : nullptr);
  CPLHTTPPopFetchCallback();
  CPLPopErrorHandler();
}

std::string gdal_message() { return CPLGetLastErrorMsg(); }

Dataset open_vector(const std::string& path) { return open_file(path, GDAL_OF_VECTOR, vector_formats); }

Dataset open_raster(const std::string& path, const std::string& variable) {
  require_plain_masks(real_path(path));
  Dataset dataset = open_file(path, GDAL_OF_RASTER, raster_formats);
  if (!dataset || GDALGetRasterCount(dataset.get()) > 0) return dataset;
  Names variables, addresses;
  CSLConstList parts = GDALGetMetadata(dataset.get(), "SUBDATASETS");
  while (const char* part =
             CSLFetchNameValue(parts, text("SUBDATASET_", addresses.size() + 1, "_NAME").c_str())) {
    const std::string& address = addresses.emplace_back(part);
    variables.push_back(address.substr(address.rfind(':') + 1));
  }
  const std::string* found = find_name(variable, variables);
  if (!found) {
    fail(Status::file, path, " holds ", variables.size(), " rasters",
         variables.empty() ? "" : "; name one with the key 'band': " + joined(variables, ", "));
  }
  return open(addresses[found - variables.data()], GDAL_OF_RASTER, raster_formats);
}

Dataset open_arrays(const std::string& path) {
  const char* const formats[] = {"netCDF", nullptr};
  return open(real_path(path), GDAL_OF_MULTIDIM_RASTER, formats);
}

std::string start_of_text(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return "";
  try {
    return decode_text(read_bytes(path, 4096), path);
  } catch (const Error&) {
    return read_bytes(path, 4096);
  }
}

}  // namespace shoal::cases
