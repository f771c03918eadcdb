// A case file turned into a model that is ready to run. Shared by shoal-run and the BMI library.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "casefile/setup/fields.hpp"
#include "casefile/setup/forcing.hpp"
#include "casefile/setup/records.hpp"
#include "casefile/setup/structures.hpp"

namespace shoal::cases {

/// A case file, and what the command line says besides. Empty folders leave the choice to the file.
struct Request {
  std::string case_file, data_folder = {}, output_folder = {};
  Names overrides = {};
  StoredCells stored_cells = {};
};

struct MapSettings {
  double resolution = 0;  ///< 0 leaves it to the mesh.
  double min_depth = 0;   ///< The picture's range of depths; 0 leaves an end to the results.
  double max_depth = 0;
  std::optional<std::vector<const Entry*>> fields = {};  ///< The maps to draw, if not all.
  const Entry* downscale = nullptr;                      ///< If it is asked for.
};

/// From the section "partition".
struct RebalancingSettings {
  bool is_on = true;
  Schedule times;  ///< If it has none, the wall clock decides.
};

/// The section "bmi".
struct CouplingSettings {
  std::vector<const Entry*> inputs, uniform_inputs;
  double time_step = 60;
  double catchment_area = 0;  ///< 0 stands for that of the mesh.
  bool write_output = false;
};

/// Members that are not const are collective.
class Simulation {
 public:
  /// Reads and checks all inputs, and sets the state at the start. Writes nothing.
  Simulation(const Request& request, const Team& team);

  /// Takes the state from a checkpoint. Options, boundaries and sources stay as the case gives them.
  void resume_from(const std::string& checkpoint);
  /// Refuses an output folder in which a record or one of the other files would replace an input.
  void require_inputs_safe(const Names& other_files) const;
  /// Opens the records in the output folder, and writes those that are due.
  void start_records(bool resume);
  /// Gives the fields that follow a series their values from now on, as advance_to does first.
  void follow_series() { fields_.follow_series(solver_, solver_.time()); }
  /// Runs on, writing the records that fall due. False if the progress callback stopped it.
  bool advance_to(double time);

  const Solver& solver() const { return solver_; }
  Solver& solver() { return solver_; }
  const Context& context() const { return context_; }
  const Domain& domain() const { return domain_; }
  const Fields& fields() const { return fields_; }
  const Records& records() const { return records_; }
  const std::vector<Forcing>& forcings() const { return forcings_; }
  /// With the sections.
  const std::vector<Structure>& structures() const { return structures_; }
  const Entry& root() const { return root_; }
  const std::string& title() const { return title_; }
  const std::filesystem::path& output_folder() const { return output_folder_; }
  const Schedule& checkpoint_times() const { return checkpoint_times_; }
  /// The longest wall time between two checkpoints.
  double checkpoint_wall_time() const { return checkpoint_wall_time_; }
  const RebalancingSettings& rebalancing() const { return rebalancing_; }
  const MapSettings& map() const { return map_; }
  const CouplingSettings& coupling() const { return coupling_; }

 private:
  void read_file(const Request& request);
  void set_options();
  void read_period();
  void read_forcings();
  void read_settings();
  void read_partition();
  /// Notes each field in which the checkpoint differs from the case.
  void load_checkpoint(const std::string& path);

  Entry root_;
  Context context_;
  Solver solver_;
  Domain domain_;
  Fields fields_;
  std::vector<Forcing> forcings_;
  std::vector<Structure> structures_;
  Records records_;
  std::string title_;
  std::filesystem::path output_folder_;
  Schedule checkpoint_times_;
  double checkpoint_wall_time_ = 180;
  RebalancingSettings rebalancing_;
  MapSettings map_;
  CouplingSettings coupling_;
};

}  // namespace shoal::cases
