#include "component.hpp"

#include <cfloat>
#include <climits>
#include <cstdio>
#include <numeric>
#include <utility>

#include "folder_claim.hpp"
#include "mass_terms.hpp"
#include "support/text_input.hpp"

namespace shoal::bmi {
namespace {

using cases::Forcing;

/// 36 m in an hour, and 15 times the heaviest minute of rain on record.
constexpr double impossible_rain = 0.01;

bool concerns(Source source, const Forcing& forcing) {
  return source == Source::boundary_flow        ? !forcing.is_source()
         : source == Source::boundary_discharge ? forcing.kind == "discharge"
         : source == Source::boundary_level     ? forcing.kind == "surface" || forcing.kind == "wave"
                                                : forcing.is_source();
}

/// The first release took any rain under its own name, so that one gets only a warning.
void doubt_rain(Variable& rain, double rate) {
  const std::string doubt =
      text(rain.name, " is ", rate, " m/s, which no storm gives, so its unit may be wrong. ",
           "Under NextGen, ask for 'precipitation' in bmi.uniform_inputs, and give precip_rate in mm/s");
  if (rain.name.ends_with("precipitation_rate")) fail(Status::argument, doubt);
  if (!std::exchange(rain.is_doubted, true)) std::fprintf(stderr, "shoal: warning: %s\n", doubt.c_str());
}

/// Standard names have lower-case letters, digits and hyphens between their own marks.
std::string name_for(const StandardName& standard, const Forcing& forcing) {
  constexpr std::size_t longest = 64;
  std::string own = lower_case(forcing.name).substr(0, longest);
  for (char& letter : own) {
    if ((letter < 'a' || letter > 'z') && (letter < '0' || letter > '9')) letter = '-';
  }
  return std::string(standard.name).replace(standard.name.find("NAME"), 4, own);
}

/// How a case file may ask for a variable, besides by its standard name.
std::string short_name(const Variable& variable) {
  const StandardName& standard = *variable.standard;
  if (!variable.forcing)
    return std::string(standard.short_name.empty() ? standard.inner : standard.short_name);
  return text(variable.forcing->is_source() ? "sources." : "boundaries.", variable.forcing->name);
}

bool is_listed(const Variable& variable) {
  return variable.standard->role != Role::parameter && variable.standard->role != Role::check;
}

bool is_settable(const Variable& variable) {
  return variable.is_input || variable.standard->role == Role::parameter;
}

}  // namespace

Component::Component(const std::string& case_file) : simulation_({case_file}, cases::Team()) {
  if (solver().mesh_size().nodes > INT_MAX / int64_t{sizeof(double)}) {
    fail(Status::argument, "BMI counts bytes in an int, and this mesh has too many nodes for that");
  }
  areas_ = solver().field("area");
  catchment_area_ = simulation_.coupling().catchment_area;
  if (catchment_area_ == 0) catchment_area_ = std::accumulate(areas_.begin(), areas_.end(), 0.0);
  list_variables();
  for (const cases::Entry* wanted : simulation_.coupling().inputs) publish_input(*wanted, false);
  for (const cases::Entry* wanted : simulation_.coupling().uniform_inputs) publish_input(*wanted, true);
  std::erase_if(variables_,
                [](const Variable& one) { return one.standard->role == Role::input && !one.is_input; });
  if (simulation_.coupling().write_output) {
    folder_claim_ = claim_folder(simulation_.output_folder());
    simulation_.start_records(false);
  }
}

void Component::list_variables() {
  const bool in_one_dimension = solver().mesh_size().nodes_per_cell == 2;
  for (const StandardName& standard : standard_names) {
    Variable variable;
    variable.standard = &standard;
    variable.name = standard.name;
    variable.units = standard.units;
    if (in_one_dimension && variable.units.starts_with("m3")) variable.units[1] = '2';
    if (in_one_dimension && standard.inner == "area") variable.units = "m";
    variable.on_nodes = standard.source == Source::field;
    if (!standard.inner.empty()) {
      variables_.push_back(variable);
      continue;
    }
    for (const Forcing& forcing : simulation_.forcings()) {
      if (!concerns(standard.source, forcing)) continue;
      variable.name = name_for(standard, forcing);
      variable.forcing = forcing;
      if (std::ranges::count(variables_, variable.name, &Variable::name) > 0) {
        forcing.spec->refuse("this name and another both make the variable ", variable.name);
      }
      variables_.push_back(variable);
    }
  }
}

void Component::publish_input(const cases::Entry& wanted, bool uniform) {
  cases::Names valid;
  for (Variable& variable : variables_) {
    if (variable.standard->role == Role::output || !is_listed(variable)) continue;
    valid.push_back(short_name(variable));
    if (!cases::find_name(wanted.string(), {variable.name, valid.back()})) continue;
    const std::string inner(variable.standard->inner);
    const auto sets_the_same = [&](const Variable& other) {
      return other.is_input && (&other == &variable || (!inner.empty() && other.standard->inner == inner));
    };
    if (std::ranges::any_of(variables_, sets_the_same))
      wanted.refuse("'", wanted.written, "' is asked for twice");
    const bool varies = variable.forcing ? !variable.forcing->times.empty() || variable.forcing->ids
                                         : simulation_.fields().follows_series(inner);
    if (varies) wanted.refuse("'", wanted.written, "' comes from the framework, so start it with a constant");
    if (uniform && variable.standard->role == Role::either) {
      wanted.refuse("'", wanted.written, "' differs from node to node; list it under 'inputs'");
    }
    variable.is_input = true;
    variable.on_nodes = variable.on_nodes && !uniform;
    return;
  }
  const std::string hint = cases::suggestion(wanted.written, names_in(variables_));
  wanted.refuse(cases::unknown_name("input", wanted.written, valid), hint);
}

const Topology& Component::topology() { return topology_ ? *topology_ : topology_.emplace(solver()); }

cases::Names Component::names(bool inputs) const {
  cases::Names all;
  for (const Variable& variable : variables_) {
    if (is_listed(variable) && variable.is_input == inputs) all.push_back(variable.name);
  }
  return all;
}

Variable& Component::variable(std::string_view name) {
  const auto named = std::ranges::find(variables_, name, &Variable::name);
  if (named != variables_.end()) return *named;
  for (const StandardName& standard : standard_names) {
    if (standard.name != name || standard.source != Source::field) continue;
    for (Variable& variable : variables_) {
      if (is_settable(variable) && variable.standard->inner == standard.inner) return variable;
    }
  }
  fail_unknown("variable", name, names_in(variables_));
}

std::string Component::standard_name_of(std::string_view name) const {
  // A boundary's short name stands for the value that is set there, if there is one.
  for (const bool inputs : {true, false}) {
    for (const Variable& variable : variables_) {
      if (variable.is_input != inputs) continue;
      if (equal_ignoring_case(name, variable.name) || equal_ignoring_case(name, short_name(variable)))
        return variable.name;
    }
  }
  fail_unknown("variable", name, names_in(variables_));
}

std::size_t Component::size_of(const Variable& variable) const {
  return variable.on_nodes ? solver().mesh_size().nodes : 1;
}

double Component::end_time() const {
  const cases::Period& period = simulation_.context().period;
  return std::min(period.end - period.start, DBL_MAX);
}

/// The sum of many time steps may differ this much from the framework's own clock, by rounding alone.
double Component::clock_slack() const { return std::min(1e-9 * time_, 1e-3 * time_step()); }

double Component::time_after(double length) const {
  const double next = time() + length;
  return time_ < end_time() && next >= end_time() - clock_slack() ? end_time() : next;
}

void Component::update() { update_until(time_after(time_step())); }

void Component::prepare_step(double length) {
  if (!(length >= 0) || std::isinf(length))
    fail(Status::argument, "the step is ", length, " s; give a positive length, or 0 for the case's");
  end_repeats();
  step_end_ = time_after(length > 0 ? length : time_step());
}

void Component::require_prepared() const {
  if (!step_end_) fail(Status::order, "call prepare_time_step first");
}

void Component::allow_repeats() {
  require_prepared();
  take_lent_inputs();
  // The series keep track of the values that they have set, so the snapshot must hold those.
  simulation_.follow_series();
  shoal_snapshot* snapshot = nullptr;
  cases::check(shoal_snapshot_create(solver().handle(), &snapshot));
  repeat_ = Repeat{
      {snapshot, [](shoal_snapshot* old) { shoal_snapshot_destroy(&old); }}, time_, frameworks_time_, {}, {}};
  for (const Variable& variable : variables_) repeat_->volumes.push_back(variable.volume);
}

void Component::go_back(const Repeat& repeat) {
  take_lent_inputs();
  cases::check(shoal_snapshot_restore(repeat.snapshot.get()));
  time_ = repeat.time;
  frameworks_time_ = repeat.frameworks_time;
  for (std::size_t k = 0; k < variables_.size(); ++k) variables_[k].volume = repeat.volumes[k];
  for (const auto& [variable, values] : std::map(repeat.written)) write(*variable, values);
}

void Component::solve() {
  require_prepared();
  if (repeat_ && time_ != repeat_->time) go_back(*repeat_);
  update_until(step_end_.value_or(time_));
}

void Component::end_repeats() { repeat_.reset(); }

void Component::finish_step() {
  require_prepared();
  end_repeats();
  step_end_.reset();
}

void Component::update_until(double time) {
  if (!std::isfinite(time) || time < time_ - clock_slack())
    fail(Status::argument, "cannot go from ", time_, " s to ", time, " s");
  const double asked = std::exchange(time, std::max(time, time_));
  take_lent_inputs();
  const cases::Period& period = simulation_.context().period;
  const double before = time_;
  std::exception_ptr failure;
  try {
    simulation_.advance_to(time == end_time() ? period.end : period.start + time);
    time_ = time;
    frameworks_time_ = asked;
  } catch (const Error&) {
    failure = std::current_exception();
    frameworks_time_ = time_ = std::max(before, solver().time() - period.start);
  }
  for (Variable& variable : variables_) {
    const auto volume = volume_so_far(variable);
    if (!volume || time_ == before) continue;
    variable.last_volume = *volume - variable.volume;
    variable.mean_rate = variable.last_volume / (time_ - before);
    variable.volume = *volume;
  }
  refresh_lent();
  if (failure) std::rethrow_exception(failure);
}

std::optional<double> Component::volume_so_far(const Variable& variable) const {
  const StandardName& standard = *variable.standard;
  if (standard.source == Source::flow || standard.source == Source::runoff)
    return solver().scalar(std::string(standard.inner).c_str());
  if (!variable.forcing || variable.is_input) return {};
  double rate = 0, volume = 0;
  const auto get_flow = variable.forcing->is_source() ? shoal_get_source_flow : shoal_get_boundary_flow;
  cases::check(get_flow(solver().handle(), variable.forcing->name.c_str(), &rate, &volume));
  return volume;
}

/// By area. A constant comes back exactly.
double Component::mean_of(const std::string& field) const {
  const auto values = solver().field(field);
  const double first = values[simulation_.domain().positions[0]];
  double excess = 0, area = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    excess += areas_[k] * (values[k] - first);
    area += areas_[k];
  }
  return first + excess / area;
}

std::vector<double> Component::read(const Variable& variable) const {
  const std::string inner(variable.standard->inner);
  const Source source = variable.standard->source;
  if (source == Source::scalar) return {solver().scalar(inner.c_str())};
  if (source == Source::runoff) return {variable.last_volume / catchment_area_};
  if (source == Source::mass) return {MassTerms(solver()).named(inner) / catchment_area_};
  if (source == Source::uniform_field) return {mean_of(inner)};
  if (source == Source::factor_of_field) return {variable.factor};
  if (source != Source::field) {
    return {variable.forcing && variable.is_input ? variable.forcing->values[0] : variable.mean_rate};
  }
  auto values = solver().field(inner);
  if (!variable.on_nodes) return {values[simulation_.domain().positions[0]]};
  return values;
}

void Component::write_parameter(Variable& variable, double value) {
  const std::string field(variable.standard->inner);
  if (simulation_.fields().follows_series(field))
    fail(Status::argument, field, " follows a series in the case file, and so is no parameter");
  std::vector<double> values(areas_.size(), value);
  if (variable.standard->source == Source::uniform_field) return solver().set_field(field, values);
  // Each factor applies to the case's field, or to what has replaced that since.
  std::vector<double> unscaled = solver().field(field);
  const auto is_scaled = [&](double now, double before) { return now == variable.factor * before; };
  if (std::ranges::equal(unscaled, variable.unscaled, is_scaled)) unscaled = variable.unscaled;
  for (std::size_t k = 0; k < values.size(); ++k) values[k] *= unscaled[k];
  solver().set_field(field, values);
  variable.unscaled = std::move(unscaled);
  variable.factor = value;
}

void Component::write(Variable& variable, const std::vector<double>& values) {
  if (!is_settable(variable))
    fail(Status::name, variable.name, " is an output; inputs are those in bmi.inputs");
  if (variable.standard->inner == "rain" && !variable.on_nodes && values[0] >= impossible_rain)
    doubt_rain(variable, values[0]);
  if (variable.standard->role == Role::parameter) {
    write_parameter(variable, values[0]);
  } else if (variable.forcing) {
    Forcing changed = *variable.forcing;
    changed.values[0] = values[0];
    changed.apply(solver());
    variable.forcing = changed;
  } else {
    solver().set_field(
        std::string(variable.standard->inner),
        variable.on_nodes ? values : std::vector<double>(solver().mesh_size().nodes, values[0]));
  }
  if (repeat_) repeat_->written[&variable] = values;
}

std::vector<double> Component::get(const Variable& variable) {
  take_lent_inputs();
  return read(variable);
}

void Component::set(Variable& variable, const std::vector<double>& values) {
  std::ranges::copy(variable.as_lent, variable.lent.begin());
  take_lent_inputs();
  write(variable, values);
  refresh_lent();
}

double* Component::lend(Variable& variable) {
  if (variable.lent.empty()) variable.as_lent = variable.lent = get(variable);
  return variable.lent.data();
}

void Component::take_lent_inputs() {
  bool changed = false;
  for (Variable& variable : variables_) {
    if (!is_settable(variable) || variable.lent == variable.as_lent) continue;
    write(variable, variable.lent);
    variable.as_lent = variable.lent;
    changed = true;
  }
  if (changed) refresh_lent();
}

void Component::refresh_lent() {
  for (Variable& variable : variables_) {
    if (variable.lent.empty()) continue;
    variable.as_lent = read(variable);
    std::ranges::copy(variable.as_lent, variable.lent.begin());
  }
}

}  // namespace shoal::bmi
