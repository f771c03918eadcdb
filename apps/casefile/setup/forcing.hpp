// The boundaries and point sources of a case.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "casefile/setup/domain.hpp"

namespace shoal::cases {

/// A boundary's condition or a source, in the form that the library takes.
struct Forcing {
  const Entry* spec = nullptr;
  std::string name;
  std::string kind;                          ///< Empty for a source.
  double x = 0, y = 0, radius = 0;           ///< Of a source.
  Points line;                               ///< Of a source that has no point.
  std::vector<double> times;                 ///< If the values follow series.
  std::optional<std::vector<int64_t>> ids;   ///< If the values differ from node to node.
  std::vector<double> values;                ///< For each time, if any, one row for each id, if any.
  std::string constituents;                  ///< Of a tide, if any has a name or comes from a table.
  std::array<double, 2> ramp{};              ///< A tide's: its start and duration.
  std::optional<double> reference_pressure;  ///< For the inverted barometer.

  /// The least and greatest of a value over the run and the nodes, for the summary.
  struct Span {
    std::string key;
    Measure measure;
    double least, greatest, greatest_at_start;
  };
  std::vector<Span> spans;

  bool is_source() const { return kind.empty(); }
  /// Collective.
  void apply(const Solver& solver) const;
};

/// Collective. Also names the boundary's edges, unless the mesh file has.
Forcing read_boundary(const Entry& spec, const Solver& solver, const Domain& domain, Context& context);

/// Collective.
Forcing read_source(const Entry& spec, Context& context);

}  // namespace shoal::cases
