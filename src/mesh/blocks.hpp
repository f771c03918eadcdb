// The units in which rows and edges are stored for SIMD sweeps.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace shoal {

/// A block of rows or edges fills the widest vector of floats. A tile is a patch of rows.
constexpr int block_size = 16;
constexpr int tile_size = 64;

template <class Number>
struct alignas(64) BlockOf {
  std::array<Number, block_size> lane;
};
using BlockValues = BlockOf<double>;
using BlockFloats = BlockOf<float>;
using BlockIndices = std::array<int32_t, block_size>;

/// A bit for each row of a tile.
using RowSet = uint64_t;
static_assert(tile_size == 8 * sizeof(RowSet));
constexpr RowSet every_row = ~RowSet{0};

/// A bit for each row, or each edge.
class RowBits {
 public:
  RowBits() = default;
  explicit RowBits(std::size_t count) : tiles_((count + tile_size - 1) / tile_size + 1) {}

  bool operator[](std::size_t row) const { return (from(row) & 1U) != 0; }
  /// The bits from this row to the end of its tile.
  RowSet from(std::size_t row) const { return tiles_[row / tile_size] >> (row % tile_size); }
  /// The bits of the 64 rows from this one on.
  RowSet word_from(std::size_t row) const {
    const std::size_t shift = row % tile_size;
    return from(row) | (shift == 0 ? 0 : tiles_[row / tile_size + 1] << (tile_size - shift));
  }
  unsigned block(std::size_t index) const { return from(index * block_size) & 0xffffU; }
  RowSet tile(std::size_t index) const { return tiles_[index]; }
  RowSet& tile(std::size_t index) { return tiles_[index]; }
  std::size_t tile_count() const { return tiles_.size() - 1; }

  /// `bits` and `which` count from `row`, and stay within its tile.
  void set(std::size_t row, RowSet bits = 1) { tiles_[row / tile_size] |= bits << (row % tile_size); }
  void assign(std::size_t row, RowSet which, RowSet bits) {
    RowSet& word = tiles_[row / tile_size];
    word = (word & ~(which << (row % tile_size))) | (bits & which) << (row % tile_size);
  }

 private:
  std::vector<RowSet> tiles_;
};

}  // namespace shoal
