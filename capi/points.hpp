// Points as the C calls take them.
#pragma once

#include "call.hpp"
#include "remap/own_places.hpp"

namespace shoal::capi {

/// On the plane, whichever coordinates the host speaks in. On a 1D mesh y is ignored.
inline std::vector<Point> points_argument(const Mesh& mesh, int64_t n, const double* x, const double* y) {
  const bool planar = mesh.dimension() == 2;
  require_finite(array_argument(x, n, "x"), "x");
  if (planar) require_finite(array_argument(y, n, "y"), "y");
  std::vector<Point> points(n);
  for (int64_t k = 0; k < n; ++k) points[k] = {x[k], planar ? y[k] : 0};
  move_to_plane(mesh.chart, points);
  return points;
}

/// Collective. Notes it if a host seems to give degrees where metres are taken.
inline void note_degrees(Model& model, std::span<const Point> points) {
  const Chart& chart = model.mesh().chart;
  if (!chart.own_is_in_degrees) return;
  if (!model.comm().any(!points.empty() && looks_like_degrees(chart, points[0]))) return;
  model.add_note(
      "a place looks like a longitude and a latitude, but is taken as metres on the model's plane; to give "
      "degrees, set the option places = mesh");
}

}  // namespace shoal::capi
