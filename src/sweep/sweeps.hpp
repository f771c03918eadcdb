// The loops over a tile. Each row sums its own edges, so nothing is scattered and no order can change a bit.
#pragma once

#include "scheme/friction.hpp"
#include "scheme/wet_dry.hpp"
#include "sweep/lanes.hpp"

namespace shoal {

template <class Real>
SHOAL_INLINE double largest_lane(const Real& value) {
  double lanes[Lanes<Real>::count];
  Lanes<Real>::store(value, lanes);
  double largest = 0;
  for (const double lane : lanes) largest = max(largest, lane);
  return largest;
}

template <class Real>
SHOAL_INLINE double estimate_tile(const Stage& stage, const Method& method, int32_t tile) {
  Real fastest = 0.0;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    const Node<Real> i = load_node<Real>(stage.in, row);
    Estimate<Real> estimate = empty_estimate(i, method);
    Real viscosity = 0.0;
    for (int32_t slot = rows.first_slot; slot < rows.end_slot; ++slot) {
      const Node<Real> j = load_node<Real>(stage.in, rows.neighbours(slot));
      const Gradient<Real> gradient = rows.gradient(slot);
      const Edge<Real> edge = make_edge(i, j, gradient, method);
      viscosity = viscosity + edge.viscosity;
      estimate.rate = estimate.rate + rate_estimate(i, j, edge, method);
      widen_bounds(estimate, edge, gradient, method);
    }
    Real cfl_sum = 2.0 * viscosity;
    if (const BoundaryTerms* boundary = rows.boundary(stage)) {
      estimate.rate = estimate.rate + rows.load(*boundary);
      // The second limit holds a node's own damping to 1.5 a step, of the stable 2. It binds in sharp
      // corners.
      cfl_sum = max(cfl_sum + rows.load(boundary->drain), (viscosity + rows.load(boundary->damping)) / 1.5);
    }
    const Real inverse_mass = rows.inverse_mass();
    estimate.rate = inverse_mass * estimate.rate;
    store_estimate(stage.estimates, row, estimate);
    fastest = max(fastest, cfl_sum * inverse_mass);
  }
  return largest_lane(fastest);
}

/// The discharge after wetting and drying. The boundary layer feels the surface of `around`.
template <class Real>
SHOAL_INLINE Vec2<Real> settled_discharge(const Water<Real>& water, const Rows<Real>& rows,
                                          const Record* around, const Method& method) {
  if (method.wet_dry == WetDry::entropy || !any((water.h < method.dry_depth) & (water.h > negligible)))
    return water.q;
  if (method.wet_dry != WetDry::friction) return regularised_discharge(water, method);
  const Node<Real> i = load_node<Real>(around, rows.first);
  Vec2<Real> slope{0.0, 0.0};
  for (int32_t slot = rows.first_slot; slot < rows.end_slot; ++slot) {
    slope = slope + surface_slope_term(i, load_node<Real>(around, rows.neighbours(slot)), rows.gradient(slot),
                                       method);
  }
  return boundary_layer_discharge(water, rows.inverse_mass() * slope, method);
}

template <class Real>
SHOAL_INLINE Vec2<Real> outer_forces(const Stage& stage, const Rows<Real>& rows, const Water<Real>& water) {
  const NodalData& data = *stage.data;
  const Atmosphere& air = stage.physics.air;
  const Vec2<Real> turning = coriolis_force(rows.load(data.coriolis), water.q);
  if (!data.has_stress()) return turning;
  const Vec2<Real> wind{rows.load(data.wind_x), rows.load(data.wind_y)};
  const Vec2<Real> stress{rows.load(data.wind_stress_x), rows.load(data.wind_stress_y)};
  const Vec2<Real> source{rows.load(data.momentum_source_x), rows.load(data.momentum_source_y)};
  return turning + stress_share(water.h, air) *
                       ((1 / air.water_density) * (stress + stress_of_wind(wind, air)) + source);
}

/// Rates of change by the edges alone.
template <class Real>
struct Transport {
  Water<Real> water;
  Real entropy;  ///< Of the bound that the bar states put on the entropy.
};

template <class Real>
SHOAL_INLINE Transport<Real> transport(const Stage& stage, const Method& method, const Rows<Real>& rows,
                                       const Node<Real>& i) {
  const double g = method.gravity;
  const Estimate<Real> at_i = load_estimate<Real>(stage.estimates, rows.first);
  Transport<Real> sum{{0.0, {0.0, 0.0}}, 0.0};
  for (int32_t slot = rows.first_slot; slot < rows.end_slot; ++slot) {
    const Node<Real> j = load_node<Real>(stage.in, rows.neighbours(slot));
    const Gradient<Real> gradient = rows.gradient(slot);
    const Edge<Real> edge = make_edge(i, j, gradient, method);
    const Estimate<Real> at_j = load_estimate<Real>(stage.estimates, rows.neighbours(slot));
    const Water<Real> bar = corrected_bar_state(i, j, at_i, at_j, edge, rows.edge_mass(slot), method);
    sum.water = sum.water + (2.0 * edge.viscosity) * (bar - i.water());
    if (!method.published) sum.water.q = sum.water.q + film_gravity(i, j, edge, gradient, g);
    if (method.wet_dry == WetDry::entropy) {
      sum.entropy = sum.entropy + 2.0 * edge.viscosity * (entropy(bar, g) - entropy(i.water(), g));
    }
  }
  const Real inverse_mass = rows.inverse_mass();
  return {inverse_mass * sum.water, inverse_mass * sum.entropy};
}

template <class Real>
SHOAL_INLINE Real size_of(const Water<Real>& water) {
  return abs(water.h) + abs(water.q.x) + abs(water.q.y);
}

template <class Real>
SHOAL_INLINE TileOutcome update_tile(const Stage& stage, const Method& method, int32_t tile) {
  const NodalData& data = *stage.data;
  const double g = method.gravity, step = stage.step;
  Real unrest = 0.0;
  int32_t broken_row = -1;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    const Node<Real> i = load_node<Real>(stage.in, row);
    const Transport<Real> inner = transport(stage, method, rows, i);
    const Water<Real> in = load_water<Real>(stage.in, row), start = load_water<Real>(stage.start, row);

    Water<Real> outer{0.0, outer_forces(stage, rows, in)};
    if (const BoundaryTerms* boundary = rows.boundary(stage))
      outer = outer + rows.inverse_mass() * rows.load(*boundary);
    Water<Real> euler = in + step * (inner.water + outer);
    if (method.wet_dry == WetDry::entropy) {
      euler.q = entropy_bounded_discharge(in + step * inner.water, entropy(in, g) + step * inner.entropy, g) +
                step * outer.q;
    }
    if (!all(size_of(euler) < 1 / tiny)) broken_row = row;
    // Under the CFL condition only a last bit can be negative, where a node drains completely.
    euler.h = max(euler.h, Real(0));
    if (stage.gain) euler.h = euler.h + Lanes<Real>::load(stage.gain + row);
    if (data.has_friction()) {
      const BedFriction<Real> friction{rows.load(data.manning), rows.load(data.chezy),
                                       rows.load(data.darcy_weisbach), rows.load(data.linear_friction)};
      euler.q = friction.slowed(euler, step, g);
    }

    // As published, each Euler step is treated, as well as its mean with the start.
    if (method.published && stage.weight != 1) euler.q = settled_discharge(euler, rows, stage.in, method);
    Water<Real> out = stage.weight == 1 ? euler : start + stage.weight * (euler - start);
    if (!stage.physics.settles_apart()) out.q = settled_discharge(out, rows, stage.in, method);
    out.q = without_negligible(out);
    store_record(stage.out, row, node_with(out, i.bed, i.roughness, g), out.q);

    const Water<Real> rate = inner.water + outer;
    const Real pushing = choose(in.h > negligible, size_of(rate), abs(rate.h));
    const Water<Real> still{out.h, {0.0, 0.0}};
    unrest = max(unrest, pushing + size_of(out - still) + size_of(in - still) + size_of(start - still));
  }
  return {largest_lane(unrest) == 0, broken_row};
}

template <class Real>
SHOAL_INLINE void settle_tile(const Stage& stage, int32_t tile) {
  const Method& method = stage.physics.method;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Node<Real> i = load_node<Real>(stage.in, row);
    Water<Real> water = load_water<Real>(stage.in, row);
    water.q = settled_discharge(water, Rows<Real>(*stage.graph, row), stage.in, method);
    water.q = without_negligible(water);
    store_record(stage.out, row, node_with(water, i.bed, i.roughness, method.gravity), water.q);
  }
}

template <class Real>
SHOAL_INLINE void track_tile(const Stage& stage, int32_t tile, double time) {
  NodalData& data = *stage.data;
  const double wet = stage.physics.arrival_depth;
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(*stage.graph, row);
    const Node<Real> i = load_node<Real>(stage.in, row);
    const Real arrival = rows.load(data.arrival_time);
    rows.store(choose((arrival == not_arrived) & (i.h > wet), Real(time), arrival), data.arrival_time);
    rows.store(max(rows.load(data.max_depth), i.h), data.max_depth);
    rows.store(max(rows.load(data.max_speed), length(i.v)), data.max_speed);
  }
}

}  // namespace shoal
