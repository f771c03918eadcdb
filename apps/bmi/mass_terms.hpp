// The mass balance in the four terms that NextGen checks: in - out - stored - leaked = 0.
#pragma once

#include "casefile/client/solver.hpp"

namespace shoal::bmi {

/// Accumulated volumes. The water at the start came in, and all losses but the outflow have leaked.
struct MassTerms {
  explicit MassTerms(const cases::Solver& solver) : stored(solver.scalar("volume")) {
    for (const std::string& term : solver.list("budget_terms")) {
      const double volume = solver.scalar((term + "_volume").c_str());
      const double gain = solver.attribute("budget_terms", term, "sign") == "1" ? volume : -volume;
      if (term == "outflow") {
        out = volume;
      } else {
        (gain > 0 ? in : leaked) += std::abs(gain);
      }
    }
  }
  double named(std::string_view name) const {
    return name == "in" ? in : name == "out" ? out : name == "stored" ? stored : leaked;
  }

  double in = 0, out = 0, stored, leaked = 0;
};

}  // namespace shoal::bmi
