// This rank's cells, with fields at all of their corners, whoever owns those.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "casefile/client/solver.hpp"

namespace shoal::cases {

struct OwnCells {
  /// Collective.
  OwnCells(const Solver& solver, const Names& field_names);

  std::size_t size() const { return corners_.size() / width_; }
  /// Positions in `ids`, anticlockwise.
  std::span<const int64_t> corners(std::size_t cell) const;

  std::vector<int64_t> ids;                 ///< Ascending.
  std::vector<std::vector<double>> fields;  ///< For each name, a value for each id.

 private:
  std::size_t width_;
  std::vector<int64_t> corners_;
};

}  // namespace shoal::cases
