// Stepping, progress and snapshots.
#include <limits>

#include "collective.hpp"
#include "stepping/run.hpp"
#include "view_ledgers.hpp"

using namespace shoal;
using namespace shoal::capi;

struct shoal_snapshot : Collective {
  using Collective::Collective;
  void follow_partition(const Migration& migration) override { migration.move(archive); }
  Archive archive;
};

namespace {

constexpr double forever = std::numeric_limits<double>::infinity();

Model& enter_with_time(shoal_model* model, double time) {
  Model& entered = enter(model, Access::changes, [&] { require_finite(std::array{time}, "time"); });
  entered.comm().require_same(text(time), "the time");
  return entered;
}

void advance(shoal_model& handle, double until, const std::function<bool()>& is_done) {
  struct Advancing {
    bool& flag;
    ~Advancing() { flag = false; }
  } const advancing{handle.advancing = true};
  for (const auto& dependent : handle.dependents) dependent->before_steps(handle.model.time());
  handle.model.advance(until, is_done);
}

/// Like advance(), with the host's callback after each step.
void advance_with_progress(shoal_model& handle, double until, const std::function<bool()>& is_done) {
  Model& model = handle.model;
  bool cancelled = false;
  advance(handle, until, [&] {
    if (handle.progress_on_any_rank) {
      if (handle.progress)
        as_host([&] { cancelled = handle.progress(model.time(), handle.progress_context) != 0; });
      cancelled = model.comm().any(cancelled);
    }
    return is_done() || cancelled;
  });
  if (cancelled)
    fail(Status::cancelled, "the progress callback cancelled the advance at time ", model.time(), " s");
}

}  // namespace

int shoal_set_time(shoal_model* model, double time) {
  return guarded(__func__, [&] {
    Run& run = enter_with_time(model, time).run();
    close_ledgers(*model, time);
    run.clock.time = time;
  });
}

int shoal_step(shoal_model* model) {
  return guarded(__func__, [&] {
    enter(model, Access::changes);
    advance(*model, forever, [] { return true; });
  });
}

int shoal_advance_to(shoal_model* model, double time) {
  return guarded(__func__, [&] {
    const double now = enter_with_time(model, time).time();
    if (time < now) {
      fail(Status::argument, "time is ", time, " s, but the model is at ", now,
           " s already; restore a snapshot to go back");
    }
    if (time > now) advance_with_progress(*model, time, [] { return false; });
  });
}

int shoal_advance_to_steady(shoal_model* model, double tolerance, int64_t max_steps, double* residual) {
  return guarded(__func__, [&] {
    Run& run = enter(model, Access::changes, [&] {
                 required(residual, "residual");
                 if (!(tolerance >= 0))
                   fail(Status::argument, "tolerance is ", tolerance, "; give a number that is not negative");
                 if (max_steps < 1) fail(Status::argument, "max_steps is ", max_steps, "; give at least 1");
               }).run();
    run.comm().require_same(text(tolerance, " ", max_steps), "tolerance or max_steps");
    advance_with_progress(*model, forever, [&] {
      *residual = run.comm().reduced(run.sweeper.last_change(), MPI_MAX) / run.clock.last_step;
      return *residual <= tolerance || --max_steps == 0;
    });
  });
}

int shoal_set_progress(shoal_model* model, shoal_progress callback, void* context) {
  return guarded(__func__, [&] {
    const bool on_any_rank = enter(model, Access::changes).comm().any(callback != nullptr);
    model->progress = callback;
    model->progress_context = context;
    model->progress_on_any_rank = on_any_rank;
  });
}

int shoal_snapshot_create(shoal_model* model, shoal_snapshot** snapshot) {
  return guarded(__func__, [&] {
    Model& entered = enter(model, Access::reads, [&] { required(snapshot, "snapshot"); });
    auto created = std::make_unique<shoal_snapshot>(entered.comm());
    created->archive = entered.save();
    add_ledgers(*model, created->archive);
    *snapshot = adopt(model, std::move(created));
  });
}

int shoal_snapshot_restore(shoal_snapshot* snapshot) {
  return guarded(__func__, [&] {
    Model& entered = enter_through(snapshot, "snapshot", Access::changes);
    entered.restore(snapshot->archive);
    restore_ledgers(*snapshot->parent, ledgers_in(snapshot->archive));
  });
}

int shoal_snapshot_destroy(shoal_snapshot** snapshot) {
  return guarded(__func__, [&] { release(std::exchange(required(snapshot, "snapshot"), nullptr)); });
}
