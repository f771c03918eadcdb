// What the kernels of one evaluation of the scheme read and write, and the kernels of each SIMD target.
#pragma once

#include <string_view>
#include <vector>

#include "mesh/graph.hpp"
#include "scheme/stress.hpp"
#include "state/nodal_data.hpp"
#include "sweep/lattice_plan.hpp"
#include "sweep/schedule.hpp"
#include "sweep/terrain.hpp"

namespace shoal {

struct WaterBlock {
  BlockValues h, qx, qy;

  Conserved<double> at(int lane) const { return {h.lane[lane], {qx.lane[lane], qy.lane[lane]}}; }
  void set(int lane, const Conserved<double>& water) {
    h.lane[lane] = water.h;
    qx.lane[lane] = water.q.x;
    qy.lane[lane] = water.q.y;
  }
};

/// What the edges to quicker neighbours have brought a row since its Euler step began, as rates times ticks.
struct WaitingBlock {
  WaterBlock change;
  BlockValues cfl_rate;
};

/// A slot's state in one cache line, for indexed edges to gather.
template <class Scalar>
struct alignas(64) RecordOf {
  double depth, bed;  ///< The bed bears the air pressure.
  Scalar vx, vy, celerity, inverse_depth, period, lag;
};
/// The room for one of either precision.
using Record = RecordOf<double>;

/// The values of a LimiterNode and one of padding, in the kernel's precision.
constexpr int limiter_record_width = 12;

/// The boundary's terms for a block, and its limits on the step.
struct BoundaryTerms {
  BlockValues inflow;     ///< In m^3/s.
  BlockValues h, qx, qy;  ///< Of m_i du_i/dt, besides the flux of the node's own water.
  BlockValues wall_x,
      wall_y;  ///< Robust only: the walls' widths times their normals, in place of their terms.
  /// Of the faces beyond which the flow is given in full, and of the other open ones.
  BlockValues state_width, open_width;
  BlockValues drain;    ///< Joins the CFL sum: the boundary takes at most this times the depth.
  BlockValues damping;  ///< Bounds the derivative of the terms by the state.
};

struct Physics {
  Method method;
  Atmosphere air;
  double arrival_depth = 0;
};

constexpr double not_arrived = -1;

/// The arrays that the sweeps keep, by row or by block of rows.
struct SweptArrays {
  std::vector<WaterBlock> water;
  ZeroedArray<WaterBlock> start;     ///< The water when the step began.
  ZeroedArray<WaterBlock> retained;  ///< The Runge-Kutta register.
  ZeroedArray<WaitingBlock> waiting;
  std::vector<double> inverse_mass;
  ZeroedArray<double> cfl_rates;  ///< The inverse of the longest stable Euler step, when the step began.

  RowBits moving;   ///< In the other rows no force acts, and the water is still and equals its base.
  RowBits changed;  ///< Has moved since the step began.
  RowBits wet;      ///< Has held water since the step began.
  RowBits limited;  ///< Has a CFL rate.
  RowBits is_waiting;

  std::vector<Record> records;               ///< By slot.
  std::vector<BlockValues> limiter_records;  ///< By slot.
  std::vector<BoundaryTerms> boundary;

  std::vector<double> exchange_rates;  ///< By row, or empty. See Sweeper::set_exchange_rate.
  RowBits watched;                     ///< By edge.
  ZeroedArray<double> passed;          ///< By edge: the volume that a watched one has passed in this step.
};

/// Sources of water, by row.
struct SourceArrays {
  const double* rates = nullptr;  ///< In m/s. May be null.
  double* given = nullptr;        ///< The depth that they have added to the step's result, or taken from it.
};

struct Stage {
  const Graph* graph;
  const Terrain* terrain;
  NodalData* data;
  const RowArray* bed;  ///< With the air pressure.
  SweptArrays* arrays;
  Schedule* schedule;
  Physics physics;
  Tick tick;
  SourceArrays sources;
  /// Leaves the water alone, and stores its rates of change and its share of friction as waiting.
  bool only_finds_rates;
  bool watches_edges;
  std::byte *ends, *shore_ends;  ///< Room for what the edge ends of one tile give to their nodes.
  double closing_period = tick.closing_period();

  const WaterBlock* bases() const {
    return (tick.rule.from_register ? arrays->retained : arrays->start).data();
  }
};

struct Outcome {
  double courant = 0;       ///< The largest of any Euler step that ended.
  int32_t broken_row = -1;  ///< A row that holds a NaN or Inf.
};

/// What an indexed tile keeps between its two passes.
struct TileStore {
  static constexpr std::size_t edge_values = 25, row_values = 10;

  RowSet needed;                 ///< The rows that can change, or whose bounds an edge asks for.
  std::vector<int32_t> vectors;  ///< Those of the tile's edges that have an end at such a row.
  std::size_t vector_count;
  std::vector<BlockValues> edges;  ///< For each of those vectors.
  std::array<BlockValues, row_values * tile_size / block_size> rows;
};

struct GraphKernels {
  /// Fills a block's records. The pace may be null.
  void (*record)(const Stage&, const WaterBlock&, const BlockValues& bed, const PaceBlock*, Record*);
  /// Finds the CFL rates.
  void (*survey)(const Stage&, int32_t tile);
  /// Fills the limiter's records of the rows that the store names as needed.
  void (*low_order)(const Stage&, int32_t tile, TileStore&);
  /// Limits the fluxes, which needs the low-order pass of the tiles around, and updates the water.
  void (*limit)(const Stage&, int32_t tile, const TileStore&, Outcome&);
  /// Updates the maxima and arrival times.
  void (*track)(const Stage&, int32_t tile, double time);
};

struct LatticeKernels {
  /// Room for the few lines that they hold, in blocks.
  static constexpr std::size_t workspace = 160 * (strip_width / block_size + 1);

  void (*survey)(const Stage&, const LatticePlan&, BlockValues* workspace);
  /// Both passes and the update. It needs the low-order pass of the tiles around, and they its bounds.
  void (*sweep)(const Stage&, const LatticePlan&, BlockValues* workspace, Outcome&);
};

enum class Precision { full, mixed };

/// For each precision.
struct Kernels {
  std::array<GraphKernels, 2> graph;
  std::array<LatticeKernels, 2> lattice;
};

struct VectorTarget {
  std::string_view name;
  Kernels kernels;
};

/// Those that this processor runs, the fastest first. src/kernels defines it.
std::vector<VectorTarget> vector_targets();

}  // namespace shoal
