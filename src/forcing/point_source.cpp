#include "forcing/point_source.hpp"

#include <map>

namespace shoal {
namespace {

Footprint footprint_around(const PointSource& source, const MeshSearch& search) {
  SourcePatch patch = std::move(
      SourcePatch::around(std::span(&source.place, 1), search.mesh, search.graph, search.finder).front());
  if (patch.vertices.empty()) {
    fail(Status::argument, source.title(), " at (", source.place.x, ", ", source.place.y,
         ") lies outside the mesh; give its place in the mesh's coordinates");
  }
  return {std::move(patch), source.place.radius};
}

/// Each crossed edge shares its part of the line between its nodes as an interpolation would.
Footprint footprint_along(const PointSource& source, const MeshSearch& search) {
  std::map<int64_t, double> by_id;
  for (const Crossing& crossing : required_crossings(source.line, search, source.title())) {
    constexpr double on_node = 1e-3;
    const double share = clamp((crossing.share - on_node) / (1 - 2 * on_node), 0.0, 1.0),
                 width = max(crossing.length, 1e-9);
    if (share < 1) by_id[crossing.ids[0]] += (1 - share) * width;
    if (share > 0) by_id[crossing.ids[1]] += share * width;
  }
  std::vector<int64_t> ids;
  std::vector<double> widths;
  for (const auto& [id, width] : by_id) {
    ids.push_back(id);
    widths.push_back(width);
  }
  const Graph& graph = search.graph;
  const std::vector<double> areas =
      values_at_ids(search.mesh, ids, [&](int32_t node) { return graph.mass[graph.row_of[node]]; });
  SourcePatch patch;
  for (std::size_t k = 0; k < ids.size(); ++k) {
    const int32_t node = search.mesh.owned_node(ids[k]);
    patch.vertices.push_back({ids[k], {0, 0}, areas[k], node < 0 ? -1 : graph.row_of[node]});
  }
  return {std::move(patch), std::move(widths)};
}

}  // namespace

double PointSource::discharge_at(double time) const {
  if (discharge.times.empty()) return discharge.values[0];
  std::vector<double> row;
  discharge.at(time, row);
  return row[0];
}

PointSource* PointSources::find(std::string_view name) {
  const auto found = positions_.find(std::string(name));
  return found == positions_.end() ? nullptr : &list_[found->second];
}

PointSource& PointSources::named(std::string_view name) {
  PointSource* source = find(name);
  return source ? *source : row_named(list_, "source", name);
}

void PointSources::add(PointSource source) {
  list_.push_back(std::move(source));
  positions_[list_.back().name] = list_.size() - 1;
}

PointSource& set_point_source(PointSources& sources, const Mesh& mesh, const Graph& graph,
                              const NodeFinder& finder, const std::string& name, const Disc& place,
                              Series discharge, const Line& line) {
  PointSource source{name, place, std::move(discharge), {}, {}, line};
  if (name.empty()) fail(Status::argument, "the name of a source cannot be empty");
  require_finite(std::array{place.x, place.y, place.radius}, "the place (x, y, radius) of " + source.title());
  if (place.radius < 0)
    fail(Status::argument, "the radius of ", source.title(), " is ", place.radius, "; it cannot be negative");
  if (mesh.dimension() == 1) source.place.y = 0;
  source.discharge.validate(source.title());
  if (source.discharge.width() != 1)
    fail(Status::argument, source.title(), " takes one discharge for each time");

  PointSource* const known = sources.find(name);
  if (known && known->place == source.place && known->line == line) {
    known->discharge = std::move(source.discharge);
    return *known;
  }
  const MeshSearch search{mesh, graph, finder};
  source.footprint = line.empty() ? footprint_around(source, search) : footprint_along(source, search);
  if (!known) {
    sources.add(std::move(source));
    return sources[sources.size() - 1];
  }
  source.inflow = known->inflow;
  return *known = std::move(source);
}

}  // namespace shoal
