// Rows of values that are constant, or linear or cubic between rising times.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace shoal {

/// Larger values are fill values or uninitialised memory, and would overflow in the scheme.
constexpr double largest_value = 1e15;

struct Series {
  std::vector<double> times;  ///< Empty for a constant.
  std::vector<double> values;
  std::vector<double> rates = {};  ///< If there is one for each value, the rows are joined by cubics.
  bool holds = false;              ///< The last row stays in force.

  std::size_t width() const { return times.empty() ? values.size() : values.size() / times.size(); }
  /// `owner` names the series in messages, as in "boundary 'inlet'".
  void validate(const std::string& owner) const;
  /// Equal only for equal series.
  std::string bytes() const;
  void require_covers(double from, double to, const std::string& owner) const;
  void at(double time, std::vector<double>& row) const;
  /// The part of a row that starts with its value `first`.
  void at(double time, std::size_t first, std::span<double> part) const;
  /// What runs from the values at `now` to `row` at the time `end`, and then holds. A smooth ramp goes on
  /// from the last one without a bend, and ends at the rate of the polynomial through the latest five rows.
  Series ramped(double now, double end, const std::vector<double>& row, bool is_smooth) const;
  /// The first time after `time` at which the slope changes; infinite if none.
  double next_kink(double time) const;
};

}  // namespace shoal
