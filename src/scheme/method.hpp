// The choices that define the scheme, and the values at a node that its formulas use.
// In all formulas [a] = a_j - a_i and {a} = (a_i + a_j) / 2. "Eq." cites Hajduk and Kuzmin's paper, and
// "ours" marks what is not in it; docs/theory.md has the references.
#pragma once

#include "scheme/real.hpp"

namespace shoal {

enum class Scheme { mcl_sde, mcl, low };
enum class WetDry { friction, entropy, azerad, kurganov_petrova, ricchiuto_bollermann };

struct Method {
  double gravity = 0;
  Scheme scheme = Scheme::mcl_sde;
  bool published = false;
  WetDry wet_dry = WetDry::friction;
  double dry_depth = 0;
  double layer_friction = 0;
  bool guaranteed_speed = false;
  bool steady = false;

  /// Every switch as by default. The sweeps are compiled a second time for this, with no branches left.
  SHOAL_INLINE Method with_default_switches() const {
    return {.gravity = gravity, .dry_depth = dry_depth, .layer_friction = layer_friction};
  }
  SHOAL_INLINE bool has_default_switches() const { return *this == with_default_switches(); }
  /// As published, the boundary layer takes its slope from the new surface, which needs a pass of its own.
  SHOAL_INLINE bool settles_apart() const { return published && wet_dry == WetDry::friction; }
  bool operator==(const Method&) const = default;
};

/// Water thinner than this, in metres, is kept but does not move; slower water, in m/s, is at rest.
/// That ends the tails that run ahead of each front, long before they become slow subnormal numbers.
constexpr double negligible = 1e-20;
template <class Real>
constexpr double negligible_in = is_single<Real> ? 1e-12 : negligible;

/// A floor for denominators whose numerators vanish with them.
constexpr double tiny = 1e-100;
template <class Real>
constexpr double tiny_in = is_single<Real> ? 1e-18 : tiny;

/// The conserved variables, depth and discharge, or their rates or fluxes.
template <class Real>
struct Conserved {
  Real h;
  Vec2<Real> q;
};

template <class Real>
SHOAL_INLINE Conserved<Real> operator+(const Conserved<Real>& a, const Conserved<Real>& b) {
  return {a.h + b.h, a.q + b.q};
}
template <class Real>
SHOAL_INLINE Conserved<Real> operator-(const Conserved<Real>& a, const Conserved<Real>& b) {
  return {a.h - b.h, a.q - b.q};
}
template <class Scale, class Real>
SHOAL_INLINE Conserved<Real> operator*(const Scale& scale, const Conserved<Real>& a) {
  return {scale * a.h, scale * a.q};
}

template <class Real>
struct Node {
  Real h, bed;
  Vec2<Real> v;
  Real celerity, inverse_depth;  ///< Both 0 where the depth is negligible.

  SHOAL_INLINE Vec2<Real> q() const { return h * v; }
  SHOAL_INLINE Conserved<Real> water() const { return {h, q()}; }
};

template <class Real>
SHOAL_INLINE Node<Real> node_with(const Conserved<Real>& water, const Real& bed, double gravity) {
  const auto moves = water.h > negligible_in<Real>;
  const Real inverse_depth = choose(moves, 1.0 / water.h, Real(0));
  return {water.h, bed, inverse_depth * water.q, choose(moves, sqrt(gravity * water.h), Real(0)),
          inverse_depth};
}

template <class Value>
struct BothNodes {
  Value i, j;
};

/// Kinetic and potential energy over a flat bed at 0, eq. (20).
template <class Real>
SHOAL_INLINE Real entropy(const Conserved<Real>& water, double gravity) {
  return 0.5 * (gravity * square(water.h) +
                choose(water.h > negligible_in<Real>, dot(water.q, water.q) / water.h, Real(0)));
}

}  // namespace shoal
