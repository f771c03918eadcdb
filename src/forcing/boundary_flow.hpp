// Applies the boundary conditions in each stage, and books the water that passes.
#pragma once

#include <optional>
#include <vector>

#include "forcing/boundaries.hpp"
#include "forcing/cross_section.hpp"
#include "scheme/boundary_flux.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

/// Valid while the boundaries, the bed, the friction and gravity stay as they are.
class BoundaryFlow {
 public:
  /// Collective.
  BoundaryFlow(const Mesh& mesh, const Graph& graph, const NodalData& data, Boundaries& boundaries,
               double gravity);

  /// The series that govern an edge, with their owners' titles.
  std::vector<std::pair<const Series*, std::string>> series() const;
  double longest_step() const;

  void begin_step();
  /// Collective. Fills the sweeper's boundary terms; `weight` is the stage's share of the step.
  void apply(Sweeper& sweeper, double time, double weight);
  void book(double step);

 private:
  /// A condition in force, at the time of the stage.
  struct Active {
    const Boundary* boundary;
    std::vector<double> values;
    std::optional<CrossSection> section;
    RatedFlow outflow;
  };
  BoundaryFlux flux(const Active& active, const Face& face, const Record& record, const Node<double>& inside,
                    double time) const;

  const Graph& graph_;
  const NodalData& data_;
  Boundaries& boundaries_;
  double gravity_;
  std::vector<Active> active_;
  std::vector<int32_t> active_of_face_;  ///< -1 for a wall.
  std::vector<double> mean_inflow_;      ///< For each face.
};

}  // namespace shoal
