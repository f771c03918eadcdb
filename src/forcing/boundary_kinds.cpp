#include "forcing/boundary_kinds.hpp"

#include <limits>
#include <numbers>

#include "support/error.hpp"

namespace shoal {
namespace {

using Row = std::span<const double>;

/// What would leave if friction balanced a slope.
double normal_outflow(const FaceState& at, const Vec2<double>& fall) {
  if (at.inside.celerity == 0 || fall.x <= tiny) return 0;
  const double slope = length(fall);
  return fall.x / slope * at.friction.normal_discharge(at.inside.h, slope, at.gravity);
}

/// The last cell may lie level or high, so the reach's slope counts too, along the flow.
BoundaryFlux free_outflow(const FaceState& at) {
  const Vec2<double>& v = at.inside.v;
  const Vec2<double> reach_fall = (at.reach_slope * v.x / max(dot(v, v), tiny)) * v;
  return outflow_flux(at.inside, max(normal_outflow(at, at.bed_fall), normal_outflow(at, reach_fall)),
                      at.gravity);
}

BoundaryFlux against(const FaceState& at, const Node<double>& outside) {
  return riemann_flux(at.inside, outside, at.gravity);
}

BoundaryFlux at_state(const FaceState& at) {
  return against(at, node_with<double>({at.values[0], in_frame(at.normal, {at.values[1], at.values[2]})}, 0,
                                       at.gravity));
}

std::string fault_of_state(Row row, int dimension) {
  if (row[0] < 0) return text("the depth is ", row[0], "; it cannot be negative");
  return dimension == 1 && row[2] != 0 ? "discharge y must be 0 in 1D" : "";
}

BoundaryFlux under_wave(const FaceState& at) {
  return against(at, incoming_wave(at.values[0] - at.inside.bed, at.values[1] - at.inside.bed, at.gravity));
}

BoundaryFlux at_level(const FaceState& at, double level) {
  return against(at, water_at_level(at.inside, level - at.inside.bed, at.gravity));
}

/// The water outside runs along the boundary as that inside does, and across it at most critically.
BoundaryFlux at_level_and_inflow(const FaceState& at) {
  const Node<double> still = outside_water(at.values[0] - at.inside.bed, {}, at.gravity);
  const double outward = clamp(-at.values[1] / max(still.h, tiny), -still.celerity, still.celerity);
  return against(at, outside_water(still.h, {outward, at.inside.v.y}, at.gravity));
}

BoundaryFlux drawing(const FaceState& at, double outflow) {
  return exact_flux(at.inside, min(outflow, greatest_outflow(at.inside)), at.gravity);
}

BoundaryFlux share_of_total(const FaceState& at) {
  BoundaryFlux shared = drawing(at, at.share.discharge);
  shared.speed += at.share.slope;
  return shared;
}

BoundaryFlux at_normal_depth(const FaceState& at) {
  return exact_flux(at.inside, normal_outflow(at, {at.values[0], 0}), at.gravity);
}

std::string fault_of_slope(Row row, int /*dimension*/) {
  return row[0] <= 0 ? text("the slope is ", row[0], "; it must be positive") : "";
}

/// Linear between the pairs and beyond them, but never negative.
RatedFlow rated_flow(Row row, double level) {
  std::size_t k = 0;
  while (k + 4 < row.size() && level > row[k + 2]) k += 2;
  const double slope = (row[k + 3] - row[k + 1]) / (row[k + 2] - row[k]);
  const double discharge = row[k + 1] + slope * (level - row[k]);
  return discharge > 0 ? RatedFlow{discharge, slope} : RatedFlow{0, 0};
}

std::string fault_of_curve(Row row, int /*dimension*/) {
  for (std::size_t k = 0; k < row.size(); k += 2) {
    if (row[k + 1] < 0 || (k > 0 && (row[k] <= row[k - 2] || row[k + 1] < row[k - 1]))) {
      return text("the pair (", row[k], ", ", row[k + 1],
                  ") is out of order; levels must rise, and outflows neither fall nor be negative");
    }
  }
  return {};
}

BoundaryFlux under_tide(const FaceState& at) {
  const Row row = at.values;
  double level = row[0];
  for (std::size_t k = 1; k < row.size(); k += 3)
    level += row[k] * std::cos(2 * std::numbers::pi *
                               (std::fmod(at.time, row[k + 1]) / row[k + 1] - row[k + 2] / 360));
  return at_level(at, level);
}

std::string fault_of_tide(Row row, int /*dimension*/) {
  for (std::size_t k = 2; k < row.size(); k += 3) {
    if (row[k] <= 0) return text("the period at index ", k, " is ", row[k], "; it must be positive");
  }
  return {};
}

double step_for_tide(Row row) {
  constexpr double steps_in_a_period = 100;
  double period = std::numeric_limits<double>::infinity();
  for (std::size_t k = 2; k < row.size(); k += 3) period = min(period, row[k]);
  return period / steps_in_a_period;
}

}  // namespace

constexpr std::array<BoundaryKindInfo, 11> boundary_kinds{{
    {.name = "wall", .kind = BoundaryKind::wall, .description = "no values"},
    {.name = "outflow",
     .kind = BoundaryKind::outflow,
     .description = "no values; lets water out, never in",
     .flux = free_outflow,
     .needs_slopes = true},
    {.name = "state",
     .kind = BoundaryKind::state,
     .values = 3,
     .description = "depth, discharge x and discharge y of the water outside",
     .flux = at_state,
     .fault = fault_of_state,
     .levels = 1,
     .gives_whole_state = true},
    {.name = "wave",
     .kind = BoundaryKind::wave,
     .values = 2,
     .description = "surface of the incoming wave and still-water level",
     .flux = under_wave,
     .levels = 2},
    {.name = "surface",
     .kind = BoundaryKind::surface,
     .values = 1,
     .description = "water level",
     .flux = [](const FaceState& at) { return at_level(at, at.values[0]); },
     .levels = 1},
    {.name = "discharge",
     .kind = BoundaryKind::discharge,
     .values = 1,
     .description = "total inflow",
     .flux = share_of_total,
     .total =
         [](Row row, double) {
           return RatedFlow{-row[0], 0};
         },
     .is_hydrograph = true},
    {.name = "normal_depth",
     .kind = BoundaryKind::normal_depth,
     .values = 1,
     .description = "slope of the channel beyond",
     .flux = at_normal_depth,
     .fault = fault_of_slope,
     .needs_friction = true},
    {.name = "rating_curve",
     .kind = BoundaryKind::rating_curve,
     .values = 4,
     .more = 2,
     .description = "two or more pairs of water level and total outflow",
     .flux = share_of_total,
     .fault = fault_of_curve,
     .total = rated_flow},
    {.name = "tide",
     .kind = BoundaryKind::tide,
     .values = 4,
     .more = 3,
     .description = "mean level, then amplitude, period and phase lag of each constituent",
     .flux = under_tide,
     .fault = fault_of_tide,
     .longest_step = step_for_tide,
     .levels = 1},
    {.name = "normal_discharge",
     .kind = BoundaryKind::normal_discharge,
     .values = 1,
     .description = "inflow for each metre of the boundary",
     .flux = [](const FaceState& at) { return drawing(at, -at.values[0]); },
     .is_hydrograph = true},
    {.name = "flather",
     .kind = BoundaryKind::flather,
     .values = 2,
     .description = "water level, and inflow for each metre of the boundary",
     .flux = at_level_and_inflow,
     .levels = 1},
}};

static_assert(std::ranges::all_of(boundary_kinds, [](const BoundaryKindInfo& row) {
  return &row == &boundary_kinds[static_cast<std::size_t>(row.kind)];
}));

}  // namespace shoal
