// The C calls of sets of points.
#include "points.hpp"
#include "stepping/run.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

PointSet& point_set_named(const Model& model, const char* name) {
  return row_named(model.run().points.sets, "set of points", string_argument(name, "name"));
}

const PointQuantity& point_quantity_named(const char* quantity) {
  return row_named(point_quantities(), "quantity", string_argument(quantity, "quantity"));
}

Model& enter_points(shoal_model* model, Access access, const char* name, const char* quantity, int64_t n,
                    const double* values) {
  Model& entered = enter(model, access, [&] {
    point_quantity_named(quantity);
    array_argument(values, n, std::ssize(point_set_named(model->model, name).listed), "values");
  });
  entered.comm().require_same(text(name, "\n", quantity), "the set of points or its quantity");
  return entered;
}

}  // namespace

int shoal_name_points(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                      const double* radii) {
  return guarded(__func__, [&] {
    std::vector<Disc> places;
    Run& run =
        enter(model, Access::changes, [&] {
          if (string_argument(name, "name").empty())
            fail(Status::argument, "the name of a set of points cannot be empty");
          for (const Point& point : points_argument(model->model.mesh(), n, x, y)) {
            const double radius = radii ? radii[places.size()] : 0;
            if (!(radius >= 0) || std::isinf(radius))
              fail(Status::argument, "radii[", places.size(), "] is ", radius, "; give 0 or a length");
            places.push_back({point.x, point.y, radius * map_factor_at(model->model.mesh().chart, point)});
          }
        }).run();
    run.comm().require_same(name, "the name of the points");
    std::vector<PointSet>& sets = run.points.sets;
    const auto former = std::ranges::find(sets, name, &PointSet::name);
    PointSet set = make_point_set(name, places, former == sets.end() ? nullptr : &*former, run.mesh,
                                  run.graph, run.sources.node_finder());
    (former == sets.end() ? sets.emplace_back() : *former) = std::move(set);
    run.points.follow_bed();
    run.changes |= changed_structures;  // Their footprints must learn of weirs and crests.
  });
}

int shoal_point_count(const shoal_model* model, const char* name, int64_t* n) {
  return guarded(__func__,
                 [&] { required(n, "n") = std::ssize(point_set_named(enter_locally(model), name).listed); });
}

int shoal_set_points(shoal_model* model, const char* name, const char* quantity, int64_t n,
                     const double* values) {
  return guarded(__func__, [&] {
    const Model& entered = enter_points(model, Access::changes, name, quantity, n, values);
    set_point_values(point_set_named(entered, name), point_quantity_named(quantity), std::span(values, n),
                     entered.comm());
  });
}

int shoal_get_points(shoal_model* model, const char* name, const char* quantity, int64_t n, double* values) {
  return guarded(__func__, [&] {
    const Model& entered = enter_points(model, Access::reads, name, quantity, n, values);
    Run& run = entered.run();
    if (run.changes & changed_ground) run.points.follow_bed();
    std::ranges::copy(run.points.read(point_set_named(entered, name), point_quantity_named(quantity),
                                      run.sweeper, run.clock.last_step),
                      values);
  });
}
