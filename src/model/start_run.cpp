#include "model/start_run.hpp"

#include "partition/partition.hpp"
#include "registry/fields.hpp"
#include "support/ask.hpp"

namespace shoal {

StartedRun start_run(const Comm& comm, MeshData whole, const ChartRequest& request, const Settings& settings,
                     std::string_view partitioner) {
  const std::vector<double> bed = std::move(whole.bed);
  std::vector<NamedEdges> boundaries = std::move(whole.boundaries);
  std::vector<std::string> notes = std::move(whole.notes), open_boundaries;
  notes.resize(comm.reduced<int64_t>(std::ssize(notes), MPI_MAX));
  for (std::string& note : notes) comm.broadcast(note);
  Mesh mesh = with_partitioner(Mesh::from_root(comm, std::move(whole)), partitioner);
  auto run = charted_run(std::move(mesh), request, settings);

  if (comm.any(!bed.empty())) {
    write_field(
        *run, field_named("bed"),
        ask(
            comm, run->mesh.owned_ids(), [](std::size_t) { return 0; }, [&](int64_t id) { return bed[id]; }));
  }

  boundaries.resize(comm.reduced<int64_t>(std::ssize(boundaries), MPI_MAX));
  std::string dropped;
  for (NamedEdges& boundary : boundaries) {
    comm.broadcast(boundary.name);
    comm.broadcast(boundary.edges);
    std::vector<EdgeIds> edges = run->boundaries.boundary_edges_among(std::move(boundary.edges));
    if (edges.empty()) {
      dropped += text(dropped.empty() ? "'" : ", '", boundary.name, "'");
      continue;
    }
    run->boundaries.name(boundary.name, std::move(edges));
    if (comm.any(boundary.is_open)) open_boundaries.push_back(boundary.name);
  }
  if (!dropped.empty()) notes.push_back("lines with no edge on the mesh's outline are skipped: " + dropped);
  return {std::move(run), std::move(notes), std::move(open_boundaries)};
}

}  // namespace shoal
