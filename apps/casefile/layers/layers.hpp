// Values at nodes, built up from numbers, rasters, polygons and series.
#pragma once

#include <optional>
#include <vector>

#include "casefile/layers/class_table.hpp"
#include "casefile/layers/region.hpp"
#include "casefile/layers/sampling.hpp"

namespace shoal::cases {

struct Layer {
  enum class Mode { set, add, min, max };
  Mode mode = Mode::set;
  std::vector<double> values;    ///< NaN where the layer does not apply.
  std::optional<Series> series;  ///< Stands in for the values wherever they are not NaN.
};

using Layers = std::vector<Layer>;

/// A layer with its files open. Members are local.
class LayerInput {
 public:
  /// From a value, a file's name or a table of the kind "layer". `field` is the key that it stands under. A
  /// layer that follows a weather grid is 0 wherever it applies.
  LayerInput(const Entry& spec, const std::string& field, Measure measure, Context& context,
             bool follows_grid = false);

  const std::optional<Raster>& raster() const { return raster_; }
  Layer at_nodes(const Points& nodes, Context& context) const { return at(nodes, true, context); }
  /// Where a node would be refused, as on a raster's hole, the layer does not apply.
  Layer between_nodes(const Points& points, Context& context) const { return at(points, false, context); }

 private:
  Layer at(const Points& points, bool are_nodes, Context& context) const;
  std::vector<double> from_raster(const Raster& raster, const Points& points, bool are_nodes,
                                  Context& context) const;
  double value_of_class(std::string_view written, bool must_have_one) const;

  const Entry* spec_;
  Quantity quantity_;
  Layer::Mode mode_;
  std::optional<Region> inside_, outside_;
  std::optional<ClassTable> classes_;
  /// With none of these, the values are those of the shapes inside.
  std::optional<double> value_;
  std::optional<Series> series_;
  std::optional<Raster> raster_;
};

/// Collective. Fails for a layer that reaches no node.
Layer read_layer(const Entry& spec, const std::string& field, Measure measure, const Points& nodes,
                 Context& context, bool follows_grid = false);

/// Collective. From a value, a file's name, a table of the kind "layer", or a list of these.
Layers read_layers(const Entry& spec, Measure measure, const Points& nodes, Context& context);

/// Lays the layers over `values`, first to last. A series holds each row's value until the next row.
std::vector<double> laid_over(std::vector<double> values, const Layers& layers, double time);

/// The number that `spec` is, if it is one, with or without a unit.
std::optional<double> constant_in(const Entry& spec, Measure measure);

/// From a file's name, or a table with the key `series`.
Series series_in(const Entry& spec, Measure measure, Context& context);

}  // namespace shoal::cases
