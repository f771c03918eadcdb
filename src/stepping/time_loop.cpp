#include "stepping/time_loop.hpp"

#include <petsc/private/tsimpl.h>

#include <exception>

#include "stepping/ssp.hpp"

namespace shoal {
namespace {

constexpr const char* type_name = "shoalssp";
constexpr PetscInt record_width = sizeof(Record) / sizeof(double);

/// The data of our TS type for the length of one TSSolve. No exception may cross PETSc, so one waits here.
struct Job {
  Run& run;
  double until;
  const std::function<bool()>& is_done;
  std::exception_ptr error;
};

/// The solution is the current records, in the order of the rows; it owns no memory.
void lend_state(Vec solution, Run& run) {
  check_petsc(VecResetArray(solution));
  check_petsc(VecPlaceArray(solution, reinterpret_cast<double*>(run.sweeper.state().data())));
}

void monitor(TS ts, Run& run) {
  ts->ptime = run.clock.time;
  ts->steps = static_cast<PetscInt>(std::min<int64_t>(run.clock.steps, std::numeric_limits<PetscInt>::max()));
  ts->time_step = run.clock.last_step;
  lend_state(ts->vec_sol, run);
  check_petsc(TSMonitor(ts, ts->steps, ts->ptime, ts->vec_sol));
}

PetscErrorCode step(TS ts) {
  Job& job = *static_cast<Job*>(ts->data);
  try {
    take_step(job.run, job.until);
  } catch (...) {
    job.error = std::current_exception();
  }
  return static_cast<PetscErrorCode>(0);
}

/// In place of PETSc's own loop, which in newer releases copies the solution at every step.
PetscErrorCode solve(TS ts) {
  Job& job = *static_cast<Job*>(ts->data);
  try {
    if (job.run.clock.steps == 0) monitor(ts, job.run);
    do {
      check_petsc(PetscLogEventBegin(TS_Step, ts, nullptr, nullptr, nullptr));
      check_petsc(step(ts));
      check_petsc(PetscLogEventEnd(TS_Step, ts, nullptr, nullptr, nullptr));
      if (job.error) break;
      monitor(ts, job.run);
    } while (!job.is_done() && job.run.clock.time < job.until);
  } catch (...) {
    job.error = std::current_exception();
  }
  ts->reason = job.error ? TS_DIVERGED_STEP_REJECTED : TS_CONVERGED_TIME;
  return static_cast<PetscErrorCode>(0);
}

PetscErrorCode create(TS ts) {
  ts->ops->step = step;
  ts->ops->solve = solve;
  ts->default_adapt_type = TSADAPTNONE;
  return static_cast<PetscErrorCode>(0);
}

/// PETSc ignores what it does not know. Options that view are read only when a solve ends.
void refuse_unused(PetscOptions options) {
  PetscInt count = 0;
  char **names = nullptr, **values = nullptr;
  check_petsc(PetscOptionsLeftGet(options, &count, &names, &values));
  std::string unused;
  for (PetscInt k = 0; k < count; ++k) {
    if (!std::string_view(names[k]).starts_with("ts_view")) unused += text(" -", names[k]);
  }
  check_petsc(PetscOptionsLeftRestore(options, &count, &names, &values));
  if (!unused.empty())
    fail(Status::name, "petsc_options holds", unused,
         "; use PETSc's -ts_monitor and -ts_view options, or -log_view");
}

}  // namespace

TimeLoop::Database::~Database() {
  if (era == petsc_era()) (void)PetscOptionsDestroy(&options);
}

TimeLoop::TimeLoop(const Comm& comm, const std::string& petsc_options) : comm_(comm) {
  check_petsc(PetscOptionsCreate(&database_.options));
  check_petsc(PetscOptionsInsertString(database_.options, petsc_options.c_str()));
  check_petsc(TSRegister(type_name, create));
  check_petsc(TSCreate(comm.raw(), ts_.out()));
  check_petsc(PetscObjectSetOptions(reinterpret_cast<PetscObject>(static_cast<TS>(ts_)), database_.options));
  check_petsc(TSSetType(ts_, type_name));
  check_petsc(TSSetMaxTime(ts_, PETSC_MAX_REAL / 2));
  check_petsc(TSSetExactFinalTime(ts_, TS_EXACTFINALTIME_STEPOVER));
  if (petsc_options.empty()) return;

  PetscBool has_type = PETSC_FALSE, has_log = PETSC_FALSE;
  check_petsc(PetscOptionsHasName(database_.options, nullptr, "-ts_type", &has_type));
  if (has_type) fail(Status::argument, "petsc_options cannot hold -ts_type; use the option time_scheme");
  check_petsc(TSSetFromOptions(ts_));
  check_petsc(PetscOptionsHasName(database_.options, nullptr, "-log_view", &has_log));
  refuse_unused(database_.options);
  if (has_log) check_petsc(PetscLogDefaultBegin());
  shows_log_ = has_log;
}

TimeLoop::~TimeLoop() {
  if (!shows_log_ || database_.era != petsc_era()) return;
  PetscViewer viewer = nullptr;
  if (PetscViewerASCIIGetStdout(comm_.raw(), &viewer) == 0) (void)PetscLogView(viewer);
}

void TimeLoop::advance(Run& run, double until, const std::function<bool()>& is_done) {
  prepare_steps(run, until);
  if (!solution_) {
    check_petsc(VecCreateMPIWithArray(comm_.raw(), record_width, record_width * run.graph.owned_rows,
                                      PETSC_DECIDE, nullptr, solution_.out()));
    check_petsc(
        PetscObjectSetOptions(reinterpret_cast<PetscObject>(static_cast<Vec>(solution_)), database_.options));
    check_petsc(TSSetSolution(ts_, solution_));
  }
  Job job{run, until, is_done, nullptr};
  TS ts = ts_;
  ts->data = &job;
  lend_state(solution_, run);
  const int code = TSSolve(ts, nullptr);
  ts->data = nullptr;
  if (job.error) std::rethrow_exception(job.error);
  check_petsc(code);
}

}  // namespace shoal
