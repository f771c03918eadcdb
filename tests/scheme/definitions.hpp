// The paper's definitions at a node and on an edge, written as it prints them, with none of Shoal's algebra.
#pragma once

#include <algorithm>

#include "assembly.hpp"

namespace paper {

constexpr Real g = 9.81;

struct State {
  Real h = 0;
  Vector q;
};
inline State operator+(const State& a, const State& b) { return {a.h + b.h, a.q + b.q}; }
inline State operator-(const State& a, const State& b) { return {a.h - b.h, a.q - b.q}; }
inline State operator*(Real scale, const State& a) { return {scale * a.h, scale * a.q}; }
inline Real dot(const State& a, const State& b) { return a.h * b.h + dot(a.q, b.q); }
inline Real norm(const State& a) { return std::sqrt(dot(a, a)); }

/// 0 where there is nothing to divide by: between dry nodes.
inline Vector over(const Vector& a, Real denominator) {
  return denominator > 0 ? (1 / denominator) * a : Vector{};
}
inline Vector velocity(const State& u) { return over(u.q, u.h); }

/// f(u) c
inline State flux(const State& u, const Vector& c) {
  return {dot(u.q, c), dot(velocity(u), c) * u.q + g / 2 * u.h * u.h * c};
}

inline State entropy_variables(const State& u, Real bed) {
  return {g * (u.h + bed) - dot(velocity(u), velocity(u)) / 2, velocity(u)};
}
inline Vector entropy_flux(const State& u, Real bed) {
  return (g * (u.h + bed) + dot(velocity(u), velocity(u)) / 2) * u.q;
}
inline Vector entropy_potential(const State& u) { return g / 2 * u.h * u.h * velocity(u); }

inline Real nodal_viscosity(const State& ui, const State& uj, const Vector& c) {
  const auto speed = [&](const State& u) {
    return std::abs(dot(velocity(u), c)) + std::sqrt(g * u.h) * norm(c);
  };
  return std::max(speed(ui), speed(uj));
}

/// The edge from node i to node j.
struct Edge {
  State ui, uj;
  Real bed_step;  ///< b_j - b_i
  Vector c;
  Real d;
  bool is_robust = false;

  Edge reversed() const { return {uj, ui, -bed_step, -1 * c, d, is_robust}; }

  State flat_bar_state() const {
    return d > 0 ? 0.5L * (ui + uj) - 1 / (2 * d) * (flux(uj, c) - flux(ui, c)) : State{};
  }
  Real alpha() const {
    if (bed_step == 0) return 1;
    return std::min(1.0L, 2 * (bed_step > 0 ? reversed() : *this).flat_bar_state().h / std::abs(bed_step));
  }
  Vector mean_velocity() const { return 0.5L * (velocity(ui) + velocity(uj)); }
  /// What d_ij multiplies in the low-order scheme.
  State jump() const { return uj - ui + alpha() * bed_step * State{1, mean_velocity()}; }
  State bed_force() const {
    const Real depths = ui.h + uj.h;
    const Real step = is_robust && alpha() < 1 ? std::clamp(bed_step, -depths, depths) : alpha() * bed_step;
    return {0, -g * depths / 2 * step * c};
  }
  /// The edge's term of m_i du_i/dt in the low-order scheme.
  State low_order_term() const { return d * jump() - (flux(uj, c) - flux(ui, c)) + bed_force(); }
  State bar_state() const { return d > 0 ? ui + 1 / (2 * d) * low_order_term() : State{}; }
  Vector bar_velocity() const { return velocity(bar_state() + reversed().bar_state()); }

  Real R(const State& antidiffusive_flux) const {
    return dot(entropy_variables(ui, 0) - entropy_variables(uj, alpha() * bed_step), antidiffusive_flux);
  }
  Real P() const { return R(jump()); }
  Real Q() const {
    return dot(entropy_potential(uj) - entropy_potential(ui), c) +
           dot(entropy_variables(ui, 0) - entropy_variables(uj, 0), flux(uj, c) + flux(ui, c)) / 2 +
           g * dot((ui.h + uj.h) / 2 * mean_velocity() - 0.5L * (ui.q + uj.q), c) * alpha() * bed_step;
  }
  /// The largest R_ij that produces no entropy; negative if even the low-order flux does.
  Real entropy_room() const { return 2 * std::min(Q(), reversed().Q()) - d * P(); }
  /// The size of the terms in that balance, for tolerances.
  Real entropy_scale() const {
    const Real speed = std::max(norm(velocity(ui)), norm(velocity(uj)));
    return d * (ui.h + uj.h) * (g * (ui.h + uj.h) + speed * speed);
  }
};

struct Range {
  Real least = HUGE_VALL, most = -HUGE_VALL;

  void include(Real value) { least = std::min(least, value), most = std::max(most, value); }
  /// How far the value lies outside weight times this range.
  Real excess(Real value, Real weight = 1) const {
    return std::max(weight * least - value, value - weight * most);
  }
};

struct Bounds {
  Range h;
  std::array<Range, 2> v;

  void include(Real depth, const Vector& speed) {
    h.include(depth);
    for (const int k : {0, 1}) v[k].include(speed[k]);
  }
  void include_published(const Edge& edge) {
    const State bar = edge.bar_state();
    include(bar.h, edge.bar_velocity());
    include(bar.h, over(bar.q, edge.flat_bar_state().h));
  }
  void include_robust(const Edge& edge) {
    include(edge.bar_state().h, edge.bar_velocity());
    include(edge.flat_bar_state().h, velocity(edge.ui));
  }
};

/// A wall's term of m_i du_i/dt: the Lax-Friedrichs flux against a mirror image, less the node's own flux.
inline State wall_term(const State& u, const Vector& normal) {
  const State mirror{u.h, u.q - 2 * dot(u.q, normal) / dot(normal, normal) * normal};
  return 0.5L * (nodal_viscosity(u, mirror, normal) * (mirror - u) - flux(mirror, normal) + flux(u, normal));
}

}  // namespace paper
