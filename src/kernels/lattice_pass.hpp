// The scheme on a lattice. Its lines stream through the cache once: each is loaded, gets its bounds when the
// next has been loaded, and is updated in place when the next has its bounds. Lines run east, and follow each
// other northwards, whatever their true direction. A node sums its edges from south, west, east and north.
#pragma once

#include "kernels/lattice_lines.hpp"
#include "kernels/row_update.hpp"

namespace shoal {

/// What the low-order pass of an edge gives to one end.
template <class Real>
struct LowOrderEnd {
  Conserved<Real> rate;
  Real weight;
  Vec2<Real> depths, velocity;
  bool has_shore;
  ShoreFactors<Real> shore;
};

template <class Real>
struct LatticeEdge {
  OpenEdge<Real> open;
  bool is_dry;  ///< Then it holds only its ticks.
};

template <class Real>
struct LatticeWorkspace {
  std::array<Line<Real, Site<Real>>, 3> sites;
  Line<Real, LatticeEdge<Real>> east;
  std::array<Line<Real, LatticeEdge<Real>>, 2> north;
  Line<Real, LowOrderEnd<Real>> from_south;
  std::array<Line<Real, LimiterNode<Real>>, 2> bounds;
  std::array<Line<Real, NodeTerms<Real>>, 2> terms;
  Line<Real, Deliveries<Real>> sums;  ///< Of all edges but the northern.
};

/// Lanes that the plan leaves out hold what was there before. They are computed with the others, and not
/// used.
template <class Real, bool is_local>
class LatticePass {
  static_assert(sizeof(LatticeWorkspace<Real>) <= LatticeKernels::workspace * sizeof(BlockValues));

 public:
  SHOAL_INLINE LatticePass(const Stage& stage, const LatticePlan& plan, BlockValues* workspace)
      : stage_(stage),
        graph_(*stage.graph),
        plan_(plan),
        method_(stage.physics.method.with_default_switches()),
        room_(*reinterpret_cast<LatticeWorkspace<Real>*>(workspace)) {}

  SHOAL_INLINE void load(std::size_t index, bool prefetches) {
    const LatticeLine& line = graph_.lattice.lines[index];
    const LineSet loaded(plan_.loaded, index);
    Line<Real, Site<Real>>& sites = room_.sites[index % 3];
    const int32_t first_row = line.row(0);
    if (prefetches) prefetch_sites(index + 1);
    SHOAL_FOR_VECTORS(loaded) {
      const Rows<Real> rows(first_row + column);
      Site<Real>& site = sites[column];
      site.set_water(rows.water(stage_), rows.wide().load(*stage_.bed), method_.gravity);
      if (!is_local) continue;
      const PaceBlock& pace = stage_.schedule->paces()[rows.block];
      site.elapsed = elapsed_ticks(rows.load(pace.period), rows.load(pace.lag), stage_.tick);
    }
    for (const LatticeLink& link : line.imports) {
      if (loaded.has(link.column)) import_site(stage_, link, is_local, sites[link.column]);
    }
  }

  /// The CFL rates of a line whose neighbours are loaded.
  SHOAL_INLINE void survey(std::size_t index) {
    const LatticeLine& line = graph_.lattice.lines[index];
    const LineSet updated(plan_.updated, index), starts = updated.with_previous();
    Line<Real, Site<Real>>& sites = room_.sites[index % 3];
    Real previous = 0.0;
    SHOAL_FOR_VECTORS(starts) {
      const Node<Real>& node = sites[column].node;
      const Real east =
          2.0 *
          nodal_viscosity(node, ahead(sites[column], sites[column + Lanes<Real>::count]).node, gradient(0));
      const Real south = 2.0 * nodal_viscosity(room_.sites[(index + 2) % 3][column].node, node, gradient(1));
      const Real north = 2.0 * nodal_viscosity(node, room_.sites[(index + 1) % 3][column].node, gradient(1));
      store_cfl_rates(stage_, Rows<Real>(line.row(column)), updated.bits<Real>(column),
                      south + behind(previous, east) + east + north);
      previous = east;
    }
  }

  /// The low-order pass of a line's eastern and northern edges, and its bounds.
  SHOAL_INLINE void open(std::size_t index) {
    const LatticeLine& line = graph_.lattice.lines[index];
    const LineSet bounded(plan_.bounded, index), east = bounded.with_previous(),
                                                 north = bounded | LineSet(plan_.bounded, index + 1),
                                                 either = east | north;
    Line<Real, Site<Real>>&sites = room_.sites[index % 3], &next_sites = room_.sites[(index + 1) % 3];
    Line<Real, LimiterNode<Real>>& bounds = room_.bounds[index % 2];
    const int32_t first_row = line.row(0);
    LowOrderEnd<Real> previous;
    clear(previous, Vec2<Real>{0.0, 0.0});
    SHOAL_FOR_VECTORS(either) {
      const Rows<Real> rows(first_row + column);
      const Site<Real>& site = sites[column];
      LowOrderEnd<Real>& from_south = room_.from_south[column];
      NodeSums sums = first_sums(site.node, from_south);
      if (east.bits<Real>(column) != 0) {
        LowOrderEnd<Real> here, beyond;
        open_edge(site, ahead(site, sites[column + Lanes<Real>::count]), rows.first, 0, room_.east[column],
                  here, beyond);
        add_end(sums, from_west(previous, beyond), site.node, 0);
        add_end(sums, here, site.node, 0);
        previous = beyond;
      }
      if (north.bits<Real>(column) == 0) continue;
      LowOrderEnd<Real> here;
      open_edge(site, next_sites[column], rows.first, 1, room_.north[index % 2][column], here, from_south);
      if (bounded.bits<Real>(column) == 0) continue;
      add_end(sums, here, site.node, 1);
      prefetch_update(rows, site);
      finish_node(sums, site.node, rows, bounds[column], room_.terms[index % 2][column]);
    }
    const LineSet loaded(plan_.loaded, index);
    for (const LatticeLink& link : line.imports) {
      if (loaded.has(link.column)) copy_bounds<true>(stage_, link, bounds[link.column]);
    }
    for (const LatticeLink& link : line.exports) {
      if (bounded.has(link.column)) copy_bounds<false>(stage_, link, bounds[link.column]);
    }
  }

  /// The limiting pass of a line's southern and eastern edges, and the update of the line before.
  SHOAL_INLINE void close(std::size_t index, Outcome& outcome) {
    const LatticeLine &line = graph_.lattice.lines[index], &before = graph_.lattice.lines[index - 1];
    const LineSet updated(plan_.updated, index), updated_before(plan_.updated, index - 1),
        east = updated.with_previous(), south = updated | updated_before, either = east | south;
    const std::size_t here = index % 2, below = 1 - here;
    Line<Real, LimiterNode<Real>>& bounds = room_.bounds[here];
    Delivery<Real> previous = empty_deliveries(Real(0)).j;
    const int32_t first_row = line.row(0), first_row_before = before.row(0);
    Real courant = 0.0;
    SHOAL_FOR_VECTORS(either) {
      Deliveries<Real>& sums = room_.sums[column];
      if (const unsigned bits = south.bits<Real>(column); bits != 0) {
        const LimiterNode<Real>& local = room_.bounds[below][column];
        const auto [to_below, to_here] =
            limit_edge(room_.north[below][column], local, bounds[column], first_row_before + column, 1, bits);
        const Deliveries<Real> whole = with_delivery(sums, to_below);
        sums = first_delivery(to_here);
        if (const unsigned due = updated_before.bits<Real>(column); due != 0) {
          const RowResults<Real> results{room_.sites[(index + 2) % 3][column],
                                         room_.terms[below][column],
                                         whole,
                                         local.wall,
                                         local.h_max,
                                         nullptr,
                                         graph_.lattice_perimeter};
          RowUpdate<Real>(stage_, method_, is_local, first_row_before + column, due, results)
              .run(courant, outcome.broken_row);
        }
      }
      if (const unsigned bits = east.bits<Real>(column); bits != 0) {
        const auto [to_here, beyond] = limit_edge(room_.east[column], bounds[column],
                                                  ahead(bounds[column], bounds[column + Lanes<Real>::count]),
                                                  first_row + column, 0, bits);
        sums = with_delivery(with_delivery(sums, behind(previous, beyond)), to_here);
        previous = beyond;
      }
    }
    courant_ = max(courant_, courant);
  }

  SHOAL_INLINE const Real& courant() const { return courant_; }

 private:
  struct NodeSums {
    LimiterNode<Real> local;
    Real weight;
    bool has_shore;
    ShoreTerms<Real> shore;
  };

  /// Asks for what loading and opening a line will read.
  SHOAL_INLINE void prefetch_sites(std::size_t index) const {
    if (sizeof(Real) < 32 || index >= plan_.end_line()) return;
    const LineSet loaded(plan_.loaded, index);
    const int32_t first_row = graph_.lattice.lines[index].row(0);
    SHOAL_FOR_VECTORS(loaded) {
      const Rows<Real> rows(first_row + column);
      rows.prefetch(stage_.arrays->water[rows.block]);
      if (stage_.bed->in_use) rows.prefetch(stage_.bed->values);
      rows.prefetch(stage_.arrays->inverse_mass);
      for (const std::size_t offset : edge_offsets_) __builtin_prefetch(continuity_ + (offset + rows.first));
      if (!is_local) continue;
      __builtin_prefetch(&stage_.schedule->paces()[rows.block].period);
      __builtin_prefetch(&stage_.schedule->paces()[rows.block].lag);
    }
  }

  /// Asks for what the update of these rows will read.
  SHOAL_INLINE void prefetch_update(const Rows<Real>& rows, const Site<Real>& site) const {
    if (sizeof(Real) < 32) return;
    if (is_local) {
      const unsigned due = lane_bits(site.elapsed > 0.0);
      if (due != all_lanes<Real> || rows.bits(stage_.arrays->is_waiting) != 0) {
        const WaitingBlock& waiting = stage_.arrays->waiting[rows.block];
        rows.prefetch(waiting.change);
        rows.prefetch(&waiting.cfl_rate.lane[rows.lane]);
      }
      if (due == 0) return;
    }
    if (bases_) rows.prefetch(bases_[rows.block]);
    const NodalData& data = *stage_.data;
    if (data.manning.in_use) rows.prefetch(data.manning.values);
    if (stage_.tick.rule.counts_in_maxima) {
      for (const RowArray* maximum : {&data.max_depth, &data.max_speed, &data.max_hazard})
        rows.prefetch(maximum->values);
    }
    if (!stage_.sources.rates) return;
    rows.prefetch(stage_.sources.rates + rows.first);
    rows.prefetch(stage_.sources.given + rows.first);
  }

  SHOAL_INLINE Gradient<Real> gradient(int axis) const {
    return {{gradients_[axis].c.x, gradients_[axis].c.y}, gradients_[axis].length};
  }

  SHOAL_INLINE static void clear(LowOrderEnd<Real>& end, const Vec2<Real>& velocity) {
    end = {{0.0, {0.0, 0.0}}, 0.0, {0.0, 0.0}, velocity, false, {0.0, 0.0, 0.0, 0.0}};
  }

  SHOAL_INLINE void open_edge(const Site<Real>& i, const Site<Real>& j, std::size_t row, int axis,
                              LatticeEdge<Real>& stored, LowOrderEnd<Real>& to_i,
                              LowOrderEnd<Real>& to_j) const {
    if (is_local) stored.open.ticks = ticks_of_edge(i, j);
    stored.is_dry = !any(i.node.h + j.node.h > 0.0);
    if (stored.is_dry) {
      clear(to_i, i.node.v);
      clear(to_j, j.node.v);
      return;
    }
    const std::size_t first = edge_offsets_[axis] + row;
    const EdgeCoefficients<Real> given{gradient(axis), edge_mass_, Lanes<Real>::load(continuity_ + first),
                                       crests_ ? Lanes<Real>::load(crests_ + first) : Real(0)};
    Edge<Real> edge;
    set_nodes(edge, i, j);
    begin_edge(edge, given, method_);
    set_bar_depth(edge, method_);
    to_i.has_shore = to_j.has_shore = any(nearness_to_shore(edge, method_) > 0.0);
    to_i.shore = to_j.shore = {0.0, 0.0, 0.0, 0.0};
    if (to_i.has_shore) {
      const BothNodes<ShoreFactors<Real>> shore =
          shore_factors(edge, given, method_, any(min(i.node.h, j.node.h) < method_.dry_depth));
      to_i.shore = shore.i;
      to_j.shore = shore.j;
    }
    LimiterEdge<Real>& kept = stored.open.kept;
    prepare_limiting(edge, given, method_, kept);
    const BothNodes<Conserved<Real>> rate = time_derivative_terms(edge, kept, method_);
    const BothNodes<Admissible<Real>> admissible = admissible_values(edge, kept, method_);
    to_i.rate = rate.i;
    to_j.rate = rate.j;
    to_i.weight = to_j.weight = kept.weight;
    to_i.depths = admissible.i.depths;
    to_j.depths = admissible.j.depths;
    to_i.velocity = admissible.i.velocity;
    to_j.velocity = admissible.j.velocity;
  }

  SHOAL_INLINE static LowOrderEnd<Real> from_west(const LowOrderEnd<Real>& a, const LowOrderEnd<Real>& b) {
    return {{behind(a.rate.h, b.rate.h), behind(a.rate.q, b.rate.q)},
            behind(a.weight, b.weight),
            behind(a.depths, b.depths),
            behind(a.velocity, b.velocity),
            a.has_shore || b.has_shore,
            behind(a.shore, b.shore)};
  }

  SHOAL_INLINE NodeSums first_sums(const Node<Real>& node, const LowOrderEnd<Real>& end) const {
    NodeSums sums{initial_bounds(node, method_),
                  end.weight,
                  end.has_shore,
                  {{0.0, 0.0}, {0.0, 0.0}, {0.0, 0.0}, 0.0, 0.0}};
    sums.local.rate = end.rate;
    widen_bounds(sums.local, {end.depths, end.velocity, end.velocity}, method_);
    if (end.has_shore) sums.shore = end.shore.terms(gradient(1).c, squared_flow(node, 1));
    return sums;
  }

  SHOAL_INLINE Real squared_flow(const Node<Real>& node, int axis) const {
    return square(dot(node.v, gradient(axis).c));
  }

  SHOAL_INLINE void add_end(NodeSums& sums, const LowOrderEnd<Real>& end, const Node<Real>& node,
                            int axis) const {
    sums.local.rate = sums.local.rate + end.rate;
    sums.weight = sums.weight + end.weight;
    widen_bounds(sums.local, {end.depths, end.velocity, end.velocity}, method_);
    if (!end.has_shore) return;
    const ShoreTerms<Real> terms = end.shore.terms(gradient(axis).c, squared_flow(node, axis));
    sums.has_shore = true;
    sums.shore = {sums.shore.slope + terms.slope, sums.shore.film_gravity + terms.film_gravity,
                  sums.shore.wall + terms.wall, sums.shore.closed_flow + terms.closed_flow, 0.0};
  }

  SHOAL_INLINE void finish_node(NodeSums& sums, const Node<Real>& node, const Rows<Real>& rows,
                                LimiterNode<Real>& bounds, NodeTerms<Real>& terms) const {
    const Real inverse_mass = rows.load(stage_.arrays->inverse_mass);
    terms.weight = terms.cfl_sum = sums.weight;
    terms.has_shore = sums.has_shore;
    if (sums.has_shore) {
      const Real along = squared_flow(node, 0), across = squared_flow(node, 1);
      sums.shore.flow = across + along + along + across;
      sums.local.wall = use_shore_terms(sums.shore, node, rows, inverse_mass, nullptr, method_, terms);
    }
    finish_bounds(stage_, sums.local, node, rows, inverse_mass, nullptr, sums.has_shore, method_);
    bounds = sums.local;
  }

  SHOAL_INLINE BothNodes<Delivery<Real>> limit_edge(const LatticeEdge<Real>& edge,
                                                    const LimiterNode<Real>& at_i,
                                                    const LimiterNode<Real>& at_j, int32_t row, int axis,
                                                    unsigned bits) const {
    const OpenEdge<Real>& open = edge.open;
    if (edge.is_dry || (is_local && !any(open.ticks > 0.0)))
      return empty_deliveries(is_local ? open.ticks : Real(0));
    const Conserved<Real> flux = limited_flux(open.kept, at_i, at_j, method_);
    BothNodes<Delivery<Real>> both =
        deliveries(open, entropy_factor(open.kept, flux) * flux, is_local, method_);
    if (watches_edges_) sum_watched_fluxes(stage_, edge_offsets_[axis] + row, bits, both.j.inflow);
    return both;
  }

  const Stage& stage_;
  const Graph& graph_;
  const LatticePlan& plan_;
  const Method method_;
  const std::array<Gradient<double>, 2> gradients_{
      {{graph_.lattice_gradients[0], length(graph_.lattice_gradients[0])},
       {graph_.lattice_gradients[1], length(graph_.lattice_gradients[1])}}};
  /// Copies, which no store of a vector can be feared to change.
  const std::array<std::size_t, 2> edge_offsets_{graph_.lattice_edge(0, 0), graph_.lattice_edge(0, 1)};
  const double edge_mass_ = graph_.lattice_edge_mass;
  const float* const continuity_ = stage_.terrain->continuity.data();
  const float* const crests_ = stage_.terrain->crest.empty() ? nullptr : stage_.terrain->crest.data();
  /// Null if no row ends a Runge-Kutta step.
  const WaterBlock* const bases_ =
      (is_local ? stage_.tick.closing_period() > 0 : stage_.tick.rule.weight != 1) ? stage_.bases() : nullptr;
  const bool watches_edges_ = stage_.watches_edges;
  LatticeWorkspace<Real>& room_;
  Real courant_ = 0.0;
};

SHOAL_INLINE bool is_idle(const LatticePlan& plan, std::size_t line) {
  RowSet lanes = 0;
  for (int k = 0; k < 2 * words_a_line; ++k) lanes |= plan.loaded[line * words_a_line + k];
  return lanes == 0;
}

template <class Real>
SHOAL_INLINE void survey_lattice(const Stage& stage, const LatticePlan& plan, BlockValues* workspace) {
  LatticePass<Real, false> pass(stage, plan, workspace);
  for (std::size_t line = plan.first_line() - 1; line < plan.end_line(); ++line) {
    if (is_idle(plan, line)) continue;
    pass.load(line + 1, false);
    pass.survey(line);
  }
}

template <class Real, bool is_local>
SHOAL_INLINE void sweep_lattice(const Stage& stage, const LatticePlan& plan, BlockValues* workspace,
                                Outcome& outcome) {
  LatticePass<Real, is_local> pass(stage, plan, workspace);
  for (std::size_t line = plan.first_line() - 1; line < plan.end_line(); ++line) {
    if (is_idle(plan, line)) continue;
    pass.load(line + 1, true);
    pass.open(line);
    if (line > 0) pass.close(line, outcome);
  }
  note_courant(stage, pass.courant(), outcome);
}

}  // namespace shoal
