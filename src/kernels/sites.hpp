// Nodes as the kernels hold them, and the loads of a vector of rows from their arrays.
#pragma once

#include "kernels/lanes.hpp"
#include "scheme/edge.hpp"
#include "sweep/stage.hpp"

namespace shoal {

/// In single precision a node also keeps its depth and bed as doubles.
template <class Real, bool = is_single<Real>>
struct ExactColumn {};
template <class Real>
struct ExactColumn<Real, true> {
  Wide<Real> depth, bed;
};

template <class Real>
struct Site {
  Node<Real> node;
  /// With local steps: the ticks since its Euler step began, negative unless it is due.
  Real elapsed;
  [[no_unique_address]] ExactColumn<Real> exact;

  SHOAL_INLINE void set_column(const Wide<Real>& depth, const Wide<Real>& bed) {
    node.h = narrow<Real>(depth);
    if constexpr (is_single<Real>) {
      node.bed = 0.0;
      exact = {depth, bed};
    } else {
      node.bed = bed;
    }
  }
  SHOAL_INLINE void set_water(const Conserved<Wide<Real>>& water, const Wide<Real>& bed, double gravity) {
    node = node_with(narrow<Real>(water), Real(0), gravity);
    set_column(water.h, bed);
  }
};

template <class Real>
SHOAL_INLINE Real elapsed_ticks(const Real& period, const Real& lag, const Tick& tick) {
  const Real now = static_cast<double>(tick.now);
  const Real ticks = (now - nearest_multiple(now - 0.5 * (period + 1.0), period)) + lag;
  return choose(period > static_cast<double>(tick.due_period()), 0.0 - ticks, ticks);
}

/// An edge is evaluated when either node is due, for the ticks since that last happened. Else this is 0.
template <class Real>
SHOAL_INLINE Real ticks_of_edge(const Site<Real>& i, const Site<Real>& j) {
  return choose(max(i.elapsed, j.elapsed) > 0.0, min(abs(i.elapsed), abs(j.elapsed)), Real(0));
}

/// Floats get the bed's jump that gives the surface its exact jump, so the datum does not matter and a lake
/// is level to the last bit.
template <class Real>
SHOAL_INLINE void set_nodes(Edge<Real>& edge, const Site<Real>& i, const Site<Real>& j) {
  edge.i = i.node;
  edge.j = j.node;
  if constexpr (is_single<Real>) {
    edge.i.bed = 0.0;
    edge.j.bed =
        narrow<Real>((j.exact.depth - i.exact.depth) + (j.exact.bed - i.exact.bed)) - (j.node.h - i.node.h);
  }
}

/// The rows that one vector holds.
template <class Real>
class Rows {
 public:
  SHOAL_INLINE explicit Rows(int32_t first_row)
      : first(static_cast<uint32_t>(first_row)), block(first / block_size), lane(first % block_size) {}

  SHOAL_INLINE unsigned bits(const RowBits& of) const { return of.from(first) & all_lanes<Real>; }
  template <class Number>
  SHOAL_INLINE Real load(const BlockOf<Number>& values) const {
    return Lanes<Real>::load(&values.lane[lane]);
  }
  template <class Number>
  SHOAL_INLINE Real load(const std::vector<Number>& values) const {
    return Lanes<Real>::load(&values[first]);
  }
  SHOAL_INLINE Real load(const RowArray& array) const { return array.in_use ? load(array.values) : Real(0); }
  SHOAL_INLINE Matrix2<Real> load(const Matrix2<BlockValues>& matrix) const {
    return {{load(matrix.x.x), load(matrix.x.y)}, {load(matrix.y.x), load(matrix.y.y)}};
  }
  SHOAL_INLINE Conserved<Real> load(const WaterBlock& water) const {
    return {load(water.h), {load(water.qx), load(water.qy)}};
  }
  SHOAL_INLINE Conserved<Real> load(const BoundaryTerms& terms) const {
    return {load(terms.h), {load(terms.qx), load(terms.qy)}};
  }

  template <class Number>
  SHOAL_INLINE void store(const Real& value, BlockOf<Number>& values) const {
    Lanes<Real>::store(value, &values.lane[lane]);
  }
  SHOAL_INLINE void store(const Conserved<Real>& value, WaterBlock& water) const {
    store(value.h, water.h);
    store(value.q.x, water.qx);
    store(value.q.y, water.qy);
  }

  SHOAL_INLINE void store_lanes(unsigned bits, const Real& value, RowArray& array) const {
    Lanes<Real>::store_lanes(bits, value, &array.values[first]);
  }
  SHOAL_INLINE void store_lanes(unsigned bits, const Real& value, BlockValues& values) const {
    Lanes<Real>::store_lanes(bits, value, &values.lane[lane]);
  }
  SHOAL_INLINE void store_lanes(unsigned bits, const Conserved<Real>& value, WaterBlock& water) const {
    store_lanes(bits, value.h, water.h);
    store_lanes(bits, value.q.x, water.qx);
    store_lanes(bits, value.q.y, water.qy);
  }

  /// Asks for these rows of an array, whose runs may be too short for the processor to guess.
  SHOAL_INLINE void prefetch(const double* values) const {
    for (int k = 0; k < Lanes<Real>::count; k += 8) __builtin_prefetch(values + k, 0, 2);
  }
  SHOAL_INLINE void prefetch(const std::vector<double>& values) const { prefetch(values.data() + first); }
  SHOAL_INLINE void prefetch(const WaterBlock& water) const {
    for (const BlockValues* values : {&water.h, &water.qx, &water.qy}) prefetch(&values->lane[lane]);
  }

  SHOAL_INLINE Rows<Wide<Real>> wide() const { return Rows<Wide<Real>>(static_cast<int32_t>(first)); }
  SHOAL_INLINE Conserved<Wide<Real>> water(const Stage& stage) const {
    return wide().load(stage.arrays->water[block]);
  }

  const std::size_t first, block, lane;
};

}  // namespace shoal
