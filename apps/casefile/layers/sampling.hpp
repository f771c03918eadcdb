// A raster's values at points. Each depends on its own point alone, and so not on the partition.
#pragma once

#include <functional>
#include <vector>

#include "casefile/layers/raster_units.hpp"

namespace shoal::cases {

/// How a raster's numbers become values.
struct RasterReading {
  std::function<double(double)> to_si;
  bool nearest;  ///< Or else bilinear.
};

/// By the keys `sampling`, `units`, `positive`, `scale` and `offset` in `spec`.
RasterReading reading_of(const Raster& raster, const Entry& spec, Quantity quantity, Context& context);

/// Values at `cells`, which are columns and rows of the raster; NaN where it has no data.
std::vector<double> sample_data(const Raster& raster, const Points& cells, const RasterReading& reading);

/// The lengths of a cell's sides in the middle of the raster, measured in `plane`.
std::array<double, 2> cell_size(const Raster& raster, const Crs& plane);

/// Values in SI at `cells`, which are columns and rows of the raster, by the keys `sampling`, `fill`,
/// `units`, `positive`, `scale` and `offset` in `spec`. A point without data is an error that gives its place
/// from `in_plane`, unless there is a fill; it is NaN if that fill is the word `leave_out`. A
/// `reading` stands in for all of those keys but `fill`.
std::vector<double> sample(const Raster& raster, const Points& cells, const Points& in_plane,
                           const Entry& spec, Quantity quantity, const std::string& leave_out,
                           Context& context, const std::optional<RasterReading>& reading = {});

}  // namespace shoal::cases
