// Applies the boundary conditions in each stage, and accumulates the water that passes.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "forcing/boundaries.hpp"
#include "forcing/cross_section.hpp"
#include "scheme/boundary_flux.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

/// For each face, see reach_slopes(); NaN until it is needed. It holds while the bed stays as it is.
using ReachSlopes = std::vector<double>;

/// Valid while the boundaries, the bed, the friction and gravity stay as they are. Members that take or give
/// a time are collective.
class BoundaryFlow {
 public:
  /// Collective.
  BoundaryFlow(const Mesh& mesh, const Graph& graph, const NodalData& data, Boundaries& boundaries,
               ReachSlopes& reach_slopes, Sweeper& sweeper, double time_origin);

  /// The series that govern an edge, with their owners' titles.
  const std::vector<std::pair<const Series*, std::string>>& series() const { return series_; }
  double longest_step() const { return longest_step_; }

  /// What fills the sweeper's boundary terms for the water as it is, outside a step.
  FillBoundary at_time(double time);
  void begin_step(const Tick& tick);
  /// The same for an evaluation, which also sums what passes.
  FillBoundary at_tick(const Tick& tick);
  void finish_step();

 private:
  /// A condition in force. One that changes in time, or shares out a total, holds its values for an Euler
  /// step that all its nodes end together, so a hydrograph's volume is exact with local steps too.
  struct Active {
    const Boundary* boundary;
    std::vector<int32_t> faces, rows;
    ConditionRows values;
    bool is_paced = false;
    int32_t period = 1;
    double time = 0;
    std::optional<CrossSection> section = {};
    RatedFlow outflow = {};
  };
  void activate(const Boundary& boundary, const std::vector<int32_t>& faces, const Mesh& mesh,
                double time_origin);
  void find_reach_slopes(const std::vector<int32_t>& faces, const Mesh& mesh);
  /// Hydrographs are read `lead` seconds later than the rest.
  void hold(Active& active, double time, double lead = 0);
  BoundaryFlux flux(std::size_t index, Node<double> inside);
  /// `tick` is null outside a step.
  void fill(int32_t tile, const Tick* tick);

  const Graph& graph_;
  const NodalData& data_;
  Boundaries& boundaries_;
  ReachSlopes& reach_slopes_;
  Sweeper& sweeper_;
  double gravity_;
  std::vector<Active> active_;
  std::vector<int32_t> active_of_face_;  ///< -1 for a wall.
  std::vector<double> shares_;           ///< For each face, of its section's total.
  std::vector<Vec2<double>> easts_;      ///< For each face.
  std::vector<double> volumes_;          ///< For each face, what has entered in this step.
  std::vector<std::pair<const Series*, std::string>> series_;
  double longest_step_ = std::numeric_limits<double>::infinity();
};

}  // namespace shoal
