// The memory layout of indexed edges: moves records and edge ends between memory and SIMD lanes.
#pragma once

#include "kernels/edge_terms.hpp"

namespace shoal {

template <class Real>
using ScalarOf = typename Lanes<Real>::Scalar;

template <class Real>
constexpr std::size_t chunk_size = std::tuple_size_v<Chunk<Real>>;

/// Room for so many values, in whole chunks.
template <class Real, std::size_t count>
using Chunks = std::array<Real, (count + chunk_size<Real> - 1) / chunk_size<Real> * chunk_size<Real>>;

template <class Real, std::size_t count>
SHOAL_INLINE Chunk<Real> chunk_at(const std::array<Real, count>& values, std::size_t first) {
  Chunk<Real> chunk;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < chunk.size(); ++k) chunk[k] = first + k < count ? values[first + k] : Real(0);
  return chunk;
}

/// One item of `stride` bytes for each lane.
template <class Real>
class Gathered {
 public:
  SHOAL_INLINE Gathered(const void* items, std::size_t stride, const int32_t* indices) {
#pragma GCC unroll 16
    for (int lane = 0; lane < Lanes<Real>::count; ++lane)
      at_[lane] = static_cast<const std::byte*>(items) + stride * indices[lane];
  }
  SHOAL_INLINE Gathered(const void* items, std::size_t stride, int32_t first) {
#pragma GCC unroll 16
    for (int lane = 0; lane < Lanes<Real>::count; ++lane)
      at_[lane] = static_cast<const std::byte*>(items) + stride * first + stride * lane;
  }

  /// So many values from `offset` bytes on, whose chunks are `spacing` bytes apart.
  template <std::size_t count, class Number = Real>
  SHOAL_INLINE Chunks<Number, count> values(int offset, int spacing = 16) const {
    Chunks<Number, count> all;
#pragma GCC unroll 8
    for (std::size_t first = 0; first < count; first += chunk_size<Number>, offset += spacing) {
      const Chunk<Number> chunk = Lanes<Number>::gather(at_, offset);
#pragma GCC unroll 4
      for (std::size_t k = 0; k < chunk.size(); ++k) all[first + k] = chunk[k];
    }
    return all;
  }

 private:
  const std::byte* at_[Lanes<Real>::count];
};

template <class Real, std::size_t count>
SHOAL_INLINE void scatter(const std::array<Real, count>& values, std::byte* first_item, int stride) {
#pragma GCC unroll 8
  for (std::size_t first = 0; first < count; first += chunk_size<Real>)
    Lanes<Real>::scatter(chunk_at(values, first), first_item + first * sizeof(ScalarOf<Real>), stride);
}

template <class Real, class Slots>
SHOAL_INLINE Site<Real> load_site(const Stage& stage, Slots slots, bool is_local) {
  using Stored = RecordOf<ScalarOf<Real>>;
  const Gathered<Real> from(stage.arrays->records.data(), sizeof(Record), slots);
  const auto [depth, bed] = from.template values<2, Wide<Real>>(0);
  const auto [vx, vy, celerity, inverse_depth] = from.template values<4>(offsetof(Stored, vx));
  Site<Real> site{{0.0, 0.0, {vx, vy}, celerity, inverse_depth}, 0.0, {}};
  site.set_column(depth, bed);
  if (is_local) {
    const auto pace = from.template values<2>(offsetof(Stored, period));
    site.elapsed = elapsed_ticks(pace[0], pace[1], stage.tick);
  }
  return site;
}

/// The pace may be null.
template <class Real>
SHOAL_INLINE void store_records(const Rows<Real>& rows, const Conserved<Wide<Real>>& water,
                                const Wide<Real>& bed, const PaceBlock* pace, double gravity, Record* first) {
  using Stored = RecordOf<ScalarOf<Real>>;
  auto* const to = reinterpret_cast<std::byte*>(first);
  const Node<Real> node = node_with(narrow<Real>(water), Real(0), gravity);
  scatter(std::array{water.h, bed}, to, sizeof(Record));
  scatter(std::array{node.v.x, node.v.y, node.celerity, node.inverse_depth}, to + offsetof(Stored, vx),
          sizeof(Record));
  if (pace)
    scatter(std::array{rows.load(pace->period), rows.load(pace->lag)}, to + offsetof(Stored, period),
            sizeof(Record));
}

template <class Real>
constexpr int limiter_record_size = limiter_record_width * sizeof(ScalarOf<Real>);

/// A limiter's record holds the values of a LimiterNode in their order.
template <class Real>
SHOAL_INLINE std::byte* limiter_record(const Stage& stage, int32_t slot) {
  return reinterpret_cast<std::byte*>(stage.arrays->limiter_records.data()) +
         std::ptrdiff_t{limiter_record_size<Real>} * slot;
}

template <class Real, class Slots>
SHOAL_INLINE LimiterNode<Real> load_limiter_node(const Stage& stage, Slots slots) {
  const auto v =
      Gathered<Real>(limiter_record<Real>(stage, 0), limiter_record_size<Real>, slots).template values<11>(0);
  return {{v[0], {v[1], v[2]}}, v[3], v[4], {v[5], v[6]}, {v[7], v[8]}, {v[9], v[10]}};
}

/// The lanes without `bits` keep their records.
template <class Real>
SHOAL_INLINE void store_limiter_node(const Stage& stage, int32_t first_row, unsigned bits,
                                     const LimiterNode<Real>& node) {
  std::array values{node.rate.h,  node.rate.q.x, node.rate.q.y, node.h_min,  node.h_max, node.v_min.x,
                    node.v_min.y, node.v_max.x,  node.v_max.y,  node.wall.x, node.wall.y};
  if (bits != all_lanes<Real>) {
    const auto kept = Gathered<Real>(limiter_record<Real>(stage, 0), limiter_record_size<Real>, first_row)
                          .template values<11>(0);
#pragma GCC unroll 11
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = in_lanes(bits, values[k], kept[k]);
  }
  scatter(values, limiter_record<Real>(stage, first_row), limiter_record_size<Real>);
}

template <class Real>
SHOAL_INLINE unsigned needed_lanes(const TileStore& store, int32_t row) {
  return store.needed >> (static_cast<uint32_t>(row) % tile_size) & all_lanes<Real>;
}

/// The edges that one vector holds.
template <class Real>
class Edges {
 public:
  /// The k-th vector of a tile.
  SHOAL_INLINE Edges(const Graph& graph, int32_t tile, std::size_t k)
      : first(std::size_t{block_size} * graph.first_edge_block[tile] + k * Lanes<Real>::count),
        block_(graph.edges[first / block_size]),
        lane_(k * Lanes<Real>::count % block_size),
        offset_(k * Lanes<Real>::count / block_size * EdgeEnd::block_stride +
                (Lanes<Real>::count == 1 ? EdgeEnd::lane_offset(lane_, chunk_size<Real>) : lane_)) {}

  static std::size_t count(const Graph& graph, int32_t tile) {
    return (graph.edges_in_tile[tile] + Lanes<Real>::count - 1) / Lanes<Real>::count;
  }

  /// Lists the tile's vectors that have an end at a needed row.
  SHOAL_INLINE static void select(const Graph& graph, int32_t tile, TileStore& store) {
    constexpr std::size_t lanes = Lanes<Real>::count, half = block_size / 2;
    const RowSet* const ends = &graph.ends_in_tile[std::size_t{2} * graph.first_edge_block[tile]];
    std::size_t selected = 0;
    for (std::size_t k = 0, end = count(graph, tile); k < end; ++k) {
      store.vectors[selected] = static_cast<int32_t>(k);
      selected += ((ends[k * lanes / half] | ends[(k * lanes + lanes - 1) / half]) & store.needed) != 0;
    }
    store.vector_count = selected;
  }

  const std::size_t first;  ///< As Link::edge counts.

  SHOAL_INLINE const int32_t* from() const { return &block_.from[lane_]; }
  SHOAL_INLINE const int32_t* to() const { return &block_.to[lane_]; }
  SHOAL_INLINE Gradient<Real> gradient() const {
    return {{load(block_.cx), load(block_.cy)}, load(block_.length)};
  }
  SHOAL_INLINE EdgeCoefficients<Real> coefficients(const Stage& stage) const {
    const Terrain& terrain = *stage.terrain;
    return {gradient(), load(block_.mass), Lanes<Real>::load(&terrain.continuity[first]),
            terrain.crest.empty() ? Real(0) : Lanes<Real>::load(&terrain.crest[first])};
  }

  /// Asks for the records that the edges a few blocks on will gather, and for the edges twice as far on.
  SHOAL_INLINE void prefetch(const Stage& stage) const {
    constexpr std::size_t ahead = 2;
    if (static_cast<std::size_t>(&stage.graph->edges.back() - &block_) < 2 * ahead) return;
    const Record* const records = stage.arrays->records.data();
    for (int k = 0; k < Lanes<Real>::count; ++k) __builtin_prefetch(records + (&block_)[ahead].to[lane_ + k]);
    if (lane_ != 0) return;
    const auto* far = reinterpret_cast<const std::byte*>(&block_ + 2 * ahead);
    for (std::size_t line = 0; line < sizeof(EdgeBlock); line += 64) __builtin_prefetch(far + line);
  }

  /// Hands values to each end's node, from its value `place` on.
  template <std::size_t size>
  SHOAL_INLINE void give(std::byte* ends, std::size_t place, const std::array<Real, size>& to_i,
                         const std::array<Real, size>& to_j) const {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < size; k += chunk_size<Real>) {
      std::byte* const at = ends + sizeof(ScalarOf<Real>) * (offset_ + (place + k) * block_size);
      Lanes<Real>::scatter_in_block(chunk_at(to_i, k), at);
      Lanes<Real>::scatter_in_block(chunk_at(to_j, k), at + sizeof(ScalarOf<Real>) * EdgeEnd::end_stride);
    }
  }

 private:
  SHOAL_INLINE Real load(const BlockValues& values) const { return Lanes<Real>::load(&values.lane[lane_]); }
  const EdgeBlock& block_;
  const std::size_t lane_, offset_;
};

/// Edges go through each step in batches of this many vectors: enough to hide a division, few enough for the
/// first cache. The widest vectors have registers for a whole edge, and are faster one by one.
template <class Real>
constexpr std::size_t edge_batch = sizeof(Real) == 64 ? 1 : 8;

/// Runs the next statement for each vector `edges` that `store` lists, at `k`, from `first` to `end`. A
/// macro, since a lambda would not take on the caller's instruction set.
#define SHOAL_FOR_EDGES(first, end)             \
  for (std::size_t k = (first); k < (end); ++k) \
    if (const Edges<Real> edges(*stage.graph, tile, store.vectors[k]); true)

template <class Real>
SHOAL_INLINE std::size_t end_of_batch(std::size_t first, std::size_t count) {
  return edge_batch<Real> == 1 ? first + 1 : std::min(first + edge_batch<Real>, count);
}

enum class End { own, far };

/// The edge ends of the rows that one vector holds.
template <class Real>
class RowEnds {
 public:
  SHOAL_INLINE RowEnds(const Graph& graph, const Rows<Real>& rows)
      : count(graph.first_end[rows.block + 1] - graph.first_end[rows.block]),
        first_(graph.ends.data() + graph.first_end[rows.block]),
        lane_(rows.lane),
        least_degree_(graph.least_degree[rows.block]),
        degree_(rows.load(graph.degree)) {}

  /// What each row's k-th end, or the other end of that edge, was given, from its value `place` on.
  template <std::size_t size, End end = End::own>
  SHOAL_INLINE Chunks<Real, size> take(const std::byte* ends, int k, int place) const {
    if constexpr (end == End::own) return take_at<size>(ends, first_[k], place);
    BlockIndices far = first_[k];
    for (int32_t& offset : far) offset ^= EdgeEnd::end_stride;
    return take_at<size>(ends, far, place);
  }
  /// The same, but 0 past a row's degree.
  template <std::size_t size, End end = End::own>
  SHOAL_INLINE Chunks<Real, size> take_terms(const std::byte* ends, int k, int place = 0) const {
    Chunks<Real, size> terms = take<size, end>(ends, k, place);
    if (k < least_degree_) return terms;
    const auto is_edge = degree_ > static_cast<double>(k);
#pragma GCC unroll 8
    for (std::size_t n = 0; n < size; ++n) terms[n] = choose(is_edge, terms[n], Real(0));
    return terms;
  }
  template <std::size_t size, End end = End::own>
  SHOAL_INLINE std::array<Real, size> sum(const std::byte* ends) const {
    std::array<Real, size> sums;
#pragma GCC unroll 8
    for (std::size_t n = 0; n < size; ++n) sums[n] = 0.0;
    for (int k = 0; k < count; ++k) {
      const Chunks<Real, size> terms = take_terms<size, end>(ends, k);
#pragma GCC unroll 8
      for (std::size_t n = 0; n < size; ++n) sums[n] = sums[n] + terms[n];
    }
    return sums;
  }

  const int count;

 private:
  template <std::size_t size>
  SHOAL_INLINE Chunks<Real, size> take_at(const std::byte* ends, const BlockIndices& offsets,
                                          int place) const {
    constexpr int value_bytes = sizeof(ScalarOf<Real>);
    return Gathered<Real>(ends, value_bytes, &offsets[lane_])
        .template values<size>(place * block_size * value_bytes, 16 * block_size);
  }

  const BlockIndices* first_;
  const std::size_t lane_;
  const int least_degree_;
  const Real degree_;
};

/// Null where the block has no boundary.
template <class Real>
SHOAL_INLINE const BoundaryTerms* boundary_of(const Stage& stage, const Rows<Real>& rows) {
  const int32_t index = stage.graph->boundary_block[rows.block];
  return index < 0 ? nullptr : &stage.arrays->boundary[index];
}

}  // namespace shoal
