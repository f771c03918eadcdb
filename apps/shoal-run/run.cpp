#include "run.hpp"

#include <fstream>
#include <iostream>

#include "casefile/client/rebalancer.hpp"
#include "casefile/review/summary.hpp"
#include "flood_map.hpp"
#include "plots.hpp"
#include "process.hpp"
#include "progress.hpp"
#include "water_balance.hpp"

namespace shoal::driver {
namespace {

constexpr const char* checkpoint_file = "checkpoint.h5";
/// Stands beside a checkpoint from before the end, to keep a new run from wiping it by mistake.
constexpr const char* unfinished_file = "unfinished.txt";

/// All that the driver itself may write.
cases::Names driver_files() {
  cases::Names files = all_map_files();
  files.insert(files.end(), all_plot_files.begin(), all_plot_files.end());
  files.insert(files.end(), {checkpoint_file, unfinished_file});
  return files;
}

class Run {
 public:
  Run(Command command, const cases::Team& team)
      : command_(std::move(command)),
        team_(team),
        simulation_(command_.request, team),
        maps_(simulation_),
        end_(simulation_.context().period.end) {
    if (std::isinf(end_))
      fail(Status::argument, command_.request.case_file, ": give the key 'end' under [time]");
    simulation_.require_inputs_safe(driver_files());
    if (command_.resume) resume();
  }

  int execute() {
    say(cases::summary_of(simulation_));
    for (const std::string& note : simulation_.context().notes) {
      if (team_.leads() && note.starts_with(cases::warning_mark)) std::cerr << "shoal-run: " << note << '\n';
    }
    notes_shown_ = solver().list("notes").size();
    if (command_.resume) say(text("  resumed at ", cases::rounded_text(solver().time(), 12), " s\n"));
    if (command_.check) {
      // The library tests how the inputs fit together only as it begins to step.
      cases::check(shoal_advance_to(solver().handle(), std::lerp(solver().time(), end_, 1e-12)));
      say_new_notes();
      say("The case is sound. Nothing was run or written.\n");
      return 0;
    }
    defer_signals();
    if (!command_.resume) clear_earlier_run();
    simulation_.start_records(command_.resume);
    say_new_notes();
    const bool reached_end = advance();
    say_new_notes();
    if (reached_end && finish()) return 0;
    say(text("Stopped at t = ", cases::rounded_text(solver().time(), 12), " s, with a checkpoint. ",
             reached_end ? "Draw the maps" : "Go on", " with --resume.\n"));
    say(water_balance(simulation_));
    return 128 + stop_signal();
  }

 private:
  const cases::Solver& solver() const { return simulation_.solver(); }
  std::filesystem::path file(const std::string& name) const { return simulation_.output_folder() / name; }
  bool has_file(const char* name) const {
    std::error_code ignored;
    return team_.any(team_.leads() && std::filesystem::exists(file(name), ignored));
  }
  void say(const std::string& lines) const {
    if (team_.leads()) std::cout << lines << std::flush;
  }

  void say_new_notes() {
    const cases::Names notes = solver().list("notes");
    for (; notes_shown_ < notes.size(); ++notes_shown_) say(text("  note: ", notes[notes_shown_], "\n"));
  }
  /// Collective.
  int stop_signal() const { return static_cast<int>(team_.max(received_signal())); }

  void resume() {
    if (!has_file(checkpoint_file)) {
      fail(Status::file, "there is no '", file(checkpoint_file).string(),
           "' to resume from; start without --resume");
    }
    simulation_.resume_from(file(checkpoint_file));
    const double time = solver().time();
    if (time > end_ || time < simulation_.context().period.start) {
      fail(Status::argument, "the checkpoint is from t = ", time, " s, outside the case's time");
    }
  }

  /// A checkpoint or a map of an earlier run would not fit the new records.
  void clear_earlier_run() const {
    if (has_file(unfinished_file) && has_file(checkpoint_file) && !command_.overwrite) {
      fail(Status::file, "'", simulation_.output_folder().string(),
           "' holds an unfinished run; go on with --resume, or start anew with --overwrite");
    }
    team_.on_leader([&] {
      std::error_code ignored;
      for (const std::string& name : driver_files()) {
        std::filesystem::remove(file(name), ignored);
      }
    });
  }

  /// The mark comes first, so that no checkpoint of an unfinished run is ever without it.
  void save_checkpoint() const {
    team_.on_leader([&] {
      std::ofstream(file(unfinished_file)) << "This run has not reached its end. Go on with --resume.\n";
    });
    cases::check(shoal_save_checkpoint(solver().handle(), file(checkpoint_file).c_str()));
  }

  /// A precaution that fails must not itself end the run.
  void try_checkpoint() const {
    try {
      save_checkpoint();
    } catch (const Error& error) {
      if (error.status != Status::file) throw;
      if (team_.leads())
        std::cerr << "shoal-run: the run goes on without a new checkpoint: " << error.what() << '\n';
    }
  }

  void plan_checkpoint() {
    next_checkpoint_ = simulation_.checkpoint_times().next_after(solver().time());
    next_wall_checkpoint_ = progress_->elapsed() + simulation_.checkpoint_wall_time();
  }
  bool checkpoint_is_due(double time) const {
    return time >= next_checkpoint_ || progress_->elapsed() >= next_wall_checkpoint_;
  }

  bool reviews_by_schedule() const { return std::isfinite(simulation_.rebalancing().times.every); }
  bool review_is_due(double time) const {
    return rebalancer_ &&
           (reviews_by_schedule() ? time >= next_review_ : rebalancer_->is_due(progress_->elapsed()));
  }
  void review_partition(double time) {
    rebalancer_->review([&] { return progress_->elapsed(); }, reviews_by_schedule());
    next_review_ = simulation_.rebalancing().times.next_after(time);
  }

  /// False if a signal stopped the run. Checkpoints and repartitions follow whole steps, so they change no
  /// result.
  bool advance() {
    Progress& progress = progress_.emplace(simulation_.context().period.start, solver().time(), end_,
                                           team_.leads() && !command_.quiet);
    const auto watch = [](double time, void* run) -> int {
      auto& self = *static_cast<Run*>(run);
      self.progress_->show(time);
      return time < self.end_ &&
             (received_signal() != 0 || self.checkpoint_is_due(time) || self.review_is_due(time));
    };
    cases::check(shoal_set_progress(solver().handle(), watch, this));
    bool reached_end = false;
    if (team_.size() > 1 && simulation_.rebalancing().is_on)
      rebalancer_.emplace(simulation_.solver(), team_, progress.elapsed());
    next_review_ = simulation_.rebalancing().times.next_after(solver().time());
    plan_checkpoint();
    while (true) {
      reached_end = simulation_.advance_to(end_);
      if (reached_end || stop_signal() != 0) break;
      const double time = solver().time();
      if (team_.any(review_is_due(time))) review_partition(time);
      if (!team_.any(checkpoint_is_due(time))) continue;
      try_checkpoint();
      plan_checkpoint();
    }
    seconds_ = progress.elapsed();
    progress_.reset();
    if (reached_end) simulation_.records().write_all();
    save_checkpoint();
    return reached_end;
  }

  /// False if a signal stopped the drawing.
  bool finish() {
    if (!maps_.write([&] { return stop_signal() != 0; })) return false;
    cases::Names files = maps_.file_names();
    for (const cases::Names& more : {write_plots(simulation_), simulation_.records().file_names()})
      files.insert(files.end(), more.begin(), more.end());
    team_.on_leader([&] { std::filesystem::remove(file(unfinished_file)); });
    double deepest = 0;
    for (const double depth : solver().field("max_depth")) deepest = std::max(deepest, depth);
    say(text("Reached t = ", end_, " s in ", static_cast<int64_t>(solver().scalar("steps")), " steps and ",
             duration_text(seconds_), "; the largest depth was ", cases::rounded_text(team_.max(deepest), 4),
             " m.\n"));
    if (rebalancer_) {
      say(text("Repartitions: ", rebalancer_->count(), "; the work's imbalance at the end was ",
               cases::rounded_text(solver().scalar("partition_work_imbalance"), 3), ".\n"));
    }
    say(water_balance(simulation_));
    say(text("In ", simulation_.output_folder().string(), ": ", cases::joined(files, ", "), "\n"));
    return true;
  }

  const Command command_;
  const cases::Team& team_;
  cases::Simulation simulation_;
  FloodMaps maps_;
  double end_, next_checkpoint_ = HUGE_VAL, next_wall_checkpoint_ = HUGE_VAL, seconds_ = 0;
  std::size_t notes_shown_ = 0;
  std::optional<Progress> progress_;
  std::optional<cases::Rebalancer> rebalancer_;
  double next_review_ = HUGE_VAL;
};

/// A resumed run keeps its cells. A checkpoint tells only whether a mesh is its own, so each is tried.
std::unique_ptr<Run> resumed_run(Command command, const cases::Team& team) {
  std::optional<Error> fault;
  for (const cases::StoredCells& cells : cases::all_stored_cells) {
    command.request.stored_cells = cells;
    try {
      return std::make_unique<Run>(command, team);
    } catch (const Error& error) {
      // A checkpoint of another mesh is a fault of a file. Any other fault says more.
      if (!fault || (fault->status == Status::file && error.status != Status::file)) fault.emplace(error);
    }
  }
  throw *fault;
}

}  // namespace

int run(const Command& command, const cases::Team& team) {
  return command.resume ? resumed_run(command, team)->execute() : Run(command, team).execute();
}

}  // namespace shoal::driver
