// The terms that add or take water at the nodes. A row of the table gives a term its part in the step, its
// field NAME_depth, its scalars NAME_volume and NAME_rate, and its place in the mass balance and checkpoints.
#pragma once

#include <array>
#include <string_view>

#include "scheme/infiltration.hpp"
#include "state/nodal_data.hpp"

namespace shoal {

/// The depths that a term gives, and asks for, at one node in one step. Neither is negative.
struct Transfer {
  double gain = 0, demand = 0;
};

/// One node in one step.
struct WaterSite {
  const NodalData& data;
  int32_t row;
  double step;
  double so_far;    ///< The term's own accumulated depth.
  Transfer points;  ///< Of the point sources.
};

struct WaterTerm {
  std::string_view name, description;
  int sign;  ///< 1 if its accumulated depth counts water given, -1 if water taken.
  /// Whether the host has set a field that it needs. Null for the point sources.
  bool (*is_set)(const NodalData&);
  Transfer (*transfer)(const WaterSite&);
};

constexpr Transfer of_either_sign(double depth) { return {depth > 0 ? depth : 0, depth < 0 ? -depth : 0}; }

/// Add rows at the end: the order of the sums decides the last bits.
inline constexpr std::array water_terms{
    WaterTerm{"rain", "rain", 1, [](const NodalData& data) { return data.rain.in_use; },
              [](const WaterSite& at) { return of_either_sign(at.step * at.data.rain[at.row]); }},
    WaterTerm{"evaporation", "evaporation", -1, [](const NodalData& data) { return data.evaporation.in_use; },
              [](const WaterSite& at) { return Transfer{.demand = at.step * at.data.evaporation[at.row]}; }},
    WaterTerm{"infiltration", "infiltration", -1,
              [](const NodalData& data) { return data.infiltration.in_use || data.soil_conductivity.in_use; },
              [](const WaterSite& at) {
                const double soaking =
                    green_ampt_capacity(at.so_far, at.data.soil_conductivity[at.row],
                                        at.data.soil_suction[at.row] * at.data.soil_deficit[at.row], at.step);
                return Transfer{.demand = at.step * at.data.infiltration[at.row] + soaking};
              }},
    WaterTerm{"source", "net inflow from point sources", 1, nullptr,
              [](const WaterSite& at) { return at.points; }},
    WaterTerm{"mass_source", "net inflow from the field mass_source", 1,
              [](const NodalData& data) { return data.mass_source.in_use; },
              [](const WaterSite& at) { return of_either_sign(at.step * at.data.mass_source[at.row]); }},
};

constexpr std::size_t point_source_term = 3;
static_assert(water_terms[point_source_term].name == "source" && water_terms.size() <= most_water_terms);

}  // namespace shoal
