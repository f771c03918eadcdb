// What the sweeps of one Runge-Kutta stage read and write, and the sweeps of each vector target.
#pragma once

#include <string_view>
#include <vector>

#include "mesh/graph.hpp"
#include "mesh/nodal_data.hpp"
#include "scheme/limiter.hpp"
#include "scheme/stress.hpp"

namespace shoal {

/// A row's state in one cache line. The sweeps load it in pairs of values.
struct alignas(64) Record {
  Node<double> node;  ///< Its bed bears the air pressure.
  Vec2<double> q;

  Water<double> water() const { return {node.h, q}; }
  void set_water(const Water<double>& water, double gravity) {
    *this = {node_with(water, node.bed, node.roughness, gravity), water.q};
  }
};

struct alignas(16) EstimateRecord {
  Estimate<double> estimate;
  double unused;
};

/// The boundary's terms of m_i du_i/dt for a block, and its limits on the step.
struct BoundaryTerms {
  BlockValues h, qx, qy;
  BlockValues drain;    ///< Joins the CFL sum: the boundary takes at most this times the depth.
  BlockValues damping;  ///< Bounds the derivative of the terms by the state.
};

struct Physics {
  Method method;
  Atmosphere air;
  double arrival_depth = 0;

  /// As published, the boundary layer feels the new surface, which takes a pass of its own.
  bool settles_apart() const { return method.published && method.wet_dry == WetDry::friction; }
};

/// out = start + weight (in + step L(in) - start).
struct Stage {
  const Graph* graph;
  NodalData* data;
  Physics physics;
  const Record *start, *in;
  Record* out;
  EstimateRecord* estimates;
  const BoundaryTerms* boundary;
  const double* gain;  ///< The depth that sources add in a step; may be null.
  double step, weight;
};

constexpr double not_arrived = -1;

struct TileOutcome {
  bool at_rest;        ///< No force acts, and out, in and start are equal.
  int32_t broken_row;  ///< A row that is no longer finite, or -1.
};

/// Each works on one tile.
struct Kernels {
  /// Fills the estimates. Returns the largest sum(2 d_ij) / m_i, the inverse of the longest stable step.
  double (*estimate)(const Stage&, int32_t tile);
  TileOutcome (*update)(const Stage&, int32_t tile);
  /// Applies the wetting and drying treatment to `in`, giving `out`.
  void (*settle)(const Stage&, int32_t tile);
  /// Updates the maxima and arrival times from `in`.
  void (*track)(const Stage&, int32_t tile, double time);
};

struct VectorTarget {
  std::string_view name;
  Kernels kernels;
};

/// Those that this processor runs, the fastest first.
std::vector<VectorTarget> vector_targets();

}  // namespace shoal
