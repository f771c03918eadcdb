// The root of a rising function, by false position in its Illinois form.
#pragma once

namespace shoal {

/// Between `low` and `high`, or the end beyond which it lies. It never errs upwards, and so never overshoots.
template <class Function>
double root_of_rising(const Function& function, double low, double high) {
  double below = function(low);
  if (!(below < 0)) return low;
  double above = function(high);
  if (!(above > 0)) return high;
  constexpr int most_turns = 60;
  const double close_enough = 1e-11 * below;
  for (int turn = 0, last_side = 0; turn < most_turns && high - low > 1e-12 * high; ++turn) {
    const double middle = low + (high - low) * (below / (below - above)), value = function(middle);
    if (value > 0) {
      high = middle;
      above = value;
      if (last_side > 0) below /= 2;
    } else {
      low = middle;
      below = value;
      if (value >= close_enough) break;
      if (last_side < 0) above /= 2;
    }
    last_side = value > 0 ? 1 : -1;
  }
  return low;
}

}  // namespace shoal
