// The names and conditions of boundaries.
#include <algorithm>

#include "call.hpp"
#include "stepping/run.hpp"
#include "support/hash.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

/// A condition's values as a call has them, which may be for the whole boundary or by node.
struct GivenRows {
  int64_t n_times;
  const double* times;
  int64_t n_ids;
  const int64_t* ids;
  int64_t n_values;
  const double* values;
  bool must_be_by_node = false;

  void check() const {
    array_argument(times, n_times, "times");
    array_argument(ids, n_ids, "ids");
    array_argument(values, n_values, "values");
  }
  /// Collective.
  Condition condition(const Run& run, const char* name, BoundaryKind kind) const {
    Condition given{kind, {{times, times + n_times}, {values, values + n_values}}, {}};
    if (must_be_by_node || run.comm().any(n_ids > 0))
      given =
          run.boundaries.by_node(name, kind, given.series.times, std::span(ids, n_ids), given.series.values);
    given.points_east = kind == BoundaryKind::state && run.mesh.chart.turns_vectors();
    return given;
  }
};

/// The start of a call that changes a boundary.
Run& enter_boundary(shoal_model* model, const char* name, const Action& check) {
  Run& run = enter(model, Access::changes, [&] {
               model->model.run().boundaries.named(string_argument(name, "name"));
               check();
             }).run();
  run.comm().require_same(name, "the boundary's name");
  return run;
}

void set_condition(shoal_model* model, const char* name, const char* kind, const GivenRows& rows,
                   bool needs_times) {
  BoundaryKind chosen{};
  Run& run = enter_boundary(model, name, [&] {
    chosen = row_named(boundary_kinds, "boundary kind", string_argument(kind, "kind")).kind;
    if (needs_times && rows.n_times == 0) fail(Status::argument, "the series of '", name, "' has no times");
    rows.check();
  });
  run.comm().require_same(kind, "the boundary's kind");
  run.boundaries.set(name, rows.condition(run, name, chosen));
  run.changes |= changed_boundaries;
}

void adjust(shoal_model* model, const char* name, const std::array<double, 2>& values, const char* what,
            const std::function<void(Adjustments&)>& change) {
  Run& run = enter_boundary(model, name, [&] { require_finite(values, what); });
  run.comm().require_same(bytes_of<double>(values), what);
  change(row_named(run.boundaries.list, "boundary", name).adjustments);
  run.changes |= changed_boundaries;
}

std::vector<int64_t> boundary_nodes(const shoal_model* model, const char* name) {
  return enter_locally(model).run().boundaries.named(string_argument(name, "name")).node_ids();
}

}  // namespace

int shoal_name_boundary(shoal_model* model, const char* name, int64_t n, const int64_t* ids) {
  return guarded(__func__, [&] {
    Run& run = enter(model, Access::changes, [&] {
                 required(name, "name");
                 array_argument(ids, n, "ids");
               }).run();
    run.comm().require_same(name, "the boundary's name");
    run.boundaries.name(name, run.boundaries.boundary_edges_between(std::span(ids, n)));
    run.changes |= changed_boundaries;
  });
}

int shoal_boundary_node_count(const shoal_model* model, const char* name, int64_t* n) {
  return guarded(__func__, [&] { required(n, "n") = std::ssize(boundary_nodes(model, name)); });
}

int shoal_boundary_node_ids(const shoal_model* model, const char* name, int64_t n, int64_t* ids) {
  return guarded(__func__, [&] {
    const std::vector<int64_t> nodes = boundary_nodes(model, name);
    std::copy(nodes.begin(), nodes.end(), array_argument(ids, n, std::ssize(nodes), "ids").begin());
  });
}

int shoal_set_boundary(shoal_model* model, const char* name, const char* kind, int n_values,
                       const double* values) {
  return guarded(__func__, [&] {
    set_condition(model, name, kind, {0, nullptr, 0, nullptr, n_values, values}, false);
  });
}

int shoal_set_boundary_series(shoal_model* model, const char* name, const char* kind, int64_t n_times,
                              const double* times, int64_t n_values, const double* values) {
  return guarded(__func__, [&] {
    set_condition(model, name, kind, {n_times, times, 0, nullptr, n_values, values}, true);
  });
}

int shoal_set_boundary_nodes(shoal_model* model, const char* name, const char* kind, int64_t n_ids,
                             const int64_t* ids, int64_t n_values, const double* values) {
  return guarded(__func__, [&] {
    set_condition(model, name, kind, {0, nullptr, n_ids, ids, n_values, values, true}, false);
  });
}

int shoal_set_boundary_node_series(shoal_model* model, const char* name, const char* kind, int64_t n_times,
                                   const double* times, int64_t n_ids, const int64_t* ids, int64_t n_values,
                                   const double* values) {
  return guarded(__func__, [&] {
    set_condition(model, name, kind, {n_times, times, n_ids, ids, n_values, values, true}, true);
  });
}

int shoal_ramp_boundary(shoal_model* model, const char* name, const char* shape, double time, int64_t n_ids,
                        const int64_t* ids, int64_t n_values, const double* values) {
  return guarded(__func__, [&] {
    const GivenRows rows{0, nullptr, n_ids, ids, n_values, values};
    Run& run = enter_boundary(model, name, [&] {
      const std::vector<std::string> shapes{"linear", "smooth"};
      if (std::ranges::count(shapes, string_argument(shape, "shape")) == 0)
        fail_unknown("shape", shape, shapes);
      rows.check();
    });
    run.comm().require_same(text(shape, time), "the ramp's shape or time");
    run.boundaries.ramp(name, rows.condition(run, name, run.boundaries.named(name).condition.kind),
                        run.clock.time, time, std::string_view(shape) == "smooth");
    run.changes |= changed_boundaries;
  });
}

int shoal_set_tide(shoal_model* model, const char* name, const char* constituents, int64_t n_times,
                   const double* times, int64_t n_ids, const int64_t* ids, int64_t n_values,
                   const double* values) {
  return guarded(__func__, [&] {
    const GivenRows rows{n_times, times, n_ids, ids, n_values, values};
    Run& run = enter_boundary(model, name, [&] {
      required(constituents, "constituents");
      rows.check();
    });
    Condition tide = rows.condition(run, name, BoundaryKind::tide);
    run.comm().together([&] { name_constituents(tide, constituents, run.boundaries.named(name).title()); });
    run.boundaries.set(name, std::move(tide));
    run.changes |= changed_boundaries;
  });
}

int shoal_set_tide_ramp(shoal_model* model, const char* name, double start, double duration) {
  return guarded(__func__, [&] {
    adjust(model, name, {start, duration}, "the ramp (start, duration)", [&](Adjustments& adjustments) {
      if (duration < 0) fail(Status::argument, "duration is ", duration, "; it cannot be negative");
      adjustments.ramp_start = start;
      adjustments.ramp_duration = duration;
    });
  });
}

int shoal_set_inverted_barometer(shoal_model* model, const char* name, int on, double reference_pressure) {
  return guarded(__func__, [&] {
    adjust(model, name, {on ? 1.0 : 0.0, on ? reference_pressure : 0},
           "the barometer (on, reference_pressure)", [&](Adjustments& adjustments) {
             adjustments.reference_pressure = on ? std::optional(reference_pressure) : std::nullopt;
           });
  });
}
