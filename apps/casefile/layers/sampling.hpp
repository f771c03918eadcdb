// A raster's values at points. Each depends on its own point alone, and so not on the partition.
#pragma once

#include <vector>

#include "casefile/layers/raster_units.hpp"

namespace shoal::cases {

/// Values in SI at `cells`, which are columns and rows of the raster, by the keys `sampling`, `fill`,
/// `units`, `positive`, `scale` and `offset` in `spec`. A point without data is an error that gives its place
/// from `in_plane`, unless there is a fill; it is NaN if that fill is the word `leave_out`.
std::vector<double> sample(const Raster& raster, const Points& cells, const Points& in_plane,
                           const Entry& spec, Quantity quantity, const std::string& leave_out,
                           Context& context);

}  // namespace shoal::cases
