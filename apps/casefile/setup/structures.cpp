#include "casefile/setup/structures.hpp"

#include "casefile/layers/layers.hpp"
#include "casefile/layers/lines.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// Of C in q = C H^1.5.
constexpr Measure weir_coefficient{3, -1};

std::vector<double> crests_of_attribute(const Entry& crest, const Shape& line, Context& context) {
  const Conversion to_si(crest, Measure::length, line.unit, "the crest's attribute", context.notes);
  std::vector<double> crests = line.corner_values.empty() ? std::vector{line.value} : line.corner_values;
  if (std::isnan(crests[0])) crest.refuse("the line '", line.name, "' has no such value, or no heights");
  for (double& level : crests) level = to_si(level);
  return at_all_points(line, crests);
}

/// A raster's crest may change from one of its cells to the next.
void take_crests_from_layers(Structure& weir, const Entry& crest, Context& context) {
  constexpr double most_points = 1e4, finest_spacing = 0.5;
  weir.line = subdivided(weir.line, std::max(length_of(weir.line) / most_points, finest_spacing));
  const Layers layers = read_layers(crest, Measure::length, weir.line, context);
  if (std::ranges::any_of(layers, [](const Layer& layer) { return layer.series.has_value(); }))
    crest.refuse("a series cannot be one of several layers here; lay a second weir over the part that moves");
  weir.crests = laid_over(std::vector<double>(weir.line.size(), NAN), layers, 0);
  for (std::size_t k = 0; k < weir.line.size(); ++k) {
    if (std::isnan(weir.crests[k]))
      crest.refuse("this gives no crest at ", context.place_text(weir.line.x[k], weir.line.y[k]));
  }
}

void read_weir(Structure& weir, const Shape& line, Context& context) {
  const Entry& crest = weir.spec->at("crest");
  weir.coefficient = weir.spec->positive_at("coefficient", 0, weir_coefficient);
  const auto items = crest.one_or_many();
  if (std::ranges::all_of(
          items, [](const Entry* item) { return constant_in(*item, Measure::length).has_value(); })) {
    if (items.size() != 1 && items.size() != line.given_corners)
      crest.refuse("give one level, or one for each of the line's ", line.given_corners, " points, not ",
                   items.size());
    for (const Entry* item : items) weir.crests.push_back(item->number(Measure::length));
    weir.crests = at_all_points(line, weir.crests);
  } else if (crest.find("series") || lower_case(crest.written).ends_with(".csv")) {
    Series series;
    context.team.together([&] { series = series_in(crest, Measure::length, context); });
    for (const std::string& note : series.notes) context.note(note);
    weir.times = std::move(series.times);
    weir.crests = std::move(series.values);
  } else if (crest.find("attribute")) {
    weir.crests = crests_of_attribute(crest.section("layer"), line, context);
  } else {
    take_crests_from_layers(weir, crest, context);
  }
}

struct SettingKey {
  std::string_view kind;
  const char* key;
  Measure measure;
};

std::string read_settings(const Entry& spec, std::string_view kind, const Solver& solver) {
  static constexpr std::array keys{SettingKey{"culvert", "diameter", Measure::length},
                                   SettingKey{"culvert", "width", Measure::length},
                                   SettingKey{"culvert", "height", Measure::length},
                                   SettingKey{"culvert", "length", Measure::length},
                                   SettingKey{"culvert", "inlet_invert", Measure::length},
                                   SettingKey{"culvert", "outlet_invert", Measure::length},
                                   SettingKey{"culvert", "manning", Measure{-2, 1}},
                                   SettingKey{"culvert", "entrance_loss", Measure::ratio},
                                   SettingKey{"culvert", "barrels", Measure::other},
                                   SettingKey{"pump", "discharge", Measure::flow},
                                   SettingKey{"pump", "start_level", Measure::length},
                                   SettingKey{"pump", "stop_level", Measure::length}};
  Names settings;
  for (const SettingKey& setting : keys) {
    const Entry* given = setting.kind == kind ? spec.find(setting.key) : nullptr;
    if (given) settings.push_back(text(setting.key, "=", given->number(setting.measure)));
  }
  if (kind == "culvert") {
    if (const Entry* inlet = spec.find("inlet"))
      settings.push_back("inlet=" + inlet->choice(solver.list("culvert_inlets"), "inlet"));
    if (const Entry* flap = spec.find("flap"); flap && flap->flag()) settings.emplace_back("flap=true");
  }
  return joined(settings, " ");
}

}  // namespace

std::string Structure::description() const {
  const std::string start = text(kind, " ", name, ": ");
  const std::string length = rounded_text(length_of(line), 4) + " m long";
  if (kind == "section") return start + length;
  if (kind != "weir") return start + replace_all(replace_all(settings, " ", ", "), "=", " ");
  const auto [lowest, highest] = std::ranges::minmax(crests);
  return text(start, line.size() > 1 ? length + ", " : "", "crest ", rounded_text(lowest, 6),
              lowest < highest ? " to " + rounded_text(highest, 6) : "",
              times.empty() ? " m" : " m over time");
}

void Structure::apply(const Solver& solver) const {
  shoal_model* model = solver.handle();
  const char* const id = name.c_str();
  const int64_t n = std::ssize(line.x);
  const double *x = line.x.data(), *y = line.y.data();
  spec->blame([&] {
    if (kind == "section") {
      check(shoal_set_section(model, id, n, x, y));
    } else if (kind != "weir") {
      check((kind == "pump" ? shoal_set_pump : shoal_set_culvert)(model, id, n, x, y, settings.c_str()));
    } else if (times.empty()) {
      check(shoal_set_weir(model, id, n, x, y, std::ssize(crests), crests.data(), coefficient));
    } else {
      check(shoal_set_weir_series(model, id, n, x, y, std::ssize(times), times.data(), std::ssize(crests),
                                  crests.data(), coefficient));
    }
  });
}

std::vector<Structure> set_up_structures(const Entry& root, const Solver& solver, Context& context) {
  std::vector<Structure> all;
  const auto add = [&](const Entry& spec, const std::string& kind) {
    const Entry* crest = kind == "weir" ? spec.find("crest") : nullptr;
    const Entry* attribute = crest ? crest->find("attribute") : nullptr;
    for (const Shape& line : read_lines(spec, context, attribute ? attribute->string() : "")) {
      Structure& structure = all.emplace_back(Structure{&spec, line.name, kind, line.parts[0]});
      if (kind == "weir") read_weir(structure, line, context);
      structure.settings = read_settings(spec, kind, solver);
      structure.apply(solver);
    }
  };
  if (const Entry* structures = root.find("structures")) {
    for (const Entry& item : structures->named_items())
      add(item, item.section("structure").at("kind").choice({"weir", "culvert", "pump"}, "kind"));
  }
  if (const Entry* sections = root.find("sections")) {
    for (const Entry& item : sections->named_items()) add(item.section("section"), "section");
  }
  return all;
}

void resume_structures(const std::vector<Structure>& of_case, const Names& before, const Solver& solver) {
  for (const std::string_view list : {"structures", "sections"}) {
    for (const std::string& name : solver.list(std::string(list).c_str())) {
      const auto is_it = [&](const Structure& one) { return one.list() == list && one.name == name; };
      if (std::ranges::any_of(of_case, is_it) ||
          (list == "structures" && std::ranges::count(before, name) > 0))
        continue;
      fail(Status::argument, "the run to resume has '", name, "' among its ", list,
           ", which the case file lacks; put it back, or start anew");
    }
  }
  for (const Structure& structure : of_case) {
    if (std::ranges::count(solver.list(structure.list()), structure.name) == 0)
      structure.spec->refuse("the run to resume lacks this, and its flows cannot gain columns; start anew");
    structure.apply(solver);
  }
}

}  // namespace shoal::cases
