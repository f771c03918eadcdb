// Which lanes of the lattice an evaluation must work on. Dry ground, lakes at rest and rows that are not due
// are left out.
#pragma once

#include <vector>

#include "mesh/lattice_rows.hpp"

namespace shoal {

constexpr int words_a_line = strip_width / 64;

class LatticePlan {
 public:
  /// A bit for each lane of each line.
  using Lanes = std::vector<RowSet>;

  LatticePlan() = default;
  LatticePlan(const LatticeRows& lattice, const RowBits& has_mass);

  /// Takes the rows whose CFL rates may have changed for `updated`.
  void for_survey(const RowBits& changed);
  /// `due` is null if all rows are. `is_swept` tells the indexed tiles that have had their low-order pass.
  void for_sweep(const RowBits& moving, const RowBits& wet, const RowBits* due,
                 const std::vector<uint8_t>& is_swept);

  std::size_t first_line() const { return first_line_; }
  std::size_t end_line() const { return end_line_; }

  Lanes updated;  ///< The rows whose water may change.
  Lanes bounded;  ///< Those whose bounds are needed, here or by the graph.
  Lanes loaded;   ///< Those and their neighbours.

 private:
  /// Limits the work to the lines near one with a row of `rows`, or with an import that passes the test.
  template <class Test>
  void focus(const RowBits& rows, Test import_counts);
  void gather(const RowBits& rows, Lanes& lanes) const;
  void dilate(const Lanes& lanes, Lanes& wider) const;
  template <class Visit>
  void for_each_import(Visit visit) const;

  const LatticeRows* lattice_ = nullptr;
  std::size_t first_line_ = 0, end_line_ = 0;  ///< All lanes of other lines are 0.
  Lanes own_, moving_, swept_, wet_, due_, near_, near_due_;
};

}  // namespace shoal
