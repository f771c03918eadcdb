#include "sweep/lattice_plan.hpp"

#include <algorithm>

namespace shoal {

LatticePlan::LatticePlan(const LatticeRows& lattice, const RowBits& has_mass) : lattice_(&lattice) {
  for (Lanes* lanes :
       {&updated, &bounded, &loaded, &own_, &moving_, &swept_, &wet_, &due_, &near_, &near_due_})
    lanes->resize(lattice.lines.size() * words_a_line);
  for (std::size_t index = 0; index < lattice.lines.size(); ++index) {
    const LatticeLine& line = lattice.lines[index];
    for (int32_t column = line.first_column; column < line.first_column + line.columns; column += block_size)
      own_[index * words_a_line + column / 64] |= RowSet{has_mass.block(line.row(column) / block_size)}
                                                  << (column % 64);
  }
}

template <class Test>
void LatticePlan::focus(const RowBits& rows, Test import_counts) {
  for (Lanes* lanes : {&updated, &bounded, &loaded, &moving_, &swept_, &wet_, &due_, &near_, &near_due_})
    std::fill(lanes->data() + first_line_ * words_a_line, lanes->data() + end_line_ * words_a_line, 0);
  const auto counts = [&](const LatticeLine& line) {
    for (int32_t column = 0; column < line.columns; column += 64) {
      if (rows.word_from(line.first_row + column) != 0) return true;
    }
    return std::ranges::any_of(line.imports,
                               [&](const LatticeLink& link) { return import_counts(link.slot); });
  };
  const std::vector<LatticeLine>& lines = lattice_->lines;
  const std::ptrdiff_t first = std::ranges::find_if(lines, counts) - lines.begin();
  const std::ptrdiff_t end = lines.rend() - std::find_if(lines.rbegin(), lines.rend() - first, counts);
  constexpr std::ptrdiff_t reach = 5;
  first_line_ = std::max<std::ptrdiff_t>(first - reach, 1);
  end_line_ = std::min(end + reach, std::ssize(lines) - 1);
}

void LatticePlan::gather(const RowBits& rows, Lanes& lanes) const {
  for (std::size_t index = first_line_; index < end_line_; ++index) {
    const LatticeLine& line = lattice_->lines[index];
    for (int32_t word = line.first_column / 64; word * 64 < line.first_column + line.columns; ++word) {
      const int32_t column = std::max(word * 64, line.first_column);
      const std::size_t k = index * words_a_line + word;
      lanes[k] = rows.word_from(line.row(column)) << (column % 64) & own_[k];
    }
  }
}

/// Adds each lane's four neighbours.
void LatticePlan::dilate(const Lanes& lanes, Lanes& wider) const {
  const RowSet* __restrict const from = lanes.data();
  RowSet* __restrict const to = wider.data();
  for (std::size_t k = first_line_ * words_a_line, end = end_line_ * words_a_line; k < end; ++k) {
    to[k] = from[k] | from[k] << 1U | from[k] >> 1U | from[k - 1] >> 63U | from[k + 1] << 63U |
            from[k - words_a_line] | from[k + words_a_line];
  }
}

/// Calls visit(row, word, bit).
template <class Visit>
void LatticePlan::for_each_import(Visit visit) const {
  for (std::size_t index = first_line_; index < end_line_; ++index) {
    for (const LatticeLink& link : lattice_->lines[index].imports) {
      const auto column = static_cast<uint32_t>(link.column);
      visit(static_cast<uint32_t>(link.slot), index * words_a_line + column / 64, column % 64);
    }
  }
}

void LatticePlan::for_survey(const RowBits& changed) {
  focus(changed, [&](uint32_t row) { return changed[row]; });
  gather(changed, moving_);
  for_each_import(
      [&](uint32_t row, std::size_t word, unsigned bit) { moving_[word] |= RowSet{changed[row]} << bit; });
  dilate(moving_, updated);
  for (std::size_t k = first_line_ * words_a_line; k < end_line_ * words_a_line; ++k) updated[k] &= own_[k];
  dilate(updated, loaded);
}

/// A row's change depends on the rows within two edges, but only through edges that have water at an end and
/// a node that is due.
void LatticePlan::for_sweep(const RowBits& moving, const RowBits& wet, const RowBits* due,
                            const std::vector<uint8_t>& is_swept) {
  // The first row is padding, which is due only when all rows are.
  if (due && !(*due)[lattice_->first_row]) {
    focus(*due, [&](uint32_t row) { return (*due)[row]; });
  } else {
    focus(moving, [&](uint32_t row) { return moving[row] || is_swept[row / tile_size] != 0; });
  }
  gather(moving, moving_);
  gather(wet, wet_);
  if (due) gather(*due, due_);
  for_each_import([&](uint32_t row, std::size_t word, unsigned bit) {
    if (due) due_[word] |= RowSet{(*due)[row]} << bit;
    wet_[word] |= RowSet{wet[row]} << bit;
    moving_[word] |= RowSet{moving[row]} << bit;
    swept_[word] |= RowSet{is_swept[row / tile_size]} << bit;
  });
  const std::size_t first = first_line_ * words_a_line, end = end_line_ * words_a_line;
  dilate(moving_, near_);
  for (std::size_t k = first; k < end; ++k) near_[k] |= swept_[k];
  dilate(near_, updated);

  if (due) dilate(due_, near_due_);
  const Lanes& reached = due ? near_due_ : own_;
  dilate(wet_, near_);
  for (std::size_t k = first; k < end; ++k) {
    near_[k] = (near_[k] | moving_[k]) & reached[k] & own_[k];
    updated[k] &= near_[k];
    swept_[k] |= updated[k];
  }
  dilate(swept_, bounded);
  for (std::size_t k = first; k < end; ++k) bounded[k] &= near_[k];
  dilate(bounded, loaded);
}

}  // namespace shoal
