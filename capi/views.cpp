// The C calls of views.
#include "points.hpp"
#include "view_ledgers.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

shoal_view* hand_over(shoal_model* parent, shoal_view::Recipe recipe) {
  auto view = std::make_unique<shoal_view>(parent->model, std::move(recipe));
  if (parent->model.comm().size() == 1) view->recipe = nullptr;  // One rank has one partition.
  return adopt(parent, std::move(view));
}

shoal_view* view_of_regions(shoal_model* handle, Regions given) {
  return hand_over(handle, [regions = std::move(given)](const Model& model) {
    return View::of_regions(model.mesh(), nodal_field(model, "area"), regions);
  });
}

Model& enter_exchange(shoal_view* view, Access access, const char* field, int64_t n, const double* values) {
  Model& model = enter_through(view, "view", access, [&] {
    field_named(string_argument(field, "field"));
    array_argument(values, n, view->view.size(), "values");
  });
  model.comm().require_same(field, "the field");
  hand_out_ledgers(*view->parent);
  return model;
}

}  // namespace

int shoal_view_nodes(shoal_model* handle, int64_t n, const int64_t* ids, shoal_view** view) {
  return guarded(__func__, [&] {
    std::vector<int64_t> listed;
    enter(handle, Access::reads, [&] {
      required(view, "view");
      array_argument(ids, n, "ids");
      checked_place_count(static_cast<double>(n));
      listed.assign(ids, ids + n);
    });
    *view = hand_over(handle, [nodes = std::move(listed)](const Model& model) {
      return View::of_nodes(model.mesh(), nodal_field(model, "area"), nodes);
    });
  });
}

int shoal_view_points(shoal_model* handle, int64_t n, const double* x, const double* y, shoal_view** view) {
  return guarded(__func__, [&] {
    std::vector<Point> points;
    enter(handle, Access::reads, [&] {
      required(view, "view");
      points = points_argument(handle->model.mesh(), n, x, y);
    });
    note_degrees(handle->model, points);
    *view = hand_over(handle, [places = std::move(points)](const Model& model) {
      return View::of_points(model.mesh(), places);
    });
  });
}

int shoal_view_grid(shoal_model* handle, double x0, double y0, double dx, double dy, int64_t nx, int64_t ny,
                    shoal_view** view) {
  return guarded(__func__, [&] {
    Regions regions;
    enter(handle, Access::reads, [&] {
      required(view, "view");
      regions = grid_on_plane(handle->model.mesh().chart, handle->model.mesh().dimension(), {x0, y0},
                              {dx, dy}, nx, ny);
    });
    *view = view_of_regions(handle, std::move(regions));
  });
}

int shoal_view_polygons(shoal_model* handle, int64_t n, const int64_t* corner_counts, int64_t n_corners,
                        const double* x, const double* y, shoal_view** view) {
  return guarded(__func__, [&] {
    Regions regions;
    enter(handle, Access::reads, [&] {
      required(view, "view");
      if (handle->model.mesh().dimension() == 1) {
        fail(Status::argument, "polygons need a 2D mesh; on a line, use a grid of one row");
      }
      regions =
          polygons_on_plane(handle->model.mesh().chart, array_argument(corner_counts, n, "corner_counts"),
                            array_argument(x, n_corners, "x"), array_argument(y, n_corners, "y"));
    });
    *view = view_of_regions(handle, std::move(regions));
  });
}

int shoal_view_coverage(const shoal_view* view, int64_t n, double* fractions) {
  return guarded(__func__, [&] {
    require_live(static_cast<const Dependent*>(view), "view");
    std::ranges::copy(view->view.coverage(),
                      array_argument(fractions, n, view->view.size(), "fractions").begin());
  });
}

int shoal_view_get(shoal_view* view, const char* field, int64_t n, double* values) {
  return guarded(__func__, [&] {
    const Model& model = enter_exchange(view, Access::reads, field, n, values);
    view->view.get(model.run(), field_named(field), std::span(values, n));
  });
}

int shoal_view_set(shoal_view* view, const char* field, int64_t n, const double* values) {
  return guarded(__func__, [&] {
    Model& model = enter_exchange(view, Access::changes, field, n, values);
    std::vector<double> nodal = nodal_field(model, field);
    view->view.merge(field_named(field), std::span(values, n), nodal);
    close_ledgers(*view->parent, field);
    model.set_field(field, nodal);
    view->view.remember(model.run(), field_named(field), std::span(values, n));
  });
}

int shoal_view_destroy(shoal_view** view) {
  return guarded(__func__, [&] { release(std::exchange(required(view, "view"), nullptr)); });
}
