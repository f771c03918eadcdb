#include "problems.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "finite_volumes.hpp"

namespace {

constexpr double earth_gravity = 9.81;

double square(double a) { return a * a; }

/// Where a rising function passes 0, or the nearer end if it never does.
double root(const std::function<double(double)>& rising, double low, double high) {
  for (int halvings = 0; halvings < 60; ++halvings) {
    const double middle = (low + high) / 2;
    (rising(middle) < 0 ? low : high) = middle;
  }
  return low;
}

constexpr double crest = 10;

double bump(double x) { return std::max(0.0, 0.2 - 0.05 * square(x - crest)); }

/// Bernoulli's relation for a steady discharge over the bump.
struct Stream {
  double discharge, gravity;

  double critical_depth() const { return std::cbrt(square(discharge) / gravity); }
  double head(double depth) const { return depth + square(discharge / depth) / (2 * gravity); }
  double critical_head() const { return bump(crest) + head(critical_depth()); }
  double momentum_flux(double depth) const { return square(discharge) / depth + gravity * square(depth) / 2; }

  double slow_depth(double total_head, double x) const {
    return root([&](double h) { return head(h) + bump(x) - total_head; }, critical_depth(), total_head);
  }
  double fast_depth(double total_head, double x) const {
    return root([&](double h) { return total_head - head(h) - bump(x); }, 0, critical_depth());
  }
  /// Critical on the crest.
  double choked_depth(double x) const {
    return x < crest ? slow_depth(critical_head(), x) : fast_depth(critical_head(), x);
  }
};

Problem flow_over_bump(const Stream& stream, const Water& initial, const Boundary& inlet,
                       const Boundary& outlet, const std::function<double(double)>& steady_depth) {
  return {0,
          25,
          stream.gravity,
          bump,
          [=](double) { return initial; },
          [=](double x, double) {
            return Water{steady_depth(x), stream.discharge};
          },
          inlet,
          outlet};
}

}  // namespace

double island(double x) { return std::max(0.0, 0.25 - 5 * square(x - 0.5)); }

Problem lake_at_rest(double left_level, double right_level) {
  const auto still = [=](double x, double = 0) {
    return Water{std::max(0.0, (x < 0.5 ? left_level : right_level) - island(x)), 0};
  };
  return {0, 1, 1, island, still, still};
}

Problem subcritical_flow() {
  const Stream stream{4.42, earth_gravity};
  return flow_over_bump(stream, {2, 0}, {"discharge", {stream.discharge}}, {"surface", {2}},
                        [=](double x) { return stream.slow_depth(stream.head(2), x); });
}

Problem transcritical_flow() {
  const Stream stream{1.53, earth_gravity};
  return flow_over_bump(stream, {0.66, 0}, {"discharge", {stream.discharge}},
                        {"state", {0.66, stream.discharge, 0}},
                        [=](double x) { return stream.choked_depth(x); });
}

Problem flow_with_shock() {
  const Stream stream{0.18, earth_gravity};
  // The jump stands where the momentum flux of the fast water has fallen to that of the tailwater.
  return flow_over_bump(
      stream, {0.33, 0}, {"discharge", {stream.discharge}}, {"surface", {0.33}}, [=](double x) {
        const double choked = stream.choked_depth(x), tail = stream.slow_depth(stream.head(0.33), x);
        return x < crest || stream.momentum_flux(choked) >= stream.momentum_flux(tail) ? choked : tail;
      });
}

Problem supercritical_flow() {
  const Stream stream{2.1, 1};
  return flow_over_bump(stream, {1, stream.discharge}, {"state", {1, stream.discharge, 0}}, {"outflow"},
                        [=](double x) { return stream.fast_depth(stream.head(1), x); });
}

Problem dam_break(double right_depth) {
  // Stoker's solution for gravity 1, which is Ritter's over a dry bed.
  const auto in_fan = [](double depth) { return Water{depth, 2 * depth * (1 - std::sqrt(depth))}; };
  const auto mismatch = [&](double depth) {
    return (depth - right_depth) * std::sqrt(depth * (depth + right_depth) / (2 * right_depth)) -
           in_fan(depth).discharge;
  };
  const Water middle = in_fan(right_depth > 0 ? root(mismatch, right_depth, 1) : 0);
  const double front_speed = right_depth > 0 ? middle.discharge / (middle.depth - right_depth) : 2;
  return {0,
          1,
          1,
          [](double) { return 0.0; },
          [=](double x) {
            return Water{x <= 0.5 ? 1 : right_depth, 0};
          },
          [=](double x, double time) {
            const double ray = (x - 0.5) / time;
            if (ray > front_speed) return Water{right_depth, 0};
            return in_fan(std::clamp(square(2 - ray) / 9, middle.depth, 1.0));
          }};
}

Problem dam_break_over_bump(double end_time) {
  const auto bed = [](double x) { return std::abs(x - 10) < 2 ? std::sin(std::numbers::pi * x / 4) : 0; };
  Problem problem{0, 20, 1, bed, [=](double x) { return Water{(x <= 10 ? 1.6 : 1.05) - bed(x), 0}; }, {}};
  problem.solution = [cells = solve_by_finite_volumes(problem, 10000, end_time)](double x, double) {
    return cells[std::min(static_cast<std::size_t>(x / 20 * cells.size()), cells.size() - 1)];
  };
  return problem;
}

Problem parabolic_lake() {
  constexpr double deepest = 10, radius = 3000, top_speed = 5;
  const double frequency = std::sqrt(2 * earth_gravity * deepest) / radius;
  // Thacker's solution: the water keeps its shape and swings as a whole.
  const auto swinging = [=](double x, double time = 0) {
    const double centre = -top_speed / frequency * std::cos(frequency * time);
    const double depth = std::max(0.0, deepest * (1 - square((x - centre) / radius)));
    return Water{depth, depth * top_speed * std::sin(frequency * time)};
  };
  return {-5000,    5000,    earth_gravity, [](double x) { return deepest * square(x / radius); },
          swinging, swinging};
}
