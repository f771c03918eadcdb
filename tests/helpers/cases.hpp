// The standard cases, each with its exact depth. docs/performance.md defines them.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "helpers/model.hpp"

namespace testing {

constexpr double g = 9.81;

inline double largest_size(const Values& values) {
  double largest = 0;
  for (const double value : values) largest = std::isnan(value) ? value : std::max(largest, std::abs(value));
  return largest;
}

/// The integral of |field - exact| over that of |exact|, or over the domain's area.
inline double mean_error(const Model& model, const std::string& field, const Formula& exact,
                         bool per_area = false) {
  const Values values = model.whole(field), x = model.whole("x"), y = model.whole("y"),
               area = model.whole("area");
  double error = 0, scale = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    error += area[k] * std::abs(values[k] - exact(x[k], y[k]));
    scale += area[k] * (per_area ? 1 : std::abs(exact(x[k], y[k])));
  }
  return error / scale;
}

struct Case {
  Model model;
  double end_time;
  Formula exact_depth;  ///< At the end.
  bool error_is_per_area = false;

  double depth_error() const { return mean_error(model, "depth", exact_depth, error_is_per_area); }
  double run() {
    model.advance_to(end_time);
    return depth_error();
  }
};

/// Thacker's planar surface, circling in a paraboloid for three periods.
inline Case bowl(int n, const OptionList& options = {}, Cells cells = Cells::triangles) {
  const double omega = std::sqrt(0.2 * g);
  const auto bed = [](double x, double y) { return -0.1 * (1 - x * x - y * y); };
  const Formula depth = [=](double x, double y) { return std::max(0.0, 0.05 * (2 * x - 0.5) - bed(x, y)); };
  Model model(rectangle(n, n, {-2, 2, -2, 2}, cells), options);
  model.set("bed", bed);
  model.set("depth", depth);
  model.set("velocity_y", 0.5 * omega);
  return {std::move(model), 6 * std::numbers::pi / omega, depth};
}

/// Stoker's depth at x / t = `ray`, for still water on both sides of a dam.
inline double stoker_depth(double ray, double left, double right) {
  const auto velocity = [&](double depth) { return 2 * (std::sqrt(g * left) - std::sqrt(g * depth)); };
  double low = right, high = left;
  for (int halvings = 0; halvings < 60; ++halvings) {
    const double middle = (low + high) / 2;
    const double behind_shock = (middle - right) * std::sqrt(g * (middle + right) / (2 * middle * right));
    (velocity(middle) > behind_shock ? low : high) = middle;
  }
  if (ray > low * velocity(low) / (low - right)) return right;
  return std::clamp(std::pow(std::max(2 * std::sqrt(g * left) - ray, 0.0), 2) / (9 * g), low, left);
}

inline Case dam(int n, const OptionList& options = {}, Cells cells = Cells::triangles) {
  Model model(rectangle(n, n, {0, 1, 0, 1}, cells), options);
  model.set("depth", [](double x, double) { return std::abs(x - 0.5) < 1e-9 ? 0.55 : x < 0.5 ? 1 : 0.1; });
  return {std::move(model), 0.1, [](double x, double) { return stoker_depth((x - 0.5) / 0.1, 1, 0.1); }};
}

/// A vortex in balance, carried from (-1, -1) to (1, 1).
inline Case vortex(int n, const OptionList& options = {}, Cells cells = Cells::triangles) {
  const auto bell = [](double dx, double dy) { return std::exp((1 - dx * dx - dy * dy) / 2); };
  const auto depth = [=](double dx, double dy) { return 2 - 2 * bell(dx, dy) * bell(dx, dy) / g; };
  Model model(rectangle(n, n, {-6, 6, -6, 6}, cells), options);
  model.set("depth", [&](double x, double y) { return depth(x + 1, y + 1); });
  model.set("velocity_x", [&](double x, double y) { return 1 - 2 * bell(x + 1, y + 1) * (y + 1); });
  model.set("velocity_y", [&](double x, double y) { return 1 + 2 * bell(x + 1, y + 1) * (x + 1); });
  model.boundary("far", [](double, double) { return true; }, "state", {2, 2, 2});
  return {std::move(model), 2, [=](double x, double y) { return depth(x - 1, y - 1); }, true};
}

/// Rain on a dry slope that falls along x from 0 to 1000 m, until the flow is steady.
inline Case sheet_flow(const MeshArrays& mesh, double slope, const OptionList& options = {}) {
  constexpr double rain = 0.05 / 3600, manning = 0.03;
  Model model(mesh, options);
  model.set("bed", [=](double x, double) { return slope * (1000 - x); });
  model.set("manning", manning);
  model.set("rain", rain);
  model.boundary(
      "foot", [](double x, double) { return x > 999.999; }, "outflow");
  return {std::move(model), 20000,
          [=](double x, double) { return std::pow(rain * x * manning / std::sqrt(slope), 0.6); }};
}

/// A reservoir let loose over cliffs and pits.
inline Model rough_terrain(const MeshArrays& mesh, const OptionList& options = {},
                           MPI_Comm comm = MPI_COMM_WORLD) {
  Model model(mesh, options, comm);
  model.set("bed", [](double x, double y) {
    return 0.1 * x + 3 * std::sin(x / 17) * std::cos(y / 23) + 2 * std::sin(x * y) + (y > 250 ? 5 : 0);
  });
  model.set("surface", [](double x, double) { return x > 400 ? 60 : -100; });
  return model;
}

}  // namespace testing
