#include "registry/options.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <limits>

#include "geodesy/crs.hpp"
#include "partition/partition.hpp"
#include "support/error.hpp"

namespace shoal {
namespace {

using Text = std::string_view;

double number(Text value, double lowest, double highest, Text wanted) {
  double parsed = 0;
  const char *begin = value.data() + value.starts_with('+'), *end = value.data() + value.size();
  const auto [stop, error] = std::from_chars(begin, end, parsed);
  if (error != std::errc() || stop != end || !(parsed >= lowest && parsed <= highest))
    fail(Status::argument, "give ", wanted);
  return parsed;
}

double positive(Text value) {
  return number(value, 1e-30, 1e30, "a positive number, with a point for decimals");
}

/// The position of the value among the choices.
template <class Result = int>
Result choice(Text value, std::initializer_list<Text> choices) {
  const auto* found = std::find(choices.begin(), choices.end(), value);
  if (found == choices.end()) fail_unknown("value", value, {choices.begin(), choices.end()});
  return static_cast<Result>(found - choices.begin());
}

bool truth(Text value) { return choice<bool>(value, {"false", "true"}); }

void choose_target(Text value, Settings& settings) {
  std::vector<VectorTarget> targets = vector_targets();
  targets.insert(targets.begin(), {"auto", targets.front().kernels});
  settings.kernels = row_named(targets, "target for this processor", value).kernels;
}

void choose_stages(Text value, Settings& settings) {
  constexpr Text wanted = "auto, or a whole number from 1 to 1024";
  settings.stages.reset();
  if (value == "auto") return;
  const double count = number(value, 1, 1024, wanted);
  if (count != std::floor(count)) fail(Status::argument, "give ", wanted);
  settings.stages = static_cast<int>(count);
}

/// "YYYY-MM-DD", and then " hh:mm:ss" or nothing.
void read_date(Text value, Settings& settings) {
  constexpr Text pattern = "0000-00-00 00:00:00";
  bool fits = value.size() == 10 || value.size() == pattern.size();
  for (std::size_t k = 0; fits && k < value.size(); ++k) {
    fits = pattern[k] == '0' ? value[k] >= '0' && value[k] <= '9'
                             : value[k] == pattern[k] || (k == 10 && value[k] == 'T');
  }
  const auto part = [&](std::size_t first, std::size_t digits) {
    return first < value.size() ? std::stoi(std::string(value.substr(first, digits))) : 0;
  };
  if (!fits || !(std::chrono::year(part(0, 4)) / part(5, 2) / part(8, 2)).ok() || part(11, 2) > 23 ||
      part(14, 2) > 59 || part(17, 2) > 59) {
    fail(Status::argument, "give a date such as 2007-06-08, or 2007-06-08 14:30:00");
  }
  const std::chrono::sys_days day = std::chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
  settings.time_origin = 86400 * static_cast<double>(day.time_since_epoch().count()) + 3600 * part(11, 2) +
                         60 * part(14, 2) + part(17, 2);
}

void any_text(Text, Settings&) {}

constexpr OptionInfo table[] = {
    {"gravity", "9.81", "m s-2", "acceleration of gravity",
     [](Text v, Settings& s) { s.physics.method.gravity = positive(v); }},
    {"scheme", "mcl-sde", "", "mcl-sde, mcl or low",
     [](Text v, Settings& s) {
       s.physics.method.scheme = choice<Scheme>(v, {"mcl-sde", "mcl", "low"});
     }},
    {"formulation", "robust", "", "robust or published",
     [](Text v, Settings& s) {
       s.physics.method.published = choice<bool>(v, {"robust", "published"});
     }},
    {"time_scheme", "ssp2", "", "ssp2, ssp3, ssp4 or ssp1",
     [](Text v, Settings& s) {
       s.time_scheme = choice<TimeScheme>(v, {"ssp2", "ssp3", "ssp1", "ssp4"});
     }},
    {"cfl", "auto", "1", "fraction of the longest positivity-preserving step",
     [](Text v, Settings& s) {
       s.cfl = v == "auto" ? std::nullopt
                           : std::optional(number(v, 1e-30, 1, "auto, or a number above 0 and at most 1"));
     }},
    {"max_step", "inf", "s", "longest time step",
     [](Text v, Settings& s) {
       s.max_step =
           number(v, 1e-30, std::numeric_limits<double>::infinity(), "a positive number of seconds, or inf");
     }},
    {"wet_dry", "friction", "", "friction, entropy, azerad, kurganov-petrova or ricchiuto-bollermann",
     [](Text v, Settings& s) {
       s.physics.method.wet_dry =
           choice<WetDry>(v, {"friction", "entropy", "azerad", "kurganov-petrova", "ricchiuto-bollermann"});
     }},
    {"dry_depth", "auto", "m", "tolerance of the wetting and drying treatment",
     [](Text v, Settings& s) { s.dry_depth = v == "auto" ? std::nullopt : std::optional(positive(v)); }},
    {"layer_friction", "10", "m s-1", "friction coefficient of the boundary layer in wetting and drying",
     [](Text v, Settings& s) { s.physics.method.layer_friction = positive(v); }},
    {"wave_speed", "nodal", "", "nodal or guaranteed",
     [](Text v, Settings& s) {
       s.physics.method.guaranteed_speed = choice<bool>(v, {"nodal", "guaranteed"});
     }},
    {"steady", "false", "", "false or true: leave the time derivative out of the fluxes",
     [](Text v, Settings& s) { s.physics.method.steady = truth(v); }},
    {"bed_change", "keep-depth", "", "keep-depth or keep-surface",
     [](Text v, Settings& s) {
       s.bed_change_keeps_surface = choice<bool>(v, {"keep-depth", "keep-surface"});
     }},
    {"arrival_depth", "0.01", "m", "depth above which water has arrived",
     [](Text v, Settings& s) {
       s.physics.arrival_depth = number(v, 0, 1e30, "a depth that is not negative");
     }},
    {"water_density", "1000", "kg m-3", "density of the water",
     [](Text v, Settings& s) { s.physics.air.water_density = positive(v); }},
    {"air_density", "1.225", "kg m-3", "density of the air",
     [](Text v, Settings& s) { s.physics.air.air_density = positive(v); }},
    {"wind_drag", "garratt", "1", "garratt, or a constant drag coefficient",
     [](Text v, Settings& s) {
       s.physics.air.wind_drag = v == "garratt" ? -1 : number(v, 0, 1, "garratt, or a number from 0 to 1");
     }},
    {"stress_depth", "0.01", "m", "depth below which wind and momentum sources fade",
     [](Text v, Settings& s) { s.physics.air.stress_depth = positive(v); }},
    {"coordinates", "auto", "", "auto, metres or degrees",
     [](Text v, Settings&) {
       choice(v, {"auto", "metres", "degrees"});
     },
     false},
    {"mesh_crs", "", "", "coordinate reference system of the mesh as given",
     [](Text v, Settings&) {
       if (!v.empty()) Crs::parse(v);
     },
     false},
    {"map_factor", "auto", "", "auto, true or false: correct for the scale of a conformal map",
     [](Text v, Settings&) {
       choice(v, {"auto", "true", "false"});
     },
     false},
    {"places", "plane", "", "plane or mesh: the coordinates of places, and the axes of vectors",
     [](Text v, Settings&) {
       choice(v, {"plane", "mesh"});
     },
     false},
    {"crs", "", "", "coordinate reference system of x and y", any_text},
    {"time_origin", "1970-01-01 00:00:00", "", "date of time 0", read_date},
    {"vector_target", "auto", "", "auto, avx512, avx2, portable or scalar", choose_target, false},
    {"skip_resting", "true", "", "true or false: skip patches that are dry or exactly at rest",
     [](Text v, Settings& s) { s.skip_resting = truth(v); }, false},
    {"partitioner", "auto", "", "auto, bisection, ptscotch or parmetis",
     [](Text v, Settings&) { require_partitioner(v); }, false},
    {"petsc_options", "", "", "PETSc's options for this model", any_text, false},
    {"stages", "auto", "1", "auto, or the number of Runge-Kutta stages in a step", choose_stages},
    {"local_steps", "true", "", "true or false: let each node take its own Euler steps where that pays",
     [](Text v, Settings& s) { s.local_steps = truth(v); }},
    {"precision", "double", "", "double, or mixed for the edges' arithmetic in single precision",
     [](Text v, Settings& s) {
       s.precision = choice<Precision>(v, {"double", "mixed"});
     }},
    {"lattice_kernel", "true", "", "true or false: sweep regular quadrilaterals without indices",
     [](Text v, Settings& s) { s.lattice_kernel = truth(v); }, false},
};

}  // namespace

std::span<const OptionInfo> option_table() { return table; }

Options::Options() {
  for (const OptionInfo& option : table) set(option.name, option.initial);
}

void Options::set(std::string_view key, std::string_view value) {
  const OptionInfo& option = row_named(table, "option", key);
  Settings changed = settings_;
  try {
    option.apply(value, changed);
  } catch (const Error& error) {
    fail(error.status, "option ", key, " cannot be '", value, "': ", error.what());
  }
  values_[option.name] = value;
  settings_ = changed;
}

const std::string& Options::get(std::string_view key) const {
  return values_.at(row_named(table, "option", key).name);
}

}  // namespace shoal
