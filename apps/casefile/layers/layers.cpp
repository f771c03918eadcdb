#include "casefile/layers/layers.hpp"

#include <map>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

using Kind = Entry::Kind;

std::vector<double> from_plane(double value, const Entry& spec, const Points& nodes) {
  const Entry* slope = spec.find("slope");
  const auto rise = slope ? slope->numbers(2, "[along x, along y]") : std::vector{0.0, 0.0};
  std::vector<double> values(nodes.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = value + rise[0] * nodes.x[k] + rise[1] * nodes.y[k];
  return values;
}

void convert_attributes(Region& region, const Entry& spec, Measure measure, Context& context) {
  const std::string what = "the attribute " + excerpt(spec.at("attribute").written);
  std::map<std::string, Conversion> by_unit;
  for (Shape& shape : region) {
    shape.value = by_unit.try_emplace(shape.unit, spec, measure, shape.unit, what, context.notes)
                      .first->second(shape.value);
  }
}

}  // namespace

LayerInput::LayerInput(const Entry& spec, const std::string& field, Measure measure, Context& context,
                       bool follows_grid)
    : spec_(&spec),
      quantity_{measure, find_name(field, {"bed", "surface", "still_level", "mean", "crest"}) != nullptr} {
  const bool is_table = spec.is(Kind::table);
  const Entry& source =
      is_table ? spec.section("layer").one_of({"value", "raster", "series", "attribute", "grid"}) : spec;
  const auto is = [&](const char* key) { return &source == spec.find(key); };
  const Names modes{"set", "add", "min", "max"};
  mode_ = static_cast<Layer::Mode>(find_name(spec.choice_at("mode", modes), modes) - modes.data());
  if (!follows_grid && (is("raster") || is("attribute")) && spec.find("classes"))
    classes_.emplace(spec, field, measure, context);
  if (is("attribute")) {
    inside_ = read_region(spec.at("inside"), context,
                          {Geometry::polygon, "", source.string(), measure, classes_.has_value()});
    if (!classes_) convert_attributes(*inside_, spec, measure, context);
  } else if (const Entry* inside = spec.find("inside")) {
    inside_ = read_region(*inside, context);
  }
  if (const Entry* outside = spec.find("outside")) outside_ = read_region(*outside, context);
  if (follows_grid) {
    value_ = 0;
    if (const Entry* slope = spec.find("slope")) slope->refuse("only a value has a slope");
  } else if (is("value") || (!is_table && constant_in(spec, measure))) {
    value_ = source.number(measure);
  } else if (is("series") || (!is_table && lower_case(spec.written).ends_with(".csv"))) {
    series_ = series_in(spec, measure, context);
  } else if (is("grid")) {
    source.refuse("this cannot vary in time; give the key 'raster'");
  } else if (!is("attribute")) {
    Raster& raster = raster_.emplace(read_raster(context.files.input(source), spec));
    raster.crs = context.crs_of(spec, raster.crs, raster.extent(), source.written);
  }
}

double LayerInput::value_of_class(std::string_view written, bool must_have_one) const {
  if (!classes_) return NAN;
  return must_have_one ? classes_->at(written) : classes_->find(written).value_or(NAN);
}

std::vector<double> LayerInput::from_raster(const Raster& raster, const Points& points, bool are_nodes,
                                            Context& context) const {
  std::map<double, double> known;
  const auto of_class = [&](double number) {
    const auto [entry, is_new] = known.try_emplace(number);
    if (is_new) entry->second = value_of_class(text(number), are_nodes);
    return entry->second;
  };
  const RasterReading reading =
      classes_ ? RasterReading{of_class, true} : reading_of(raster, *spec_, quantity_, context);
  const Points cells = raster.cells_at(points, context.plane);
  return are_nodes ? sample(raster, cells, points, *spec_, quantity_, "keep", context, reading)
                   : sample_data(raster, cells, reading);
}

Layer LayerInput::at(const Points& points, bool are_nodes, Context& context) const {
  const auto in = inside_ ? shapes_at(*inside_, points) : std::vector<const Shape*>();
  const auto out = outside_ ? shapes_at(*outside_, points) : std::vector<const Shape*>();
  const auto chosen =
      indices_where(points.size(), [&](auto k) { return (!inside_ || in[k]) && !(outside_ && out[k]); });
  std::vector<double> values(chosen.size());
  if (value_) {
    values = from_plane(*value_, *spec_, points.subset(chosen));
  } else if (raster_) {
    values = from_raster(*raster_, points.subset(chosen), are_nodes, context);
  } else if (!series_) {
    std::ranges::transform(chosen, values.begin(), [&](std::size_t k) {
      return classes_ ? value_of_class(in[k]->label, are_nodes) : in[k]->value;
    });
  }
  Layer layer{mode_, std::vector<double>(points.size(), NAN), series_};
  for (std::size_t k = 0; k < values.size(); ++k) layer.values[chosen[k]] = values[k];
  return layer;
}

std::optional<double> constant_in(const Entry& spec, Measure measure) {
  if (spec.is(Kind::text)) return spec.blame([&] { return parse_quantity(spec.written, measure); });
  return spec.is(Kind::table) || spec.is(Kind::list) ? std::optional<double>() : spec.number(measure);
}

Series series_in(const Entry& spec, Measure measure, Context& context) {
  const std::string path =
      context.files.input(spec.is(Kind::table) ? spec.section("layer").at("series") : spec);
  return spec.blame([&] { return read_series(Table(read_text(path), path), spec, measure, context.period); });
}

Layer read_layer(const Entry& spec, const std::string& field, Measure measure, const Points& nodes,
                 Context& context, bool follows_grid) {
  Layer layer;
  context.team.together([&] {
    layer = spec.blame(
        [&] { return LayerInput(spec, field, measure, context, follows_grid).at_nodes(nodes, context); });
  });
  if (!context.team.any(std::ranges::any_of(layer.values, [](double value) { return !std::isnan(value); })))
    spec.refuse("this reaches no node; check its coordinates, and that it is not finer than the mesh");
  return layer;
}

Layers read_layers(const Entry& spec, Measure measure, const Points& nodes, Context& context) {
  Layers layers;
  for (const Entry* item : spec.one_or_many())
    layers.push_back(read_layer(*item, spec.key, measure, nodes, context));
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
