#include "casefile/weather/timeline.hpp"

#include <numeric>
#include <tuple>

#include "casefile/text/dates.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

using GridRecords = std::vector<GridRecord>;

/// By their ends, and the shortest first. Of those for the same time, the latest forecast or file stays.
void put_in_order(Gridded& gridded) {
  GridRecords& records = gridded.records;
  std::ranges::reverse(records);
  std::ranges::stable_sort(
      records, {}, [](const GridRecord& one) { return std::tuple(one.end, -one.start, -one.issued); });
  const auto twins = std::unique(
      records.begin(), records.end(),
      [](const GridRecord& a, const GridRecord& b) { return a.start == b.start && a.end == b.end; });
  if (twins != records.end()) {
    gridded.notes.push_back(text(records.end() - twins, " times stand more than once in ", gridded.label,
                                 "; the later record holds"));
  }
  records.erase(twins, records.end());
}

/// Tells a gap from a forecast whose records grow sparser: a gap has much shorter intervals on each side.
class GapFinder {
 public:
  GapFinder(std::vector<double> times, const Entry& spec)
      : times_(std::move(times)), allowed_(spec.positive_at("max_gap", 0, Measure::time)) {
    times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
    const std::size_t n = times_.size();
    shortest_before_.assign(n, HUGE_VAL);
    shortest_after_.assign(n, HUGE_VAL);
    for (std::size_t k = 1; k < n; ++k) {
      shortest_before_[k] = std::min(shortest_before_[k - 1], times_[k] - times_[k - 1]);
      shortest_after_[n - 1 - k] = std::min(shortest_after_[n - k], times_[n - k] - times_[n - 1 - k]);
    }
  }

  /// The length that the interval up to this time has, or would have if it were no gap.
  double usual_interval(double end) const {
    const std::size_t k = std::ranges::lower_bound(times_, end) - times_.begin();
    if (times_.size() < 2) return 0;
    if (k == 0) return usual_interval(times_[1]);
    const double own = times_[k] - times_[k - 1], before = shortest_before_[k - 1],
                 after = shortest_after_[k];
    if (times_.size() == 2) return own;
    // The first and the last have one side, on which their neighbour counts.
    const double around = k == 1                   ? times_[2] - times_[1]
                          : k + 1 == times_.size() ? times_[k - 1] - times_[k - 2]
                                                   : std::max(before, after);
    return own > 1.5 * around && own > allowed_ ? around : own;
  }
  bool is_gap(double start, double end) const { return end - start > usual_interval(end); }

 private:
  std::vector<double> times_, shortest_before_, shortest_after_;
  double allowed_;
};

template <class TimeOf>
GapFinder gaps_among(const GridRecords& records, const Entry& spec, TimeOf time_of) {
  std::vector<double> times(records.size());
  std::ranges::transform(records, times.begin(), time_of);
  return {std::move(times), spec};
}

double middle_of_record(const GridRecord& record) { return std::midpoint(record.start, record.end); }

/// A mean stands for the middle of its interval, and holds beyond it at the ends of the file.
std::vector<Stretch> between_instants(GridRecords& records, const Entry& spec) {
  const auto longer = std::unique(records.begin(), records.end(),
                                  [](const GridRecord& a, const GridRecord& b) { return a.end == b.end; });
  records.erase(longer, records.end());
  std::ranges::stable_sort(records, {}, middle_of_record);
  const GapFinder gaps = gaps_among(records, spec, middle_of_record);
  const std::size_t last = records.size() - 1;
  std::vector<Stretch> stretches{{records[0].start, middle_of_record(records[0]), {0, 0}, {1, 0}}};
  for (std::size_t k = 1; k <= last; ++k) {
    const double from = middle_of_record(records[k - 1]), to = middle_of_record(records[k]);
    if (!gaps.is_gap(from, to)) stretches.push_back({from, to, {k - 1, k}, {}, true});
  }
  stretches.push_back({middle_of_record(records[last]), records[last].end, {last, last}, {1, 0}});
  return stretches;
}

/// Makes intervals of records that have one time each.
void give_intervals(GridRecords& records, const std::string& timing, const Entry& spec, double origin) {
  const GapFinder gaps = gaps_among(records, spec, &GridRecord::end);
  const double reset = timing == "cumulative" ? spec.positive_at("reset", 0, Measure::time) : 0,
               first = records[0].end;
  for (std::size_t k = 0; k < records.size(); ++k) {
    const double time = records[k].end;
    if (timing == "preceding") {
      records[k].start = k > 0 && !gaps.is_gap(records[k - 1].end, time) ? records[k - 1].end
                                                                         : time - gaps.usual_interval(time);
    } else if (timing == "following") {
      const double next = records[std::min(k + 1, records.size() - 1)].end;
      records[k].start = time;
      records[k].end = next > time && !gaps.is_gap(time, next) ? next : time + gaps.usual_interval(next);
    } else {
      records[k].start = reset > 0 ? (std::ceil((time + origin) / reset) - 1) * reset - origin : first;
    }
  }
}

/// Where a record reaches back past the one before, as sums since the start of a forecast do, it is the
/// difference of the two that counts.
std::vector<Stretch> over_intervals(const GridRecords& records, bool are_amounts, const Entry& spec) {
  const GapFinder gaps = gaps_among(records, spec, &GridRecord::end);
  const auto length = [&](std::size_t k) { return are_amounts ? 1 : records[k].end - records[k].start; };
  std::vector<Stretch> stretches;
  for (std::size_t k = 0; k < records.size(); ++k) {
    const GridRecord& record = records[k];
    if (!stretches.empty() && stretches.back().to == record.end) continue;
    std::size_t earlier = k;
    while (earlier > 0 && records[earlier - 1].end == record.end) --earlier;
    const double from = earlier > 0 ? records[earlier - 1].end : -HUGE_VAL;
    while (earlier > 0 && records[earlier - 1].end == from && records[earlier - 1].start != record.start)
      --earlier;
    const bool has_base = from >= record.start && earlier > 0 && records[earlier - 1].end == from;
    if (has_base && !gaps.is_gap(from, record.end)) {
      const double span = record.end - from;
      stretches.push_back(
          {from, record.end, {earlier - 1, k}, {-length(earlier - 1) / span, length(k) / span}});
    } else if (!has_base && record.start >= from && record.end > record.start) {
      stretches.push_back(
          {record.start, record.end, {k, k}, {are_amounts ? 1 / (record.end - record.start) : 1, 0}});
    }
  }
  return stretches;
}

void keep_to_run(std::vector<Stretch>& stretches, const std::string& label, const Period& period) {
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.to <= stretch.from; });
  if (stretches.empty()) fail(Status::file, label, " has too few times to follow");
  const double first = stretches.front().from, last = stretches.back().to;
  if (first > period.start || last <= period.start || (last < period.end && std::isfinite(period.end))) {
    fail(Status::file, label, " runs from ", moment_text(first, period), " to ", moment_text(last, period),
         ", but is needed from ", moment_text(period.start, period),
         std::isfinite(period.end) ? " to " + moment_text(period.end, period) : " on");
  }
  for (std::size_t k = 1; k < stretches.size(); ++k) {
    const double from = stretches[k - 1].to, to = stretches[k].from;
    if (to <= from || to <= period.start || from >= period.end) continue;
    fail(Status::file, label, " has a gap from ", moment_text(from, period), " to ", moment_text(to, period),
         "; fill it, or give the key 'max_gap' if the records are meant to lie so far apart");
  }
  std::erase_if(stretches,
                [&](const Stretch& one) { return one.to <= period.start || one.from >= period.end; });
}

}  // namespace

std::array<double, 2> Stretch::weights_at(double time) const {
  const double share = (time - from) / (to - from);
  return is_linear ? std::array{1 - share, share} : weights;
}

std::vector<Stretch> read_timeline(Gridded& gridded, Meaning meaning, const Entry& spec,
                                   const Period& period) {
  GridRecords& records = gridded.records;
  if (records.empty()) fail(Status::file, gridded.label, " has no records");
  if (gridded.has_dates && !period.origin)
    fail(Status::argument, gridded.label, " has dates, so give time.start as a date");
  const double origin = gridded.has_dates ? period.origin.value_or(0) : 0;
  const Entry* given = spec.find("timing");
  std::string timing =
      given ? given->choice({"instant", "preceding", "following", "cumulative"}, "timing") : "";
  const bool are_amounts = meaning == Meaning::amount;
  if (given && timing == (are_amounts ? "instant" : "cumulative")) {
    given->refuse(gridded.label, " is in ", excerpt(gridded.units), ", so it ", are_amounts ? "is" : "is not",
                  " an amount");
  }
  for (GridRecord& record : records) {
    // Older forecasts mark their running sums as instants.
    if (are_amounts && record.start == record.end) record.start = std::min(record.issued, record.end);
    if (given) record.start = record.end;
    record.start -= origin;
    record.end -= origin;
  }
  const auto is_instant = [](const GridRecord& record) { return record.start == record.end; };
  const bool has_intervals = !std::ranges::all_of(records, is_instant);
  if (has_intervals && meaning != Meaning::state) std::erase_if(records, is_instant);
  put_in_order(gridded);

  if (!given && (meaning == Meaning::state || !(has_intervals || are_amounts || gridded.is_over_time))) {
    timing = "instant";
  } else if (!given && !has_intervals) {
    timing = "preceding";
    gridded.notes.push_back(text(gridded.label, " has no time bounds; each record is taken to hold for the ",
                                 "interval that ends at its time, unless the key 'timing' says otherwise"));
  }
  if (!timing.empty() && timing != "instant") give_intervals(records, timing, spec, origin);
  std::vector<Stretch> stretches =
      timing == "instant" ? between_instants(records, spec) : over_intervals(records, are_amounts, spec);
  keep_to_run(stretches, gridded.label, period);
  return stretches;
}

std::string moment_text(double time, const Period& period) {
  constexpr double last_date = 2.5e11;
  return period.origin && std::abs(time) < last_date ? date_text(std::round(*period.origin + time))
                                                     : text(time, " s");
}

std::array<double, 2> part_around(double time, double from, double to, double parts) {
  const auto end_of = [&](double k) { return k == parts ? to : from + k * (to - from) / parts; };
  double k = std::clamp(std::floor((time - from) / (to - from) * parts) - 1, 0.0, parts - 1);
  while (k + 1 < parts && end_of(k + 1) <= time) ++k;
  return {end_of(k), end_of(k + 1)};
}

}  // namespace shoal::cases
