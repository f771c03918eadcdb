#include "casefile/weather/best_track.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "casefile/tables/series.hpp"
#include "casefile/text/dates.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

constexpr double nautical_mile = 1852, knot = nautical_mile / 3600;

class TrackLine {
 public:
  enum Column { date = 2, minutes, technique, lead, latitude, longitude, wind, pressure, radius = 19 };

  TrackLine(std::string_view line, std::string place) : place_(std::move(place)) {
    for (std::size_t start = 0, end = 0; end != line.npos; start = end + 1) {
      end = line.find_first_of(",;", start);
      cells_.push_back(lower_case(trimmed(replace_all(line.substr(start, end - start), "\"", ""))));
    }
  }

  bool is_blank() const { return std::ranges::all_of(cells_, &std::string::empty); }
  bool has_date() const { return cell(date).size() == 10 && parse_compact_date(cell(date)); }
  bool is_observed() const { return cell(technique) == "best"; }

  TrackFix fix() const {
    if (!has_date() || cells_.size() <= wind) {
      refuse(
          "this is no line of an ATCF track, such as 'AL, 09, 2011082712, , BEST, 0, 347N, 766W, 75, 952'");
    }
    const double later = is_observed() ? 60 * number(minutes, 0, 59) : 3600 * number(lead, -240, 999);
    return {parse_compact_date(cell(date)).value_or(0) + later,
            angle(longitude, "ew", 360),
            angle(latitude, "ns", 90),
            knot * measured(wind, 1, 250),
            100 * measured(pressure, 800, 1100),
            nautical_mile * measured(radius, 1, 998)};
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(Status::file, place_, ": ", parts...);
  }

 private:
  std::string cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  double number(Column column, double least, double greatest) const {
    const auto value = cell(column).empty() ? 0 : parse_number(cell(column));
    if (!value || *value < least || *value > greatest)
      refuse("column ", column + 1, " is ", excerpt(cell(column)), ", not a number from ", least, " to ",
             greatest);
    return *value;
  }
  /// NaN for what was not measured.
  double measured(Column column, double least, double greatest) const {
    const bool is_absent =
        cell(column).empty() || is_listed(cell(column), "-99 -999 -9999") || parse_number(cell(column)) == 0;
    return is_absent ? NAN : number(column, least, greatest);
  }
  /// Tenths of a degree, or degrees with a decimal point, and the letter of the positive or negative side.
  double angle(Column column, std::string_view sides, double greatest) const {
    const std::string written = cell(column);
    const auto side = written.empty() ? sides.npos : sides.find(written.back());
    const double size = parse_number(trimmed(written.substr(0, written.size() - 1))).value_or(-1) /
                        (has_piece(written, ".") ? 1 : 10);
    if (side == sides.npos || size < 0 || size > greatest)
      refuse("column ", column + 1, " is ", excerpt(written),
             "; give tenths of a degree and a side, as in 347N and 766W");
    return side == 0 ? size : -size;
  }

  std::string place_;
  Names cells_;
};

/// Returns whether any fix had the value.
bool fill_in(std::vector<TrackFix>& fixes, double TrackFix::*value, const std::string& what, Names& notes) {
  Series known;
  for (const TrackFix& fix : fixes) {
    if (std::isnan(fix.*value)) continue;
    known.times.push_back(fix.date);
    known.values.push_back(fix.*value);
  }
  if (known.times.empty()) return false;
  if (known.times.size() < fixes.size()) {
    notes.push_back(text(what, " is missing at ", fixes.size() - known.times.size(), " of ", fixes.size(),
                         " times, and is taken from those around them"));
  }
  for (TrackFix& fix : fixes) {
    if (!std::isnan(fix.*value)) continue;
    fix.*value = fix.date <= known.times.front()  ? known.values.front()
                 : fix.date >= known.times.back() ? known.values.back()
                                                  : known.interpolated(fix.date);
  }
  return true;
}

/// A time has a line for each strength of wind whose reach is given. A forecast gives way to the best track.
std::vector<TrackFix> read_fixes(std::string_view content, const std::string& path, Names& notes) {
  std::map<double, TrackFix> observed, forecast;
  std::size_t number = 0;
  for (std::size_t start = 0, end = 0; end != content.npos; start = end + 1) {
    end = content.find('\n', start);
    const std::string_view written = trimmed(content.substr(start, end - start));
    const TrackLine line(written, text(path, ":", ++number));
    if (line.is_blank() || written.starts_with('#')) continue;
    const bool has_position = has_piece(lower_case(written), "n,") && has_piece(lower_case(written), "best,");
    if (observed.empty() && forecast.empty() && !line.has_date() && !has_position) {
      notes.push_back(text(path, ":", number, " is taken as a title: ", excerpt(written)));
      continue;
    }
    const TrackFix fix = line.fix();
    TrackFix& known = (line.is_observed() ? observed : forecast).try_emplace(fix.date, fix).first->second;
    if (known.longitude != fix.longitude || known.latitude != fix.latitude) {
      line.refuse("an earlier line has another position for ", date_text(fix.date),
                  "; keep one storm, and one forecast of it");
    }
    for (const auto value : {&TrackFix::wind, &TrackFix::pressure, &TrackFix::radius}) {
      if (std::isnan(known.*value)) known.*value = fix.*value;
    }
  }
  if (!observed.empty()) forecast.erase(forecast.begin(), forecast.upper_bound(observed.rbegin()->first));
  observed.merge(forecast);
  std::vector<TrackFix> fixes;
  fixes.reserve(observed.size());
  for (const auto& [date, fix] : observed) fixes.push_back(fix);
  return fixes;
}

}  // namespace

std::vector<TrackFix> parse_best_track(std::string_view content, const std::string& path, Names& notes) {
  std::vector<TrackFix> fixes = read_fixes(content, path, notes);
  if (fixes.size() < 2) {
    fail(Status::file, path, " holds no ATCF track of two or more times, with lines such as ",
         "'AL, 09, 2011082712, , BEST, 0, 347N, 766W, 75, 952'");
  }
  for (std::size_t k = 1; k < fixes.size(); ++k)
    fixes[k].longitude -= 360 * std::round((fixes[k].longitude - fixes[k - 1].longitude) / 360);
  if (!fill_in(fixes, &TrackFix::wind, "the wind of " + path, notes))
    fail(Status::file, path, " gives no wind, in column 9");
  if (!fill_in(fixes, &TrackFix::pressure, "the central pressure of " + path, notes))
    fail(Status::file, path, " gives no central pressure, in column 10");
  if (fill_in(fixes, &TrackFix::radius, "the radius of maximum wind of " + path, notes)) return fixes;
  notes.push_back(
      path +
      " gives no radius of maximum wind, in column 20; it is estimated from the wind and the latitude");
  // The regression of Willoughby, Darling and Rahn (2006).
  for (TrackFix& fix : fixes)
    fix.radius = 46400 * std::exp(0.0169 * std::abs(fix.latitude) - 0.0155 * fix.wind);
  return fixes;
}

}  // namespace shoal::cases
