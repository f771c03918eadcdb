// From the points of a weather grid to nodes.
#pragma once

#include <memory>

#include "casefile/client/solver.hpp"
#include "casefile/layers/context.hpp"
#include "casefile/weather/gridded.hpp"

namespace shoal::cases {

/// A field whose integral over the mesh is to be kept, and where the nodes stand in its array.
struct ConservedField {
  const Solver* solver;
  std::string name;
  std::vector<std::size_t> positions;
};

/// Bilinear, or conservative through a view of the grid's cells.
class GridRemap {
 public:
  /// Collective. `cells` are the nodes' positions on the grid; NaN for those that it is not to serve.
  GridRemap(const GridGeometry& grid, const Points& cells, std::optional<ConservedField> conserved,
            const Context& context);

  /// What is read of each record. It is the same on all ranks.
  const GridBlock& block() const { return block_; }
  /// The positions in the block of the values that this rank's nodes are made of.
  const std::vector<std::size_t>& used() const { return used_; }
  /// Local. One of those whose lack leaves a node without a value, if there is any.
  std::optional<std::size_t> hole_in(const std::vector<double>& values) const;
  /// Collective. NaN at the nodes that are not served. The conservative kind leaves its result in the field.
  std::vector<double> at_nodes(const std::vector<double>& values) const;

 private:
  struct Corners {
    std::array<std::size_t, 4> points;
    std::array<double, 4> weights;
    /// Of the points that have a value, as at the edge of an ocean model's land.
    double mean(const std::vector<double>& values) const;
  };
  std::size_t position_of(int64_t column, int64_t row) const;
  void find_corners(const Points& cells);
  void view_cells(const GridGeometry& grid, const GridBlock& window, const Context& context);

  int64_t turn_;
  GridBlock block_;
  std::vector<std::size_t> used_;
  std::vector<std::optional<Corners>> corners_;  ///< For each node.
  std::optional<ConservedField> conserved_;
  shoal_view* view_ = nullptr;       ///< It dies with its model.
  std::vector<std::size_t> viewed_;  ///< The positions in the block of the view's places.
};

}  // namespace shoal::cases
