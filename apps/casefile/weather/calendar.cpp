#include "casefile/weather/calendar.hpp"

#include <array>
#include <chrono>
#include <cmath>

#include "casefile/text/dates.hpp"
#include "support/error.hpp"
#include "support/text_input.hpp"
#include "support/units.hpp"

namespace shoal::cases {
namespace {

std::optional<double> gregorian_day(int year, int month, int day) {
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return {};
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// Days since 1970 for a date of the Julian calendar, whose years are counted from March here.
double julian_day(int year, int month, int day) {
  const int from_march = (month + 9) % 12, years = year + 4800 - (month < 3);
  const int days = day + (153 * from_march + 2) / 5 + 365 * years + years / 4;
  return days - 2472671;
}

}  // namespace

CfClock::CfClock(std::string_view units, std::string_view calendar) {
  const std::string words = lower_case(units), kind = lower_case(trimmed(calendar));
  const auto refuse = [&] {
    fail(Status::file, "its times count in ", excerpt(units),
         "; write them like 'hours since 2007-06-08 14:30'");
  };
  const auto since = words.find(" since ");
  const auto unit = parse_unit(trimmed(words.substr(0, since)));
  // Months and years have no one length.
  if (since == words.npos || !unit || unit->measure != Measure::time || unit->size > 7 * seconds_a_day)
    refuse();
  unit_ = unit->size;

  std::string_view rest = trimmed(std::string_view(words).substr(since + 7));
  std::array<int, 3> parts{};
  for (int& part : parts) {
    const auto digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    if (digits.empty() || digits.size() > 4) refuse();
    part = static_cast<int>(parse_integer(digits).value_or(0));
    rest.remove_prefix(std::min(rest.size(), digits.size() + 1));
  }
  const auto [year, month, day] = parts;
  rest = trimmed(rest);
  const bool is_midnight = rest.empty() || is_listed(rest, "0 00 utc z");
  const auto clock =
      is_midnight ? 0 : parse_time_of_day(rest.size() <= 2 ? text(rest, ":00") : std::string(rest));
  if (!clock || month < 1 || month > 12 || day < 1 || day > 31) refuse();

  days_a_year_ = is_listed(kind, "noleap no_leap 365_day") ? 365
                 : is_listed(kind, "all_leap 366_day")     ? 366
                 : kind == "360_day"                       ? 360
                                                           : 0;
  const bool is_standard = kind.empty() || is_listed(kind, "standard gregorian");
  std::optional<double> first_day;
  if (days_a_year_ > 0) {
    first_day = model_day(year, month, day);
  } else if (is_standard && parts < std::array{1582, 10, 15}) {
    first_day = julian_day(year, month, day);
  } else if (is_standard || kind == "proleptic_gregorian") {
    first_day = gregorian_day(year, month, day);
  } else {
    fail(Status::file, "its calendar ", excerpt(calendar),
         " is none of standard, proleptic_gregorian, noleap, all_leap and 360_day");
  }
  if (!first_day) refuse();
  epoch_ = first_day.value_or(0) * seconds_a_day + clock.value_or(0);
}

int CfClock::month_length(int month) const {
  constexpr std::array lengths{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return days_a_year_ == 360 ? 30 : lengths.at(month - 1) + (month == 2 && days_a_year_ == 366);
}

double CfClock::model_day(int year, int month, int day) const {
  int days = year * days_a_year_ + day - 1;
  for (int earlier = 1; earlier < month; ++earlier) days += month_length(earlier);
  return days;
}

std::optional<double> CfClock::date_of(double value) const {
  // An hour is no round number of days.
  const double precision = unit_ >= 60 ? 1 : 1e3;
  const double seconds = std::round((epoch_ + value * unit_) * precision) / precision;
  constexpr double ten_millennia = 3.2e11;
  if (!(std::abs(seconds) < ten_millennia)) fail(Status::file, "its time ", value, " is no date");
  if (days_a_year_ == 0) return seconds;
  const double days = std::floor(seconds / seconds_a_day);
  const int year = static_cast<int>(std::floor(days / days_a_year_));
  int month = 1, day = static_cast<int>(days) - year * days_a_year_ + 1;
  while (day > month_length(month)) day -= month_length(month++);
  const auto real_day = gregorian_day(year, month, day);
  return real_day ? std::optional(seconds + (*real_day - days) * seconds_a_day) : std::nullopt;
}

}  // namespace shoal::cases
