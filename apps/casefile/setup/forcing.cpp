#include "casefile/setup/forcing.hpp"

#include "casefile/layers/layers.hpp"
#include "casefile/layers/region.hpp"
#include "casefile/setup/lattice.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

using Kind = Entry::Kind;

/// The key for each of a kind's values, in the library's order.
struct Parameter {
  std::string_view kind;
  const char* key;
  Measure measure;
  bool may_be_absent = false;
};

constexpr std::array parameters{
    Parameter{"state", "depth", Measure::length},
    Parameter{"state", "discharge_x", Measure::flow_per_width, true},
    Parameter{"state", "discharge_y", Measure::flow_per_width, true},
    Parameter{"wave", "surface", Measure::length},
    Parameter{"wave", "still_level", Measure::length},
    Parameter{"surface", "surface", Measure::length},
    Parameter{"discharge", "discharge", Measure::flow},
    Parameter{"normal_depth", "slope", Measure::ratio},
    Parameter{"tide", "mean", Measure::length},
};

/// One of a condition's values. An absent one is 0.
struct Value {
  const Entry* spec;
  Measure measure;
  double constant = 0;
  std::optional<Series> series = {};
  std::optional<std::vector<double>> at_nodes = {};
};

std::vector<Value> values_of(const Entry& spec, const std::string& kind) {
  std::vector<Value> values;
  for (const Parameter& parameter : parameters) {
    if (parameter.kind != kind) continue;
    values.push_back(
        {parameter.may_be_absent ? spec.find(parameter.key) : &spec.at(parameter.key), parameter.measure});
  }
  if (kind != "tide") return values;
  for (const Entry* constituent : spec.at("constituents").one_or_many()) {
    values.push_back({&constituent->section("constituent").at("amplitude"), Measure::length});
    values.push_back({&constituent->at("period"), Measure::time});
    values.push_back({constituent->find("phase"), Measure::angle});
  }
  return values;
}

void read_value(Value& value, const Points* nodes, Context& context) {
  if (!value.spec) return;
  const Entry& spec = *value.spec;
  if (const auto constant = constant_in(spec, value.measure)) {
    value.constant = *constant;
  } else if (spec.is(Kind::text) || spec.find("series") || !nodes) {
    context.team.together([&] { value.series = series_in(spec, value.measure, context); });
    for (const std::string& note : value.series->notes) context.note(note);
  } else {
    const Layers layers = read_layers(spec, value.measure, *nodes, context);
    for (const Layer& layer : layers) {
      if (layer.series) spec.refuse("on a boundary, a series cannot be one of several layers");
    }
    value.at_nodes = laid_over(std::vector<double>(nodes->size()), layers, 0);
  }
}

/// Every row of every series, within the span that all of them cover.
std::vector<double> common_times(const std::vector<Value>& values) {
  std::vector<double> times;
  double first = -HUGE_VAL, last = HUGE_VAL;
  for (const Value& value : values) {
    if (!value.series) continue;
    times.insert(times.end(), value.series->times.begin(), value.series->times.end());
    first = std::max(first, value.series->times.front());
    last = std::min(last, value.series->times.back());
  }
  std::erase_if(times, [&](double time) { return time < first || time > last; });
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

void fill_rows(Forcing& forcing, const std::vector<Value>& values) {
  forcing.times = common_times(values);
  if (forcing.ids && !forcing.times.empty()) {
    forcing.spec->refuse("values may change in time or from node to node, not both");
  }
  const std::size_t n_rows =
      forcing.ids ? forcing.ids->size() : std::max<std::size_t>(1, forcing.times.size());
  for (std::size_t row = 0; row < n_rows; ++row) {
    for (const Value& value : values) {
      forcing.values.push_back(value.series     ? value.series->interpolated(forcing.times[row])
                               : value.at_nodes ? (*value.at_nodes)[row]
                                                : value.constant);
    }
  }
}

void find_spans(Forcing& forcing, const std::vector<Value>& values, const Context& context) {
  for (const Value& value : values) {
    if (!value.spec) continue;
    Forcing::Span span{lower_case(value.spec->key), value.measure, value.constant, value.constant,
                       value.constant};
    if (value.series) {
      const auto [low_time, high_time] = value.series->extreme_times(context.period, false);
      span.least = value.series->interpolated(low_time);
      span.greatest = value.series->interpolated(high_time);
      span.greatest_at_start = value.series->interpolated(context.period.start);
    } else if (value.at_nodes) {
      const auto [least, greatest] = context.team.range(*value.at_nodes);
      span.least = least;
      span.greatest = span.greatest_at_start = greatest;
    }
    forcing.spans.push_back(span);
  }
}

/// The columns of the level and the discharge, by their headings and units, or else in that order.
std::array<std::size_t, 2> rating_columns(const Table& table) {
  const auto columns_of = [&](Measure measure, std::string_view names) {
    return indices_where(table.width(), [&](std::size_t column) {
      const auto unit = declared_unit(table.unit_of(column, measure));
      const auto is_name = [&](const std::string& heading) {
        return is_listed(lower_case(without_unit(heading)), names);
      };
      return (unit && unit->measure == measure) || std::ranges::any_of(table.headings(column), is_name);
    });
  };
  const auto levels = columns_of(Measure::length, "level stage elevation surface h z wl wse");
  const auto flows = columns_of(Measure::flow, "discharge flow q outflow streamflow");
  if (levels.size() == 1 && flows.size() == 1 && levels != flows) return {levels[0], flows[0]};
  if (table.width() != 2) {
    fail(Status::file, table.path(),
         " must have two columns, the water level and the discharge, or head them so");
  }
  const bool flow_first = flows == std::vector<std::size_t>{0} || levels == std::vector<std::size_t>{1};
  return {flow_first, !flow_first};
}

std::vector<double> read_rating_curve(const Entry& curve, Context& context) {
  std::vector<double> pairs;
  if (!curve.is(Kind::text)) {
    for (const Entry* item : curve.one_or_many()) {
      const auto pair = item->numbers(2, "a file, or pairs as [[level, discharge], ...]");
      pairs.insert(pairs.end(), pair.begin(), pair.end());
    }
    return pairs;
  }
  const std::string path = context.files.input(curve);
  const Table table(read_text(path), path);
  const auto [levels, flows] = rating_columns(table);
  const Conversion level = column_conversion(table, levels, curve, Measure::length, context.notes);
  const Conversion flow = column_conversion(table, flows, curve, Measure::flow, context.notes);
  for (const std::string& note : table.notes()) context.note(note);
  if (table.width() > 2) {
    context.note(text("the rating curve is columns ", levels + 1, " and ", flows + 1, " of ", path,
                      "; the others are skipped"));
  }
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    pairs.insert(pairs.end(), {level(table.number(row, levels)), flow(table.number(row, flows))});
  }
  return pairs;
}

/// The ids of this rank's nodes that meet both of the keys `side` and `inside`.
std::vector<int64_t> chosen_nodes(const Entry& spec, const Domain& domain, Context& context) {
  const Entry *side = spec.find("side"), *inside = spec.find("inside");
  Names choices = side_names;
  choices.emplace_back("all");
  bool anywhere = !side;
  unsigned sides = 0;
  for (const Entry* item : side ? side->one_or_many() : std::vector<const Entry*>()) {
    const std::string name = item->choice(choices, "side");
    anywhere = anywhere || name == "all";
    sides |= 1U << (find_name(name, choices) - choices.data());
  }
  const Region region = inside ? read_region(*inside, context) : Region();
  const auto shapes = inside ? shapes_at(region, domain.nodes) : std::vector<const Shape*>();
  std::vector<int64_t> ids;
  for (std::size_t k = 0; k < domain.ids.size(); ++k) {
    if ((anywhere || (domain.sides[k] & sides)) && (!inside || shapes[k])) ids.push_back(domain.ids[k]);
  }
  return ids;
}

std::string name_edges(const Entry& spec, const Solver& solver, const Domain& domain, Context& context) {
  spec.used = true;
  const Names named = solver.list("boundaries");
  if (!spec.find("side") && !spec.find("inside")) {
    if (const std::string* name = find_name(spec.key, named)) return *name;
    spec.refuse(unknown_name("boundary", spec.key, named), ". A new one needs the key 'side' or 'inside'");
  }
  if (find_name(spec.key, named)) spec.refuse("a boundary has this name already; choose another");
  std::vector<int64_t> ids;
  context.team.together([&] { ids = chosen_nodes(spec, domain, context); });
  spec.blame(
      [&] { check(shoal_name_boundary(solver.handle(), spec.key.c_str(), std::ssize(ids), ids.data())); });
  return spec.key;
}

}  // namespace

void Forcing::apply(const Solver& solver) const {
  shoal_model* model = solver.handle();
  const char* const id = name.c_str();
  const int64_t n_times = std::ssize(times), n_values = std::ssize(values);
  spec->blame([&] {
    if (is_source()) {
      check(n_times > 0
                ? shoal_set_source_series(model, id, x, y, radius, n_times, times.data(), values.data())
                : shoal_set_source(model, id, x, y, radius, values[0]));
    } else if (ids) {
      check(shoal_set_boundary_nodes(model, id, kind.c_str(), std::ssize(*ids), ids->data(), n_values,
                                     values.data()));
    } else if (n_times > 0) {
      check(
          shoal_set_boundary_series(model, id, kind.c_str(), n_times, times.data(), n_values, values.data()));
    } else {
      check(shoal_set_boundary(model, id, kind.c_str(), static_cast<int>(n_values), values.data()));
    }
  });
}

Forcing read_boundary(const Entry& spec, const Solver& solver, const Domain& domain, Context& context) {
  Forcing forcing;
  forcing.spec = &spec.section("boundary");
  forcing.kind = spec.at("kind").choice(solver.list("boundary_kinds"), "kind");
  forcing.name = name_edges(spec, solver, domain, context);
  if (forcing.kind == "rating_curve") {
    const Entry& curve = spec.at("curve");
    context.team.together(
        [&] { forcing.values = curve.blame([&] { return read_rating_curve(curve, context); }); });
    std::vector<Forcing::Span>& spans = forcing.spans;
    const std::vector<double>& pairs = forcing.values;
    if (pairs.empty()) return forcing;
    spans.push_back({"level", Measure::length, pairs[0], pairs.end()[-2], pairs.end()[-2]});
    spans.push_back({"discharge", Measure::flow, pairs[1], pairs.back(), pairs.back()});
    return forcing;
  }
  const auto all_ids = solver.boundary_node_ids(forcing.name);
  const auto own = indices_where(domain.ids.size(),
                                 [&](auto k) { return std::ranges::binary_search(all_ids, domain.ids[k]); });
  const Points nodes = domain.nodes.subset(own);
  auto values = values_of(spec, forcing.kind);
  for (Value& value : values) read_value(value, &nodes, context);
  if (std::ranges::any_of(values, [](const Value& value) { return value.at_nodes.has_value(); })) {
    auto& ids = forcing.ids.emplace();
    for (const std::size_t k : own) ids.push_back(domain.ids[k]);
  }
  fill_rows(forcing, values);
  find_spans(forcing, values, context);
  return forcing;
}

Forcing read_source(const Entry& spec, Context& context) {
  Forcing forcing;
  forcing.spec = &spec.section("source");
  forcing.name = spec.key;
  spec.used = true;
  context.team.together([&] {
    const Region points = read_geometry(spec.at("point"), spec, {Geometry::point, "", ""}, context);
    if (points.size() != 1) spec.at("point").refuse("a source has one point, not ", points.size());
    forcing.x = points[0].parts[0].x[0];
    forcing.y = points[0].parts[0].y[0];
  });
  forcing.radius = spec.number_at("radius", 0, Measure::length);
  std::vector<Value> values{{&spec.at("discharge"), Measure::flow}};
  read_value(values[0], nullptr, context);
  fill_rows(forcing, values);
  find_spans(forcing, values, context);
  return forcing;
}

}  // namespace shoal::cases
