// What a host asks for on a boundary.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "forcing/series.hpp"

namespace shoal {

enum class BoundaryKind { wall, outflow, state, wave, surface, discharge, normal_depth, rating_curve, tide };

struct BoundaryKindInfo {
  std::string_view name;
  BoundaryKind kind;
  /// A row has `values` values, plus any multiple of `more`.
  std::size_t values, more;
  std::string_view description;
};

/// In the order of the enumeration.
inline constexpr std::array<BoundaryKindInfo, 9> boundary_kinds{{
    {"wall", BoundaryKind::wall, 0, 0, "no values"},
    {"outflow", BoundaryKind::outflow, 0, 0, "no values; lets water out, never in"},
    {"state", BoundaryKind::state, 3, 0, "depth, discharge x and discharge y of the water outside"},
    {"wave", BoundaryKind::wave, 2, 0, "surface of the incoming wave and still-water level"},
    {"surface", BoundaryKind::surface, 1, 0, "water level"},
    {"discharge", BoundaryKind::discharge, 1, 0, "total inflow"},
    {"normal_depth", BoundaryKind::normal_depth, 1, 0, "slope of the channel beyond"},
    {"rating_curve", BoundaryKind::rating_curve, 4, 2, "two or more pairs of water level and total outflow"},
    {"tide", BoundaryKind::tide, 4, 3,
     "mean level, then amplitude, period and phase lag of each constituent"},
}};

struct Condition {
  BoundaryKind kind = BoundaryKind::wall;
  Series series;
  /// If not empty, the series is a constant with one row for each of these rising ids.
  std::vector<int64_t> node_ids;

  std::string_view kind_name() const { return boundary_kinds[static_cast<std::size_t>(kind)].name; }
  std::size_t row_width() const {
    return node_ids.empty() ? series.width() : series.values.size() / node_ids.size();
  }
  void validate(const std::string& owner, int dimension) const;
  /// The longest step that follows a tide; infinite for other kinds.
  double longest_step() const;
};

double tide_level(std::span<const double> row, double time);

struct RatedFlow {
  double discharge, slope;
};
/// Linear between the pairs and beyond them, but never negative.
RatedFlow rated_flow(std::span<const double> row, double level);

}  // namespace shoal
