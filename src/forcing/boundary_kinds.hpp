// The kinds of boundary condition. Each is a row of one table, with the formula for its flux.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "scheme/boundary_flux.hpp"
#include "scheme/friction.hpp"

namespace shoal {

/// In the order of the table.
enum class BoundaryKind {
  wall,
  outflow,
  state,
  wave,
  surface,
  discharge,
  normal_depth,
  rating_curve,
  tide,
  normal_discharge,
  flather
};

struct RatedFlow {
  double discharge, slope;  ///< An outflow, and its derivative by the level.
};

/// What a formula knows at one face. Vectors are in the face's frame, in which x points outwards.
struct FaceState {
  Node<double> inside;  ///< With the true bed, which bears no air pressure.
  Vec2<double> normal;  ///< In the mesh's frame.
  BedFriction<double> friction;
  std::span<const double> values;  ///< The condition's row, for this node and time.
  double time, gravity;
  RatedFlow share;        ///< For a kind with a total: this face's part, for each metre of its width.
  Vec2<double> bed_fall;  ///< For a kind that needs slopes: minus the bed's gradient at the node,
  double reach_slope;     ///< and see reach_slopes().
};

struct BoundaryKindInfo {
  std::string_view name;
  BoundaryKind kind;
  /// A row has `values` values, plus any multiple of `more`.
  std::size_t values = 0, more = 0;
  std::string_view description;
  BoundaryFlux (*flux)(const FaceState&) = nullptr;
  /// What is wrong with a row; empty if nothing.
  std::string (*fault)(std::span<const double> row, int dimension) = nullptr;
  /// The outflow of the whole boundary at its mean level, which its faces share by conveyance.
  RatedFlow (*total)(std::span<const double> row, double level) = nullptr;
  /// The longest step that follows a row's changes in time.
  double (*longest_step)(std::span<const double> row) = nullptr;
  std::size_t levels = 0;          ///< So many of a row's first values rise with the water outside.
  bool is_hydrograph = false;      ///< Its flow is given whatever the level, and must be exact in volume.
  bool gives_whole_state = false;  ///< The flow goes on beyond it, as the row says.
  bool needs_friction = false, needs_slopes = false;
};

extern const std::array<BoundaryKindInfo, 11> boundary_kinds;

inline Vec2<double> in_frame(const Vec2<double>& normal, const Vec2<double>& vector) {
  return {dot(normal, vector), cross(normal, vector)};
}

inline Vec2<double> from_frame(const Vec2<double>& normal, const Vec2<double>& vector) {
  return vector.x * normal + vector.y * Vec2<double>{-normal.y, normal.x};
}

}  // namespace shoal
