#include "stepping/time_loop.hpp"

#include <petsc/private/tsimpl.h>

#include <array>
#include <exception>
#include <fstream>
#include <sstream>

#include "stepping/ssp.hpp"
#include "stepping/water_dm.hpp"

namespace shoal {
namespace {

constexpr const char* type_name = "shoalssp";

/// The data of our TS type for the length of one TSSolve. No exception may cross PETSc, so one waits here.
struct Job {
  Run& run;
  double until;
  const std::function<bool()>& is_done;
  const std::unique_ptr<WaterDm>& water;
  std::exception_ptr error;
};

void set_clock(TS ts, const Clock& clock) {
  ts->ptime = clock.time;
  ts->steps = static_cast<PetscInt>(std::min<int64_t>(clock.steps, std::numeric_limits<PetscInt>::max()));
  ts->time_step = clock.last_step;
}

void monitor(TS ts, const Job& job) {
  set_clock(ts, job.run.clock);
  if (job.water && ts->numbermonitors > 0) job.water->renew_solution();
  check_petsc(TSMonitor(ts, ts->steps, ts->ptime, ts->vec_sol));
}

PetscErrorCode refuse_hosts_call(TS ts) {
  SETERRQ(PetscObjectComm(reinterpret_cast<PetscObject>(ts)), PETSC_ERR_ORDER,
          "Advance a Shoal model with shoal_step or shoal_advance_to");
}

PetscErrorCode step(TS ts) {
  if (!ts->data) return refuse_hosts_call(ts);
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
  if (!ts->data) return refuse_hosts_call(ts);
  Job& job = *static_cast<Job*>(ts->data);
  try {
    if (job.run.clock.steps == 0) monitor(ts, job);
    do {
      check_petsc(PetscLogEventBegin(TS_Step, ts, nullptr, nullptr, nullptr));
      check_petsc(step(ts));
      check_petsc(PetscLogEventEnd(TS_Step, ts, nullptr, nullptr, nullptr));
      if (job.error) break;
      monitor(ts, job);
    } while (!job.is_done() && job.run.clock.time < job.until);
    if (job.water) job.water->renew_solution();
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
         "; use PETSc's -ts_ssp, -ts_monitor and -ts_view options, or -log_view");
}

/// Empty for an option that stands alone.
std::optional<std::string> value_of(PetscOptions options, const char* name) {
  const char* value = nullptr;
  PetscBool is_set = PETSC_FALSE;
  check_petsc(PetscOptionsFindPair(options, nullptr, name, &value, &is_set));
  return is_set ? std::optional<std::string>(value ? value : "") : std::nullopt;
}

/// Takes PETSc's choice of a method out of the database, and returns it as options of ours.
TimeLoop::OptionValues take_method(PetscOptions options) {
  const auto type = value_of(options, "-ts_type"), family = value_of(options, "-ts_ssp_type"),
             stages = value_of(options, "-ts_ssp_nstages");
  if (!type && !family && !stages) return {};
  if (type.value_or(TSSSP) != TSSSP)
    fail(Status::argument, "-ts_type ", *type,
         " would not keep the depths positive; give -ts_type ssp, or the option time_scheme");
  check_petsc(PetscOptionsClearValue(options, "-ts_type"));
  struct Family {
    std::string_view name, time_scheme;
  };
  constexpr std::array<Family, 3> families{{{TSSSPRKS2, "ssp2"}, {TSSSPRKS3, "ssp3"}, {TSSSPRK104, "ssp4"}}};
  return {{"time_scheme",
           std::string(row_named(families, "-ts_ssp_type", family.value_or(TSSSPRKS2)).time_scheme)},
          {"stages", stages.value_or("auto")}};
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

  implied_options_ = take_method(database_.options);
  name_default_viewers(database_.options);
  check_petsc(TSSetFromOptions(ts_));
  has_viewers_ =
      static_cast<TS>(ts_)->numbermonitors > 0 || petsc_options.find("-ts_view") != std::string::npos;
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

void TimeLoop::attach(Run& run) {
  auto water = std::make_unique<WaterDm>(run);
  check_petsc(TSReset(ts_));
  check_petsc(TSSetDM(ts_, water->dm()));
  set_solution(water->solution());
  water_ = std::move(water);
}

void TimeLoop::set_solution(Vec solution) {
  check_petsc(PetscObjectSetOptions(reinterpret_cast<PetscObject>(solution), database_.options));
  check_petsc(TSSetSolution(ts_, solution));
}

TS TimeLoop::shown(Run& run) {
  if (!water_) attach(run);
  water_->renew_solution();
  set_clock(ts_, run.clock);
  return ts_;
}

void TimeLoop::follow(Run& run) {
  if (!water_) return;
  attach(run);
  shown(run);
}

void TimeLoop::advance(Run& run, double until, const std::function<bool()>& is_done) {
  TS ts = ts_;
  if (ts->ops->solve != solve)
    fail(Status::order, "the type of the model's TS was changed; give its DM to a TS of your own instead");
  prepare_steps(run, until);
  if (!water_ && has_viewers_ && WaterDm::fits(run)) attach(run);
  if (!ts->vec_sol) {
    // TSSolve asks for a solution, although nobody can see it.
    Owned<_p_Vec> nothing;
    check_petsc(VecCreateMPI(comm_.raw(), 0, 0, nothing.out()));
    set_solution(nothing);
  }
  Job job{run, until, is_done, water_, nullptr};
  ts->data = &job;
  const int code = TSSolve(ts, nullptr);
  ts->data = nullptr;
  if (job.error) std::rethrow_exception(job.error);
  check_petsc(code);
}

}  // namespace shoal
