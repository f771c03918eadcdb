// The SSP steps as a PETSc TS type, which brings PETSc's monitors and log.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "stepping/run.hpp"
#include "support/petsc.hpp"

struct _n_PetscOptions;

namespace shoal {

class WaterDm;

/// All members are collective.
class TimeLoop {
 public:
  using OptionValues = std::vector<std::pair<std::string, std::string>>;

  /// `petsc_options` go into a database of our own, so the host's and ours never meet.
  TimeLoop(const Comm& comm, const std::string& petsc_options);
  TimeLoop(const TimeLoop&) = delete;
  /// Writes PETSc's log if -log_view asked for it.
  ~TimeLoop();

  /// The model's options that -ts_type and those of TSSSP stand for.
  const OptionValues& implied_options() const { return implied_options_; }

  /// Steps until the time `until`, or until `is_done` says so after a step.
  void advance(Run& run, double until, const std::function<bool()>& is_done);
  /// The TS, with the run's DM, water and clock.
  _p_TS* shown(Run& run);
  /// For a run that takes the place of the one so far, which must still live.
  void follow(Run& run);

 private:
  void attach(Run& run);
  void set_solution(_p_Vec* solution);

  struct Database {
    Database() = default;
    Database(const Database&) = delete;
    ~Database();
    _n_PetscOptions* options = nullptr;
    int era = petsc_era();
  };

  const Comm& comm_;
  Database database_;
  std::unique_ptr<WaterDm> water_;
  Owned<_p_TS> ts_;
  std::optional<std::string> log_request_;
  OptionValues implied_options_;
  bool has_viewers_ = false;
};

}  // namespace shoal
