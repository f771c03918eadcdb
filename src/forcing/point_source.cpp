#include "forcing/point_source.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace shoal {
namespace {

/// Within the cell's bounding box, grown a little, so that a place on the outline of the mesh counts.
bool is_at_cell(const Mesh& mesh, int32_t index, const Disc& place) {
  const Corners corners = mesh.corners(mesh.cell(index));
  Vec2<double> low = corners.at[0], high = low;
  for (int k = 1; k < corners.size; ++k) {
    low = min(low, corners.at[k]);
    high = max(high, corners.at[k]);
  }
  const double margin = place.radius + 1e-3 * length(high - low);
  return place.x >= low.x - margin && place.x <= high.x + margin && place.y >= low.y - margin &&
         place.y <= high.y + margin;
}

void require_on_mesh(const PointSource& source, const Mesh& mesh, int32_t nearest) {
  std::vector<int32_t> cells;
  if (nearest >= 0) mesh.cells_around(nearest, cells);
  bool found = std::any_of(cells.begin(), cells.end(),
                           [&](int32_t cell) { return is_at_cell(mesh, cell, source.place); });
  if (mesh.comm().any(found)) return;
  for (int32_t cell = 0; cell < mesh.cell_count() && !found; ++cell)
    found = is_at_cell(mesh, cell, source.place);
  if (mesh.comm().any(found)) return;
  fail(Status::argument, source.title(), " at (", source.place.x, ", ", source.place.y,
       ") lies outside the mesh; give its place in the mesh's coordinates");
}

bool gives_water(const PointSource& source) { return std::ranges::max(source.discharge.values) > 0; }

/// The ids of the nodes that a source reaches however small its radius, on all ranks. Water that is poured on
/// one node alone pushes alike to all sides, and would pile up there; so it also goes to the nodes around.
std::vector<int64_t> core_of(const PointSource& source, const Mesh& mesh, int32_t nearest, double distance) {
  const Comm& comm = mesh.comm();
  const bool is_candidate = comm.reduced(distance, MPI_MIN) == distance && nearest >= 0;
  const int64_t chosen = comm.reduced(is_candidate ? mesh.id(nearest) : mesh.global_node_count(), MPI_MIN);
  if (!gives_water(source)) return {chosen};
  std::vector<int32_t> cells;
  if (is_candidate && mesh.id(nearest) == chosen) mesh.cells_around(nearest, cells);
  std::vector<int64_t> ids;
  for (const int32_t index : cells) {
    const Cell cell = mesh.cell(index);
    for (int k = 0; k < cell.size; ++k) ids.push_back(mesh.id(cell.nodes[k]));
  }
  return comm.gather_all(ids);
}

void locate(PointSource& source, const Mesh& mesh, const Graph& graph) {
  const Comm& comm = mesh.comm();
  const auto squared_distance = [&](int32_t node) {
    return square(mesh.x(node) - source.place.x) + square(mesh.y(node) - source.place.y);
  };
  double least = std::numeric_limits<double>::infinity();
  int32_t nearest = -1;
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (graph.row_of[node] < graph.swept_rows && squared_distance(node) < least)
      std::tie(least, nearest) = std::pair(squared_distance(node), node);
  }
  const double reach = square(source.place.radius);
  if (!comm.any(nearest >= 0 && least <= reach)) require_on_mesh(source, mesh, nearest);
  const std::vector<int64_t> core = core_of(source, mesh, nearest, least);
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (graph.row_of[node] >= graph.swept_rows) continue;
    if (squared_distance(node) <= reach || std::ranges::count(core, mesh.id(node)) > 0)
      source.rows.push_back(graph.row_of[node]);
  }
  ExactSum area;
  for (const int32_t row : source.rows) area.add(graph.mass[row]);
  source.area = area.over(comm).value();
}

}  // namespace

double PointSource::rate_at(double time) const {
  std::vector<double> row;
  discharge.at(time, row);
  return row[0] / area;
}

void set_point_source(std::vector<PointSource>& sources, const Mesh& mesh, const Graph& graph,
                      const std::string& name, const Disc& place, Series discharge) {
  PointSource source{name, place, std::move(discharge), {}, {}, 0};
  if (name.empty()) fail(Status::argument, "the name of a source cannot be empty");
  require_finite(std::array{place.x, place.y, place.radius}, "the place (x, y, radius) of " + source.title());
  if (place.radius < 0)
    fail(Status::argument, "the radius of ", source.title(), " is ", place.radius, "; it cannot be negative");
  if (mesh.dimension() == 1) source.place.y = 0;
  source.discharge.validate(source.title());
  if (source.discharge.width() != 1)
    fail(Status::argument, source.title(), " takes one discharge for each time");

  const auto known = std::find_if(sources.begin(), sources.end(),
                                  [&](const PointSource& other) { return other.name == name; });
  if (known != sources.end() && known->place == source.place && gives_water(*known) == gives_water(source)) {
    known->discharge = std::move(source.discharge);
    return;
  }
  locate(source, mesh, graph);
  if (known == sources.end()) {
    sources.push_back(std::move(source));
  } else {
    source.inflow = known->inflow;
    *known = std::move(source);
  }
}

}  // namespace shoal
