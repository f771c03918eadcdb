#include "casefile/layers/layers.hpp"

#include <map>

#include "casefile/layers/region.hpp"
#include "casefile/layers/sampling.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

using Kind = Entry::Kind;

std::vector<double> from_raster(const Entry& file, const Entry& spec, Quantity quantity, const Points& nodes,
                                Context& context) {
  Raster raster = read_raster(context.files.input(file), spec);
  raster.crs = context.crs_of(spec, raster.crs, raster.extent(), file.written);
  return sample(raster, raster.cells_at(nodes, context.plane), nodes, spec, quantity, "keep", context);
}

std::vector<double> from_plane(double value, const Entry& spec, const Points& nodes) {
  const Entry* slope = spec.find("slope");
  const auto rise = slope ? slope->numbers(2, "[along x, along y]") : std::vector{0.0, 0.0};
  std::vector<double> values(nodes.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = value + rise[0] * nodes.x[k] + rise[1] * nodes.y[k];
  return values;
}

/// The nodes that the keys `inside` and `outside` leave, and the attribute of the shape at each.
struct Selection {
  std::vector<std::size_t> nodes;
  std::vector<double> attributes;
};

void convert_attributes(Region& region, const Entry& spec, Measure measure, Context& context) {
  const std::string what = "the attribute " + excerpt(spec.at("attribute").written);
  std::map<std::string, Conversion> by_unit;
  for (Shape& shape : region) {
    shape.value = by_unit.try_emplace(shape.unit, spec, measure, shape.unit, what, context.notes)
                      .first->second(shape.value);
  }
}

Selection select(const Entry& spec, Measure measure, const Points& nodes, Context& context) {
  const Entry* attribute = spec.find("attribute");
  const Entry* inside = attribute ? &spec.at("inside") : spec.find("inside");
  const Entry* outside = spec.find("outside");
  Region within =
      inside ? read_region(*inside, context, attribute ? attribute->string() : "", measure) : Region();
  if (attribute) convert_attributes(within, spec, measure, context);
  const Region without = outside ? read_region(*outside, context) : Region();
  const auto in = inside ? shapes_at(within, nodes) : std::vector<const Shape*>();
  const auto out = outside ? shapes_at(without, nodes) : std::vector<const Shape*>();
  Selection selection;
  selection.nodes =
      indices_where(nodes.size(), [&](auto k) { return (!inside || in[k]) && !(outside && out[k]); });
  if (attribute) {
    for (const std::size_t k : selection.nodes) selection.attributes.push_back(in[k]->value);
  }
  return selection;
}

Layer read_layer(const Entry& spec, Quantity quantity, const Points& nodes, Context& context, bool& applies) {
  const Measure measure = quantity.measure;
  const bool is_table = spec.is(Kind::table);
  const Entry& source =
      is_table ? spec.section("layer").one_of({"value", "raster", "series", "attribute"}) : spec;
  const auto is = [&](const char* key) { return &source == spec.find(key); };
  const Names modes{"set", "add", "min", "max"};
  Layer layer;
  layer.mode = static_cast<Layer::Mode>(find_name(spec.choice_at("mode", modes), modes) - modes.data());
  Selection selection = select(spec, measure, nodes, context);
  const Points places = nodes.subset(selection.nodes);
  std::vector<double> values;
  if (is("attribute")) {
    values = std::move(selection.attributes);
  } else if (is("value") || (!is_table && constant_in(spec, measure))) {
    values = from_plane(source.number(measure), spec, places);
  } else if (is("series") || (!is_table && lower_case(spec.written).ends_with(".csv"))) {
    layer.series = series_in(spec, measure, context);
    values.assign(places.size(), 0);
  } else {
    values = from_raster(source, spec, quantity, places, context);
  }
  layer.values.assign(nodes.size(), NAN);
  for (std::size_t k = 0; k < values.size(); ++k) layer.values[selection.nodes[k]] = values[k];
  applies = std::ranges::any_of(values, [](double value) { return !std::isnan(value); });
  return layer;
}

}  // namespace

std::optional<double> constant_in(const Entry& spec, Measure measure) {
  if (spec.is(Kind::text)) return spec.blame([&] { return parse_quantity(spec.written, measure); });
  return spec.is(Kind::table) || spec.is(Kind::list) ? std::optional<double>() : spec.number(measure);
}

Series series_in(const Entry& spec, Measure measure, Context& context) {
  const std::string path =
      context.files.input(spec.is(Kind::table) ? spec.section("layer").at("series") : spec);
  return spec.blame([&] { return read_series(Table(read_text(path), path), spec, measure, context.period); });
}

Layers read_layers(const Entry& spec, Measure measure, const Points& nodes, Context& context) {
  const Quantity quantity{measure, find_name(spec.key, {"bed", "surface", "still_level", "mean"}) != nullptr};
  Layers layers;
  for (const Entry* item : spec.one_or_many()) {
    bool applies = false;
    context.team.together([&] {
      item->blame([&] { layers.push_back(read_layer(*item, quantity, nodes, context, applies)); });
    });
    if (!context.team.any(applies)) {
      item->refuse("this reaches no node; check its coordinates, and that it is not finer than the mesh");
    }
  }
  return layers;
}

std::vector<double> laid_over(std::vector<double> values, const Layers& layers, double time) {
  for (const Layer& layer : layers) {
    const double now = layer.series ? layer.series->held(time) : 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isnan(layer.values[k])) continue;
      const double given = layer.series ? now : layer.values[k];
      values[k] = layer.mode == Layer::Mode::add   ? values[k] + given
                  : layer.mode == Layer::Mode::min ? std::min(values[k], given)
                  : layer.mode == Layer::Mode::max ? std::max(values[k], given)
                                                   : given;
    }
  }
  return values;
}

}  // namespace shoal::cases
