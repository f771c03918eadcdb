// Where a line crosses the edges of the mesh. Nodes on the line count as west or south of it, so the crossed
// edges always form a cut that no path can slip through.
#pragma once

#include <span>
#include <vector>

#include "geometry/node_finder.hpp"

namespace shoal {

/// On a 1D mesh it is one point.
using Line = std::vector<Point>;

/// Calls visit(link, other) for each edge of an owned node; `other` is a local node.
template <class Visit>
void for_each_neighbour(const Mesh& mesh, const Graph& graph, int32_t node, Visit visit) {
  if (graph.mass[graph.row_of[node]] == 0) return;
  std::vector<int32_t> cells;
  mesh.cells_around(node, cells);
  const auto node_at = [&](int32_t row) {
    if (row >= graph.owned_rows) return row - graph.owned_rows + mesh.owned_count();
    for (const int32_t index : cells) {
      const Cell cell = mesh.cell(index);
      for (const int32_t corner : std::span(cell.nodes).first(cell.size)) {
        if (corner < mesh.owned_count() && graph.row_of[corner] == row) return corner;
      }
    }
    return graph.node_of(row);
  };
  graph.for_each_edge(graph.row_of[node], [&](const Link& link) { visit(link, node_at(link.other)); });
}

/// What the search for edges and nodes needs.
struct MeshSearch {
  const Mesh& mesh;
  const Graph& graph;
  const NodeFinder& finder;
};

struct Crossing {
  EdgeIds ids;     ///< The node on the line's left, then the one on its right; in 1D, by rising x.
  double station;  ///< The index of the line's point before it, plus the share of the way to the next.
  double share;    ///< Of the way from the left node to the right one.
  /// The part of the line that the edge stands for. These add up to the line's length within the mesh.
  double length;
  /// The width that the edge's own flux has across the line. A line that ends within a cell is shorter.
  double width;
};

/// Collective. All crossings on all ranks, by station. An edge that the line crosses twice stands twice.
std::vector<Crossing> crossings_of(const Line& line, const MeshSearch& search);
/// The same, but it fails for a faulty line or one that crosses nothing. `owner` names it in the message.
std::vector<Crossing> required_crossings(const Line& line, const MeshSearch& search,
                                         const std::string& owner);

/// How often the way between two points crosses the line from left to right, less how often the other way.
int net_crossings(const Line& line, Point from, Point to);

double length_of(const Line& line);

/// A value for each node of those ids, on all ranks. Collective.
template <class Value>
std::vector<double> values_at_ids(const Mesh& mesh, std::span<const int64_t> ids, Value value_at_owned_node) {
  std::vector<double> values(ids.size(), -Box::far);
  for (std::size_t k = 0; k < ids.size(); ++k) {
    if (const int32_t node = mesh.owned_node(ids[k]); node >= 0) values[k] = value_at_owned_node(node);
  }
  mesh.comm().reduce(values, MPI_MAX);
  return values;
}

}  // namespace shoal
