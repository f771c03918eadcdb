// The kernels of indexed tiles, for the number types `Doubles` and `Floats`. It is included in the namespace
// of each target, whose instruction set the inlined formulas then take on.

/// The default switches are compiled apart, with no branches left. Floats have no others.
#define SHOAL_WITH_METHOD(pass, ...)                                                                   \
  if (const Method& method = stage.physics.method; is_single<Real> || method.has_default_switches()) { \
    pass<Real>(stage, method.with_default_switches(), __VA_ARGS__);                                    \
  } else {                                                                                             \
    pass<Real>(stage, Method(method), __VA_ARGS__);                                                    \
  }

template <class Real>
[[gnu::flatten]] void record(const Stage& stage, const WaterBlock& water, const BlockValues& bed,
                             const PaceBlock* pace, Record* records) {
  for (int lane = 0; lane < block_size; lane += Lanes<Real>::count) {
    const Rows<Real> rows(lane);
    store_records(rows, rows.wide().load(water), rows.wide().load(bed), pace, stage.physics.method.gravity,
                  records + lane);
  }
}

template <class Real>
[[gnu::flatten]] void survey(const Stage& stage, int32_t tile) {
  SHOAL_WITH_METHOD(survey_tile, tile)
}

template <class Real>
[[gnu::flatten]] void low_order(const Stage& stage, int32_t tile, TileStore& store) {
  SHOAL_WITH_METHOD(low_order_pass, tile, store)
}

template <class Real>
[[gnu::flatten]] void limit(const Stage& stage, int32_t tile, const TileStore& store, Outcome& outcome) {
  SHOAL_WITH_METHOD(limiting_pass, tile, store, outcome)
}

#undef SHOAL_WITH_METHOD

template <class Real>
[[gnu::flatten]] void track(const Stage& stage, int32_t tile, double time) {
  track_tile<Real>(stage, tile, time);
}

// NOLINTNEXTLINE(misc-definitions-in-headers): once in each namespace.
GraphKernelPair graph_kernels() {
  return {{{record<Doubles>, survey<Doubles>, low_order<Doubles>, limit<Doubles>, track<Doubles>},
           {record<Floats>, survey<Floats>, low_order<Floats>, limit<Floats>, track<Doubles>}}};
}
