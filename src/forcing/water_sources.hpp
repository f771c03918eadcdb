// Applies the terms of water_terms.hpp in each step, and accumulates what they really gave and took.
#pragma once

#include <optional>
#include <vector>

#include "forcing/point_source.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

/// Gains and demands at a node first offset each other. The rest acts at one rate in every Euler step, where
/// a shortfall takes what is there at most, with its momentum. What is still lacking is taken after the step,
/// and the sinks share all that as they asked. So the terms are positivity-preserving at any step size.
class WaterSources {
 public:
  WaterSources(const Mesh& mesh, const Graph& graph, NodalData& data, PointSources& points)
      : mesh_(mesh), graph_(graph), data_(data), points_(points) {}

  /// Collective. It is built when the first source needs it.
  const NodeFinder& node_finder();
  /// Collective. After any change of the bed, the terms' fields or the point sources.
  void refresh();

  /// The longest step that this rank's fields allow.
  double longest_step(const Sweeper& sweeper, double cfl) const;
  /// Collective. Spreads the point sources for the step that starts now, and adds their limits between two
  /// times of one linear piece.
  void limit_substeps(const Sweeper& sweeper, double from, double to, double cfl,
                      std::vector<SubstepLimit>& limits);
  /// The net gain by the fields, in m/s.
  double rate_of_fields(int32_t row) const;
  SourceArrays plan(Sweeper& sweeper, double time, double step);
  /// After the planned step is accepted.
  void finish_step(Sweeper& sweeper);

 private:
  struct Transfers;
  /// Of a block's rows in a step.
  void find_transfers(int32_t block, double step, bool with_points, Transfers& transfers) const;
  /// The rate of rise over the CFL length squared.
  double stiffness_at(int32_t row, double rate) const { return rate / square(graph_.cfl_length(row)); }
  /// Returns the share of its demands that a row could meet.
  double make_up_shortfall(Sweeper& sweeper, int32_t row, double gain, double demand);
  void list_blocks();
  void follow_bed();
  void follow_depths(const Sweeper& sweeper);
  void clear_points();

  const Mesh& mesh_;
  const Graph& graph_;
  NodalData& data_;
  PointSources& points_;
  std::optional<NodeFinder> node_finder_;
  std::vector<int32_t> blocks_;  ///< Those on which any term acts.
  std::vector<bool> term_acts_;
  std::vector<double> rates_, given_;
  std::vector<double> point_volumes_;  ///< What each point source is to give in the planned step.
  RowArray point_gain_, point_demand_;
  double field_stiffness_ = 0, step_ = 0;
};

/// The Euler step in which so stiff an inflow onto dry ground would alone use half of the CFL condition. The
/// stiffness is the rate of rise over the CFL length squared.
double substep_for_inflow(double stiffness, double cfl, double gravity);

}  // namespace shoal
