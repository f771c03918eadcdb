// The options that stepping needs, as numbers and switches.
#pragma once

#include <optional>

#include "sweep/stage.hpp"

namespace shoal {

enum class TimeScheme { ssp2, ssp3, ssp1 };

inline double boundary_layer_depth(const Method& method) { return method.published ? 1e-3 : 1e-4; }

struct Settings {
  Physics physics;  ///< Its dry depth is found by the run.
  std::optional<double> dry_depth, cfl;
  TimeScheme time_scheme = TimeScheme::ssp2;
  double max_step = 0;
  bool bed_change_keeps_surface = false;
  Kernels kernels{};
  bool skip_resting = true;

  double cfl_in_force() const { return cfl.value_or(physics.method.published ? 0.5 : 0.9); }
};

}  // namespace shoal
