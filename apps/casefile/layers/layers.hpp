// Values at nodes, built up from numbers, rasters, polygons and series.
#pragma once

#include <optional>
#include <vector>

#include "casefile/layers/context.hpp"

namespace shoal::cases {

struct Layer {
  enum class Mode { set, add, min, max };
  Mode mode = Mode::set;
  std::vector<double> values;    ///< NaN where the layer does not apply.
  std::optional<Series> series;  ///< Stands in for the values wherever they are not NaN.
};

using Layers = std::vector<Layer>;

/// Collective. From a value, a file's name, a table of the kind "layer", or a list of these.
Layers read_layers(const Entry& spec, Measure measure, const Points& nodes, Context& context);

/// Lays the layers over `values`, first to last. A series holds each row's value until the next row.
std::vector<double> laid_over(std::vector<double> values, const Layers& layers, double time);

/// The number that `spec` is, if it is one, with or without a unit.
std::optional<double> constant_in(const Entry& spec, Measure measure);

/// From a file's name, or a table with the key `series`.
Series series_in(const Entry& spec, Measure measure, Context& context);

}  // namespace shoal::cases
