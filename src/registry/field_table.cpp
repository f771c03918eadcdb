// One row for each field. It brings the C and Fortran calls, views, output, case files and checkpoints.
#include "forcing/water_terms.hpp"
#include "geodesy/crs.hpp"
#include "registry/fields.hpp"
#include "stepping/run.hpp"

namespace shoal {
namespace {

/// One owned node, as a formula sees it.
struct FieldSite {
  const Run& run;
  int32_t node, row;

  Vec2<double> discharge() const { return run.sweeper.water(row).q; }
  Vec2<double> velocity() const { return run.sweeper.node(row).v; }
  double depth() const { return run.sweeper.depth(row); }
  double surface() const { return run.data.bed[row] + depth(); }
  double area() const { return run.graph.mass[row]; }
  double cfl_length() const { return area() > 0 ? run.graph.cfl_length(row) : 0; }
};

using Site = const FieldSite&;

template <class Formula>
void read_by(const Formula& formula, const Run& run, std::span<double> values) {
  for (int32_t node = 0; node < run.mesh.owned_count(); ++node)
    values[node] = formula(FieldSite{run, node, run.graph.row_of[node]});
}

template <class Formula>
FieldInfo derived(const char* name, const char* units, const char* description, Formula formula,
                  Remapping remapping = Remapping::intensive) {
  FieldInfo field{name, units, description};
  field.read = [=](const Run& run, std::span<double> values) { read_by(formula, run, values); };
  field.remapping = remapping;
  return field;
}

/// Derived from the conserved variables. Setting it changes them by `set`.
template <class Formula>
FieldInfo of_water(const char* name, const char* units, const char* description, Formula formula,
                   FieldInfo::SetWater set, Range range, Remapping remapping) {
  FieldInfo field = derived(name, units, description, formula, remapping);
  field.set_water = set;
  field.range = range;
  field.settable = true;
  return field;
}

/// An array that the steps fill.
FieldInfo recorded(std::string name, const char* units, std::string description,
                   const FieldInfo::Array& array, Remapping remapping = Remapping::intensive) {
  FieldInfo field{std::move(name), units, std::move(description)};
  field.array = array;
  field.read = [=](const Run& run, std::span<double> values) {
    const RowArray& stored = array(const_cast<NodalData&>(run.data));
    read_by([&](Site at) { return stored[at.row]; }, run, values);
  };
  field.remapping = remapping;
  return field;
}

/// An array that the host sets.
FieldInfo input(const char* name, const char* units, const char* description, RowArray NodalData::*array,
                Range range, unsigned change, Remapping remapping = Remapping::intensive) {
  FieldInfo field = recorded(name, units, description, array, remapping);
  field.range = range;
  field.change = change;
  field.settable = true;
  return field;
}

double cfl_rate(Site at) {
  const double celerity = sqrt(at.run.settings.physics.method.gravity * at.depth());
  return at.area() > 0 ? (length(at.velocity()) + celerity) / at.cfl_length() : 0;
}

/// An estimate from the water and the last step alone, so it is the same in any partition and after a
/// restart.
double work(Site at) {
  constexpr int usual_stages = 4;
  constexpr double if_skipped = 0.03;
  constexpr double for_halving = 1.44;  // A local step is a power of two, and on average this much too short.
  const Settings& settings = at.run.settings;
  const bool rests = at.depth() > at.run.dry_depth() && length(at.discharge()) == 0;
  if (settings.skip_resting && (at.depth() == 0 || rests)) return if_skipped;
  if (!settings.allows_local_steps()) return 1;
  const double longest_euler =
      at.run.clock.last_step / std::max(settings.stages.value_or(usual_stages) - 1, 1);
  return max(1.0, for_halving * cfl_rate(at) * longest_euler / settings.cfl_in_force());
}

/// On the datum of the mesh as it was given.
FieldInfo geographic(const char* name, const char* units, const char* description, bool is_longitude) {
  FieldInfo field{name, units, description};
  field.read = [=](const Run& run, std::span<double> values) {
    const Chart& chart = run.mesh.chart;
    const Crs plane = Crs::try_parse(chart.crs).value_or(Crs());
    const Crs angles = Crs::try_parse(chart.own_crs).value_or(plane).geographic();
    std::vector<double> x(values.size()), y(values.size());
    read_by([](Site at) { return at.run.mesh.x(at.node); }, run, x);
    read_by([](Site at) { return at.run.mesh.y(at.node); }, run, y);
    reproject(x, y, plane, angles);
    const double meridian = angles.known() ? angles.prime_meridian() : 0, west = chart.least_longitude - 1e-6;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double longitude = x[k] * angles.unit() + meridian;
      values[k] = !angles.known() || !std::isfinite(longitude) ? 0
                  : is_longitude ? longitude - 360 * std::floor((longitude - west) / 360)
                                 : y[k] * angles.unit();
    }
  };
  return field;
}

std::vector<FieldInfo> all_fields() {
  using D = NodalData;
  using Set = const WaterSetting&;
  using enum Range;
  using enum Remapping;
  // clang-format off
  std::vector<FieldInfo> fields{
      derived("x", "m", "x coordinate", [](Site at) { return at.run.mesh.x(at.node); }),
      derived("y", "m", "y coordinate", [](Site at) { return at.run.mesh.y(at.node); }),
      derived("area", "m2", "lumped mass, the node's share of the mesh's area", [](Site at) { return at.area(); }),
      input("bed", "m", "bed elevation", &D::bed, any, changed_ground),
      of_water("depth", "m", "water depth", [](Site at) { return at.depth(); },
               [](Set to) { to.depth = to.value; }, not_negative, conserved),
      of_water("discharge_x", "m2 s-1", "discharge per width in x", [](Site at) { return at.discharge().x; },
               [](Set to) { to.discharge_x = to.value; }, any, conserved),
      of_water("discharge_y", "m2 s-1", "discharge per width in y", [](Site at) { return at.discharge().y; },
               [](Set to) { to.discharge_y = to.value; }, only_in_2d, conserved),
      of_water("surface", "m", "water surface elevation", [](Site at) { return at.surface(); },
               [](Set to) { to.depth = max(to.value - to.bed, 0.0); }, any, intensive),
      of_water("velocity_x", "m s-1", "velocity in x", [](Site at) { return at.velocity().x; },
               [](Set to) { to.discharge_x = to.depth * to.value; }, any, intensive),
      of_water("velocity_y", "m s-1", "velocity in y", [](Site at) { return at.velocity().y; },
               [](Set to) { to.discharge_y = to.depth * to.value; }, only_in_2d, intensive),
      derived("speed", "m s-1", "speed of the water", [](Site at) { return length(at.velocity()); }),
      recorded("max_depth", "m", "largest depth so far", &D::max_depth),
      recorded("max_speed", "m s-1", "largest speed so far", &D::max_speed),
      recorded("arrival_time", "s", "time at which water arrived, or -1", &D::arrival_time, over_reached_nodes),

      input("manning", "s m-1/3", "Manning's n", &D::manning, not_negative, changed_friction),
      input("chezy", "m1/2 s-1", "Chezy's C, or 0 for none", &D::chezy, not_negative, changed_friction),
      input("darcy_weisbach", "1", "Darcy-Weisbach's f", &D::darcy_weisbach, not_negative, changed_friction),
      input("linear_friction", "s-1", "rate of decay of the discharge", &D::linear_friction, not_negative, changed_friction),

      input("rain", "m s-1", "rate of rain", &D::rain, any, changed_sources, flux),
      input("evaporation", "m s-1", "potential rate of evaporation", &D::evaporation, not_negative, changed_sources, flux),
      input("infiltration", "m s-1", "potential rate of infiltration", &D::infiltration, not_negative, changed_sources, flux),
      input("mass_source", "m s-1", "rate at which any other water comes or goes", &D::mass_source, any, changed_sources, flux),
      input("soil_conductivity", "m s-1", "Green-Ampt saturated conductivity", &D::soil_conductivity, not_negative, changed_sources),
      input("soil_suction", "m", "Green-Ampt suction at the wetting front", &D::soil_suction, not_negative, changed_sources),
      input("soil_deficit", "1", "Green-Ampt moisture deficit", &D::soil_deficit, fraction, changed_sources),
  };
  for (std::size_t term = 0; term < water_terms.size(); ++term) {
    fields.push_back(recorded(text(water_terms[term].name, "_depth"), "m", text("accumulated ", water_terms[term].description),
                              [=](NodalData& data) -> RowArray& { return data.accumulated[term].total; }));
  }
  fields.insert(fields.end(), {
      input("coriolis", "s-1", "Coriolis parameter", &D::coriolis, only_in_2d, changed_forces),
      input("wind_x", "m s-1", "wind at 10 m in x", &D::wind_x, any, changed_forces),
      input("wind_y", "m s-1", "wind at 10 m in y", &D::wind_y, only_in_2d, changed_forces),
      input("wind_stress_x", "Pa", "surface stress in x", &D::wind_stress_x, any, changed_forces, flux),
      input("wind_stress_y", "Pa", "surface stress in y", &D::wind_stress_y, only_in_2d, changed_forces, flux),
      input("air_pressure", "Pa", "air pressure at the surface", &D::air_pressure, any, changed_load),
      input("momentum_source_x", "m2 s-2", "source of discharge in x", &D::momentum_source_x, any, changed_forces, flux),
      input("momentum_source_y", "m2 s-2", "source of discharge in y", &D::momentum_source_y, only_in_2d, changed_forces, flux),

      derived("water_level", "m", "water surface elevation from wet nodes alone", [](Site at) { return at.surface(); }, over_wet_nodes),
      derived("cfl_length", "m", "length that the CFL condition lets a wave travel in a step", [](Site at) { return at.cfl_length(); }),
      derived("cfl_rate", "s-1", "wave speed over the CFL length", cfl_rate),
      derived("work", "1", "estimated cost of the node, in evaluations for each stage", work),
      recorded("max_hazard", "m2 s-1", "largest depth times speed so far", &D::max_hazard),
      recorded("peak_time", "s", "time of the largest depth so far, or -1", &D::peak_time, over_reached_nodes),
      geographic("longitude", "degrees_east", "longitude, or 0 if the mesh has no coordinate system", true),
      geographic("latitude", "degrees_north", "latitude, or 0 if the mesh has no coordinate system", false),
      derived("max_level", "m", "highest water level so far, from flooded nodes alone", [](Site at) { return at.run.data.bed[at.row] + max(at.run.data.max_depth[at.row], at.depth()); }, over_flooded_nodes),
  });
  // clang-format on
  return fields;
}

}  // namespace

std::span<const FieldInfo> field_table() {
  static const auto* const table = new std::vector(all_fields());
  return *table;
}

const FieldInfo& field_named(std::string_view name) { return row_named(field_table(), "field", name); }

}  // namespace shoal
