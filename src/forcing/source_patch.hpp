// The piece of the mesh around a point source. It depends on the geometry alone, and every rank holds all of
// it in the order of the ids, so whatever is computed on it is bitwise reproducible.
#pragma once

#include <span>
#include <vector>

#include "geometry/node_finder.hpp"

namespace shoal {

struct Disc {
  double x, y, radius;
  bool operator==(const Disc&) const = default;
};

struct SourcePatch {
  struct Vertex {
    int64_t id;
    Vec2<double> offset;  ///< From the source's place.
    double area;          ///< The lumped mass; 0 for the rim, which only shows how the ground goes on.
    int32_t row;          ///< -1 on the ranks that do not own it.
  };

  /// Collective, with the same places on all ranks, and three messages however many they are. A patch has no
  /// vertices if neither its place nor its disc is on the mesh.
  static std::vector<SourcePatch> around(std::span<const Disc> places, const Mesh& mesh, const Graph& graph,
                                         const NodeFinder& finder);

  /// The nodes in the disc, those that share a cell with the nearest corner, and a rim of their neighbours.
  /// Water that is poured on one node alone pushes alike to all sides, and would pile up there.
  std::vector<Vertex> vertices;
  /// The sides of cells, sorted, from each vertex but those of the rim. No path crosses a wall of the mesh.
  std::vector<std::array<int32_t, 2>> sides;
  /// Those of the cell that holds the place or lies nearest to it, the nearest first.
  std::vector<int32_t> corners;
};

}  // namespace shoal
