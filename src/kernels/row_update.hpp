// The update of one vector of rows, which needs no neighbours: forces, sources, friction, the Runge-Kutta
// combination, wetting and drying, and with local steps the rows' next periods.
#pragma once

#include <bit>

#include "kernels/edge_terms.hpp"
#include "kernels/maxima.hpp"
#include "scheme/friction.hpp"
#include "scheme/wet_dry.hpp"

namespace shoal {

template <class Real>
SHOAL_INLINE Vec2<Real> outer_forces(const Stage& stage, const Rows<Real>& rows,
                                     const Conserved<Real>& water) {
  const NodalData& data = *stage.data;
  const Atmosphere& air = stage.physics.air;
  Vec2<Real> turning = coriolis_force(rows.load(data.coriolis), water.q);
  if (!data.has_stress()) return turning;
  const Vec2<Real> wind{rows.load(data.wind_x), rows.load(data.wind_y)};
  const Vec2<Real> stress{rows.load(data.wind_stress_x), rows.load(data.wind_stress_y)};
  const Vec2<Real> source{rows.load(data.momentum_source_x), rows.load(data.momentum_source_y)};
  return turning + stress_share(water.h, air) *
                       ((1 / air.water_density) * (stress + stress_of_wind(wind, air)) + source);
}

template <class Real>
SHOAL_INLINE Real size_of(const Conserved<Real>& water) {
  return abs(water.h) + abs(water.q.x) + abs(water.q.y);
}

/// Below 4/3, at which a boundary's damping would turn unstable.
constexpr double tolerated_courant = 1.3;

/// What the two passes have found for a vector of rows.
template <class Real>
struct RowResults {
  const Site<Real>& site;
  const NodeTerms<Real>& terms;
  const Deliveries<Real>& sums;
  const Vec2<Real>& wall;
  const Real& h_max;
  const BoundaryTerms* boundary;
  Real perimeter;
};

/// Rates here are times the ticks that they act for. Lanes without `bits` may hold anything, and are left
/// alone.
template <class Real>
class RowUpdate {
  using W = Wide<Real>;

 public:
  SHOAL_INLINE RowUpdate(const Stage& stage, const Method& method, bool is_local, int32_t row, unsigned bits,
                         const RowResults<Real>& found)
      : stage_(stage),
        method_(method),
        arrays_(*stage.arrays),
        found_(found),
        node_(found.site.node),
        rows_(row),
        is_local_(is_local),
        bits_(bits),
        due_(is_local ? bits & lane_bits(found.site.elapsed > 0.0) : bits),
        exact_inverse_mass_(rows_.wide().load(arrays_.inverse_mass)),
        inverse_mass_(narrow<Real>(exact_inverse_mass_)) {}

  /// Raises `courant` to that of each Euler step that ends. Returns whether any row's water or pace is new.
  SHOAL_INLINE bool run(Real& courant, int32_t& broken_row) {
    sum_edges();
    const Real cfl_rate = found_.terms.cfl_sum * inverse_mass_;
    Real used = cfl_rate;
    if (is_local_) {
      used = (found_.sums.weight + ticks() * (found_.terms.cfl_sum - found_.terms.weight)) * inverse_mass_;
      wait(used);
      if (due_ == 0) return revise_periods(cfl_rate);
    }
    const Conserved<W> in = rows_.water(stage_);
    const Vec2<Real> by_edges = discharge_rate_;
    add_node_terms(narrow<Real>(in));
    if (stage_.only_finds_rates) return store_rates();

    unsigned closing = stage_.tick.rule.weight == 1 ? 0 : due_;
    if (is_local_) closing &= ~lane_bits(period() > stage_.closing_period);
    if (stage_.tick.rule.counts_in_maxima) track(in.h, is_local_ ? due_ & ~closing : due_);

    Conserved<W> out = euler_step(in, by_edges);
    if (const unsigned broken = due_ & ~lane_bits(W(1 / tiny_in<Real>) > size_of(out)); broken != 0)
      broken_row = static_cast<int32_t>(rows_.first) + std::countr_zero(broken);
    // A front can reach a row late in a long Euler step. That is let pass while it is stable and leaves
    // water.
    if (is_local_) used = in_lanes(lane_bits(out.h > 0.0), (1 / tolerated_courant) * used, used);
    courant = max(courant, in_lanes(due_, used, Real(0)));
    // Under the CFL condition only a last bit can be negative, where a node drains completely.
    out.h = max(out.h, W(0));
    if (stage_.sources.rates) add_sources(out);
    if (stage_.data->has_friction()) out.q = widen(friction(narrow<Real>(out))) * out.q;
    combine(out, closing);
    rows_.wide().store_lanes(due_, out, arrays_.water[rows_.block]);
    if (is_local_ && closing != 0) retain(out, closing);
    note_motion(in, out);
    if (is_local_) revise_periods(cfl_rate + rise_of_cfl_rate(narrow<Real>(out)));
    return true;
  }

 private:
  SHOAL_INLINE Real ticks() const { return is_local_ ? abs(found_.site.elapsed) : Real(1); }
  SHOAL_INLINE Real times_ticks(const Real& rate) const { return is_local_ ? ticks() * rate : rate; }
  SHOAL_INLINE const PaceBlock& pace() const { return stage_.schedule->paces()[rows_.block]; }
  SHOAL_INLINE Real period() const { return rows_.load(pace().period); }
  SHOAL_INLINE Real seconds() const { return times_ticks(Real(stage_.tick.length)); }
  SHOAL_INLINE const WaterBlock& base() const { return stage_.bases()[rows_.block]; }

  SHOAL_INLINE void sum_edges() {
    const Deliveries<Real>& sums = found_.sums;
    const bool is_whole = method_.published || method_.wet_dry == WetDry::entropy;
    Vec2<Real> push = sums.discharge - (is_whole ? found_.terms.weight * node_.q() : sums.third * node_.v);
    W inflow = sums.inflow;
    if (!method_.published) {
      if (found_.terms.has_shore)
        push =
            push + (is_local_ ? positive_part(found_.site.elapsed) * found_.terms.force : found_.terms.force);
      if (const unsigned still = bits_ & lane_bits(abs(node_.v.x) + abs(node_.v.y) == 0.0); still != 0) {
        const unsigned noise =
            still & lane_bits(is_rounding_noise<Real>(
                        {narrow<Real>(inflow), push}, is_local_ ? sums.weight : found_.terms.weight,
                        node_.h + rows_.load(stage_.terrain->relief), method_.gravity));
        inflow = in_lanes(noise, W(0), inflow);
        push = in_lanes(noise, {0.0, 0.0}, push);
      }
    }
    depth_rate_ = exact_inverse_mass_ * inflow;
    discharge_rate_ = inverse_mass_ * push;
  }

  /// Rows that are not due keep what their edges brought, and those that are take it. An edge that brings
  /// nothing uses none of the CFL condition, so it does not matter whether a row at rest is skipped.
  SHOAL_INLINE void wait(Real& used) {
    WaitingBlock& waiting = arrays_.waiting[rows_.block];
    const unsigned waited = rows_.bits(arrays_.is_waiting), early = bits_ & ~due_;
    if ((waited | early) == 0) return;
    const unsigned brought =
        early & lane_bits(size_of<Real>({narrow<Real>(depth_rate_), discharge_rate_}) > 0.0);
    if (((waited & due_) | brought) == 0) return;
    const Conserved<W> before = in_lanes<W>(waited, rows_.wide().load(waiting.change), {0.0, {0.0, 0.0}});
    const Real used_before = in_lanes(waited, rows_.load(waiting.cfl_rate), Real(0));
    depth_rate_ = before.h + depth_rate_;
    discharge_rate_ = narrow<Real>(before).q + discharge_rate_;
    used = used_before + in_lanes(due_, used, found_.sums.weight * inverse_mass_);
    if (brought != 0) {
      rows_.wide().store_lanes(brought, {depth_rate_, widen(discharge_rate_)}, waiting.change);
      rows_.wide().store_lanes(brought, widen(used), waiting.cfl_rate);
      arrays_.moving.set(rows_.first, brought);
    }
    arrays_.is_waiting.assign(rows_.first, due_ | brought, brought);
  }

  /// The walls come last, as their reflection needs the whole rate of the depth.
  SHOAL_INLINE void add_node_terms(const Conserved<Real>& water) {
    const NodalData& data = *stage_.data;
    if (data.has_stress() || data.coriolis.in_use)
      discharge_rate_ = discharge_rate_ + ticks() * outer_forces(stage_, rows_, water);
    if (const Terrain& terrain = *stage_.terrain; terrain.map_slope_x.in_use) {
      const Vec2<Real> slope{rows_.load(terrain.map_slope_x), rows_.load(terrain.map_slope_y)};
      discharge_rate_ = discharge_rate_ + ticks() * curvature_force(slope, node_.v, water.q);
    }
    const Real scale = times_ticks(inverse_mass_);
    if (const BoundaryTerms* boundary = found_.boundary) {
      depth_rate_ =
          depth_rate_ + exact_inverse_mass_ * (widen(ticks()) * rows_.wide().load(boundary->inflow));
      discharge_rate_ = discharge_rate_ + scale * rows_.load(*boundary).q;
    }
    const Vec2<Real>& wall = found_.wall;
    if (method_.published || !(found_.terms.has_shore || found_.boundary)) return;
    if ((due_ & lane_bits(abs(wall.x) + abs(wall.y) > 0.0)) == 0) return;
    const Real false_slope = found_.boundary ? times_ticks(rows_.load(stage_.terrain->false_slope)) : Real(0);
    discharge_rate_ = discharge_rate_ + scale * slip_wall_term(wall, node_.v).q;
    Real piling = narrow<Real>(depth_rate_);
    if (!arrays_.exchange_rates.empty()) piling = piling + times_ticks(rows_.load(arrays_.exchange_rates));
    discharge_rate_ =
        discharge_rate_ + wall_reflection(node_, wall, scale, piling, found_.h_max, false_slope);
  }

  SHOAL_INLINE Real share_of_friction() const {
    return found_.terms.has_shore && !method_.published ? found_.terms.friction_share : Real(1);
  }

  SHOAL_INLINE bool store_rates() {
    WaitingBlock& waiting = arrays_.waiting[rows_.block];
    rows_.wide().store({depth_rate_, widen(discharge_rate_)}, waiting.change);
    rows_.store(share_of_friction(), waiting.cfl_rate);
    return false;
  }

  /// The water that a stage starts from stands for a known time, and no step is rejected for its sake.
  SHOAL_INLINE void track(const W& depth, unsigned bits) {
    const Exceeded exceeded = new_maxima(*stage_.data, rows_, bits, depth, node_);
    if ((exceeded.speed | exceeded.hazard) != 0) raise_speeds(*stage_.data, rows_, exceeded, node_);
    if (exceeded.depth == 0) return;
    const Tick& tick = stage_.tick;
    W time = tick.start + tick.rule.time * (tick.end - tick.start);
    if (is_local_) {
      // Each Runge-Kutta step that the row has ended took back one period.
      const Real begun = static_cast<double>(tick.now) - ticks();
      const Real periods = (begun + 0.5) * inverse_power_of_two(period());
      const Real whole_steps = nearest_multiple(periods * (1.0 / tick.stages) - 0.5, Real(1));
      time = W(tick.start) + tick.length * widen(begun - whole_steps * period());
    }
    const unsigned was_reached =
        lane_bits(rows_.wide().load(stage_.data->max_depth.values) > stage_.physics.arrival_depth);
    raise_depths(stage_, rows_.wide(), exceeded.depth, exceeded.depth & ~was_reached, depth, time);
  }

  SHOAL_INLINE Conserved<W> euler_step(const Conserved<W>& in, const Vec2<Real>& by_edges) const {
    const double step = stage_.tick.length;
    Conserved<W> euler{in.h + step * depth_rate_, in.q + widen(step * discharge_rate_)};
    if constexpr (!is_single<Real>) {
      if (method_.wet_dry != WetDry::entropy) return euler;
      // The bound holds for the edges' terms, in the form that the boundary's excess completes.
      const double g = method_.gravity;
      const Real excess = found_.boundary ? rows_.load(found_.boundary->h) : Real(0);
      const Real held_back = method_.published ? Real(0) : dot(found_.wall, node_.v);
      const Conserved<Real> inner{depth_rate_ - inverse_mass_ * (excess + held_back), by_edges};
      const Real entropy_rate =
          inverse_mass_ * (found_.sums.third - found_.terms.weight * entropy(node_.water(), g));
      euler.q = entropy_bounded_discharge(in + step * inner, entropy(in, g) + step * entropy_rate, g) +
                step * (discharge_rate_ - by_edges);
    }
    return euler;
  }

  /// Sinks take what is there at most, with its momentum.
  SHOAL_INLINE void add_sources(Conserved<W>& water) {
    const W rate = Lanes<W>::load(stage_.sources.rates + rows_.first);
    if ((due_ & lane_bits(abs(rate) > 0.0)) == 0) return;
    const W depth = max(water.h + stage_.tick.length * (is_local_ ? widen(ticks()) * rate : rate), W(0));
    double* const given = stage_.sources.given + rows_.first;
    Lanes<W>::store_lanes(due_, Lanes<W>::load(given) + stage_.tick.rule.share * (depth - water.h), given);
    if (const unsigned drained = due_ & lane_bits(water.h > depth); drained != 0) {
      const Real left = narrow<Real>(depth) / max(narrow<Real>(water.h), Real(tiny_in<Real>));
      water.q = widen(in_lanes(drained, left, Real(1))) * water.q;
    }
    water.h = depth;
  }

  SHOAL_INLINE Real friction(const Conserved<Real>& water) const {
    const NodalData& data = *stage_.data;
    const BedFriction<Real> laws{rows_.load(data.manning), rows_.load(data.chezy),
                                 rows_.load(data.darcy_weisbach), rows_.load(data.linear_friction)};
    return laws.retained_share(water, seconds() * share_of_friction(), method_.gravity);
  }

  SHOAL_INLINE void treat_thin_water(Conserved<W>& water) const {
    const unsigned thin = due_ & lane_bits(W(method_.dry_depth) > water.h);
    if (thin == 0) return;
    const Vec2<Real> slope = found_.terms.has_shore ? found_.terms.surface_slope : Vec2<Real>{0.0, 0.0};
    water.q = in_lanes(thin, widen(settled_discharge(narrow<Real>(water), slope, method_)), water.q);
  }

  SHOAL_INLINE void retain(const Conserved<W>& water, unsigned bits) {
    rows_.wide().store_lanes(bits, water, arrays_.retained[rows_.block]);
  }

  SHOAL_INLINE void combine(Conserved<W>& water, unsigned closing) {
    const StageRule& rule = stage_.tick.rule;
    // As published, each Euler step is treated, as well as its mean with the base.
    if (method_.published && (closing != 0 || rule.register_weight)) treat_thin_water(water);
    if (closing != 0 || rule.register_weight) {
      const Conserved<W> from = rows_.wide().load(base());
      const Conserved<W> change = water - from;
      if (rule.register_weight) retain(from + *rule.register_weight * change, due_);
      water = in_lanes(closing, from + rule.weight * change, water);
    }
    if (!method_.settles_apart()) treat_thin_water(water);
    water.q = without_negligible(water, negligible_in<Real>);
  }

  SHOAL_INLINE void note_motion(const Conserved<W>& in, const Conserved<W>& out) {
    unsigned moving = lane_bits(abs(out.q.x) + abs(out.q.y) > 0.0);
    if ((due_ & ~moving) != 0) {
      const Real pushing =
          choose(node_.h > negligible_in<Real>, abs(discharge_rate_.x) + abs(discharge_rate_.y), Real(0));
      const Conserved<W> still{out.h, {0.0, 0.0}};
      moving |= lane_bits(widen(pushing) + abs(depth_rate_) + size_of(in - still) +
                              size_of(rows_.wide().load(base()) - still) >
                          0.0);
    }
    arrays_.moving.assign(rows_.first, due_, moving);
    arrays_.changed.set(rows_.first, due_ & moving);
    arrays_.wet.set(rows_.first, due_ & lane_bits(out.h > 0.0));
  }

  /// What the row's own new water adds, at most. Its neighbours' is seen when their edges are next evaluated.
  SHOAL_INLINE Real rise_of_cfl_rate(const Conserved<Real>& water) const {
    const Node<Real> next = node_with(water, Real(0), method_.gravity);
    const Real faster = (next.celerity - node_.celerity) +
                        0.5 * ((abs(next.v.x) + abs(next.v.y)) - (abs(node_.v.x) + abs(node_.v.y)));
    return in_lanes(due_, found_.perimeter * inverse_mass_ * positive_part(faster), Real(0));
  }

  /// A row whose period may yet grow counts as moving, so that skipping changes no period.
  SHOAL_INLINE bool revise_periods(const Real& cfl_rate) {
    Schedule& schedule = *stage_.schedule;
    const Tick& tick = stage_.tick;
    const unsigned lagging = due_ & lane_bits(rows_.load(pace().lag) > 0.0);
    const unsigned examined = due_ | (bits_ & lane_bits(found_.sums.weight > 0.0));
    const Real courant = tick.length * period() * cfl_rate;
    const unsigned too_slow = examined & lane_bits(courant > schedule.limits().hurry);
    unsigned too_quick = examined & lane_bits(courant < 0.5 * schedule.limits().relax);
    if (too_quick != 0) too_quick &= lane_bits(rows_.load(pace().longest) > period());
    if ((lagging | too_slow | too_quick) == 0) return false;
    arrays_.moving.set(rows_.first, too_slow | too_quick);
    too_quick &= due_ & lane_bits(period() < stage_.closing_period);
    if ((lagging | too_slow | too_quick) == 0) return false;
    schedule.revise(static_cast<int32_t>(rows_.first), lagging, too_slow | too_quick,
                    lanes_of(cfl_rate).data(), lanes_of(found_.site.elapsed).data(), tick);
    return true;
  }

  const Stage& stage_;
  const Method& method_;
  SweptArrays& arrays_;
  const RowResults<Real>& found_;
  const Node<Real>& node_;
  const Rows<Real> rows_;
  const bool is_local_;
  const unsigned bits_, due_;
  const W exact_inverse_mass_;
  const Real inverse_mass_;
  W depth_rate_;
  Vec2<Real> discharge_rate_;
};

/// Takes a kernel's largest Courant number for each tick into its outcome.
template <class Real>
SHOAL_INLINE void note_courant(const Stage& stage, const Real& rate_times_ticks, Outcome& outcome) {
  for (const double lane : lanes_of(rate_times_ticks))
    outcome.courant = max(stage.tick.length * lane, outcome.courant);
}

}  // namespace shoal
