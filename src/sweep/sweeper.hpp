// Holds the water, and runs the kernels over it: halos behind inner work, and only where something can
// change.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "mesh/star_forest.hpp"
#include "sweep/stage.hpp"
#include "sweep/tile_order.hpp"

namespace shoal {

/// Fills the boundary's terms of an indexed tile that has faces, just before the kernels need them.
using FillBoundary = std::function<void(int32_t tile)>;

/// A step is survey(), begin_step(), and one sweep() for each tick; after reject() it may begin again. Those,
/// and the members that say so, are collective.
class Sweeper {
 public:
  Sweeper(const Mesh& mesh, const Graph& graph, NodalData& data);

  /// Collective. After the graph has been assembled anew, on the same rows. It drops crests and watched
  /// edges.
  void follow_graph();
  void configure(const Physics& physics, const Kernels& kernels, bool skip_resting);
  const Physics& physics() const { return physics_; }
  /// Collective. After a change of the bed. follow_load() must follow.
  void follow_bed() { terrain_.survey(mesh_, graph_, data_.bed); }
  /// After a change of the bed or the air pressure.
  void follow_load();
  const Terrain& terrain() const { return terrain_; }

  Conserved<double> water(int32_t row) const { return arrays_.water[row / block_size].at(row % block_size); }
  double depth(int32_t row) const { return arrays_.water[row / block_size].h.lane[row % block_size]; }
  const BlockValues& depths(int32_t block) const { return arrays_.water[block].h; }
  /// Its bed bears the air pressure.
  Node<double> node(int32_t row) const { return node_with(water(row), bed()[row], physics_.method.gravity); }
  /// Between steps, or when the row's Euler step begins.
  void set_water(int32_t row, const Conserved<double>& water);
  /// The weights with which a row's water and its register take up an Euler step.
  struct Uptake {
    double water = 1, retained = 0;
  };
  /// Before the sweep at which the row's Euler step ends.
  Uptake uptake(int32_t row, const Tick& tick) const;
  /// After that sweep: the most depth that may yet be taken from that step, and a change of it.
  double spare_depth(int32_t row, const Uptake& uptake) const;
  void add_to_euler_step(int32_t row, const Uptake& uptake, const Conserved<double>& change);
  /// Has the rows evaluated although their water is at rest. `rows` count from `first`, within its tile.
  void wake(int32_t first, RowSet rows = 1) { arrays_.moving.set(first, rows); }
  void wake_all();
  /// Collective. Applies wetting and drying to the water as it is.
  void settle();

  /// Finds each row's CFL rate, the inverse of its longest stable Euler step, and returns this rank's
  /// largest.
  double survey(const FillBoundary& fill);
  /// Those rates. They are 0 outside limited_rows().
  const double* cfl_rates() const { return arrays_.cfl_rates.data(); }
  const RowBits& limited_rows() const { return arrays_.limited; }

  /// With local steps, plans the schedule, which may then be limited further before the first sweep.
  void begin_step(const Tick& tick, double cfl, bool uses_register);
  Schedule& schedule() { return schedule_; }
  /// Collective. Limits the rows, which any ranks may hold, to the shortest of their periods, and returns
  /// that.
  int32_t share_period(std::span<const int32_t> rows, const Tick& tick);
  /// The length in ticks of the row's Euler step if it ends at this tick, and else 0.
  double ticks_if_due(int32_t row, const Tick& tick) const;
  std::span<BoundaryTerms> boundary_terms() { return arrays_.boundary; }

  /// Evaluates the scheme, and updates the rows that are due.
  Outcome sweep(const Tick& tick, const SourceArrays& sources, const FillBoundary& fill);
  /// Puts back the water that the step began with.
  void reject();
  void track_maxima(double time);
  /// The largest change of depth or discharge in the last step.
  double last_change() const;

  struct Rates {
    Conserved<double> of_water;  ///< Without friction and sources.
    double friction_share;
  };
  /// Collective. The right-hand side for each swept row, which leaves the water alone.
  std::vector<Rates> find_rates(const FillBoundary& fill);

  /// Sets the height of an edge's sill above its higher bed. Both its rows must, each on its own rank;
  /// between steps, or when the Euler steps of both begin.
  void set_crest(int32_t row, const Link& link, float height);
  void remove_crests();
  /// Tells the scheme's estimates of dh/dt at what rate an exchange is changing the row's depth, which moves
  /// no water. Without it a steady flow over a weir would seem to pile up at a wall.
  void set_exchange_rate(int32_t row, double rate);
  /// From now on, sums what this edge of the row passes in each step.
  void watch(int32_t row, const Link& link);
  void stop_watching();
  /// The volume that has left the row through a watched edge in the last step.
  double passed(const Link& link) const { return (link.is_from ? 1 : -1) * arrays_.passed[link.edge]; }

 private:
  const RowArray& bed() const { return loaded_bed_.in_use ? loaded_bed_ : data_.bed; }
  bool is_mixed() const { return graph_.assembly.chunk == 4; }
  const GraphKernels& graph_kernels() const { return kernels_.graph[is_mixed()]; }
  Stage stage(const Tick& tick = {}, const SourceArrays& sources = {});
  Outcome evaluate(const Stage& stage, const FillBoundary& fill);
  void record_stale_tiles(const Stage& stage);
  void record_fringe(const Stage& stage, int32_t tile);
  void take_in_ghosts(RowBits* due, int32_t due_period);
  bool may_change(int32_t tile, const RowBits* due) const;
  RowSet needed_rows(int32_t tile, const RowBits* due) const;
  template <class Work>
  void exchange_during(const StarForest& halo, void* items, std::size_t item_size, Work work);
  template <class Visit>
  void for_each_changed_block(Visit visit) const;

  const Mesh& mesh_;
  const Graph& graph_;
  NodalData& data_;
  Physics physics_;
  Kernels kernels_{};
  bool skip_resting_ = true, is_parallel_;
  StarForest record_halo_, limiter_halo_, node_halo_;
  Terrain terrain_;
  RowArray loaded_bed_;  ///< In use only under an air pressure.

  SweptArrays arrays_;
  Schedule schedule_;
  bool register_is_current_ = false;  ///< It holds the water of all rows that have not changed.
  bool is_local_ = false;             ///< The records hold paces.
  std::vector<std::pair<int32_t, std::size_t>> watched_;  ///< Rows and edges.
  std::vector<std::pair<int32_t, Conserved<double>>> settled_;

  /// For each indexed tile: whether its records are out of date, and whether it has had its low-order pass.
  std::vector<uint8_t> is_stale_, is_swept_;
  TileOrder order_;
  std::vector<TileStore> stores_;
  std::vector<BlockValues> ends_, shore_ends_;
  LatticePlan lattice_plan_;
  std::vector<BlockValues> workspace_;
};

}  // namespace shoal
