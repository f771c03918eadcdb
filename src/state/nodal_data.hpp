// The fields that are stored as one array each.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "scheme/friction.hpp"

namespace shoal {

/// One value for each owned row of the graph. An array that is not in use takes no room and reads 0.
struct RowArray {
  std::vector<double> values;
  bool in_use = false;  ///< The same on all ranks, even on those with no rows.

  double operator[](int32_t row) const { return in_use ? values[row] : 0; }
  void use(int32_t rows) {
    values.resize(rows);
    in_use = true;
  }
};

/// The accumulated depth at each row, with the compensation of its Kahan sum.
struct RowTally {
  RowArray total, rounding, last_step;
};

/// Kahan's summation, which keeps a million small steps exact to round-off.
inline void add_compensated(double& total, double& rounding, double value) {
  const double term = value + rounding, sum = total + term;
  rounding = term - (sum - total);
  total = sum;
}

constexpr std::size_t most_water_terms = 8;

struct NodalData {
  RowArray bed, air_pressure;
  RowArray manning, chezy, darcy_weisbach, linear_friction;
  RowArray coriolis, wind_x, wind_y, wind_stress_x, wind_stress_y, momentum_source_x, momentum_source_y;
  RowArray rain, evaporation, infiltration, soil_conductivity, soil_suction, soil_deficit, mass_source;
  RowArray max_depth, max_speed, max_hazard, arrival_time, peak_time;
  std::array<RowTally, most_water_terms> accumulated;  ///< For each row of water_terms.
  /// Water that sources owe a row because it was too little to change the depth's last bit.
  RowArray owed;

  bool has_friction() const {
    return manning.in_use || chezy.in_use || darcy_weisbach.in_use || linear_friction.in_use;
  }
  bool has_stress() const {
    return wind_x.in_use || wind_y.in_use || wind_stress_x.in_use || wind_stress_y.in_use ||
           momentum_source_x.in_use || momentum_source_y.in_use;
  }
};

inline BedFriction<double> friction_at(const NodalData& data, int32_t row) {
  return {data.manning[row], data.chezy[row], data.darcy_weisbach[row], data.linear_friction[row]};
}

}  // namespace shoal
