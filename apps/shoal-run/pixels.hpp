// The pixels of a map, and its pieces.
#pragma once

#include <vector>

namespace shoal::driver {

/// Rows run from north to south. (west, north) is the outer corner of the first pixel.
struct Pixels {
  double west, north, dx, dy;
  int width, height;

  /// Between the plane and the columns and rows, whose whole numbers are the pixels' centres.
  double x_of(double column) const { return west + (column + 0.5) * dx; }
  double y_of(double row) const { return north - (row + 0.5) * dy; }
  double column_of(double x) const { return (x - west) / dx - 0.5; }
  double row_of(double y) const { return (north - y) / dy - 0.5; }
};

struct Window {
  int column, row, width, height;

  bool holds(int other_column, int other_row) const {
    return other_column >= column && other_column < column + width && other_row >= row &&
           other_row < row + height;
  }
  /// The position of a pixel of the whole map in values that run row by row.
  int index(int other_column, int other_row) const {
    return (other_row - row) * width + other_column - column;
  }
};

}  // namespace shoal::driver
