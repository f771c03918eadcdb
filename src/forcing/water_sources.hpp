// Rain, evaporation, infiltration and point sources, with their accounts.
#pragma once

#include <vector>

#include "forcing/point_source.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

/// Gains and demands at a node first offset each other. A surplus enters in every stage. A shortfall is taken
/// after the step from the water then there, with its momentum, and is shared by the sinks as they asked.
class WaterSources {
 public:
  WaterSources(const Graph& graph, NodalData& data, std::vector<PointSource>& points)
      : graph_(graph), data_(data), points_(points) {}

  /// After any change of the fields or the points.
  void refresh();

  /// This rank's largest rate of rise over the reach squared, between two times of one linear piece.
  double stiffness(double from, double to);
  /// The depth that each row gains in a step; null if no row can.
  const double* plan(Sweeper& sweeper, double time, double step);
  /// After the planned step is accepted.
  void take_and_book(Sweeper& sweeper);

 private:
  struct Exchange {
    double rain, point_gain;  ///< Rain may be negative.
    double evaporation, infiltration, point_demand;
    double gain() const { return max(rain, 0.0) + point_gain; }
    double demand() const { return max(-rain, 0.0) + evaporation + infiltration + point_demand; }
  };
  Exchange exchange_at(int32_t row) const;
  double stiffness_at(int32_t row, double rate) const { return rate * inverse_reach_squared_[row]; }
  void clear_points();

  const Graph& graph_;
  NodalData& data_;
  std::vector<PointSource>& points_;
  std::vector<int32_t> rows_;  ///< Those that have a source of any kind.
  std::vector<double> gain_, inverse_reach_squared_, point_depths_;
  RowArray point_gain_, point_demand_;
  double rain_stiffness_ = 0, step_ = 0;
};

}  // namespace shoal
