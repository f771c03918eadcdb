// From the places that a host gives, in the mesh's own coordinates if the option `places` says so, to the
// plane.
#pragma once

#include <span>

#include "mesh/mesh.hpp"
#include "remap/regions.hpp"

namespace shoal {

/// A point that has no place on the plane comes to lie far outside the mesh.
void move_to_plane(const Chart& chart, std::span<Point> points);

/// The length on the plane of a metre on the ground.
double map_factor_at(const Chart& chart, Point point);

/// Whether a point of the plane, were its numbers degrees instead, would lie about the mesh.
bool looks_like_degrees(const Chart& chart, Point point);

/// As Regions::grid and Regions::polygons. Sides are straight in the host's coordinates.
Regions grid_on_plane(const Chart& chart, int dimension, Point low, Point step, int64_t nx, int64_t ny);
Regions polygons_on_plane(const Chart& chart, std::span<const int64_t> corner_counts,
                          std::span<const double> x, std::span<const double> y);

}  // namespace shoal
