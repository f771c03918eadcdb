#include "model.hpp"

#include "formats/crs/map_projection.hpp"
#include "formats/meshes/read_mesh.hpp"
#include "model/archiving.hpp"
#include "model/barriers.hpp"
#include "model/relocation.hpp"
#include "model/start_run.hpp"
#include "partition/partition.hpp"
#include "stepping/time_loop.hpp"
#include "support/memory.hpp"

namespace shoal {
namespace {

constexpr const char* former_meshes_key = "mesh.former_fingerprints";

std::vector<int64_t> former_meshes_in(const Archive& archive) {
  const auto stored = archive.integers.find(former_meshes_key);
  return stored == archive.integers.end() ? std::vector<int64_t>() : stored->second;
}

}  // namespace

Model::Model(MPI_Comm parent)
    : comm_(parent), options_(std::make_unique<Options>()), loop_(std::make_unique<TimeLoop>(comm_, "")) {}

Model::~Model() = default;

void Model::set_option(std::string_view key, std::string_view value) {
  Options changed = *options_;
  comm_.together([&] { changed.set(key, value); });
  comm_.require_same(text(key, "=", value), "the option or its value");
  if (value == options_->get(key)) return;
  if (run_) {
    if (key == "coordinates" || key == "mesh_crs" || key == "map_factor")
      fail(Status::order, "set the option ", key, " before the mesh");
    require_flat_for_entropy_treatment(*run_, changed.settings(), run_->data.bed, "bed");
    require_flat_for_entropy_treatment(*run_, changed.settings(), run_->data.air_pressure, "air_pressure");
  }
  if (key == "petsc_options") {
    auto loop = std::make_unique<TimeLoop>(comm_, std::string(value));
    for (const auto& [name, implied] : loop->implied_options()) changed.set(name, implied);
    const Settings& settings = changed.settings();
    if (!loop->implied_options().empty() && settings.stages)
      SspMethod(settings.time_scheme, *settings.stages);
    loop_ = std::move(loop);
  }
  *options_ = std::move(changed);
  if (!run_) return;
  update_chart();
  if (key == "places") return;
  run_->settings = options_->settings();
  run_->changes |= changed_all_but_water;
}

void Model::update_chart() {
  Chart& chart = run_->mesh.chart;
  chart.places_are_own = options_->get("places") == "mesh";
  if (!chart.from_own && !chart.metric) chart.crs = options_->get("crs");
}

ChartRequest Model::chart_request(const MeshData& mapped) const {
  ChartRequest request{mapped.crs, mapped.mesh_crs, options_->get("map_factor"),
                       comm_.any(mapped.map_distortion > 0),
                       comm_.reduced(comm_.is_root() ? mapped.least_longitude : HUGE_VAL, MPI_MIN)};
  comm_.broadcast(request.crs);
  comm_.broadcast(request.own_crs);
  // Coordinates that were mapped are in that map's system, whatever the host had declared.
  if (!options_->get("crs").empty() && request.own_crs.empty()) request.crs = options_->get("crs");
  return request;
}

void Model::adopt_chart(ChartRequest request) {
  options_->set("crs", request.crs);
  if (!request.own_crs.empty()) options_->set("mesh_crs", request.own_crs);
  chart_request_ = std::move(request);
  update_chart();
}

std::string Model::option(std::string_view key) const {
  const std::string& given = options_->get(key);
  if (given != "auto") return given;
  if (key == "cfl") return text(options_->settings().cfl_in_force());
  if (key == "vector_target") return std::string(vector_targets().front().name);
  if (key == "dry_depth" && run_) return text(run_->dry_depth());
  const Method& method = options_->settings().physics.method;
  return key == "dry_depth" && method.wet_dry == WetDry::friction ? text(boundary_layer_depth(method))
                                                                  : given;
}

void Model::require_no_mesh() const {
  if (run_) fail(Status::order, "the model has a mesh already; create a new model for another mesh");
}

void Model::set_mesh(MeshData whole) {
  require_no_mesh();
  comm_.together([&] {
    const std::string& mesh_crs = options_->get("mesh_crs");
    if (!comm_.is_root()) return;
    if (options_->get("coordinates") == "degrees" || !mesh_crs.empty()) map_to_plane(whole, mesh_crs);
  });
  adopt_mesh(std::move(whole));
}

void Model::read_mesh(const std::string& path) {
  require_no_mesh();
  const std::string& units = options_->get("coordinates");
  const auto coordinates = units == "auto"     ? Coordinates::automatic
                           : units == "metres" ? Coordinates::metres
                                               : Coordinates::degrees;
  MeshFile whole;
  comm_.together([&] {
    if (!comm_.is_root()) return;
    whole = shoal::read_mesh(path, coordinates, options_->get("mesh_crs"), options_->get("crs"));
    require_memory(model_bytes_per_node * static_cast<double>(whole.x.size()) / comm_.size(),
                   available_memory(), text(path, ": a model of ", whole.x.size(), " nodes"),
                   "use a coarser mesh, or more machines");
  });
  try {
    std::string origin = path + ": ";
    comm_.broadcast(origin);
    std::vector<Structure> weirs = weirs_of(whole, options_->settings().physics.method.gravity, comm_);
    adopt_mesh(std::move(whole), origin);
    if (!weirs.empty()) notes_.add(text(origin, "its barriers become weirs, ", weirs.size(), " in all"));
    run_->structures.list = std::move(weirs);
  } catch (const Error& error) {
    fail(error.status, path, ": ", error.what());
  }
}

void Model::adopt_mesh(MeshData whole, const std::string& origin) {
  const ChartRequest request = chart_request(whole);
  StartedRun started =
      start_run(comm_, std::move(whole), request, options_->settings(), options_->get("partitioner"));
  run_ = std::move(started.run);
  open_boundaries_ = std::move(started.open_boundaries);
  for (const std::string& note : started.notes) notes_.add(origin + note);
  adopt_chart(request);
}

void Model::set_mesh_part(std::span<const int64_t> ids, MeshData part, bool lopsided) {
  require_no_mesh();
  if (options_->get("coordinates") == "degrees" || !options_->get("mesh_crs").empty())
    map_parts_to_plane(comm_, ids, part, options_->get("mesh_crs"));
  const ChartRequest request = chart_request(part);
  const std::vector<std::string> notes = std::move(part.notes);
  const std::string& partitioner = options_->get("partitioner");
  const bool partitions = lopsided || partitioner != "auto";
  Mesh mesh = Mesh::from_parts(comm_, ids, std::move(part), partitions);
  if (partitions) mesh = with_partitioner(std::move(mesh), partitioner);
  run_ = charted_run(std::move(mesh), request, options_->settings());
  for (const std::string& note : notes) notes_.add(note);
  adopt_chart(request);
}

/// The run travels as a snapshot would, so whatever survives a restart survives this.
Migration Model::repartition(std::span<const double> weights) {
  const Partition partition = partition_by_weight(mesh(), weights, options_->get("partitioner"));
  auto moved = charted_run(mesh().moved(partition), chart_request_, options_->settings());
  Migration migration(mesh(), moved->mesh);
  Archive archive = archive_of(*run_, *options_);
  migration.move(archive);
  restore_from(archive, *moved, *options_);
  for (std::size_t k = 0; k < moved->points.sets.size(); ++k)
    moved->points.sets[k].listed = run_->points.sets[k].listed;
  loop_->follow(*moved);
  run_ = std::move(moved);
  update_chart();
  return migration;
}

_p_TS* Model::time_stepper() { return loop_->shown(run()); }

Run& Model::run() const {
  if (!run_) fail(Status::order, "the model has no mesh yet; call shoal_set_mesh or shoal_read_mesh first");
  return *run_;
}

const Mesh& Model::mesh() const { return run().mesh; }
double Model::time() const { return run().clock.time; }

void Model::get_field(std::string_view name, std::span<double> owned_values) const {
  read_field(run(), field_named(name), owned_values);
}

void Model::set_field(std::string_view name, std::span<const double> owned_values) {
  comm_.require_same(name, "the field they set");
  write_field(run(), field_named(name), owned_values);
}

double Model::scalar(std::string_view name) {
  comm_.require_same(name, "the scalar they read");
  return row_named(scalar_table(), "scalar", name).value(run());
}

std::vector<std::string> Model::boundary_names() const {
  return run_ ? names_in(run_->boundaries.list) : std::vector<std::string>();
}

std::vector<std::string> Model::source_names() const {
  return run_ ? names_in(run_->point_sources) : std::vector<std::string>();
}

std::vector<std::string> Model::point_set_names() const {
  return run_ ? names_in(run_->points.sets) : std::vector<std::string>();
}

std::vector<std::string> Model::structure_names() const {
  return run_ ? names_in(run_->structures.list) : std::vector<std::string>();
}

std::vector<std::string> Model::section_names() const {
  return run_ ? names_in(run_->structures.sections) : std::vector<std::string>();
}

bool Model::is_marked_open(std::string_view boundary) const {
  return std::ranges::count(open_boundaries_, boundary) > 0;
}

Flow Model::boundary_flow(std::string_view name) {
  comm_.require_same(name, "the boundary's name");
  return flow_of(run(), run().boundaries.named(name).inflow);
}

Flow Model::condition_flow(std::string_view name) {
  comm_.require_same(name, "the boundary's name");
  return flow_of(run(), run().boundaries.named(name).governed_inflow);
}

Flow Model::source_flow(std::string_view name) {
  comm_.require_same(name, "the source's name");
  return flow_of(run(), run().point_sources.named(name).inflow);
}

Flow Model::structure_flow(std::string_view name) {
  comm_.require_same(name, "the structure's name");
  return flow_of(run(), row_named(run().structures.list, "structure", name).passed);
}

Flow Model::section_flow(std::string_view name) {
  comm_.require_same(name, "the section's name");
  return flow_of(run(), row_named(run().structures.sections, "section", name).passed);
}

void Model::advance(double until, const std::function<bool()>& is_done) {
  loop_->advance(run(), until, is_done);
}

Archive Model::save() {
  Archive archive = archive_of(run(), *options_);
  if (!former_meshes_.empty()) archive.integers[former_meshes_key] = former_meshes_;
  return archive;
}

Archive Model::save_with_geometry() {
  Archive archive = save();
  add_geometry(archive, run());
  return archive;
}

void Model::restore(const Archive& archive) {
  restore_from(archive, run(), *options_);
  former_meshes_ = former_meshes_in(archive);
  update_chart();
  const bool has_factors = mesh().chart.has_factors;
  if (archive.integers.contains(true_areas_key) == has_factors) return;
  std::vector<double> growth(mesh().owned_count(), 1);
  for (int32_t node = 0; has_factors && node < mesh().owned_count(); ++node)
    growth[node] /= square(mesh().map_factor(node));
  notes_.add(text("the run was stored with the areas of ", has_factors ? "the plane" : "the ground",
                  ", and goes on with those of ", has_factors ? "the ground" : "the plane",
                  rebalance(run(), growth)));
}

void Model::restore_relocated(Archive archive, uint64_t stored_fingerprint, const std::string& path) {
  std::vector<int64_t> former = former_meshes_in(archive);
  former.push_back(static_cast<int64_t>(stored_fingerprint));
  for (std::string& note : shoal::restore_relocated(std::move(archive), run(), *options_, path))
    notes_.add(std::move(note));
  former_meshes_ = std::move(former);
}

}  // namespace shoal
