// Shares out a total discharge over the faces of a boundary, by conveyance.
#pragma once

#include <span>
#include <vector>

#include "mesh/graph.hpp"
#include "state/nodal_data.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

/// All members but share() are collective, and are bitwise reproducible in any partition.
class CrossSection {
 public:
  CrossSection(const Comm& comm, const Graph& graph, const NodalData& data, std::vector<int32_t> faces,
               double gravity);

  /// The surface, weighted by wetted area; the lowest bed if all is dry.
  double mean_level(const Sweeper& water) const;
  /// Finds the shares for a total inflow, or an outflow if it is negative.
  void divide(double inflow, const Sweeper& water);
  /// Of the total, for each metre of this face's width.
  double share(const Face& face, double depth) const;

 private:
  struct Strip {
    double bed, width;
    auto operator<=>(const Strip&) const = default;  // NOLINT(modernize-use-nullptr): the implicit 0.
  };
  /// Heights are over the lowest bed.
  double bed_height(const Face& face) const { return data_->bed[face.row] - strips_[0].bed; }
  double mean_height(const Sweeper& water) const;
  double conveyance(const Face& face, double depth) const;
  double critical_height(double inflow) const;

  const Comm* comm_;
  const Graph* graph_;
  const NodalData* data_;
  std::vector<int32_t> faces_;
  double gravity_;
  std::vector<Strip> strips_;  ///< Of all ranks, from the lowest up.
  bool is_rough_;              ///< Whether every face has friction.
  double inflow_ = 0, critical_height_ = 0, mean_height_ = 0, total_conveyance_ = 0;
};

}  // namespace shoal
