// The memory layout of the lattice: a few lines of vectors, and how lanes pass to their neighbours and to and
// from the graph's records.
#pragma once

#include <bit>

#include "kernels/indexed.hpp"

namespace shoal {

/// Lanes of one line.
class LineSet {
 public:
  SHOAL_INLINE LineSet(const LatticePlan::Lanes& lanes, std::size_t line) {
    for (int k = 0; k < words_a_line; ++k) words_[k] = lanes[line * words_a_line + k];
  }
  SHOAL_INLINE LineSet operator|(const LineSet& other) const {
    LineSet both = *this;
    for (int k = 0; k < words_a_line; ++k) both.words_[k] |= other.words_[k];
    return both;
  }
  /// These and the lanes before them: those at which an edge of these along the line starts.
  SHOAL_INLINE LineSet with_previous() const {
    LineSet wider = *this;
    for (int k = 0; k < words_a_line; ++k)
      wider.words_[k] |= words_[k] >> 1U | (k + 1 < words_a_line ? words_[k + 1] << 63U : 0);
    return wider;
  }
  SHOAL_INLINE bool has(unsigned column) const { return (words_[column / 64] >> (column % 64) & 1U) != 0; }
  template <class Real>
  SHOAL_INLINE unsigned bits(unsigned column) const {
    return words_[column / 64] >> (column % 64) & all_lanes<Real>;
  }
  /// The first column of the next vector that has any, from this vector on; else the strip's width.
  template <class Real>
  SHOAL_INLINE unsigned next(unsigned column) const {
    for (; column < strip_width; column = (column / 64 + 1) * 64) {
      if (const RowSet rest = words_[column / 64] >> (column % 64); rest != 0)
        return (column + std::countr_zero(rest)) / Lanes<Real>::count * Lanes<Real>::count;
    }
    return strip_width;
  }

 private:
  std::array<RowSet, words_a_line> words_;
};

/// Runs the next statement for the first `column` of each vector that has a lane of the set.
#define SHOAL_FOR_VECTORS(set)                                               \
  for (unsigned column = (set).template next<Real>(0); column < strip_width; \
       column = (set).template next<Real>(column + Lanes<Real>::count))

/// An item for each vector of a line, and one more.
template <class Real, class Item>
struct Line {
  SHOAL_INLINE Item& operator[](unsigned column) { return items[column / Lanes<Real>::count]; }
  std::array<Item, strip_width / Lanes<Real>::count + 1> items;
};

template <class Real>
SHOAL_INLINE Real ahead(const Real& here, const Real& next) {
  return Lanes<Real>::ahead(here, next);
}
template <class Real>
SHOAL_INLINE Vec2<Real> ahead(const Vec2<Real>& here, const Vec2<Real>& next) {
  return {ahead(here.x, next.x), ahead(here.y, next.y)};
}
template <class Real>
SHOAL_INLINE Site<Real> ahead(const Site<Real>& here, const Site<Real>& next) {
  const Node<Real>&a = here.node, &b = next.node;
  Site<Real> site{{ahead(a.h, b.h), ahead(a.bed, b.bed), ahead(a.v, b.v), ahead(a.celerity, b.celerity),
                   ahead(a.inverse_depth, b.inverse_depth)},
                  ahead(here.elapsed, next.elapsed),
                  {}};
  if constexpr (is_single<Real>)
    site.exact = {ahead(here.exact.depth, next.exact.depth), ahead(here.exact.bed, next.exact.bed)};
  return site;
}
template <class Real>
SHOAL_INLINE LimiterNode<Real> ahead(const LimiterNode<Real>& a, const LimiterNode<Real>& b) {
  return {{ahead(a.rate.h, b.rate.h), ahead(a.rate.q, b.rate.q)},
          ahead(a.h_min, b.h_min),
          ahead(a.h_max, b.h_max),
          ahead(a.v_min, b.v_min),
          ahead(a.v_max, b.v_max),
          ahead(a.wall, b.wall)};
}

template <class Real>
SHOAL_INLINE Real behind(const Real& previous, const Real& here) {
  return Lanes<Real>::behind(previous, here);
}
template <class Real>
SHOAL_INLINE Vec2<Real> behind(const Vec2<Real>& previous, const Vec2<Real>& here) {
  return {behind(previous.x, here.x), behind(previous.y, here.y)};
}
template <class Real>
SHOAL_INLINE ShoreFactors<Real> behind(const ShoreFactors<Real>& a, const ShoreFactors<Real>& b) {
  return {behind(a.slope, b.slope), behind(a.film_gravity, b.film_gravity), behind(a.wall, b.wall),
          behind(a.closed_share, b.closed_share)};
}
template <class Real>
SHOAL_INLINE Delivery<Real> behind(const Delivery<Real>& a, const Delivery<Real>& b) {
  return {behind(a.inflow, b.inflow), behind(a.third, b.third), behind(a.discharge, b.discharge),
          behind(a.weight, b.weight)};
}

template <class Real>
SHOAL_INLINE void set_lane(Real& vector, unsigned lane, ScalarOf<Real> value) {
  std::memcpy(reinterpret_cast<std::byte*>(&vector) + lane * sizeof value, &value, sizeof value);
}

template <class Real>
SHOAL_INLINE void import_site(const Stage& stage, const LatticeLink& link, bool is_local, Site<Real>& site) {
  const auto record = std::bit_cast<RecordOf<ScalarOf<Real>>>(stage.arrays->records[link.slot]);
  const unsigned lane = link.column % Lanes<Real>::count;
  set_lane(site.node.h, lane, static_cast<ScalarOf<Real>>(record.depth));
  if constexpr (is_single<Real>) {
    set_lane(site.exact.depth, lane, record.depth);
    set_lane(site.exact.bed, lane, record.bed);
  } else {
    set_lane(site.node.bed, lane, record.bed);
  }
  set_lane(site.node.v.x, lane, record.vx);
  set_lane(site.node.v.y, lane, record.vy);
  set_lane(site.node.celerity, lane, record.celerity);
  set_lane(site.node.inverse_depth, lane, record.inverse_depth);
  if (is_local)
    set_lane(site.elapsed, lane,
             static_cast<ScalarOf<Real>>(elapsed_ticks<double>(record.period, record.lag, stage.tick)));
}

/// Copies one lane of the bounds from its slot's record, or to it.
template <bool imports, class Real>
SHOAL_INLINE void copy_bounds(const Stage& stage, const LatticeLink& link, LimiterNode<Real>& bounds) {
  constexpr std::size_t size = sizeof(ScalarOf<Real>);
  std::byte* const record = limiter_record<Real>(stage, link.slot);
  std::byte* const lane = reinterpret_cast<std::byte*>(&bounds) + link.column % Lanes<Real>::count * size;
#pragma GCC unroll 12
  for (std::size_t k = 0; k < sizeof bounds / sizeof(Real); ++k)
    imports ? std::memcpy(lane + k * sizeof(Real), record + k * size, size)
            : std::memcpy(record + k * size, lane + k * sizeof(Real), size);
}

}  // namespace shoal
