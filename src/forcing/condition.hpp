// What a host asks for on a boundary.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "forcing/boundary_kinds.hpp"
#include "forcing/series.hpp"
#include "tides/constituents.hpp"

namespace shoal {

struct Condition {
  BoundaryKind kind = BoundaryKind::wall;
  Series series;
  /// If not empty, each row of the series has a part for each of these rising ids.
  std::vector<int64_t> node_ids;
  /// Of a tide whose phases are Greenwich lags: the names of its constituents, or numbers for plain periods.
  std::string constituents = {};
  bool points_east = false;  ///< The discharges of a state are east and north, not along the plane's axes.

  const BoundaryKindInfo& info() const { return boundary_kinds[static_cast<std::size_t>(kind)]; }
  std::string_view kind_name() const { return info().name; }
  std::size_t row_width() const { return series.width() / std::max<std::size_t>(node_ids.size(), 1); }
  /// Gives each of these nodes the values of the whole, unless they are by node already.
  void spread_over(const std::vector<int64_t>& ids);
  void validate(const std::string& owner, int dimension) const;
  /// The longest step that follows it, as a tide needs; else infinite.
  double longest_step() const;
};

/// From rows of a mean level and of the amplitude and phase lag of each constituent, to those of a `tide`.
void name_constituents(Condition& tide, std::string_view constituents, const std::string& owner);

/// What a boundary does to the values of whichever condition it has.
struct Adjustments {
  double ramp_start = 0, ramp_duration = 0;  ///< Over which a tide's amplitudes grow.
  std::optional<double> reference_pressure;  ///< For the inverted barometer.
};

/// A condition's values as the formulas take them.
class ConditionRows {
 public:
  /// `time_origin` is the date of time 0, in seconds since 1970.
  ConditionRows(const Condition& condition, const Adjustments& adjustments, double time_origin);

  /// Valid until the next call. `rise` is that of the sea under the air's pressure.
  std::span<const double> at(double time, int64_t node_id, const Vec2<double>& east, double rise);

 private:
  /// The nodal corrections hold for a day, in which they move a level by under 0.1 mm for each metre of tide.
  void follow_date(double time);

  const Condition* condition_;
  Adjustments adjustments_;
  double time_origin_, day_ = -1 / tiny;
  std::vector<std::optional<Constituent>> constituents_;
  std::vector<TidalState> states_;  ///< With the argument that each would have had at time 0.
  std::vector<double> row_;
};

}  // namespace shoal
