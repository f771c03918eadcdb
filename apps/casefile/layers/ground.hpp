// The bed of a case between its nodes: the mesh's raster and the layers of the field "bed", at any point.
#pragma once

#include <optional>
#include <vector>

#include "casefile/layers/layers.hpp"

namespace shoal::cases {

/// Members are local.
class Ground {
 public:
  /// `root` is the whole case, whose mesh is set up.
  Ground(const Entry& root, Context context);

  /// The cells of the finest raster, in the plane.
  struct Cells {
    double dx, dy;
    double x, y;  ///< The centre of one.
  };
  /// Empty if the bed comes from no raster.
  const std::optional<Cells>& cells() const { return cells_; }

  /// NaN where it is not known: on holes, on a mesh file's own bed, and where it follows a series.
  std::vector<double> at(const Points& points);

 private:
  void consider(const Raster& raster);

  Context context_;  ///< A copy, since the notes have been taken at the nodes.
  const Entry& mesh_;
  std::optional<Raster> raster_;
  std::vector<LayerInput> layers_;
  std::optional<Cells> cells_;
};

}  // namespace shoal::cases
