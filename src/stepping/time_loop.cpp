#include "stepping/time_loop.hpp"

#include <petsc/private/tsimpl.h>

#include <array>
#include <exception>
#include <fstream>
#include <sstream>

#include "stepping/ssp.hpp"

namespace shoal {
namespace {

constexpr const char* type_name = "shoalssp";

/// The data of our TS type for the length of one TSSolve. No exception may cross PETSc, so one waits here.
struct Job {
  Run& run;
  double until;
  const std::function<bool()>& is_done;
  std::exception_ptr error;
};

/// The solution is the blocks of water, as the sweeps hold them; it owns no memory.
void lend_state(Vec solution, Run& run) {
  check_petsc(VecResetArray(solution));
  check_petsc(VecPlaceArray(solution, run.sweeper.depths(0).lane.data()));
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

/// Empty for an option that stands alone.
std::optional<std::string> value_of(PetscOptions options, const char* name) {
  const char* value = nullptr;
  PetscBool is_set = PETSC_FALSE;
  check_petsc(PetscOptionsFindPair(options, nullptr, name, &value, &is_set));
  return is_set ? std::optional<std::string>(value ? value : "") : std::nullopt;
}

/// PETSc keeps each communicator's default viewer until it ends, and 3.18 has room for 256. One that is asked
/// for by name goes with its model.
void name_default_viewers(PetscOptions options) {
  for (const char* name : {"-ts_monitor", "-ts_view"}) {
    if (value_of(options, name) == "") check_petsc(PetscOptionsSetValue(options, name, "ascii:stdout"));
  }
}

/// `request` is PETSc's "ascii:file:format:mode". No error can be returned here, so a log that cannot go to
/// its file is printed.
void write_log(const Comm& comm, const std::string& request) {
  std::array<std::string, 4> parts;
  std::istringstream rest(request);
  for (std::string& part : parts) std::getline(rest, part, ':');
  auto& [type, file, format, mode] = parts;
  if (file.empty() || (!type.empty() && type != "ascii")) file = "stdout";
  // PETSc would fail on the root alone.
  if (file != "stdout" && file != "stderr" && comm.any(comm.is_root() && !std::ofstream(file, std::ios::app)))
    file = "stdout";

  Owned<_p_PetscViewer> viewer;
  check_petsc(PetscViewerCreate(comm.raw(), viewer.out()));
  check_petsc(PetscViewerSetType(viewer, PETSCVIEWERASCII));
  check_petsc(PetscViewerFileSetMode(viewer, mode == "append" ? FILE_MODE_APPEND : FILE_MODE_WRITE));
  check_petsc(PetscViewerFileSetName(viewer, file.c_str()));
  if (format == "ascii_csv") check_petsc(PetscViewerPushFormat(viewer, PETSC_VIEWER_ASCII_CSV));
  if (format == "ascii_info_detail")
    check_petsc(PetscViewerPushFormat(viewer, PETSC_VIEWER_ASCII_INFO_DETAIL));
  check_petsc(PetscLogView(viewer));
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

  if (value_of(database_.options, "-ts_type"))
    fail(Status::argument, "petsc_options cannot hold -ts_type; use the option time_scheme");
  name_default_viewers(database_.options);
  check_petsc(TSSetFromOptions(ts_));
  log_request_ = value_of(database_.options, "-log_view");
  refuse_unused(database_.options);
  if (log_request_) check_petsc(PetscLogDefaultBegin());
}

TimeLoop::~TimeLoop() {
  try {
    if (log_request_ && database_.era == petsc_era()) write_log(comm_, *log_request_);
  } catch (...) {  // NOLINT(bugprone-empty-catch): the model must end, with or without its log.
  }
}

void TimeLoop::advance(Run& run, double until, const std::function<bool()>& is_done) {
  prepare_steps(run, until);
  if (!solution_) {
    check_petsc(VecCreateMPIWithArray(comm_.raw(), 1, 3 * run.graph.swept_rows, PETSC_DECIDE, nullptr,
                                      solution_.out()));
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
