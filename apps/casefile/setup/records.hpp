// What a case writes while it runs: fields, gauges, flows and the budget.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "casefile/client/solver.hpp"
#include "casefile/layers/context.hpp"

namespace shoal::cases {

/// The times start + k * every. They do not depend on where a run was stopped and resumed.
struct Schedule {
  double start = 0, every = HUGE_VAL;

  double next_after(double time) const;
  bool includes(double time) const { return next_after(std::nextafter(time, -HUGE_VAL)) == time; }
};

/// From the interval under a key of a section.
Schedule read_schedule(const Entry& section, double otherwise, const Period& period,
                       const char* key = "every");

/// Members are collective.
class Records {
 public:
  /// Needs no mesh, so that an absurd interval is refused at once.
  void read_schedules(const Entry& root, const Period& period);
  /// Reads the rest of the sections "output" and "gauges"; writes nothing.
  void set_up(const Entry& root, const Solver& solver, Context& context);

  /// The names of the files that open() makes.
  Names file_names() const;
  std::size_t gauge_count() const { return gauge_names_.size(); }
  /// How many numbers the records of fields will hold for each node.
  double field_values_per_node(const Period& period) const;

  /// With `resume`, the files keep their records up to the model's time.
  void open(const Solver& solver, const std::filesystem::path& folder, bool resume);

  /// The first time after `time` at which a record is due; infinite if no file is open.
  double next_due(double time) const;
  void write_due(double time) const;
  void write_all() const;

 private:
  void read_gauges(const Entry& spec, const Solver& solver, Context& context);

  struct File {
    shoal_output* output;
    Schedule schedule;
  };
  Schedule field_times_, gauge_times_, flow_times_;
  bool has_flows_ = false;
  Names field_files_, gauge_names_;
  std::string fields_, gauge_fields_;
  Points gauges_;
  std::vector<File> files_;
  shoal_model* model_ = nullptr;
  bool vectors_point_east_ = false;
};

}  // namespace shoal::cases
