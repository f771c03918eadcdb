#include "structures/culvert_law.hpp"

#include <numbers>

#include "structures/root.hpp"
#include "structures/weir_law.hpp"

namespace shoal {

Barrel::Wetted Barrel::wetted(double depth) const {
  const bool is_full = depth >= height;
  if (!inlet->is_round)
    return {width * std::min(depth, height), is_full ? 2 * (width + height) : width + 2 * depth, width};
  const double half_angle = is_full ? std::numbers::pi : 2 * std::asin(std::sqrt(depth / height));
  const double top_width = is_full ? 0 : 2 * std::sqrt(depth * (height - depth));
  // The segment's area cancels in a trickle, where it is a parabola's.
  const double area = half_angle < 1e-3
                          ? 2 * top_width * depth / 3
                          : (height * height * half_angle - top_width * (height - 2 * depth)) / 4;
  return {area, height * half_angle, top_width};
}

double Barrel::critical_depth(double discharge) const {
  const double factor = discharge * discharge / gravity;
  if (!inlet->is_round) return std::min(std::cbrt(factor / (width * width)), height);
  // In this form both sides go with the depth in a shallow flow.
  const auto excess = [&](double depth) {
    const auto [area, perimeter, top_width] = wetted(depth);
    return std::sqrt(std::sqrt(depth > 0 ? area * area * area / top_width : 0)) -
           std::sqrt(std::sqrt(factor));
  };
  return root_of_rising(excess, 0, 0.9999 * height);
}

double Barrel::inlet_control(double discharge, double critical) const {
  constexpr double gravity_in_feet = 32.2, unsubmerged_to = 3.5, submerged_from = 4;
  const double full_area = wetted(height).area;
  const double per_discharge = std::sqrt(gravity_in_feet / (gravity * height)) / full_area;
  const double intensity = per_discharge * discharge;
  const auto unsubmerged = [&](double flow, double depth) {
    const double speed = flow / wetted(depth).area;
    return (depth + speed * speed / (2 * gravity)) / height +
           inlet->k * std::pow(per_discharge * flow, inlet->m);
  };
  const auto submerged = [&](double at) { return inlet->c * at * at + inlet->y; };
  double ratio = submerged(intensity);
  if (intensity <= unsubmerged_to) {
    ratio = unsubmerged(discharge, critical);
  } else if (intensity < submerged_from) {
    const double last = unsubmerged_to / per_discharge;
    ratio = std::lerp(unsubmerged(last, critical_depth(last)), submerged(submerged_from),
                      (intensity - unsubmerged_to) / (submerged_from - unsubmerged_to));
  }
  // The slope's term fades with the flow (ours), or a steep barrel would draw water at no head.
  constexpr double steepest = 0.3;
  return height * (ratio + inlet->slope_factor * std::clamp(fall / length, -steepest, steepest) *
                               std::min(2 * intensity, 1.0));
}

double Barrel::outlet_control(double discharge, double critical, double headwater, double tailwater) const {
  const auto speed_head = [&](double area) { return discharge * discharge / (2 * gravity * area * area); };
  const auto needed = [&](double outlet_depth, double barrel_depth) {
    const auto [area, perimeter, top_width] = wetted(barrel_depth);
    const double friction = 2 * gravity * manning * manning * length / std::pow(area / perimeter, 4.0 / 3);
    return outlet_depth +
           speed_head(wetted(std::max(outlet_depth, barrel_depth >= height ? height : 0)).area) +
           (entrance_loss + friction) * speed_head(area) - fall;
  };
  // HDS-5's formula for a full barrel fails below a headwater of three quarters of its height. There the
  // same losses are taken for the mean depth in the barrel (ours).
  const double fullness = smooth_step(headwater / height, 0.5, 0.75);
  const double full = needed(std::max(tailwater, (critical + height) / 2), height);
  if (fullness == 1) return full;
  const double outlet_depth = std::max(tailwater, critical);
  return std::lerp(needed(outlet_depth, std::max((outlet_depth + headwater) / 2, critical)), full, fullness);
}

double Barrel::discharge(double headwater, double tailwater, double drawdown, double rise,
                         double most) const {
  const double drop = headwater + fall - std::max(tailwater, 0.0);
  if (headwater <= 0 || drop <= 0) return 0;
  // No more passes than would with no losses, nor than brings the two levels together.
  most = std::min(most, wetted(height).area * std::sqrt(2 * gravity * drop));
  if (drawdown > 0)
    most = std::min({most, headwater / drawdown, (headwater + fall - tailwater) / (drawdown + rise)});
  const auto shortfall = [&](double flow) {
    if (flow < 1e-100) return -std::min(headwater, drop);
    const double critical = critical_depth(flow), upper = std::max(headwater - drawdown * flow, 0.0);
    return std::max(inlet_control(flow, critical),
                    outlet_control(flow, critical, upper, tailwater + rise * flow)) -
           upper;
  };
  return root_of_rising(shortfall, 0, most);
}

}  // namespace shoal
