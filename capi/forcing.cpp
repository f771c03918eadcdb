// Point sources, and the flows of sources and boundaries.
#include <algorithm>

#include "flows.hpp"
#include "points.hpp"
#include "stepping/run.hpp"
#include "support/hash.hpp"
#include "support/text_input.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

void set_source(shoal_model* model, const char* name, const Disc& place,
                const std::function<Series()>& series) {
  Series discharge;
  Run& run = enter(model, Access::changes, [&] {
               required(name, "name");
               discharge = series();
             }).run();
  run.comm().require_same(text(bytes_of(std::span(&place, 1)), name, "\n", discharge.bytes()),
                          "the source, its place or its discharge");
  Point at{place.x, place.y};
  if (std::isfinite(at.x + at.y)) move_to_plane(run.mesh.chart, {&at, 1});
  try {
    set_point_source(run.point_sources, run.mesh, run.graph, run.sources.node_finder(), name,
                     {at.x, at.y, place.radius * map_factor_at(run.mesh.chart, at)}, std::move(discharge));
  } catch (const Error& error) {
    fail(error.status, replace_all(error.what(), text(at.x, ", ", at.y), text(place.x, ", ", place.y)));
  }
  note_degrees(model->model, {&at, 1});
  run.changes |= changed_sources;
}

}  // namespace

int shoal_set_source(shoal_model* model, const char* name, double x, double y, double radius,
                     double discharge) {
  return guarded(__func__, [&] {
    set_source(model, name, {x, y, radius}, [&] { return Series{{}, {discharge}}; });
  });
}

int shoal_set_source_series(shoal_model* model, const char* name, double x, double y, double radius,
                            int64_t n_times, const double* times, const double* discharges) {
  return guarded(__func__, [&] {
    set_source(model, name, {x, y, radius}, [&] {
      require_times(n_times, name);
      return series_argument(n_times, times, n_times, discharges);
    });
  });
}

int shoal_set_line_source(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                          int64_t n_times, const double* times, int64_t n_discharges,
                          const double* discharges) {
  return guarded(__func__, [&] {
    Series discharge;
    Line line;
    Run& run = enter(model, Access::changes, [&] {
                 required(name, "name");
                 line = points_argument(model->model.mesh(), n, x, y);
                 if (line.empty()) fail(Status::argument, "n is 0; give the points of a line");
                 discharge = series_argument(n_times, times, n_discharges, discharges);
               }).run();
    run.comm().require_same(text(name, "\n", bytes_of<Point>(line), discharge.bytes()),
                            "the source, its line or its discharge");
    set_point_source(run.point_sources, run.mesh, run.graph, run.sources.node_finder(), name,
                     {line[0].x, line[0].y, 0}, std::move(discharge), line);
    run.changes |= changed_sources;
  });
}

int shoal_get_boundary_flow(shoal_model* model, const char* name, double* rate, double* volume) {
  return guarded(__func__, [&] { get_flow(model, name, &Model::boundary_flow, rate, volume); });
}

int shoal_get_condition_flow(shoal_model* model, const char* name, double* rate, double* volume) {
  return guarded(__func__, [&] { get_flow(model, name, &Model::condition_flow, rate, volume); });
}

int shoal_get_source_flow(shoal_model* model, const char* name, double* rate, double* volume) {
  return guarded(__func__, [&] { get_flow(model, name, &Model::source_flow, rate, volume); });
}
