// A variable on a grid with a time axis, in one or more netCDF or GRIB files.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "casefile/weather/grid_geometry.hpp"

namespace shoal::cases {

struct GridBlock {
  int64_t column = 0, row = 0, columns = 0, rows = 0;
};

struct GridRecord {
  /// Equal for an instant, and for an interval of which the file gives the end alone.
  double start, end;
  /// When the forecast began; `end` if the file does not say.
  double issued;
  /// A block's values row by row, with NaN for the missing ones. `file` keeps the latest file open.
  std::function<std::vector<double>(const GridBlock& block, std::shared_ptr<void>& file)> read;
};

struct Gridded {
  std::string label;  ///< "'tp' of era5.nc", for messages.
  std::string units;
  GridGeometry grid;
  std::vector<GridRecord> records;
  bool has_dates = true;      ///< Times are seconds since 1970, not on the model's clock.
  bool is_over_time = false;  ///< Its values are sums or means, not instants.
  /// Whether the component of a vector lies along the grid, not east or north; if the file says.
  std::optional<bool> along_grid;
  Names notes;
};

/// A variable that a file holds.
struct GridOffer {
  Names names;  ///< The one that tells it from all others comes first.
  std::function<Gridded()> open;
};

/// The variables with a time. One of a single time counts only if `even_one_time`.
std::vector<GridOffer> netcdf_offers(const std::string& path, bool even_one_time, bool prefer_axes);
std::vector<GridOffer> grib_offers(const std::string& path);

/// Whether a file is GRIB, or netCDF in which `variable`, or any if that is empty, has several times.
bool has_time_axis(const std::string& path, const std::string& variable);

/// The records of all files. With no name in `variable`, it is the one that the names of the trade give for
/// `field`, or else the only one. `prefer_axes` passes over the longitudes and latitudes of a projected grid.
Gridded open_gridded(const Names& paths, const std::string& variable, const std::string& field,
                     bool prefer_axes);

}  // namespace shoal::cases
