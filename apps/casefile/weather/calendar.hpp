// The time axes of the CF conventions, such as "hours since 1900-01-01", in any of their calendars.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shoal::cases {

class CfClock {
 public:
  /// Fails for units or a calendar that it cannot read. An empty calendar is the standard one.
  CfClock(std::string_view units, std::string_view calendar);

  /// Seconds since 1970. A model's calendar gives the real day of the same name, and none for a 30 February.
  std::optional<double> date_of(double value) const;

 private:
  /// Days since the year 0 of a calendar whose years are all alike.
  double model_day(int year, int month, int day) const;
  int month_length(int month) const;

  double unit_ = 1;
  double epoch_ = 0;     ///< In seconds: since 1970, or since the year 0 of a model's calendar.
  int days_a_year_ = 0;  ///< 0 for a calendar of real days.
};

}  // namespace shoal::cases
