// The water budget, added up outside the library.
#pragma once

#include <cmath>

#include "helpers/model.hpp"

namespace testing {

inline double integral(const Model& model, const std::string& field) {
  const Values values = model.whole(field), area = model.whole("area");
  long double sum = 0;
  for (std::size_t k = 0; k < values.size(); ++k) sum += static_cast<long double>(area[k]) * values[k];
  return static_cast<double>(sum);
}

/// The water that the budget's terms do not account for, as a share of all that they moved.
inline double unexplained_share(const Model& model) {
  double unexplained = integral(model, "depth"), moved = 0;
  const auto book = [&](const std::string& term, double sign) {
    unexplained -= sign * model.scalar(term + "_volume");
    moved += std::abs(model.scalar(term + "_volume"));
  };
  for (const char* gain : {"set", "bed_change", "inflow", "rain", "source", "mass_source", "exchange"})
    book(gain, 1);
  for (const char* loss : {"outflow", "evaporation", "infiltration", "structure"}) book(loss, -1);
  return std::abs(unexplained) / moved;
}

}  // namespace testing
