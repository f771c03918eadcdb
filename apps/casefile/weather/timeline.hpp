// What a grid's records mean over time: instants, means or amounts, and where they leave a gap.
#pragma once

#include <array>
#include <vector>

#include "casefile/tables/times.hpp"
#include "casefile/weather/gridded.hpp"

namespace shoal::cases {

/// A time over which the value is a weighted sum of two records, or else runs linearly from one to the other.
struct Stretch {
  double from, to;
  std::array<std::size_t, 2> records;
  std::array<double, 2> weights;
  bool is_linear = false;

  std::array<double, 2> weights_at(double time) const;
};

enum class Meaning {
  state,   ///< Such as a wind or a level.
  rate,    ///< Whose integral over time matters.
  amount,  ///< A rate times the record's interval.
};

/// The stretches that the run needs, one after the other on the model's clock, by the keys `timing`, `reset`
/// and `max_gap` in `spec`. Fails for a gap. Sorts the records.
std::vector<Stretch> read_timeline(Gridded& gridded, Meaning meaning, const Entry& spec,
                                   const Period& period);

/// A time of the model's clock, as a date if the run has one.
std::string moment_text(double time, const Period& period);

/// Of the equal parts of an interval, the one that holds `time` or starts with it.
std::array<double, 2> part_around(double time, double from, double to, double parts);

}  // namespace shoal::cases
