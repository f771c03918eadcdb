#include "casefile/setup/forcing.hpp"

#include "casefile/layers/layers.hpp"
#include "casefile/layers/lines.hpp"
#include "casefile/setup/forcing_values.hpp"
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
    Parameter{"normal_discharge", "inflow", Measure::flow_per_width},
    Parameter{"flather", "surface", Measure::length},
    Parameter{"flather", "inflow", Measure::flow_per_width, true},
};

std::vector<ForcingValue> values_of(const Entry& spec, const std::string& kind) {
  std::vector<ForcingValue> values;
  for (const Parameter& parameter : parameters) {
    if (parameter.kind != kind) continue;
    values.push_back(
        {parameter.may_be_absent ? spec.find(parameter.key) : &spec.at(parameter.key), parameter.measure});
  }
  return values;
}

/// `true` stands for the standard atmosphere.
std::optional<double> read_barometer(const Entry& spec, const Solver& solver, const Context& context) {
  const Entry* given = spec.find("inverted_barometer");
  if (!given || (given->is(Kind::flag) && !given->flag())) return {};
  const double reference = given->is(Kind::flag) ? 101325 : given->number(Measure::pressure);
  const auto [least, greatest] = context.team.range(solver.field("air_pressure"));
  constexpr double deepest_low = 15000;
  if (least == 0 && greatest == 0) given->refuse("this needs the field air_pressure, or a cyclone");
  if (least > reference + deepest_low || greatest < reference - deepest_low) {
    given->refuse("air_pressure starts at ", rounded_text(greatest, 6), " Pa, far from the ", reference,
                  R"( Pa at which the sea has its given level; give that pressure here, such as "1013 hPa")");
  }
  return reference;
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
    if (line.size() > 0) {
      check(shoal_set_line_source(model, id, std::ssize(line.x), line.x.data(), line.y.data(), n_times,
                                  times.data(), n_values, values.data()));
      return;
    }
    if (is_source()) {
      check(n_times > 0
                ? shoal_set_source_series(model, id, x, y, radius, n_times, times.data(), values.data())
                : shoal_set_source(model, id, x, y, radius, values[0]));
      return;
    }
    const std::span<const int64_t> nodes = ids ? *ids : std::span<const int64_t>();
    if (!constituents.empty()) {
      check(shoal_set_tide(model, id, constituents.c_str(), n_times, times.data(), std::ssize(nodes),
                           nodes.data(), n_values, values.data()));
    } else if (ids && n_times > 0) {
      check(shoal_set_boundary_node_series(model, id, kind.c_str(), n_times, times.data(), std::ssize(nodes),
                                           nodes.data(), n_values, values.data()));
    } else if (ids) {
      check(shoal_set_boundary_nodes(model, id, kind.c_str(), std::ssize(nodes), nodes.data(), n_values,
                                     values.data()));
    } else if (n_times > 0) {
      check(
          shoal_set_boundary_series(model, id, kind.c_str(), n_times, times.data(), n_values, values.data()));
    } else {
      check(shoal_set_boundary(model, id, kind.c_str(), static_cast<int>(n_values), values.data()));
    }
    check(shoal_set_tide_ramp(model, id, ramp[0], ramp[1]));
    check(shoal_set_inverted_barometer(model, id, reference_pressure.has_value(),
                                       reference_pressure.value_or(0)));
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
  BoundaryNodes nodes{solver.boundary_node_ids(forcing.name), {}, {}};
  const auto own = indices_where(
      domain.ids.size(), [&](auto k) { return std::ranges::binary_search(nodes.all_ids, domain.ids[k]); });
  nodes.places = domain.nodes.subset(own);
  for (const std::size_t k : own) nodes.ids.push_back(domain.ids[k]);
  auto values = forcing.kind == "tide" ? read_tide(forcing, nodes, context) : values_of(spec, forcing.kind);
  for (ForcingValue& value : values) value.read(&nodes.places, context);
  if (is_listed(forcing.kind, "state wave surface tide flather"))
    forcing.reference_pressure = read_barometer(spec, solver, context);
  Points x_axes;
  if (forcing.kind == "state" && solver.mesh_size().nodes_per_cell > 2) {
    context.team.together([&] {
      x_axes = spec.blame([&] {
        return x_axes_of(values[1].layers, values[2].layers, context.vectors_point_east, nodes.places,
                         context);
      });
    });
  }
  fill_rows(forcing, values, nodes.ids, x_axes, context);
  return forcing;
}

Forcing read_source(const Entry& spec, Context& context) {
  Forcing forcing;
  forcing.spec = &spec.section("source");
  forcing.name = spec.key;
  const Entry& place = spec.one_of({"point", "line"});
  const Region shapes = read_lines(spec, context);
  if (shapes.size() != 1) place.refuse("a source has one ", lower_case(place.key), ", not ", shapes.size());
  const Points& points = shapes[0].parts[0];
  forcing.x = points.x[0];
  forcing.y = points.y[0];
  if (points.size() > 1) forcing.line = points;
  if (points.size() == 1) forcing.radius = spec.number_at("radius", 0, Measure::length);
  std::vector<ForcingValue> values{{&spec.at("discharge"), Measure::flow}};
  values[0].read(nullptr, context);
  fill_rows(forcing, values, {}, {}, context);
  return forcing;
}

}  // namespace shoal::cases
