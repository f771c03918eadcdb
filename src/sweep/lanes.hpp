// Moves rows between memory and lanes, for any number type that has a `Lanes` specialisation.
#pragma once

#include "sweep/stage.hpp"

namespace shoal {

template <class Real>
struct Lanes;

template <>
struct Lanes<double> {
  static constexpr int count = 1;
  SHOAL_INLINE static double load(const double* from) { return *from; }
  SHOAL_INLINE static void store(double value, double* to) { *to = value; }
  /// Two adjacent values from each lane's record.
  SHOAL_INLINE static Vec2<double> load_pair(const double* const* records, int offset) {
    return {records[0][offset], records[0][offset + 1]};
  }
  /// The same for records that follow each other `stride` values apart.
  SHOAL_INLINE static void store_pair(const Vec2<double>& pair, double* first, int /*stride*/) {
    first[0] = pair.x;
    first[1] = pair.y;
  }
};

/// One record for each lane.
template <class Real, class Item>
class Gathered {
 public:
  SHOAL_INLINE Gathered(const Item* items, const int32_t* rows) {
    for (int lane = 0; lane < Lanes<Real>::count; ++lane)
      at_[lane] = reinterpret_cast<const double*>(items + rows[lane]);
  }
  SHOAL_INLINE Gathered(const Item* items, int32_t first_row) {
    for (int lane = 0; lane < Lanes<Real>::count; ++lane)
      at_[lane] = reinterpret_cast<const double*>(items + first_row + lane);
  }
  SHOAL_INLINE Vec2<Real> pair(int index) const { return Lanes<Real>::load_pair(at_, 2 * index); }

 private:
  const double* at_[Lanes<Real>::count];
};

template <class Real, class Item>
SHOAL_INLINE void store_pair(Item* items, int32_t first_row, int index, const Vec2<Real>& pair) {
  Lanes<Real>::store_pair(pair, reinterpret_cast<double*>(items + first_row) + 2 * index,
                          sizeof(Item) / sizeof(double));
}

template <class Real, class Rows>
SHOAL_INLINE Node<Real> load_node(const Record* records, Rows rows) {
  const Gathered<Real, Record> from(records, rows);
  const Vec2<Real> level = from.pair(0), rest = from.pair(2);
  return {level.x, level.y, from.pair(1), rest.x, rest.y};
}

template <class Real>
SHOAL_INLINE Water<Real> load_water(const Record* records, int32_t first_row) {
  const Gathered<Real, Record> from(records, first_row);
  return {from.pair(0).x, from.pair(3)};
}

template <class Real>
SHOAL_INLINE void store_record(Record* records, int32_t first_row, const Node<Real>& node,
                               const Vec2<Real>& q) {
  store_pair<Real>(records, first_row, 0, {node.h, node.bed});
  store_pair(records, first_row, 1, node.v);
  store_pair<Real>(records, first_row, 2, {node.celerity, node.roughness});
  store_pair(records, first_row, 3, q);
}

template <class Real, class Rows>
SHOAL_INLINE Estimate<Real> load_estimate(const EstimateRecord* records, Rows rows) {
  const Gathered<Real, EstimateRecord> from(records, rows);
  const Vec2<Real> a = from.pair(0), b = from.pair(1), c = from.pair(2), d = from.pair(3), e = from.pair(4);
  return {{a.x, {a.y, b.x}}, b.y, c.x, {c.y, d.x}, {d.y, e.x}};
}

template <class Real>
SHOAL_INLINE void store_estimate(EstimateRecord* records, int32_t first_row, const Estimate<Real>& e) {
  store_pair<Real>(records, first_row, 0, {e.rate.h, e.rate.q.x});
  store_pair<Real>(records, first_row, 1, {e.rate.q.y, e.h_min});
  store_pair<Real>(records, first_row, 2, {e.h_max, e.v_min.x});
  store_pair<Real>(records, first_row, 3, {e.v_min.y, e.v_max.x});
  store_pair<Real>(records, first_row, 4, {e.v_max.y, 0.0});
}

/// The rows that one vector holds, and their part of the graph.
template <class Real>
class Rows {
 public:
  SHOAL_INLINE Rows(const Graph& graph, int32_t first_row)
      : first(first_row),
        first_slot(graph.first_slot[first_row / block_size]),
        end_slot(graph.first_slot[first_row / block_size + 1]),
        graph_(graph),
        lane_(first_row % block_size) {}

  SHOAL_INLINE Real load(const BlockValues& values) const { return Lanes<Real>::load(&values.lane[lane_]); }
  SHOAL_INLINE Real load(const RowArray& array) const {
    return array.in_use ? Lanes<Real>::load(&array.values[first]) : Real(0);
  }
  SHOAL_INLINE void store(const Real& value, RowArray& array) const {
    Lanes<Real>::store(value, &array.values[first]);
  }

  SHOAL_INLINE const int32_t* neighbours(int32_t slot) const { return &graph_.neighbours[slot][lane_]; }
  SHOAL_INLINE Real edge_mass(int32_t slot) const { return load(graph_.edge_masses[slot]); }
  SHOAL_INLINE Gradient<Real> gradient(int32_t slot) const {
    const SlotGradient& c = graph_.gradients[slot];
    return {{load(c.x), load(c.y)}, load(c.length)};
  }
  SHOAL_INLINE Real inverse_mass() const {
    const Real mass = Lanes<Real>::load(&graph_.mass[first]);
    return choose(mass > 0.0, 1.0 / mass, Real(0));
  }
  /// Null where the block has no boundary.
  SHOAL_INLINE const BoundaryTerms* boundary(const Stage& stage) const {
    const int32_t index = graph_.boundary_block[first / block_size];
    return index < 0 ? nullptr : stage.boundary + index;
  }
  SHOAL_INLINE Water<Real> load(const BoundaryTerms& terms) const {
    return {load(terms.h), {load(terms.qx), load(terms.qy)}};
  }

  const int32_t first, first_slot, end_slot;

 private:
  const Graph& graph_;
  const int lane_;
};

}  // namespace shoal
