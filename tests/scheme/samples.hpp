// Seeded random meshes, beds and states, and what one step of Shoal does to them.
#pragma once

#include <boost/test/unit_test.hpp>
#include <sstream>

#include "definitions.hpp"
#include "helpers/model.hpp"

namespace paper {

using testing::OptionList;

inline const std::vector<std::string> formulations{"published", "robust"}, schemes{"low", "mcl", "mcl-sde"},
    wave_speeds{"nodal", "guaranteed"};

/// Small enough that no water is treated as thin, which leaves the bare semi-discrete scheme.
inline const OptionList::value_type untreated{"dry_depth", "1e-30"};

/// Lines, triangles, quadrilaterals and both mixed, in turn, on the unit interval or square.
inline testing::MeshArrays random_mesh(int seed, int side = 5) {
  using testing::Cells;
  if (seed % 4 > 0) {
    const Cells cells = std::array{Cells::irregular, Cells::quadrilaterals, Cells::mixed}[seed % 4 - 1];
    return testing::rectangle(side, side + 1, {0, 1, 0, 1}, cells, 0.2, seed);
  }
  testing::Random random(seed);
  const int cells = side * side;
  testing::MeshArrays mesh = testing::line(cells, 0, 1);
  for (int k = 1; k < cells; ++k) mesh.x[k] += random.between(-0.3, 0.3) / cells;
  return mesh;
}

inline const std::string& value_of(const OptionList& options, const std::string& key) {
  return std::ranges::find(options, key, &OptionList::value_type::first)->second;
}

enum class Ground { flat, gentle, rough };
enum class Cover { wet, patchy };

struct Sample {
  testing::MeshArrays mesh;
  Assembly graph;
  std::vector<Real> bed;
  std::vector<State> water;
  double manning = 0;
  bool is_robust = false;

  /// Gentle ground under wet cover never cuts a bed step. Odd multiples of 4 in the seed give a smooth trend
  /// with noise, on which the limiters let most of the flux through; the others give noise alone.
  Sample(int seed, Ground ground, Cover cover, int side = 5) : mesh(random_mesh(seed, side)), graph(mesh) {
    testing::Random random(1000 + seed);
    const double noise = seed / 4 % 2 == 0 ? 1 : 0.05;
    const auto random_field = [&] {
      const double kx = random.between(-4, 4), ky = random.between(-4, 4), phase = random.between(0, 6);
      std::vector<double> field;
      field.reserve(size());
      for (int i = 0; i < size(); ++i)
        field.push_back(
            std::lerp(std::sin(kx * mesh.x[i] + ky * y(i) + phase), random.between(-1, 1), noise));
      const auto [least, most] = std::ranges::minmax(field);
      for (double& value : field) value = 2 * (value - least) / (most - least) - 1;
      return field;
    };
    const std::vector<double> b = random_field(), h = random_field(), vx = random_field(),
                              vy = random_field();
    const double relief = ground == Ground::flat ? 0 : ground == Ground::gentle ? 0.05 : 1;
    for (int i = 0; i < size(); ++i) {
      double depth = 1 + 0.6 * h[i];
      if (cover == Cover::patchy) depth = h[i] < -0.3 ? 0 : (h[i] + 0.3) * (random.chance(0.2) ? 1e-3 : 1);
      bed.push_back(relief * b[i]);
      water.push_back({depth, {3 * depth * vx[i], mesh.y.empty() ? 0 : 3 * depth * vy[i]}});
    }
  }

  /// With the stencil and the edges of the formulation that the options name, and with friction for every
  /// third seed.
  Sample(const OptionList& options, int seed, Ground ground, Cover cover, int side = 5)
      : Sample(seed, ground, cover, side) {
    is_robust = value_of(options, "formulation") == "robust";
    if (is_robust) graph = Assembly(mesh, true);
    if (seed % 3 == 1) manning = 0.04;
  }

  int size() const { return graph.size(); }
  double y(int i) const { return mesh.y.empty() ? 0 : mesh.y[i]; }

  Edge edge(int i, int j) const {
    const Vector& c = graph.neighbours[i].at(j).c;
    const Edge whole{water[i], water[j], bed[j] - bed[i], c, nodal_viscosity(water[i], water[j], c)};
    return is_robust ? whole.opened(continuity(i, j)) : whole;
  }
  Real continuity(int i, int j) const {
    const Real rise = bed[j] - bed[i];
    if (rise == 0) return 1;
    const Real next_rise = 2 * dot(graph.gradient(rise > 0 ? j : i, bed), graph.way(i, j)) - rise;
    return static_cast<float>(std::clamp(2 * next_rise / rise, 0.0L, 1.0L));  // It is stored as a float.
  }
  /// Whether the node is on the boundary, or has an edge that is partly closed.
  bool has_wall(int i) const {
    return !graph.normals[i].empty() || std::ranges::any_of(graph.neighbours[i], [&](const auto& other) {
      return edge(i, other.first).ui.h < water[i].h;
    });
  }
  template <class Visit>
  void for_each_edge(Visit visit) const {
    for (int i = 0; i < size(); ++i) {
      for (const auto& neighbour : graph.neighbours[i]) visit(i, neighbour.first);
    }
  }
  State wall_terms(int i) const {
    State sum;
    for (const Vector& normal : graph.normals[i]) sum = sum + wall_term(water[i], normal);
    return sum;
  }
  std::vector<State> low_order_rates() const {
    std::vector<State> rates(size());
    for_each_edge([&](int i, int j) { rates[i] = rates[i] + edge(i, j).low_order_term(); });
    for (int i = 0; i < size(); ++i) rates[i] = 1 / graph.mass[i] * (rates[i] + wall_terms(i));
    return rates;
  }

  testing::Model model(const OptionList& options, MPI_Comm comm = MPI_COMM_SELF) const {
    testing::Model made(mesh, options, comm);
    const auto set = [&](const char* field, const std::function<Real(int64_t)>& value_at) {
      testing::Values values;
      for (const int64_t id : made.ids()) values.push_back(static_cast<double>(value_at(id)));
      made.set(field, values);
    };
    if (manning > 0) made.set("manning", manning);
    set("bed", [&](int64_t i) { return bed[i]; });
    set("depth", [&](int64_t i) { return water[i].h; });
    set("discharge_x", [&](int64_t i) { return water[i].q.x; });
    if (!mesh.y.empty()) set("discharge_y", [&](int64_t i) { return water[i].q.y; });
    return made;
  }
};

inline std::vector<State> water_of(const testing::Model& model) {
  const testing::Values all = model.state();
  const std::size_t size = all.size() / 3;
  std::vector<State> water(size);
  for (std::size_t i = 0; i < size; ++i) water[i] = {all[i], {all[size + i], all[2 * size + i]}};
  return water;
}

/// Shoal's du_i/dt, from one Euler step.
inline std::vector<State> rates_of(const Sample& sample, OptionList options) {
  options.insert(options.end(), {{"time_scheme", "ssp1"}, untreated});
  testing::Model model = sample.model(options);
  model.step();
  std::vector<State> rates = water_of(model);
  for (int i = 0; i < sample.size(); ++i)
    rates[i] = 1 / Real(model.scalar("time")) * (rates[i] - sample.water[i]);
  return rates;
}

/// The larger of the two, or NaN if either is.
inline Real worse(Real a, Real b) { return std::isnan(a) || a > b ? a : b; }

inline Real largest_difference(const std::vector<State>& a, const std::vector<State>& b) {
  Real largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) largest = worse(largest, norm(a[i] - b[i]));
  return largest;
}

inline std::string as_text(double number) {
  std::ostringstream text;
  text.precision(17);
  text << number;
  return text.str();
}

using Choices = std::vector<std::pair<std::string, std::vector<std::string>>>;

/// Checks each combination of the choices with each seed, and names both in any failure.
inline void for_all(const Choices& choices, int seeds,
                    const std::function<void(const OptionList&, int seed)>& check) {
  std::size_t combinations = 1;
  for (const auto& choice : choices) combinations *= choice.second.size();
  for (std::size_t index = 0; index < combinations; ++index) {
    OptionList options;
    std::string title;
    std::size_t rest = index;
    for (const auto& [key, values] : choices) {
      options.emplace_back(key, values[rest % values.size()]);
      title += key + " = " + options.back().second + ", ";
      rest /= values.size();
    }
    for (int seed = 0; seed < seeds; ++seed) {
      BOOST_TEST_INFO_SCOPE(title << "seed " << seed);
      try {
        check(options, seed);
      } catch (const std::runtime_error& error) {
        BOOST_ERROR(error.what());
      }
    }
  }
}

}  // namespace paper
