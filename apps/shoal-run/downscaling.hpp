// The largest depth on a terrain that is finer than the mesh, from the largest levels at the nodes.
#pragma once

#include <map>
#include <span>

#include "casefile/layers/ground.hpp"
#include "casefile/setup/simulation.hpp"
#include "pixels.hpp"

namespace shoal::driver {

/// A pixel takes its level from those corners of its cell that its water connects it with, so that a dike
/// within the cell, or a weir, keeps the land behind it dry.
class Downscaling {
 public:
  /// Collective; the other members are for the first rank. Nodes shallower than `min_depth` flood nothing.
  Downscaling(const cases::Simulation& simulation, cases::Ground& ground, const Pixels& pixels,
              double min_depth);

  /// Replaces a GeoTIFF tile's depths, but where they or the ground are NaN.
  void refine(const Window& tile, std::span<float> depths) const;

 private:
  struct Corner {
    double column, row, level;
    bool is_wet;
  };
  struct Cell {
    std::array<Corner, 4> corners;
    std::size_t size;
  };
  struct Terrain;

  Window window_of(const Cell& cell, const Window& limits) const;
  Terrain terrain_in(const Window& window) const;
  void flood(const Cell& cell, const Terrain& around, const Window& tile, std::span<float> depths) const;

  const cases::Simulation& simulation_;
  cases::Ground& ground_;
  Pixels pixels_;
  std::vector<Cell> cells_;                                       ///< Those with a wet corner.
  std::map<std::array<int, 2>, std::vector<std::size_t>> tiles_;  ///< The cells that meet each tile.
};

}  // namespace shoal::driver
