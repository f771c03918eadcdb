// Places in a plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace shoal::cases {

struct Points {
  std::vector<double> x, y;

  std::size_t size() const { return x.size(); }
  void add(double new_x, double new_y) {
    x.push_back(new_x);
    y.push_back(new_y);
  }
  Points subset(const std::vector<std::size_t>& indices) const {
    Points some;
    for (const std::size_t k : indices) some.add(x[k], y[k]);
    return some;
  }
};

struct Box {
  double west = HUGE_VAL, south = HUGE_VAL, east = -HUGE_VAL, north = -HUGE_VAL;

  void include(const Points& points) { include(points.x, points.y); }
  /// The two may differ in length, as the axes of a grid do.
  void include(const std::vector<double>& xs, const std::vector<double>& ys) {
    for (const double x : xs) {
      west = std::min(west, x);
      east = std::max(east, x);
    }
    for (const double y : ys) {
      south = std::min(south, y);
      north = std::max(north, y);
    }
  }
  Box widened(double margin) const { return {west - margin, south - margin, east + margin, north + margin}; }
  Points corners() const { return {{west, east, east, west}, {south, south, north, north}}; }
  double width() const { return east - west; }
  double height() const { return north - south; }
  double middle_x() const { return (west + east) / 2; }
  double middle_y() const { return (south + north) / 2; }
  bool meets(const Box& other) const {
    return west <= other.east && other.west <= east && south <= other.north && other.south <= north;
  }
  bool could_be_degrees() const { return west >= -361 && east <= 361 && south >= -90.5 && north <= 90.5; }
};

inline Box box_around(const Points& points) {
  Box box;
  box.include(points);
  return box;
}

/// The indices below `count` that pass a test.
template <class Test>
std::vector<std::size_t> indices_where(std::size_t count, const Test& test) {
  std::vector<std::size_t> indices;
  for (std::size_t k = 0; k < count; ++k) {
    if (test(k)) indices.push_back(k);
  }
  return indices;
}

}  // namespace shoal::cases
