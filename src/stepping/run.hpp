// Everything that lives on a mesh and changes in time.
#pragma once

#include <memory>
#include <vector>

#include "forcing/boundary_flow.hpp"
#include "forcing/exchange.hpp"
#include "forcing/water_sources.hpp"
#include "points/point_exchange.hpp"
#include "stepping/settings.hpp"
#include "structures/structure_flow.hpp"
#include "sweep/sweeper.hpp"

namespace shoal {

struct Clock {
  double time = 0, last_step = 0;
  int64_t steps = 0, rejected_steps = 0;
};

/// What the host has changed since the last step, as bits that are the same on all ranks.
enum Change : unsigned {
  changed_water = 1U << 0U,
  changed_ground = 1U << 1U,  ///< The bed.
  changed_forces = 1U << 2U,
  changed_sources = 1U << 3U,
  changed_boundaries = 1U << 4U,
  changed_load = 1U << 5U,  ///< The air pressure.
  changed_structures = 1U << 10U,
  changed_friction = changed_forces | changed_boundaries,
  changed_all_but_water = changed_ground | changed_load | changed_forces | changed_sources |
                          changed_boundaries | changed_structures,
};

struct Run {
  /// Collective.
  Run(Mesh given_mesh, const Settings& given_settings);
  Run(const Run&) = delete;

  const Comm& comm() const { return mesh.comm(); }
  double dry_depth() const;
  /// Collective. Brings all derived data up to date with the host's changes, without changing the water.
  void catch_up();
  /// Collective. Treats water that the host has set as a step would have, and counts it in the maxima.
  void settle();
  /// Collective.
  MeshSearch search() { return {mesh, graph, sources.node_finder()}; }

  Mesh mesh;
  Graph graph;
  Settings settings;
  double map_distortion = 0;

  Clock clock;
  NodalData data;
  Sweeper sweeper;
  Boundaries boundaries;
  PointSources point_sources;
  Structures structures;
  ExactSum set_volume, bed_change_volume;
  double deepest_set = 0;  ///< The largest depth that the host has set.
  unsigned changes = changed_all_but_water | changed_water;

  WaterSources sources;
  PointExchange points{mesh, graph, data};
  ReachSlopes reach_slopes;
  std::unique_ptr<BoundaryFlow> boundary_flow;
  std::unique_ptr<StructureFlow> structure_flow;  ///< Null if there are no structures or sections.
  std::vector<Exchange*> exchanges{&points};      ///< They act in this order.
  double largest_coriolis = 0;
  bool water_is_as_set = false;    ///< No step has passed since the host set it.
  double shortest_sound_step = 0;  ///< The shortest step at which the speeds were found to be physical.
};

/// Collective. The entropy-based treatment of thin water would disturb a lake on an uneven bed.
void require_flat_for_entropy_treatment(const Run& run, const Settings& settings, const RowArray& field,
                                        std::string_view name);

}  // namespace shoal
