#include "stepping/breakdown.hpp"

#include <tuple>

namespace shoal {
namespace {

/// The node with the highest score on any rank, with its water.
template <class Score>
std::string worst_node(const Run& run, Score score) {
  double highest = -1;
  int32_t worst = -1;
  for (int32_t node = 0; node < run.mesh.owned_count(); ++node) {
    const int32_t row = run.graph.row_of[node];
    if (row < run.graph.swept_rows && score(row) > highest)
      std::tie(highest, worst) = std::pair(score(row), node);
  }
  const Comm& comm = run.comm();
  const bool is_mine = comm.reduced(highest, MPI_MAX) == highest && worst >= 0;
  std::string place;
  if (is_mine) {
    const Node<double> node = run.sweeper.node(run.graph.row_of[worst]);
    place = text(run.mesh.describe(worst), ", where the depth is ", node.h, " m and the speed ",
                 length(node.v), " m/s");
  }
  comm.broadcast(place, static_cast<int>(comm.reduced<int64_t>(is_mine ? comm.rank() : 0, MPI_MAX)));
  return place;
}

std::string advice(const Run& run) {
  const Method& method = run.settings.physics.method;
  if (method.published || method.wet_dry != WetDry::friction) {
    return "; try formulation = robust with wet_dry = friction, or a lower cfl";
  }
  if (run.water_is_as_set) {
    return "; check the mesh, the forcing and the water that was set there. Setting a lower depth or surface "
           "keeps the discharge, so lower that too";
  }
  return "; check the mesh, the state and the forcing there";
}

}  // namespace

void watch_for_runaway(Run& run, double stable_step) {
  if (!(stable_step < 0.5 * run.shortest_sound_step)) return;
  std::array<double, 3> extremes{0, -1 / tiny, -1 / tiny};
  auto& [fastest, highest_surface, minus_lowest_bed] = extremes;
  for (int32_t row = 0; row < run.graph.swept_rows; ++row) {
    if (run.graph.mass[row] == 0) continue;
    const Node<double> node = run.sweeper.node(row);
    fastest = max(fastest, dot(node.v, node.v));
    highest_surface = max(highest_surface, node.bed + node.h);
    minus_lowest_bed = max(minus_lowest_bed, -node.bed);
  }
  run.comm().reduce(extremes, MPI_MAX);
  const double free_fall =
      sqrt(2 * run.settings.physics.method.gravity * (highest_surface + minus_lowest_bed));
  constexpr double margin = 100, least_speed = 10;
  if (sqrt(fastest) > margin * max(free_fall, least_speed)) fail_with_collapse(run, stable_step);
  run.shortest_sound_step = stable_step;
}

void fail_with_collapse(Run& run, double stable_step) {
  const std::string place = worst_node(run, [&](int32_t row) {
    const Node<double> node = run.sweeper.node(row);
    return (length(node.v) + node.celerity) / run.graph.cfl_length(row);
  });
  fail(Status::step, "the time step collapsed to ", min(stable_step, run.settings.max_step), " s at time ",
       run.clock.time, " s, limited by ", place, advice(run));
}

void fail_with_overflow(const Run& run, int32_t broken) {
  const std::string place = worst_node(run, [&](int32_t row) { return row == broken ? 1.0 : 0.0; });
  fail(Status::step, "NaN or Inf in the solution in the step from time ", run.clock.time, " s, near ", place,
       advice(run));
}

}  // namespace shoal
