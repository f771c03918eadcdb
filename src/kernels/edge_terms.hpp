// What an edge gives to its nodes in each pass, and what a node makes of the sums. Both layouts use these,
// and add in the same order, so their results are bitwise the same.
#pragma once

#include "kernels/sites.hpp"
#include "scheme/limiter.hpp"
#include "scheme/shore_terms.hpp"

namespace shoal {

/// An edge between the two passes.
template <class Real>
struct OpenEdge {
  LimiterEdge<Real> kept;
  Real ticks;  ///< With local steps.
};
static_assert(sizeof(OpenEdge<double>) == TileStore::edge_values * sizeof(double));

/// What a node keeps of the low-order pass, besides its LimiterNode.
template <class Real>
struct NodeTerms {
  Real weight;   ///< The sum of 2 d_ij.
  Real cfl_sum;  ///< The same with the boundary.
  bool has_shore;
  /// If it has.
  Vec2<Real> surface_slope, force;
  Real friction_share;
};

/// Eq. (28). The second limit (ours) holds a node's own damping to 1.5 a step, of the stable 2, and binds in
/// sharp corners.
template <class Real>
SHOAL_INLINE Real cfl_sum_of(const Rows<Real>& rows, const Real& weight, const BoundaryTerms* boundary) {
  if (!boundary) return weight;
  return max(weight + rows.load(boundary->drain), (0.5 * weight + rows.load(boundary->damping)) / 1.5);
}

/// Stores the CFL rates of those lanes that have `bits`, and notes which are wet.
template <class Real>
SHOAL_INLINE void store_cfl_rates(const Stage& stage, const Rows<Real>& rows, unsigned bits,
                                  const Real& cfl_sum) {
  using W = Wide<Real>;
  SweptArrays& arrays = *stage.arrays;
  double* const stored = &arrays.cfl_rates[rows.first];
  const W rates = widen(cfl_sum * rows.load(arrays.inverse_mass));
  const unsigned limited = lane_bits(rates > 0.0) & bits;
  if ((limited | rows.bits(arrays.limited)) != 0) Lanes<W>::store_lanes(bits, rates, stored);
  arrays.limited.assign(rows.first, bits, limited);
  arrays.wet.assign(rows.first, bits, lane_bits(rows.water(stage).h > 0.0));
}

/// Takes the sums of the shore terms into `terms`, and returns the node's banks as walls. In the robust
/// formulation only water that is in the boundary layer already gets a slope, so that vectors far from any
/// shoreline need not find it.
template <class Real>
SHOAL_INLINE Vec2<Real> use_shore_terms(const ShoreTerms<Real>& sums, const Node<Real>& node,
                                        const Rows<Real>& rows, const Real& inverse_mass,
                                        const Matrix2<BlockValues>* correction, const Method& method,
                                        NodeTerms<Real>& terms) {
  if (method.published) {
    terms.surface_slope = inverse_mass * sums.slope;
    return {0.0, 0.0};
  }
  terms.surface_slope = choose(node.h < method.dry_depth, inverse_mass, Real(0)) * sums.slope;
  const Real open_share = sums.open_share();
  terms.force = sums.film_gravity + confinement_term(node.q(), open_share, terms.weight);
  if (correction)
    terms.force = terms.force + film_steering(sums.film_gravity, (-method.gravity * node.h) * sums.slope,
                                              rows.load(*correction));
  terms.friction_share = friction_share(open_share);
  return sums.wall;
}

/// Completes a node's bounds and time derivative, which hold the sums over its edges so far.
template <class Real>
SHOAL_INLINE void finish_bounds(const Stage& stage, LimiterNode<Real>& local, const Node<Real>& node,
                                const Rows<Real>& rows, const Real& inverse_mass,
                                const BoundaryTerms* boundary, bool has_wall, const Method& method) {
  Real relaxing_celerity = node.celerity;
  if (boundary) {
    local.rate = local.rate + rows.load(*boundary);
    local.wall = local.wall + node.h * Vec2<Real>{rows.load(boundary->wall_x), rows.load(boundary->wall_y)};
    relaxing_celerity = choose(rows.load(boundary->open_width) > 0.0, Real(0), node.celerity);
    if (!method.published) mirror_depth_bounds(local, rows.load(boundary->state_width) > 0.0);
  }
  if (!method.published) {
    if (has_wall) local.rate = local.rate + slip_wall_term(local.wall, node.v);
    relax_velocity_bounds(local, relaxing_celerity);
  }
  local.rate = inverse_mass * local.rate;
  if (stage.arrays->exchange_rates.empty()) return;
  const Real exchanged = rows.load(stage.arrays->exchange_rates);
  local.rate = local.rate + Conserved<Real>{exchanged, exchanged * node.v};
}

/// What the limiting pass brings to a node, from one edge or from all. With local steps, times the ticks.
template <class Real, class Mass = Real>
struct Delivery {
  Mass inflow;
  /// 2 d_ij times the open depth; or times the entropy of the bar state, for the treatment that needs it.
  Real third;
  Vec2<Real> discharge;  ///< 2 d_ij times the bar state's.
  Real weight;           ///< With local steps: 2 d_ij, and positive if the edge is evaluated at all.
};

template <class Real>
using Deliveries = Delivery<Real, Wide<Real>>;

template <class Real>
SHOAL_INLINE Deliveries<Real> first_delivery(const Delivery<Real>& one) {
  return {widen(one.inflow), one.third, one.discharge, one.weight};
}

template <class Real>
SHOAL_INLINE Deliveries<Real> with_delivery(const Deliveries<Real>& sums, const Delivery<Real>& one) {
  return {sums.inflow + widen(one.inflow), sums.third + one.third, sums.discharge + one.discharge,
          sums.weight + one.weight};
}

/// For an edge between dry nodes, or one that is not evaluated.
template <class Real>
SHOAL_INLINE BothNodes<Delivery<Real>> empty_deliveries(const Real& ticks) {
  const Delivery<Real> nothing{0.0, 0.0, {0.0, 0.0}, ticks * tiny_in<Real>};
  return {nothing, nothing};
}

template <class Real>
SHOAL_INLINE BothNodes<Delivery<Real>> deliveries(const OpenEdge<Real>& edge, const Conserved<Real>& flux,
                                                  bool is_local, const Method& method) {
  const LimiterEdge<Real>& kept = edge.kept;
  const auto [at_i, at_j] = kept.bar_states(flux);
  Real mass_flux = kept.mass_flux(flux.h), weight = kept.weight, counted = 0.0;
  if (is_local) {
    mass_flux = edge.ticks * mass_flux;
    weight = edge.ticks * weight;
    counted = edge.ticks * max(kept.weight, Real(tiny_in<Real>));
  }
  const bool sums_entropy = method.wet_dry == WetDry::entropy;
  return {{0.0 - mass_flux, weight * (sums_entropy ? entropy(at_i, method.gravity) : kept.depth.i),
           weight * at_i.q, counted},
          {mass_flux, weight * (sums_entropy ? entropy(at_j, method.gravity) : kept.depth.j), weight * at_j.q,
           counted}};
}

/// Adds the mass fluxes of those edges, from `first` on, that have `bits` and are watched.
template <class Real>
SHOAL_INLINE void sum_watched_fluxes(const Stage& stage, std::size_t first, unsigned bits, const Real& flux) {
  using W = Wide<Real>;
  bits &= stage.arrays->watched.from(first);
  if (bits == 0) return;
  double* const passed = &stage.arrays->passed[first];
  Lanes<W>::store_lanes(
      bits, Lanes<W>::load(passed) + (stage.tick.rule.share * stage.tick.length) * widen(flux), passed);
}

}  // namespace shoal
