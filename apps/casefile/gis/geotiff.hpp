// Writes a GeoTIFF of one band, tile by tile.
#pragma once

#include <array>
#include <span>
#include <string>

#include "casefile/gis/crs.hpp"
#include "casefile/gis/gdal.hpp"

namespace shoal::cases {

class GeoTiff {
 public:
  static constexpr int tile_size = 256;

  /// `placement` is as in a Raster.
  GeoTiff(std::string path, int width, int height, std::array<double, 6> placement, Crs crs,
          const char* description, const char* units);

  /// `values` run row by row from that pixel. Their NaNs are changed to NODATA.
  void write(int column, int row, int width, std::span<float> values);
  /// A system that the format cannot hold goes beside the file, under its name with ".aux.xml".
  void close();

 private:
  std::string path_;
  Crs crs_;
  std::array<double, 6> placement_;
  Dataset dataset_;
};

}  // namespace shoal::cases
