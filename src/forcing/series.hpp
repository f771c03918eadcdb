// Rows of values that are constant, or linear between rising times.
#pragma once

#include <string>
#include <vector>

namespace shoal {

/// Larger values are fill values or uninitialised memory, and would overflow in the scheme.
constexpr double largest_value = 1e15;

struct Series {
  std::vector<double> times;  ///< Empty for a constant.
  std::vector<double> values;

  std::size_t width() const { return times.empty() ? values.size() : values.size() / times.size(); }
  /// `owner` names the series in messages, as in "boundary 'inlet'".
  void validate(const std::string& owner) const;
  /// Equal only for equal series.
  std::string bytes() const;
  void require_covers(double from, double to, const std::string& owner) const;
  void at(double time, std::vector<double>& row) const;
  /// The first time after `time` at which the slope changes; infinite if none.
  double next_kink(double time) const;
};

}  // namespace shoal
