// What the robust formulation needs to know of the bed beyond one edge.
#pragma once

#include <vector>

#include "mesh/graph.hpp"
#include "state/nodal_data.hpp"

namespace shoal {

struct Terrain {
  /// Collective.
  void survey(const Mesh& mesh, const Graph& graph, const RowArray& bed);

  /// For each edge; see EdgeCoefficients. No crests means none on any edge.
  std::vector<float> continuity, crest;
  std::vector<float> relief;  ///< For each swept row: how far the bed falls to the lowest neighbour.
  /// For each indexed row at the boundary: the slope across it that the sum over c_ij gets wrong, as where
  /// its nodes are uneven.
  std::vector<double> false_slope;
  std::vector<Vec2<double>> face_gradients;  ///< The bed's, at the node of each face.
  RowArray map_slope_x, map_slope_y;  ///< The gradient of the map factor on the plane, if there is one.
};

}  // namespace shoal
