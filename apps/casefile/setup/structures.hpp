// The weirs, culverts, pumps and sections of a case.
#pragma once

#include <string>
#include <vector>

#include "casefile/client/solver.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

/// In the form that the library takes.
struct Structure {
  const Entry* spec = nullptr;
  std::string name;
  std::string kind;  ///< "weir", "culvert", "pump" or "section".
  Points line;
  std::string settings = {};        ///< Of a culvert or pump.
  std::vector<double> times = {};   ///< If a weir's crest follows a series.
  std::vector<double> crests = {};  ///< One for each time, or else for each point, or one for all.
  double coefficient = 0;

  /// The library's list that names it.
  const char* list() const { return kind == "section" ? "sections" : "structures"; }
  /// For the summary.
  std::string description() const;
  /// Collective.
  void apply(const Solver& solver) const;
};

/// Collective. From the tables "structures" and "sections" of the case `root`; each is applied.
std::vector<Structure> set_up_structures(const Entry& root, const Solver& solver, Context& context);

/// Collective. After a checkpoint is loaded. `before` are the names that the list "structures" had.
void resume_structures(const std::vector<Structure>& of_case, const Names& before, const Solver& solver);

}  // namespace shoal::cases
