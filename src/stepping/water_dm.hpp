// A run's water as PETSc sees it: a DM with three unknowns at each node and their right-hand side, and a Vec
// of them.
#pragma once

#include "stepping/run.hpp"
#include "support/petsc.hpp"

namespace shoal {

/// It costs about 100 bytes a node, so it is made only for someone to look at. Members are collective.
class WaterDm {
 public:
  /// Whether PETSc's integers can count the unknowns.
  static bool fits(const Run& run);
  explicit WaterDm(Run& run);
  WaterDm(const WaterDm&) = delete;
  /// A host may keep the DM, whose right-hand side then returns an error.
  ~WaterDm();

  _p_DM* dm() const { return dm_; }
  _p_Vec* solution() const { return solution_; }
  /// Copies the run's water into the solution.
  void renew_solution() const;

 private:
  Run& run_;
  int era_ = petsc_era();
  Owned<_p_DM> dm_;
  Owned<_p_Vec> solution_;
};

}  // namespace shoal
