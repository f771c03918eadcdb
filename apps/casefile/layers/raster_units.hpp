// What a raster's numbers mean: their unit and, for heights, their direction.
#pragma once

#include "casefile/gis/raster.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

struct Quantity {
  Measure measure;
  bool is_level = false;  ///< A height above a datum, such as a bed or a water surface, and so positive up.
};

/// To SI. The keys in `spec` come first, then the raster's own attributes, then its vertical system.
Conversion conversion_of(const Raster& raster, const Entry& spec, Quantity quantity, Context& context);

}  // namespace shoal::cases
