// GDAL, kept quiet and to local files.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace shoal::cases {

/// While one lives, GDAL prints nothing and fetches nothing on this thread.
class QuietGdal {
 public:
  QuietGdal();
  QuietGdal(const QuietGdal&) = delete;
  QuietGdal& operator=(const QuietGdal&) = delete;
  ~QuietGdal();

 private:
  std::optional<std::string> report_vertical_;  ///< The host's setting.
};

/// GDAL's latest message on this thread.
std::string gdal_message();

using Dataset = std::shared_ptr<void>;

/// Opens a local file of a format that holds its own data, never one that points elsewhere, as VRT and WMS
/// do. Empty if the file is of none of these formats.
Dataset open_vector(const std::string& path);
/// `variable` picks one from a netCDF file that has several.
Dataset open_raster(const std::string& path, const std::string& variable);
/// A netCDF file as arrays of any shape.
Dataset open_arrays(const std::string& path);

/// The first letters of a file, decoded as if it were text.
std::string start_of_text(const std::string& path);

}  // namespace shoal::cases
