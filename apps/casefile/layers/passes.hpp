// How high water must stand to get from one place on a grid of ground levels to the others.
#pragma once

#include <span>
#include <vector>

namespace shoal::cases {

/// Each array runs row by row. Water passes between places that share a side, and never over a NaN.
struct Relief {
  std::size_t width;
  std::span<const double> ground;
  /// Walls between a place and the next in its row, and the one in the next row. Empty if there are none.
  std::span<const double> wall_in_row = {}, wall_in_column = {};
};

/// For each place, the highest level on the lowest way to it from `start`; infinite if there is no way.
std::vector<double> lowest_passes(const Relief& relief, std::size_t start);

}  // namespace shoal::cases
