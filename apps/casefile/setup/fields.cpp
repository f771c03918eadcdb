#include "casefile/setup/fields.hpp"

#include <map>
#include <numeric>
#include <utility>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// The fields that make the state, in the order in which they must be set. Neighbours say the same thing.
const Names water_fields{"depth", "surface", "discharge_x", "velocity_x", "discharge_y", "velocity_y"};

std::ptrdiff_t turn_of(const std::string& name) {
  return name == "bed" ? -1 : std::ranges::find(water_fields, name) - water_fields.begin();
}

Names settable_fields(const Solver& solver) {
  Names names = solver.list("fields");
  std::erase_if(names,
                [&](const auto& name) { return solver.attribute("fields", name, "settable") != "true"; });
  return names;
}

std::vector<std::pair<std::string, const Entry*>> in_turn(const Entry& spec, const Solver& solver) {
  const Names vectors{"wind", "wind_stress"};
  Names valid = settable_fields(solver);
  valid.insert(valid.end(), vectors.begin(), vectors.end());
  std::map<std::string, const Entry*> given;
  for (const Entry& item : spec.named_items()) {
    const std::string key = item.key_among(valid, "field");
    for (const std::string& name : find_name(key, vectors) ? Names{key + "_x", key + "_y"} : Names{key}) {
      if (!given.emplace(name, &item).second) item.refuse("this field stands twice");
    }
  }
  for (std::size_t k = 0; k < water_fields.size(); k += 2) {
    if (!given.contains(water_fields[k]) || !given.contains(water_fields[k + 1])) continue;
    given[water_fields[k + 1]]->refuse("give either this or '", water_fields[k], "', not both");
  }
  std::vector<std::pair<std::string, const Entry*>> ordered(given.begin(), given.end());
  std::ranges::stable_sort(ordered, {}, [](const auto& field) { return turn_of(field.first); });
  return ordered;
}

const Entry* spec_among(const std::vector<std::pair<std::string, const Entry*>>& given,
                        const std::string& name) {
  const auto found = std::ranges::find(given, name, &std::pair<std::string, const Entry*>::first);
  return found == given.end() ? nullptr : found->second;
}

}  // namespace

void Fields::set_up(const Entry& root, const Solver& solver, const Domain& domain, Context& context) {
  positions_ = domain.positions;
  const Entry* table = root.find("fields");
  Given given = table ? in_turn(*table, solver) : Given();
  const Entry* storm = root.find("cyclone");
  if (storm) {
    if (solver.mesh_size().nodes_per_cell == 2) storm->refuse("a cyclone needs a 2D mesh");
    const double air_density = parse_number(solver.option("air_density")).value_or(0);
    context.team.together(
        [&] { storm_ranges_ = cyclone_.emplace(*storm, domain.nodes, air_density, context).ranges(); });
    for (const std::string& name : Cyclone::fields) {
      if (!spec_among(given, name)) given.emplace_back(name, nullptr);
    }
  }
  Names done;
  for (const auto& [name, spec] : given) {
    if (find_name(name, done)) continue;
    Group group = read_group(name, given, solver, domain, context);
    bool varies = false;
    for (Field& field : group.fields) {
      if (field.layers.varies() && find_name(field.name, water_fields))
        field.spec->refuse("this is set at the start only, and cannot follow a series");
      varies = varies || field.layers.varies() || in_cyclone(field.name);
      if (!field.spec) field.spec = spec ? spec : storm;
      done.push_back(field.name);
    }
    set(group, solver, context.period.start);
    if (varies) varying_.push_back(std::move(group));
  }
}

Fields::Field Fields::read_field(const std::string& name, const Entry* spec, const Solver& solver,
                                 const Domain& domain, Context& context) {
  Field field{spec, name, solver.field(name), {}};
  if (spec || in_cyclone(name)) given_.push_back(name);
  if (!spec) {
    if (name == "air_pressure" && cyclone_) std::ranges::fill(field.beneath, cyclone_->ambient_pressure());
  } else if (name == "coriolis" && equal_ignoring_case(spec->written, "latitude")) {
    if (!context.plane.known()) spec->refuse("the mesh has no place on the Earth; give mesh.crs");
    field.beneath = coriolis_of_latitudes(solver, context.plane);
  } else {
    LayerTarget target{name, measure_of(solver.attribute("fields", name, "units")), &domain.nodes};
    const bool is_water_flux = target.measure == Measure::speed && !name.ends_with("_x") &&
                               !name.ends_with("_y") && name != "soil_conductivity";
    if (is_water_flux) target.conserved = {&solver, name, positions_};
    field.layers = TimedLayers(*spec, target, context);
    if (!equal_ignoring_case(spec->key, name) && field.layers.grid_count() < field.layers.size())
      spec->refuse("this takes files with a time axis; give anything else as '",
                   name.substr(0, name.size() - 1), "x' and '", name.substr(0, name.size() - 1), "y'");
  }
  return field;
}

Fields::Group Fields::read_group(const std::string& name, const Given& given, const Solver& solver,
                                 const Domain& domain, Context& context) {
  Group group;
  const bool is_planar = solver.mesh_size().nodes_per_cell > 2;
  const std::string stem = name.substr(0, name.size() - 1);
  const bool is_vector = name.ends_with("_x") || name.ends_with("_y");
  if (!is_vector || !is_planar) {
    group.fields.push_back(read_field(name, spec_among(given, name), solver, domain, context));
    return group;
  }
  for (const std::string& component : {stem + "x", stem + "y"})
    group.fields.push_back(read_field(component, spec_among(given, component), solver, domain, context));
  const Entry* spec = spec_among(given, name);
  if (!spec) return group;
  context.team.together([&] {
    group.x_axes = spec->blame([&] {
      return x_axes_of(group.fields[0].layers, group.fields[1].layers, context.vectors_point_east,
                       domain.nodes, context);
    });
  });
  if (!context.team.any(group.x_axes.size() > 0)) {
    std::erase_if(group.fields, [&](const Field& field) { return !field.spec && !in_cyclone(field.name); });
  } else if (stem == "velocity_" && (spec_among(given, "discharge_x") || spec_among(given, "discharge_y"))) {
    spec->refuse("with places = mesh, give both components as velocities or both as discharges");
  }
  return group;
}

std::optional<std::size_t> Fields::in_cyclone(const std::string& name) const {
  const std::string* found = cyclone_ ? find_name(name, Cyclone::fields) : nullptr;
  return found ? std::optional<std::size_t>(found - Cyclone::fields.data()) : std::nullopt;
}

std::vector<double> Fields::own_beneath(const Field& field) const {
  std::vector<double> own(positions_.size());
  for (std::size_t k = 0; k < own.size(); ++k) own[k] = field.beneath[positions_[k]];
  return own;
}

void Fields::set(Group& group, const Solver& solver, double time) {
  std::array<std::vector<double>, 2> own;
  for (std::size_t k = 0; k < group.fields.size(); ++k)
    own[k] = group.fields[k].layers.held_from(time, own_beneath(group.fields[k]));
  turn_to_plane(group.x_axes, own[0], own[1]);
  for (std::size_t k = 0; k < group.fields.size(); ++k) {
    const Field& field = group.fields[k];
    const auto part = in_cyclone(field.name);
    if (part && cyclone_) {
      const auto [from, to] = cyclone_->interval_around(time);
      if (std::exchange(storm_time_, std::midpoint(from, to)) != std::midpoint(from, to))
        storm_ = cyclone_->at(storm_time_);
    }
    std::vector<double> all = field.beneath;
    for (std::size_t node = 0; node < own[k].size(); ++node)
      all[positions_[node]] = part ? own[k][node] + storm_[*part][node] : own[k][node];
    field.spec->blame([&] { solver.set_field(field.name, all); });
  }
}

std::vector<double> Fields::extremes(const std::string& name, const Period& period) const {
  std::vector<double> values;
  for (const Group& group : varying_) {
    const auto field = std::ranges::find(group.fields, name, &Field::name);
    if (field != group.fields.end()) values = field->layers.extremes(own_beneath(*field), period);
  }
  const auto part = in_cyclone(name);
  if (!part || values.empty()) return values;
  const auto [least, greatest] = std::ranges::minmax(values);
  return {least + storm_ranges_[*part][0], greatest + storm_ranges_[*part][1]};
}

double Fields::next_change(double time) const {
  double next = cyclone_ ? cyclone_->interval_around(time)[1] : HUGE_VAL;
  for (const Group& group : varying_) {
    for (const Field& field : group.fields) next = std::min(next, field.layers.next_change(time));
  }
  return next;
}

void Fields::follow_series(const Solver& solver, double time) {
  for (Group& group : varying_) {
    std::vector<double> state;
    for (const Field& field : group.fields) {
      std::ranges::copy(field.layers.state_at(time), std::back_inserter(state));
      if (cyclone_ && in_cyclone(field.name)) state.push_back(cyclone_->interval_around(time)[0]);
    }
    if (state != group.state_in_force) set(group, solver, time);
    group.state_in_force = std::move(state);
  }
}

Names Fields::constant_fields(const Solver& solver) const {
  Names names = settable_fields(solver);
  std::erase_if(names,
                [&](const auto& name) { return find_name(name, water_fields) || follows_series(name); });
  return names;
}

bool Fields::follows_series(const std::string& name) const {
  return std::ranges::any_of(
      varying_, [&](const Group& group) { return std::ranges::count(group.fields, name, &Field::name) > 0; });
}

}  // namespace shoal::cases
