// The options that stepping needs, as numbers and switches.
#pragma once

#include <optional>

#include "stepping/ssp_methods.hpp"
#include "sweep/stage.hpp"

namespace shoal {

inline double boundary_layer_depth(const Method& method) { return method.published ? 1e-3 : 1e-4; }

struct Settings {
  Physics physics;  ///< Its dry depth is found by the run.
  std::optional<double> dry_depth, cfl;
  TimeScheme time_scheme = TimeScheme::ssp2;
  std::optional<int> stages;
  bool local_steps = true;
  Precision precision = Precision::full;
  double max_step = 0;
  double time_origin = 0;  ///< In seconds since 1970.
  bool bed_change_keeps_surface = false;
  Kernels kernels{};
  bool skip_resting = true, lattice_kernel = true;

  /// A float's rounding must not drain a node below 0.
  double greatest_courant() const { return precision == Precision::mixed ? 1 - 1e-5 : 1 + 1e-14; }
  double cfl_in_force() const {
    return min(cfl.value_or(physics.method.published ? 0.5 : 0.9),
               precision == Precision::mixed ? 1 - 1e-4 : 1);
  }
  /// Only in ssp2 have all stages the same share, which makes local steps conservative.
  bool allows_local_steps() const {
    constexpr int most_stages = 32;
    return local_steps && time_scheme == TimeScheme::ssp2 && stages.value_or(0) <= most_stages &&
           physics.method.has_default_switches();
  }
};

}  // namespace shoal
