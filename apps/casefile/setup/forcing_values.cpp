#include "casefile/setup/forcing_values.hpp"

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// Every row of every series, within the span that all of them cover.
std::vector<double> common_times(const std::vector<ForcingValue>& values) {
  std::vector<double> times;
  double first = -HUGE_VAL, last = HUGE_VAL;
  for (const ForcingValue& value : values) {
    for (const std::vector<double>& own :
         value.series ? std::vector(1, value.series->times) : value.layers.times()) {
      times.insert(times.end(), own.begin(), own.end());
      first = std::max(first, own.front());
      last = std::min(last, own.back());
    }
  }
  std::erase_if(times, [&](double time) { return time < first || time > last; });
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

Forcing::Span span_of_value(ForcingValue& value, const Context& context) {
  Forcing::Span span{lower_case(value.key), value.measure, value.constant, value.constant, value.constant};
  if (value.series) {
    const auto [low_time, high_time] = value.series->extreme_times(context.period, false);
    span.least = value.series->interpolated(low_time);
    span.greatest = value.series->interpolated(high_time);
    span.greatest_at_start = value.series->interpolated(context.period.start);
  } else if (value.at_nodes) {
    const auto [least, greatest] = context.team.range(value.layers.extremes(*value.at_nodes, context.period));
    span.least = least;
    span.greatest = greatest;
    span.greatest_at_start = context.team.range(value.at(context.period.start, 0))[1];
  }
  return span;
}

void add_tide_table(const Entry& spec, const BoundaryNodes& nodes, Context& context, Names& names,
                    std::vector<ForcingValue>& values) {
  TideTable table;
  context.team.together([&] { table = spec.blame([&] { return read_tide_table(spec, nodes, context); }); });
  for (const auto& [name, amplitudes, phases] : table.constituents) {
    names.push_back(name);
    values.push_back({nullptr, Measure::length, "amplitude"});
    values.push_back({nullptr, Measure::angle});
    if (table.is_by_node) {
      values.end()[-2].at_nodes = amplitudes;
      values.back().at_nodes = phases;
    } else {
      values.end()[-2].constant = amplitudes[0];
      values.back().constant = phases[0];
    }
  }
}

bool is_tide_table(const Entry* item) {
  return item->is(Entry::Kind::text) || item->section("constituent").find("table");
}

}  // namespace

void ForcingValue::read(const Points* nodes, Context& context) {
  if (!spec) return;
  if (const auto number = constant_in(*spec, measure)) {
    constant = *number;
  } else if (!nodes || spec->find("series") ||
             (spec->is(Entry::Kind::text) && !GriddedLayer::files_in(*spec, context))) {
    context.team.together([&] { series = series_in(*spec, measure, context); });
    for (const std::string& note : series->notes) context.note(note);
  } else {
    layers = TimedLayers(*spec, {lower_case(spec->key), measure, nodes}, context);
    at_nodes.emplace(nodes->size());
  }
}

std::vector<double> ForcingValue::at(double time, std::size_t count) {
  return at_nodes ? layers.at(time, *at_nodes)
                  : std::vector(count, series ? series->interpolated(time) : constant);
}

std::vector<ForcingValue> read_tide(Forcing& forcing, const BoundaryNodes& nodes, Context& context) {
  const Entry &spec = *forcing.spec, &given = spec.at("constituents");
  const auto items = given.one_or_many();
  const bool has_names =
      std::ranges::any_of(items, [](const Entry* item) { return is_tide_table(item) || item->find("name"); });
  std::vector<ForcingValue> values{{spec.find("mean"), Measure::length, "mean"}};
  Names names;
  for (const Entry* item : items) {
    if (is_tide_table(item)) {
      add_tide_table(*item, nodes, context, names, values);
      continue;
    }
    values.push_back({&item->at("amplitude"), Measure::length});
    if (!has_names) {
      values.push_back({&item->at("period"), Measure::time});
    } else if (const Entry& which = item->one_of({"name", "period"}); &which == item->find("name")) {
      if (parse_number(which.string())) which.refuse("give a name such as M2, or else the key 'period'");
      names.push_back(which.string());
    } else {
      names.push_back(text(which.positive(Measure::time)));
    }
    values.push_back({item->find("phase"), Measure::angle});
  }
  if (!context.period.origin &&
      !std::ranges::all_of(names, [](const auto& name) { return parse_number(name).has_value(); }))
    given.refuse("constituents with names need the date of the run; give time.start as a date");
  forcing.constituents = joined(names, ",");
  forcing.ramp = {context.period.start, spec.positive_at("ramp", 0, Measure::time)};
  return values;
}

void fill_rows(Forcing& forcing, std::vector<ForcingValue>& values, const std::vector<int64_t>& ids,
               const Points& x_axes, const Context& context) {
  const auto is_by_node = [](const ForcingValue& value) { return value.at_nodes.has_value(); };
  if (context.team.any(x_axes.size() > 0) || std::ranges::any_of(values, is_by_node)) forcing.ids = ids;
  forcing.times = common_times(values);
  const std::size_t count = forcing.ids ? ids.size() : 1;
  for (const double time : forcing.times.empty() ? std::vector{context.period.start} : forcing.times) {
    std::vector<std::vector<double>> columns;
    columns.reserve(values.size());
    for (ForcingValue& value : values) columns.push_back(value.at(time, count));
    if (x_axes.size() > 0) turn_to_plane(x_axes, columns.end()[-2], columns.back());
    for (std::size_t node = 0; node < count; ++node) {
      for (const std::vector<double>& column : columns) forcing.values.push_back(column[node]);
    }
  }
  for (ForcingValue& value : values) {
    if (!value.key.empty()) forcing.spans.push_back(span_of_value(value, context));
  }
}

}  // namespace shoal::cases
