// One instance: a simulation, and the variables that it exchanges with a framework.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "casefile/setup/simulation.hpp"
#include "grid.hpp"
#include "names.hpp"

namespace shoal::bmi {

struct Variable {
  std::string name, units;
  const StandardName* standard = nullptr;
  bool is_input = false, on_nodes = false;
  bool is_doubted = false;                ///< It has had its one warning.
  std::optional<cases::Forcing> forcing;  ///< The boundary or source that it is about.
  double volume = 0, mean_rate = 0;       ///< A flow's sum so far, and its mean over the last update.
  double last_volume = 0;                 ///< What passed in that update.
  double factor = 1;                      ///< Of a parameter that scales a field.
  std::vector<double> unscaled;           ///< That field as it was before the first factor.
  std::vector<double> lent;               ///< What get_value_ptr points to, once that was called.
  std::vector<double> as_lent;            ///< A copy, which shows whether the framework wrote there.
};

/// Times count from the case's start.
class Component {
 public:
  explicit Component(const std::string& case_file);

  const cases::Solver& solver() const { return simulation_.solver(); }
  const Topology& topology();
  cases::Names names(bool inputs) const;
  /// An input that was not asked for stands for the input or parameter that sets the same field.
  Variable& variable(std::string_view name);
  /// From a standard or short name, in any case.
  std::string standard_name_of(std::string_view name) const;
  std::size_t size_of(const Variable& variable) const;

  double time() const { return frameworks_time_; }
  double end_time() const;
  double time_step() const { return simulation_.coupling().time_step; }
  void update();
  void update_until(double time);

  /// An update in parts. A length of 0 stands for the time step.
  void prepare_step(double length);
  /// From here to end_repeats(), each solve() starts again from now, with the inputs as last set.
  void allow_repeats();
  void solve();
  void end_repeats();
  void finish_step();

  /// Writes the last records.
  void finish() const { simulation_.records().write_all(); }

  std::vector<double> get(const Variable& variable);
  void set(Variable& variable, const std::vector<double>& values);
  /// Stays valid and current for as long as the component lives.
  double* lend(Variable& variable);

 private:
  struct Repeat {
    std::shared_ptr<shoal_snapshot> snapshot;
    double time, frameworks_time;
    std::vector<double> volumes;  ///< Of each variable.
    std::map<Variable*, std::vector<double>> written;
  };

  double clock_slack() const;
  double time_after(double length) const;
  void require_prepared() const;
  void go_back(const Repeat& repeat);
  double mean_of(const std::string& field) const;
  void write_parameter(Variable& variable, double value);
  void list_variables();
  void publish_input(const cases::Entry& wanted, bool uniform);
  std::vector<double> read(const Variable& variable) const;
  void write(Variable& variable, const std::vector<double>& values);
  std::optional<double> volume_so_far(const Variable& variable) const;
  void take_lent_inputs();
  void refresh_lent();

  cases::Simulation simulation_;
  std::shared_ptr<void> folder_claim_;
  std::vector<Variable> variables_;
  std::optional<Topology> topology_;
  std::vector<double> areas_;  ///< Of the nodes.
  double catchment_area_ = 0;
  std::optional<double> step_end_;  ///< Of the prepared step.
  std::optional<Repeat> repeat_;
  double time_ = 0;
  double frameworks_time_ = 0;  ///< What update_until was given, which rounding may put before time_.
};

}  // namespace shoal::bmi
