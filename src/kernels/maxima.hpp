// The largest depth, speed and hazard of each row, and when water arrived and peaked.
#pragma once

#include "kernels/sites.hpp"

namespace shoal {

/// The lanes in which some maximum is exceeded.
struct Exceeded {
  unsigned depth, speed, hazard;
};

template <class Real>
SHOAL_INLINE Exceeded new_maxima(const NodalData& data, const Rows<Real>& rows, unsigned bits,
                                 const Wide<Real>& depth, const Node<Real>& node) {
  const Real squared_speed = dot(node.v, node.v);
  return {bits & lane_bits(depth > rows.wide().load(data.max_depth.values)),
          bits & lane_bits(squared_speed > square(rows.load(data.max_speed.values))),
          bits & lane_bits(square(node.h) * squared_speed > square(rows.load(data.max_hazard.values)))};
}

template <class W>
SHOAL_INLINE void raise_to(const W& value, unsigned bits, const Rows<W>& rows, RowArray& maximum) {
  rows.store_lanes(bits, max(value, rows.load(maximum.values)), maximum);
}

template <class Real>
SHOAL_INLINE void raise_speeds(NodalData& data, const Rows<Real>& rows, const Exceeded& found,
                               const Node<Real>& node) {
  const Real speed = length(node.v);
  raise_to(widen(speed), found.speed, rows.wide(), data.max_speed);
  raise_to(widen(node.h * speed), found.hazard, rows.wide(), data.max_hazard);
}

/// Water can arrive only in the lanes of `may_arrive`.
template <class W>
SHOAL_INLINE void raise_depths(const Stage& stage, const Rows<W>& rows, unsigned deeper, unsigned may_arrive,
                               const W& depth, const W& time) {
  NodalData& data = *stage.data;
  rows.store_lanes(deeper, depth, data.max_depth);
  rows.store_lanes(deeper, time, data.peak_time);
  may_arrive &= lane_bits(depth > stage.physics.arrival_depth);
  if (may_arrive == 0) return;
  const unsigned has_arrived = lane_bits(abs(rows.load(data.arrival_time.values) - W(not_arrived)) > 0.0);
  rows.store_lanes(may_arrive & ~has_arrived, time, data.arrival_time);
}

/// At the end of a step, in double precision.
template <class Real>
SHOAL_INLINE void track_tile(const Stage& stage, int32_t tile, double time) {
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += Lanes<Real>::count) {
    const Rows<Real> rows(row);
    const unsigned bits = rows.bits(stage.arrays->changed);
    if (bits == 0) continue;
    const Conserved<Real> water = rows.water(stage);
    const Node<Real> node = node_with(water, Real(0), stage.physics.method.gravity);
    raise_depths(stage, rows, bits & lane_bits(water.h > rows.load(stage.data->max_depth.values)), bits,
                 water.h, Real(time));
    raise_speeds(*stage.data, rows, {0, bits, bits}, node);
  }
}

}  // namespace shoal
