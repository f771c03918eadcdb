// Where the points of a weather grid lie.
#pragma once

#include <cstdint>
#include <vector>

#include "casefile/gis/crs.hpp"

namespace shoal::cases {

/// A position in cells is a column and a row, with whole numbers at the grid's points.
struct GridGeometry {
  int64_t columns = 0, rows = 0;
  Crs crs;
  /// One for each column and each row. A curvilinear grid has a longitude and a latitude for each point, row
  /// by row.
  std::vector<double> x, y;
  /// One more than the columns or rows, if the file has them. Else cells meet half way between their points.
  std::vector<double> x_edges, y_edges;
  bool is_curvilinear = false;

  /// Once `crs` is known. Fails for coordinates that are missing or out of order.
  void settle();
  bool has_points_of(const GridGeometry& other) const;
  Box extent() const;
  /// The number of columns that go once around the Earth; 0 if the grid does not.
  int64_t columns_in_a_turn() const;

  /// NaN for a point of the plane that lies in no cell. The search on a curvilinear grid starts near
  /// `middle`.
  Points cells_at(Points points, const Crs& plane, const Points& middle) const;
  /// The points of the plane for positions in cells, at which halves are the cells' edges.
  Points places_of(Points cells, const Crs& plane) const;
  /// The direction of the grid's x axis at positions in cells, as unit vectors of the plane.
  Points x_axes_at(const Points& cells, const Crs& plane) const;
};

}  // namespace shoal::cases
