#include "stepping/run.hpp"

#include <algorithm>
#include <limits>

namespace shoal {
namespace {

/// The published formulation keeps the exact integrals of its bilinear elements.
Assembly assembly_for(const Mesh& mesh, const Settings& settings) {
  const Method& method = settings.physics.method;
  const bool is_default = method.has_default_switches();
  return {method.published && mesh.nodes_per_cell() == 4 ? Quadrature::gauss : Quadrature::corners,
          mesh.nodes_per_cell() != 4 || (is_default && settings.lattice_kernel),
          is_default && settings.precision == Precision::mixed ? 4 : 2};
}

/// Collective.
void lay_structures(Run& run) {
  Structures& structures = run.structures;
  const auto is_on_edges = [](const Structure& one) {
    return one.kind == Structure::Kind::weir && one.pairs.empty();
  };
  if (run.settings.physics.method.published &&
      (!structures.crests.empty() || std::ranges::any_of(structures.list, is_on_edges)))
    fail(Status::argument,
         "weirs and crests need formulation = robust, since the published scheme cannot close an edge");
  if (run.structure_flow) {
    std::erase(run.exchanges, run.structure_flow.get());
    run.structure_flow.reset();
    run.sweeper.stop_watching();
  }
  if (run.changes & changed_ground) lay_crests(structures, run.mesh, run.graph, run.data.bed, run.sweeper);
  if (structures.empty()) {
    structures.outflow.begin_step();
    return;
  }
  run.structure_flow = std::make_unique<StructureFlow>(structures, run.search(), run.data.bed, run.sweeper);
  run.exchanges.insert(run.exchanges.begin(), run.structure_flow.get());
}

void show_crests(const Run& run, Footprint& footprint) {
  footprint.set_crests([&](int64_t one, int64_t other) {
    return run.structure_flow ? run.structure_flow->passages().crest_between(run.structures, one, other)
                              : run.structures.crest_between(one, other);
  });
}

}  // namespace

Run::Run(Mesh given_mesh, const Settings& given_settings)
    : mesh(std::move(given_mesh)),
      graph(mesh, assembly_for(mesh, given_settings)),
      settings(given_settings),
      sweeper(mesh, graph, data),
      boundaries(mesh, graph),
      sources(mesh, graph, data, point_sources) {}

double Run::dry_depth() const {
  if (settings.dry_depth) return *settings.dry_depth;
  const Method& method = settings.physics.method;
  const double relative_mesh_size = mesh.dimension() == 1
                                        ? 1 / static_cast<double>(mesh.global_cell_count())
                                        : 1 / sqrt(static_cast<double>(mesh.global_node_count()));
  switch (method.wet_dry) {
    case WetDry::azerad:
      return max(1e-16 * deepest_set, negligible);
    case WetDry::kurganov_petrova:
      return relative_mesh_size;
    case WetDry::ricchiuto_bollermann:
      return square(relative_mesh_size);
    default:
      return boundary_layer_depth(method);
  }
}

void Run::catch_up() {
  if (const Assembly assembly = assembly_for(mesh, settings); assembly != graph.assembly) {
    graph = Graph(mesh, assembly);
    sweeper.follow_graph();
    changes |= changed_all_but_water;
  }
  if (changes & (changed_water | changed_ground | changed_forces)) {
    Physics physics = settings.physics;
    physics.method.dry_depth = dry_depth();
    sweeper.configure(physics, settings.kernels, settings.skip_resting);
    shortest_sound_step = std::numeric_limits<double>::infinity();
  }
  if (changes & changed_ground) {
    sweeper.follow_bed();
    reach_slopes = {};
  }
  if (changes & (changed_ground | changed_load)) sweeper.follow_load();
  if (changes & changed_forces) {
    largest_coriolis = 0;
    for (const double parameter : data.coriolis.values)
      largest_coriolis = max(largest_coriolis, abs(parameter));
    largest_coriolis = comm().reduced(largest_coriolis, MPI_MAX);
  }
  if (changes & (changed_structures | changed_ground)) lay_structures(*this);
  if (changes & (changed_sources | changed_ground | changed_structures)) {
    for (PointSource& source : point_sources) show_crests(*this, source.footprint);
    sources.refresh();
  }
  if (changes & (changed_ground | changed_structures)) {
    for (PointSet& set : points.sets) {
      for (ExchangePoint& point : set.points) show_crests(*this, point.footprint);
    }
    points.follow_bed();
  }
  if (changes & (changed_boundaries | changed_ground)) {
    boundary_flow = std::make_unique<BoundaryFlow>(mesh, graph, data, boundaries, reach_slopes, sweeper,
                                                   settings.time_origin);
  }
  changes &= changed_water;
}

void Run::settle() {
  if (!data.peak_time.in_use) {
    // A stored run may lack some of them.
    comm().together([&] {
      for (RowArray* maximum : {&data.max_depth, &data.max_speed, &data.max_hazard})
        maximum->use(graph.owned_rows);
      for (RowArray* time : {&data.arrival_time, &data.peak_time}) {
        if (!time->in_use) *time = {std::vector(graph.owned_rows, not_arrived), true};
      }
    });
  }
  if (!(changes & changed_water)) return;
  sweeper.settle();
  sweeper.wake_all();
  sweeper.track_maxima(clock.time);
  changes &= ~changed_water;
  water_is_as_set = true;
}

void require_flat_for_entropy_treatment(const Run& run, const Settings& settings, const RowArray& field,
                                        std::string_view name) {
  if (settings.physics.method.wet_dry != WetDry::entropy) return;
  std::array<double, 2> extremes{-1 / tiny, -1 / tiny};
  for (int32_t row = 0; row < run.graph.swept_rows; ++row) {
    if (run.graph.mass[row] > 0) extremes = {max(extremes[0], field[row]), max(extremes[1], -field[row])};
  }
  run.comm().reduce(extremes, MPI_MAX);
  if (extremes[0] == -extremes[1]) return;
  fail(Status::argument,
       "wet_dry = entropy needs a flat bed, since its bound leaves out the bed and would disturb ",
       "a lake at rest, but ", name, " runs from ", 0 - extremes[1], " to ", extremes[0],
       "; use wet_dry = friction");
}

}  // namespace shoal
