// The kernels of the lattice, for the number types `Doubles` and `Floats`. It is included in the namespace of
// each target, whose instruction set the inlined formulas then take on.

template <class Real>
[[gnu::flatten]] void survey_lines(const Stage& stage, const LatticePlan& plan, BlockValues* workspace) {
  survey_lattice<Real>(stage, plan, workspace);
}

template <class Real, bool is_local>
[[gnu::flatten, gnu::noinline]] void sweep_lines(const Stage& stage, const LatticePlan& plan,
                                                 BlockValues* workspace, Outcome& outcome) {
  sweep_lattice<Real, is_local>(stage, plan, workspace, outcome);
}

template <class Real>
void sweep_all_lines(const Stage& stage, const LatticePlan& plan, BlockValues* workspace, Outcome& outcome) {
  (stage.tick.is_local ? sweep_lines<Real, true> : sweep_lines<Real, false>)(stage, plan, workspace, outcome);
}

// NOLINTNEXTLINE(misc-definitions-in-headers): once in each namespace.
LatticeKernelPair lattice_kernels() {
  return {
      {{survey_lines<Doubles>, sweep_all_lines<Doubles>}, {survey_lines<Floats>, sweep_all_lines<Floats>}}};
}
