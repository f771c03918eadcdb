// A host's grid cells or polygons, checked and in the form in which they travel between ranks.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "geometry/polygon.hpp"

namespace shoal {

/// The sum of two points. Far from the origin one double cannot place a corner to 1e-12 of a cell.
struct Corner {
  Point coarse, fine;
  Point from(Point origin) const { return {(coarse.x - origin.x) + fine.x, (coarse.y - origin.y) + fine.y}; }
};

/// A place, or a part of one. Its corners run anticlockwise; just two are the low and high ones of a box.
struct Piece {
  int32_t place;
  int32_t corner_count;
};

struct Regions {
  /// A negative step runs west or south from the start.
  /// In 1D the cells are intervals: ny is at most 1, and y0 and dy are ignored.
  static Regions grid(int dimension, Point start, Point step, int64_t nx, int64_t ny);
  static Regions polygons(std::span<const int64_t> corner_counts, std::span<const double> x,
                          std::span<const double> y);

  /// As the next place. Fails for one that crosses itself or has no area.
  void add(Polygon polygon);

  std::vector<double> areas;    ///< Of each place.
  std::vector<Piece> pieces;    ///< By ascending place.
  std::vector<Corner> corners;  ///< Of one piece after the other.
};

/// Splits a host's arrays, and checks their lengths and numbers.
void for_each_polygon(std::span<const int64_t> corner_counts, std::span<const double> x,
                      std::span<const double> y, const std::function<void(Polygon)>& visit);

/// Fails unless a view can hold so many places on one rank.
int32_t checked_place_count(double count);

}  // namespace shoal
