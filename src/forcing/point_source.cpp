#include "forcing/point_source.hpp"

namespace shoal {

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
                              Series discharge) {
  PointSource source{name, place, std::move(discharge), {}, {}};
  if (name.empty()) fail(Status::argument, "the name of a source cannot be empty");
  require_finite(std::array{place.x, place.y, place.radius}, "the place (x, y, radius) of " + source.title());
  if (place.radius < 0)
    fail(Status::argument, "the radius of ", source.title(), " is ", place.radius, "; it cannot be negative");
  if (mesh.dimension() == 1) source.place.y = 0;
  source.discharge.validate(source.title());
  if (source.discharge.width() != 1)
    fail(Status::argument, source.title(), " takes one discharge for each time");

  PointSource* const known = sources.find(name);
  if (known && known->place == source.place) {
    known->discharge = std::move(source.discharge);
    return *known;
  }
  SourcePatch patch =
      std::move(SourcePatch::around(std::span(&source.place, 1), mesh, graph, finder).front());
  if (patch.vertices.empty()) {
    fail(Status::argument, source.title(), " at (", source.place.x, ", ", source.place.y,
         ") lies outside the mesh; give its place in the mesh's coordinates");
  }
  source.footprint = Footprint(std::move(patch), place.radius);
  if (!known) {
    sources.add(std::move(source));
    return sources[sources.size() - 1];
  }
  source.inflow = known->inflow;
  return *known = std::move(source);
}

}  // namespace shoal
