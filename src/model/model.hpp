// One model: options, a mesh, and the water on it. Members that are not const are collective.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"
#include "model/charting.hpp"
#include "model/migration.hpp"
#include "model/notes.hpp"
#include "registry/budget.hpp"
#include "registry/fields.hpp"
#include "registry/scalars.hpp"
#include "state/archive.hpp"
#include "support/comm.hpp"

namespace shoal {

class Options;
class TimeLoop;

class Model {
 public:
  explicit Model(MPI_Comm parent);
  ~Model();

  const Comm& comm() const { return comm_; }
  const Notes& notes() const { return notes_; }
  void add_note(std::string note) { notes_.add(std::move(note)); }
  void set_option(std::string_view key, std::string_view value);
  /// The value in force.
  std::string option(std::string_view key) const;

  /// Rank 0's arrays are used.
  void set_mesh(MeshData whole);
  /// The parts are the partition, unless they are `lopsided` or the option `partitioner` is set.
  void set_mesh_part(std::span<const int64_t> ids, MeshData part, bool lopsided = false);
  void read_mesh(const std::string& path);
  /// These fail if there is no mesh yet, as do all below.
  const Mesh& mesh() const;
  Run& run() const;
  /// Replaces the run and its mesh by the same in another partition. Nothing changes if it fails.
  Migration repartition(std::span<const double> weights);
  _p_TS* time_stepper();

  void get_field(std::string_view name, std::span<double> owned_values) const;
  void set_field(std::string_view name, std::span<const double> owned_values);
  double scalar(std::string_view name);
  double time() const;

  /// These are empty if there is no mesh.
  std::vector<std::string> boundary_names() const;
  std::vector<std::string> source_names() const;
  std::vector<std::string> point_set_names() const;
  std::vector<std::string> structure_names() const;
  std::vector<std::string> section_names() const;
  /// Whether the mesh file marks the boundary as one through which water passes.
  bool is_marked_open(std::string_view boundary) const;
  Flow boundary_flow(std::string_view name);
  /// Through those of the edges that followed its own condition.
  Flow condition_flow(std::string_view name);
  Flow source_flow(std::string_view name);
  Flow structure_flow(std::string_view name);
  Flow section_flow(std::string_view name);

  /// Steps until the time `until`, or until `is_done`, which is collective, says so after a step.
  void advance(double until, const std::function<bool()>& is_done);

  Archive save();
  /// For a checkpoint, which may be loaded onto other coordinates.
  Archive save_with_geometry();
  /// Nothing changes if these fail.
  void restore(const Archive& archive);
  void restore_relocated(Archive archive, uint64_t stored_fingerprint, const std::string& path);
  /// The fingerprints that the run's mesh had before it was relocated. Its output files may still have them.
  const std::vector<int64_t>& former_meshes() const { return former_meshes_; }

 private:
  void require_no_mesh() const;
  /// For a mesh that is on its plane by now; rank 0's counts.
  ChartRequest chart_request(const MeshData& mapped) const;
  void adopt_chart(ChartRequest request);
  /// After a change of the options.
  void update_chart();
  /// `origin` stands before each note.
  void adopt_mesh(MeshData whole, const std::string& origin = "");

  Comm comm_;
  std::unique_ptr<Options> options_;
  std::unique_ptr<Run> run_;
  std::unique_ptr<TimeLoop> loop_;
  ChartRequest chart_request_;
  Notes notes_;
  std::vector<std::string> open_boundaries_;
  std::vector<int64_t> former_meshes_;
};

}  // namespace shoal
