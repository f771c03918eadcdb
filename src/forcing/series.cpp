#include "forcing/series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace shoal {
namespace {

/// Times this close to entry k count as that entry: a host's clock gathers rounding errors. Only its
/// neighbours matter, so that a last entry in the far future hides no others.
double slack(const std::vector<double>& times, std::size_t k) {
  constexpr double none = std::numeric_limits<double>::infinity();
  const double gap =
      std::min(k > 0 ? times[k] - times[k - 1] : none, k + 1 < times.size() ? times[k + 1] - times[k] : none);
  return 1e-9 * gap + 4 * std::numeric_limits<double>::epsilon() * std::abs(times[k]);
}

/// The slope at the last time of the polynomial through all points, by Newton's divided differences. If the
/// first time stands twice, the slope there is `first_rate`.
double last_rate(const std::vector<double>& times, std::vector<double> values, double first_rate) {
  const std::size_t last = times.size() - 1;
  double rate = 0, product = 1;
  for (std::size_t order = 1; order <= last; ++order) {
    for (std::size_t k = last; k >= order; --k) {
      const double span = times[k] - times[k - order];
      values[k] = span > 0 ? (values[k] - values[k - 1]) / span : first_rate;
    }
    rate += product * values[last];
    product *= times[last] - times[last - order];
  }
  return rate;
}

}  // namespace

std::string Series::bytes() const {
  return text(times.size(), bytes_of<double>(times), bytes_of<double>(values), bytes_of<double>(rates));
}

void Series::validate(const std::string& owner) const {
  require_finite(times, "the time of " + owner);
  require_finite(values, "the value of " + owner);
  for (const double value : values) {
    if (std::abs(value) <= largest_value) continue;
    fail(Status::argument, owner, " got the value ", value, "; give a finite number of at most 1e15 in size");
  }
  require_finite(rates, "the rate of " + owner);
  if (!rates.empty() && rates.size() != values.size())
    fail(Status::argument, owner, " lacks some of its rates");
  if (times.empty()) return;
  if (times.size() < 2) fail(Status::argument, "the series of ", owner, " needs at least two times");
  if (values.empty() || values.size() % times.size() != 0) {
    fail(Status::argument, "the series of ", owner, " has ", values.size(), " values for ", times.size(),
         " times; give one row for each time");
  }
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] > times[k - 1]) continue;
    fail(Status::argument, "the series of ", owner, " is out of order: time ", times[k], " at index ", k,
         " follows ", times[k - 1], "; times must rise");
  }
}

void Series::require_covers(double from, double to, const std::string& owner) const {
  if (times.empty()) return;
  const bool has_ended = to == from && std::isinf(next_kink(from));
  const bool ends_early = has_ended || to > times.back() + slack(times, times.size() - 1);
  if (from < times.front() - slack(times, 0) || (ends_early && !holds)) {
    fail(Status::argument, "the series of ", owner, " runs from ", times.front(), " to ", times.back(),
         " s, but is needed from ", from, to > from ? text(" to ", to, " s") : " s on",
         "; extend it, or set a constant value");
  }
}

void Series::at(double time, std::vector<double>& row) const {
  row.resize(width());
  at(time, 0, row);
}

void Series::at(double time, std::size_t first, std::span<double> part) const {
  if (times.empty()) {
    std::ranges::copy(std::span(values).subspan(first, part.size()), part.begin());
    return;
  }
  const std::size_t after = std::upper_bound(times.begin() + 1, times.end() - 1, time) - times.begin(),
                    n = width();
  const double span = times[after] - times[after - 1],
               share = std::clamp((time - times[after - 1]) / span, 0.0, 1.0);
  for (std::size_t k = 0, from = (after - 1) * n + first, to = from + n; k < part.size(); ++k, ++from, ++to) {
    part[k] = std::lerp(values[from], values[to], share);
    if (rates.empty()) continue;
    const double rise = values[to] - values[from];
    part[k] += share * (1 - share) * std::lerp(span * rates[from] - rise, rise - span * rates[to], share);
  }
}

Series Series::ramped(double now, double end, const std::vector<double>& row, bool is_smooth) const {
  constexpr std::size_t most_kept = 4;
  const std::size_t n = row.size();
  Series ramp{{now}, {}, std::vector<double>(is_smooth ? n : 0), true};
  at(now, ramp.values);
  if (is_smooth && !rates.empty() && std::abs(now - times.back()) <= slack(times, times.size() - 1)) {
    const auto kept = static_cast<std::ptrdiff_t>(std::min(times.size(), most_kept));
    ramp.times.assign(times.end() - kept, times.end());
    ramp.values.assign(values.end() - kept * std::ssize(row), values.end());
    ramp.rates.assign(rates.end() - kept * std::ssize(row), rates.end());
  }
  // While there are few rows, the first counts twice, for its value and for its rate.
  const std::size_t doubled = ramp.times.size() < most_kept;
  ramp.times.push_back(end);
  ramp.values.insert(ramp.values.end(), row.begin(), row.end());
  std::vector<double> knots = ramp.times;
  knots.insert(knots.begin(), doubled, ramp.times[0]);
  for (std::size_t k = 0; is_smooth && k < n; ++k) {
    std::vector<double> column(doubled, ramp.values[k]);
    for (std::size_t index = k; index < ramp.values.size(); index += n) column.push_back(ramp.values[index]);
    ramp.rates.push_back(last_rate(knots, std::move(column), ramp.rates[k]));
  }
  return ramp;
}

double Series::next_kink(double time) const {
  std::size_t next = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (next < times.size() && times[next] - time <= slack(times, next)) ++next;
  return next < times.size() ? times[next] : std::numeric_limits<double>::infinity();
}

}  // namespace shoal
