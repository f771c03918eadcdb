// A mesh as plain arrays, the way a file or a host gives it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace shoal {

/// The ids of an edge's nodes. In 1D a boundary is a point, whose id stands twice.
using EdgeIds = std::array<int64_t, 2>;

struct NamedEdges {
  std::string name;
  /// Edges that are not on the mesh's boundary are dropped later, and so is a name that keeps none.
  std::vector<EdgeIds> edges;
  bool is_open = false;  ///< The file marks it as a boundary through which water passes.
};

struct MeshData {
  std::vector<double> x;
  std::vector<double> y;  ///< Empty in 1D.
  int nodes_per_cell = 0;
  std::vector<int64_t> cell_nodes;  ///< Node ids; -1 pads a triangle among quadrilaterals.

  std::vector<double> bed;  ///< Positive up. Empty if the source has none.
  std::vector<NamedEdges> boundaries;
  std::string crs;  ///< Of x and y: WKT, a PROJ string or "EPSG:n". Empty if unknown.
  /// What a reader assumed, skipped or did not find, for the host to show.
  std::vector<std::string> notes;

  std::string mesh_crs;       ///< The system that x and y were converted from. Empty if they are as given.
  double map_distortion = 0;  ///< How far the scale of a local plane is from 1; else 0.
  double least_longitude = -180;
};

}  // namespace shoal
