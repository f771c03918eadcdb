// Named sets of points at which a host trades water, and the table of what can be set and read at each.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "forcing/footprint.hpp"
#include "points/opening.hpp"
#include "state/archive.hpp"

namespace shoal {

struct PointValues {
  static constexpr double far_below = -1e15;
  double discharge = 0, head = far_below, crest = far_below;
  double weir_length = 0, orifice_area = 0, weir_coefficient = 0.58, orifice_coefficient = 0.6;
  double storage_area = 0, supply = 0;
  double volume = 0, rounding = 0, last_volume = 0;  ///< A Kahan sum, and its last term.

  Opening opening() const { return {weir_coefficient * weir_length, orifice_coefficient * orifice_area}; }
};

/// Every rank holds every point. The values that steps change are current on the ranks that own one of its
/// rows, such as that of its outlet.
struct ExchangePoint {
  Disc place{};
  PointValues values;
  Footprint footprint;
  bool spans_ranks = false;
};

struct PointSet {
  std::string name;
  std::vector<ExchangePoint> points;  ///< By their places, so in no rank's order.
  std::vector<int64_t> listed;        ///< The positions of those that this rank gave, in its order.
};

/// A point on the rank of its outlet.
struct PointSite {
  const PointValues& values;
  double bed, depth, last_step;
};

struct PointQuantity {
  std::string_view name, units, description;
  double PointValues::*setting;  ///< Null if it is read only.
  bool may_be_negative = true;
  double (*formula)(const PointSite&) = nullptr;  ///< If it does not read as it is set.
};

std::span<const PointQuantity> point_quantities();

// All that follows is collective, and changes nothing if it fails.

/// A set of the places that the ranks give. Those that the `former` set has too keep their values.
PointSet make_point_set(const std::string& name, std::span<const Disc> places, const PointSet* former,
                        const Mesh& mesh, const Graph& graph, const NodeFinder& finder);
void set_point_values(PointSet& set, const PointQuantity& quantity, std::span<const double> values,
                      const Comm& comm);
/// The value at each of the set's points, as the rank of its outlet finds it.
std::vector<double> from_outlets(const PointSet& set, const Comm& comm,
                                 const std::function<double(const ExchangePoint&)>& value);

void store_point_sets(std::span<const PointSet> sets, const Comm& comm, Archive& archive);
/// A set that is among the `present` ones, with the same places, keeps its ranks' lists. Rank 0 lists any
/// other whole, in the order in which it was given.
std::vector<PointSet> stored_point_sets(const Archive& archive, std::span<const PointSet> present,
                                        const Mesh& mesh, const Graph& graph,
                                        const std::function<const NodeFinder&()>& finder);
/// Local. Returns their names.
std::vector<std::string> drop_point_sets(Archive& archive);

}  // namespace shoal
