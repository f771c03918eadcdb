#include "sweep/lattice_plan.hpp"

#include <algorithm>

namespace shoal {
namespace {

/// Adds each lane's four neighbours. The first and the last line are empty, and stay so.
void dilate(const LatticePlan::Lanes& lanes, LatticePlan::Lanes& wider) {
  const RowSet* __restrict const from = lanes.data();
  RowSet* __restrict const to = wider.data();
  for (std::size_t k = words_a_line, end = lanes.size() - words_a_line; k < end; ++k) {
    to[k] = from[k] | from[k] << 1U | from[k] >> 1U | from[k - 1] >> 63U | from[k + 1] << 63U |
            from[k - words_a_line] | from[k + words_a_line];
  }
}

}  // namespace

LatticePlan::LatticePlan(const LatticeRows& lattice, const RowBits& has_mass) : lattice_(&lattice) {
  for (Lanes* lanes : {&updated, &bounded, &loaded, &own_, &moving_, &swept_, &near_, &gathered_, &near_due_})
    lanes->resize(lattice.lines.size() * words_a_line);
  std::ranges::fill(own_, every_row);
  gather(has_mass, gathered_);
  own_ = gathered_;
  for (std::size_t index = 0; index < lattice.lines.size(); ++index) {
    const LatticeLine& line = lattice.lines[index];
    for (int32_t column = 0; column < strip_width; ++column) {
      if (column < line.first_column || column >= line.first_column + line.columns)
        own_[index * words_a_line + column / 64] &= ~(RowSet{1} << (column % 64));
    }
  }
}

void LatticePlan::gather(const RowBits& rows, Lanes& lanes) const {
  for (std::size_t index = 0; index < lattice_->lines.size(); ++index) {
    const LatticeLine& line = lattice_->lines[index];
    for (int32_t word = line.first_column / 64; word * 64 < line.first_column + line.columns; ++word) {
      const int32_t column = std::max(word * 64, line.first_column);
      const std::size_t k = index * words_a_line + word;
      lanes[k] = rows.word_from(line.row(column)) << (column % 64) & own_[k];
    }
  }
}

template <class Test>
void LatticePlan::add_imports(Test holds, Lanes& lanes) const {
  for (std::size_t index = 0; index < lattice_->lines.size(); ++index) {
    for (const auto& [column, row] : lattice_->lines[index].imports)
      lanes[index * words_a_line + column / 64] |= RowSet{holds(row)} << (column % 64);
  }
}

void LatticePlan::for_survey(const RowBits& changed) {
  gather(changed, gathered_);
  add_imports([&](int32_t row) { return changed[row]; }, gathered_);
  dilate(gathered_, updated);
  for (std::size_t k = 0; k < own_.size(); ++k) updated[k] &= own_[k];
  dilate(updated, loaded);
}

/// A row's change depends on the rows within two edges, but only through edges that have water at an end and
/// a node that is due.
void LatticePlan::for_sweep(const RowBits& moving, const RowBits& wet, const RowBits* due,
                            const std::vector<uint8_t>& is_swept) {
  const auto gather_all = [&](const RowBits& rows, Lanes& lanes) {
    gather(rows, lanes);
    add_imports([&](int32_t row) { return rows[row]; }, lanes);
  };
  const std::size_t words = own_.size();
  if (due) {
    gather_all(*due, gathered_);
    dilate(gathered_, near_due_);
    for (std::size_t k = 0; k < words; ++k) near_due_[k] &= own_[k];
  } else {
    near_due_ = own_;
  }
  std::ranges::fill(swept_, 0);
  add_imports([&](int32_t row) { return is_swept[row / tile_size] != 0; }, swept_);
  gather_all(moving, moving_);
  dilate(moving_, near_);
  for (std::size_t k = 0; k < words; ++k) near_[k] |= swept_[k];
  dilate(near_, updated);

  gather_all(wet, gathered_);
  dilate(gathered_, near_);
  for (std::size_t k = 0; k < words; ++k) {
    near_[k] = (near_[k] | moving_[k]) & near_due_[k];
    updated[k] &= near_[k];
    swept_[k] |= updated[k];
  }
  dilate(swept_, bounded);
  for (std::size_t k = 0; k < words; ++k) bounded[k] &= near_[k];
  dilate(bounded, loaded);
}

}  // namespace shoal
