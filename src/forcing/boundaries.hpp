// The named boundaries with their conditions, which every rank knows in full.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "forcing/condition.hpp"
#include "mesh/graph.hpp"
#include "support/exact_sum.hpp"

namespace shoal {

struct Boundary {
  std::string name;
  std::vector<EdgeIds> edges;  ///< Sorted, each with its lower id first.
  Condition condition;
  Adjustments adjustments;
  int64_t priority = 0;  ///< An edge follows the condition of its highest; 0 for none.
  Tally inflow;
  Tally governed_inflow;       ///< Through the edges that followed its own condition.
  std::vector<int32_t> faces;  ///< This rank's.

  std::string title() const { return "boundary '" + name + "'"; }
  std::vector<int64_t> node_ids() const;
};

/// Changes are collective, take the same arguments on all ranks, and leave no trace if they fail.
class Boundaries {
 public:
  Boundaries(const Mesh& mesh, const Graph& graph) : mesh_(&mesh), graph_(&graph) {}

  /// Those of the edges that lie on the boundary of the mesh.
  std::vector<EdgeIds> boundary_edges_among(std::vector<EdgeIds> edges) const;
  /// The boundary edges whose nodes are all listed, by any rank.
  std::vector<EdgeIds> boundary_edges_between(std::span<const int64_t> ids) const;

  /// A name that exists keeps its condition and its accumulated flow.
  Boundary& name(const std::string& name, std::vector<EdgeIds> edges);
  void set(std::string_view name, Condition condition);
  /// The values of a condition, from each rank's rows: for each of the times, if there are any, one for each
  /// of its ids. Any rank may give any node's.
  Condition by_node(std::string_view name, BoundaryKind kind, std::span<const double> times,
                    std::span<const int64_t> ids, std::span<const double> rows) const;
  /// From the values at `now` to those of `target`, which is of the boundary's kind. Its priority stays.
  void ramp(std::string_view name, Condition target, double now, double end, bool is_smooth);

  const Boundary& named(std::string_view name) const { return row_named(list, "boundary", name); }

  std::vector<Boundary> list;
  Tally inflow, outflow;

 private:
  template <class Predicate>
  std::vector<EdgeIds> edges_where(Predicate chosen) const;

  const Mesh* mesh_;
  const Graph* graph_;
};

}  // namespace shoal
