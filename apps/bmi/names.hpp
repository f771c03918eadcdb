// The variables' CSDMS standard names and UDUNITS units. A name that is released stays for good.
#pragma once

#include <array>
#include <string_view>

namespace shoal::bmi {

/// The three flows are means over the last update, so that they add up to the water that moved.
/// The runoff is the depth over the catchment that left in it.
enum class Source {
  field,
  scalar,
  flow,
  runoff,
  mass,
  uniform_field,
  factor_of_field,
  boundary_flow,
  source_flow,
  boundary_discharge,
  boundary_level,
  source_discharge
};

/// An input is published only if the case file asks for it, and is then no output.
/// Parameters and checks are in neither list: NextGen wants forcing for each input, and records each output.
enum class Role { output, input, either, parameter, check };

struct StandardName {
  std::string_view name, units;
  Role role;
  std::string_view inner;  ///< The library's name of a field or scalar.
  Source source = Source::field;
  std::string_view short_name = {};  ///< If it is not the inner one.
};

/// NAME stands for that of a boundary or source.
inline constexpr auto standard_names = std::to_array<StandardName>({
    {"land_surface__elevation", "m", Role::either, "bed"},
    {"land_surface_water__depth", "m", Role::either, "depth"},
    {"land_surface_water_surface__elevation", "m", Role::either, "surface"},
    {"land_surface_water_flow__x_component_of_velocity", "m s-1", Role::either, "velocity_x"},
    {"land_surface_water_flow__y_component_of_velocity", "m s-1", Role::either, "velocity_y"},
    {"land_surface_water_flow__x_component_of_z_integral_of_velocity", "m2 s-1", Role::either, "discharge_x"},
    {"land_surface_water_flow__y_component_of_z_integral_of_velocity", "m2 s-1", Role::either, "discharge_y"},
    {"land_surface_water_flow__speed", "m s-1", Role::output, "speed"},
    {"land_surface_water__time_max_of_depth", "m", Role::output, "max_depth"},
    {"land_surface_water_flow__time_max_of_speed", "m s-1", Role::output, "max_speed"},
    {"land_surface_water__arrival_time", "s", Role::output, "arrival_time"},
    {"land_surface_water__time_integral_of_evaporation_volume_flux", "m", Role::output, "evaporation_depth"},
    {"soil_surface_water__time_integral_of_infiltration_volume_flux", "m", Role::output,
     "infiltration_depth"},
    {"model_grid_cell~dual__area", "m2", Role::output, "area"},
    {"atmosphere_water__rainfall_volume_flux", "m s-1", Role::input, "rain"},
    // NextGen binds the name above to an hour's mass per area, and this one to a rate.
    {"atmosphere_water__liquid_equivalent_precipitation_rate", "m s-1", Role::input, "rain", Source::field,
     "precipitation"},
    {"land_surface_water__potential_evaporation_volume_flux", "m s-1", Role::input, "evaporation"},
    {"soil_surface_water__potential_infiltration_volume_flux", "m s-1", Role::input, "infiltration"},
    {"soil_water__saturated_hydraulic_conductivity", "m s-1", Role::input, "soil_conductivity"},
    // UDUNITS has no fractional powers, and would read "s m-1/3" as a third of s/m.
    {"land_surface_water_flow__manning_n_parameter", "1", Role::input, "manning"},
    {"land_surface_wind__x_component_of_velocity", "m s-1", Role::input, "wind_x"},
    {"land_surface_wind__y_component_of_velocity", "m s-1", Role::input, "wind_y"},
    {"land_surface_wind__x_component_of_shear_stress", "Pa", Role::input, "wind_stress_x"},
    {"land_surface_wind__y_component_of_shear_stress", "Pa", Role::input, "wind_stress_y"},
    {"land_surface_air__pressure", "Pa", Role::input, "air_pressure"},
    {"land_surface_water__volume", "m3", Role::output, "volume", Source::scalar},
    {"land_surface_water__error_of_volume", "m3", Role::output, "budget_error", Source::scalar},
    {"model_boundary_water~incoming__volume_flow_rate", "m3 s-1", Role::output, "inflow_volume",
     Source::flow},
    {"model_boundary_water~outgoing__volume_flow_rate", "m3 s-1", Role::output, "outflow_volume",
     Source::flow},
    {"land_surface_water__runoff_depth", "m", Role::output, "outflow_volume", Source::runoff, "runoff"},
    {"model_boundary~NAME_water__volume_flow_rate", "m3 s-1", Role::output, "", Source::boundary_flow},
    {"model_source~NAME_water__volume_flow_rate", "m3 s-1", Role::output, "", Source::source_flow},
    {"model_boundary~NAME_water__prescribed_volume_flow_rate", "m3 s-1", Role::input, "",
     Source::boundary_discharge},
    {"model_boundary~NAME_water_surface__prescribed_elevation", "m", Role::input, "", Source::boundary_level},
    {"model_source~NAME_water__prescribed_volume_flow_rate", "m3 s-1", Role::input, "",
     Source::source_discharge},
    {"manning", "1", Role::parameter, "manning", Source::uniform_field},
    {"manning_factor", "1", Role::parameter, "manning", Source::factor_of_field, "manning_factor"},
    {"infiltration", "m s-1", Role::parameter, "infiltration", Source::uniform_field},
    {"soil_conductivity", "m s-1", Role::parameter, "soil_conductivity", Source::uniform_field},
    {"soil_suction", "m", Role::parameter, "soil_suction", Source::uniform_field},
    {"soil_deficit", "1", Role::parameter, "soil_deficit", Source::uniform_field},
    {"ngen::mass_in", "m", Role::check, "in", Source::mass},
    {"ngen::mass_out", "m", Role::check, "out", Source::mass},
    {"ngen::mass_stored", "m", Role::check, "stored", Source::mass},
    {"ngen::mass_leaked", "m", Role::check, "leaked", Source::mass},
});

}  // namespace shoal::bmi
