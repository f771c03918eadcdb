// A field of the flood over shaded terrain, with a title, a legend and a scale.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "casefile/setup/simulation.hpp"
#include "map_kinds.hpp"
#include "pixels.hpp"

namespace shoal::driver {

class Picture {
 public:
  /// `bed` is NaN outside the mesh, and has a value about every `spacing`, if that is not 0. Water under
  /// `min_depth` is drawn as land; 0 leaves that to the depths.
  Picture(const cases::Simulation& simulation, const Pixels& pixels, const std::vector<float>& bed,
          double spacing, std::vector<float> depths, double min_depth);

  const std::vector<float>& depths() const { return depths_; }
  void write_png(const std::string& path, const MapKind& kind, const std::vector<float>& values) const;

 private:
  void draw_structures(const Canvas& canvas) const;

  const cases::Simulation& simulation_;
  Pixels pixels_;
  std::vector<uint32_t> land_;
  std::vector<float> depths_;
  double min_depth_, max_depth_;
};

}  // namespace shoal::driver
