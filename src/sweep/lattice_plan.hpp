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

  Lanes updated;  ///< The rows whose water may change.
  Lanes bounded;  ///< Those whose bounds are needed, here or by the graph.
  Lanes loaded;   ///< Those and their neighbours.

 private:
  void gather(const RowBits& rows, Lanes& lanes) const;
  template <class Test>
  void add_imports(Test holds, Lanes& lanes) const;

  const LatticeRows* lattice_ = nullptr;
  Lanes own_, moving_, swept_, near_, gathered_, near_due_;
};

}  // namespace shoal
