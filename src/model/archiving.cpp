#include "model/archiving.hpp"

#include <algorithm>

#include "forcing/water_terms.hpp"
#include "model/stored_structures.hpp"
#include "registry/fields.hpp"

namespace shoal {
namespace {

constexpr std::array<const char*, 3> water_fields{"depth", "discharge_x", "discharge_y"};

template <class Visit>
void for_each_array(NodalData& data, Visit visit) {
  for (const FieldInfo& field : field_table()) {
    if (field.array) visit(field.name, field.array(data));
  }
  for (std::size_t term = 0; term < water_terms.size(); ++term) {
    visit(text(water_terms[term].name, "_depth.rounding"), data.accumulated[term].rounding);
    visit(text(water_terms[term].name, "_depth.last_step"), data.accumulated[term].last_step);
  }
  visit("owed_depth", data.owed);
}

/// Whether all of a boundary's edges follow its own condition.
bool governs_all_edges(const Boundary& boundary, const Boundaries& boundaries) {
  return std::ranges::none_of(boundaries.list, [&](const Boundary& other) {
    return other.priority > boundary.priority &&
           std::ranges::any_of(boundary.edges, [&](const EdgeIds& edge) {
             return std::ranges::binary_search(other.edges, edge);
           });
  });
}

Boundaries read_boundaries(const Archive& archive, const Run& run) {
  const ArchiveReader read(archive, run.comm());
  Boundaries boundaries(run.mesh, run.graph);
  for (NamedEdges& stored : stored_boundaries(archive)) {
    const std::string key = text("boundary.", boundaries.list.size());
    boundaries.name(stored.name, std::move(stored.edges)).inflow = read.tally(key + ".inflow");
    const BoundaryKind kind =
        row_named(boundary_kinds, "boundary kind", entry(archive.texts, key + ".kind")).kind;
    boundaries.set(
        stored.name,
        {kind, read.series(key), entry(archive.integers, key + ".node_ids"),
         archive.texts.contains(key + ".constituents") ? archive.texts.at(key + ".constituents") : "",
         archive.integers.contains(key + ".points_east")});
    boundaries.list.back().adjustments = read.adjustments(key);
    boundaries.list.back().priority = read.integer(key + ".priority");
  }
  for (std::size_t k = 0; k < boundaries.list.size(); ++k) {
    Boundary& boundary = boundaries.list[k];
    const std::string key = text("boundary.", k, ".governed_inflow");
    if (archive.integers.contains(key + ".total")) {
      boundary.governed_inflow = read.tally(key);
    } else if (governs_all_edges(boundary, boundaries)) {
      boundary.governed_inflow = boundary.inflow;
    }
  }
  boundaries.inflow = read.tally("inflow");
  boundaries.outflow = read.tally("outflow");
  return boundaries;
}

PointSources read_sources(const Archive& archive, Run& run) {
  const ArchiveReader read(archive, run.comm());
  PointSources sources;
  for (const auto& [key, name, place, volume] : stored_sources(archive)) {
    // Starting from the run's source of that name spares the search for its nodes.
    if (const PointSource* known = run.point_sources.find(name); known && !sources.find(name))
      sources.add(*known);
    set_point_source(sources, run.mesh, run.graph, run.sources.node_finder(), name, place, read.series(key),
                     archive.reals.contains(text(key, line_ending)) ? stored_line(archive, key) : Line())
        .inflow = read.tally(key + ".inflow");
  }
  return sources;
}

NodalData read_arrays(const Archive& archive, const Run& run) {
  for (const char* name : water_fields) check_field(run, field_named(name), entry(archive.nodal, name));
  NodalData data;
  for_each_array(data, [&](const std::string& name, RowArray& array) {
    if (!archive.nodal.contains(name)) return;
    const std::vector<double>& values = entry(archive.nodal, name, run.mesh.owned_count());
    require_finite(values, name);
    array.use(run.graph.owned_rows);
    for (int32_t node = 0; node < run.mesh.owned_count(); ++node)
      array.values[run.graph.row_of[node]] = values[node];
  });
  return data;
}

}  // namespace

std::vector<NamedEdges> stored_boundaries(const Archive& archive) {
  std::vector<NamedEdges> boundaries;
  for (int64_t k = 0; k < entry(archive.integers, "boundaries", 1)[0]; ++k) {
    const std::vector<int64_t>& ends = entry(archive.integers, text("boundary.", k, ".edges"));
    std::vector<EdgeIds> edges(ends.size() / 2);
    for (std::size_t e = 0; e < edges.size(); ++e) edges[e] = {ends[2 * e], ends[2 * e + 1]};
    boundaries.push_back({entry(archive.texts, text("boundary.", k, ".name")), std::move(edges)});
  }
  return boundaries;
}

std::vector<StoredSource> stored_sources(const Archive& archive) {
  std::vector<StoredSource> sources;
  for (int64_t k = 0; k < entry(archive.integers, "sources", 1)[0]; ++k) {
    const std::string key = text("source.", k);
    const std::vector<double>& place = entry(archive.reals, key + ".place", 3);
    sources.push_back({key,
                       entry(archive.texts, key + ".name"),
                       {place[0], place[1], place[2]},
                       whole_sum(archive, key + ".inflow.total").value()});
  }
  return sources;
}

void move_source(Archive& archive, const StoredSource& source, const Disc& place) {
  archive.reals[source.key + ".place"] = {place.x, place.y, place.radius};
}

Archive archive_of(const Run& run, const Options& options) {
  ArchiveWriter write(run.comm());
  Archive& archive = write.archive;
  run.comm().together([&] {
    for (const char* name : water_fields) {
      field_named(name).read(run, archive.nodal[name] = std::vector<double>(run.mesh.owned_count()));
    }
    for_each_array(const_cast<NodalData&>(run.data), [&](const std::string& name, const RowArray& array) {
      if (!array.in_use) return;
      std::vector<double>& values = archive.nodal[name];
      values.reserve(run.graph.row_of.size());
      for (const int32_t row : run.graph.row_of) values.push_back(array[row]);
    });
  });
  for (const OptionInfo& option : option_table()) {
    if (option.is_saved) archive.texts[text("option.", option.name)] = options.get(option.name);
  }
  archive.reals = {
      {"time", {run.clock.time}}, {"time_step", {run.clock.last_step}}, {"deepest_set", {run.deepest_set}}};
  archive.integers = {{"steps", {run.clock.steps}},
                      {"rejected_steps", {run.clock.rejected_steps}},
                      {"water_is_unsettled", {(run.changes & changed_water) != 0}},
                      {"boundaries", {std::ssize(run.boundaries.list)}},
                      {"sources", {std::ssize(run.point_sources)}}};
  if (run.mesh.chart.has_factors) archive.integers[true_areas_key] = {};
  write.put("set_volume", run.set_volume);
  write.put("bed_change_volume", run.bed_change_volume);
  write.put("exchange", run.points.inflow);
  store_point_sets(run.points.sets, run.comm(), archive);
  write.put("inflow", run.boundaries.inflow);
  write.put("outflow", run.boundaries.outflow);

  for (std::size_t k = 0; k < run.boundaries.list.size(); ++k) {
    const Boundary& boundary = run.boundaries.list[k];
    const std::string key = text("boundary.", k);
    archive.texts[key + ".name"] = boundary.name;
    archive.texts[key + ".kind"] = boundary.condition.kind_name();
    std::vector<int64_t>& ends = archive.integers[key + ".edges"];
    for (const EdgeIds& edge : boundary.edges) ends.insert(ends.end(), edge.begin(), edge.end());
    archive.integers[key + ".node_ids"] = boundary.condition.node_ids;
    archive.integers[key + ".priority"] = {boundary.priority};
    write.put(key, boundary.condition.series);
    if (!boundary.condition.constituents.empty())
      archive.texts[key + ".constituents"] = boundary.condition.constituents;
    if (boundary.condition.points_east) archive.integers[key + ".points_east"] = {};
    const auto& [ramp_start, ramp_duration, reference_pressure] = boundary.adjustments;
    if (ramp_duration > 0) archive.reals[key + ".tide_ramp"] = {ramp_start, ramp_duration};
    if (reference_pressure) archive.reals[key + ".reference_pressure"] = {*reference_pressure};
    write.put(key + ".inflow", boundary.inflow);
    write.put(key + ".governed_inflow", boundary.governed_inflow);
  }
  for (std::size_t k = 0; k < run.point_sources.size(); ++k) {
    const PointSource& source = run.point_sources[k];
    const std::string key = text("source.", k);
    archive.texts[key + ".name"] = source.name;
    archive.reals[key + ".place"] = {source.place.x, source.place.y, source.place.radius};
    if (!source.line.empty()) archive.reals[text(key, line_ending)] = coordinates_of(source.line);
    write.put(key, source.discharge);
    write.put(key + ".inflow", source.inflow);
  }
  put_structures(write, run.structures);
  return std::move(archive);
}

void restore_from(const Archive& archive, Run& run, Options& options) {
  const ArchiveReader read(archive, run.comm());
  Options saved_options = options;
  for (const OptionInfo& option : option_table()) {
    const auto saved = archive.texts.find(text("option.", option.name));
    // An option that is newer than the archive gets its initial value.
    if (option.is_saved)
      saved_options.set(option.name, saved == archive.texts.end() ? option.initial : saved->second);
  }
  const Clock clock{read.real("time"), read.real("time_step"), read.integer("steps"),
                    read.integer("rejected_steps")};
  const double deepest_set = read.real("deepest_set");
  const bool is_unsettled = read.integer("water_is_unsettled") != 0;
  const ExactSum set_volume = read.sum("set_volume"), bed_change_volume = read.sum("bed_change_volume");
  Boundaries boundaries = read_boundaries(archive, run);
  PointSources sources = read_sources(archive, run);
  Structures structures = stored_structures(archive, run);
  std::vector<PointSet> point_sets =
      stored_point_sets(archive, run.points.sets, run.mesh, run.graph,
                        [&]() -> const NodeFinder& { return run.sources.node_finder(); });
  const Tally at_points = archive.integers.contains("exchange.total") ? read.tally("exchange") : Tally();
  NodalData data;
  run.comm().together([&] { data = read_arrays(archive, run); });

  options = std::move(saved_options);
  run.settings = options.settings();
  run.clock = clock;
  run.deepest_set = deepest_set;
  run.set_volume = set_volume;
  run.bed_change_volume = bed_change_volume;
  run.boundaries = std::move(boundaries);
  run.point_sources = std::move(sources);
  run.points.sets = std::move(point_sets);
  run.points.inflow = at_points;
  run.structures = std::move(structures);
  run.data = std::move(data);
  run.changes = changed_all_but_water | (is_unsettled ? changed_water : 0U);
  const auto &h = archive.nodal.at(water_fields[0]), &qx = archive.nodal.at(water_fields[1]),
             &qy = archive.nodal.at(water_fields[2]);
  for (int32_t node = 0; node < run.mesh.owned_count(); ++node) {
    run.sweeper.set_water(run.graph.row_of[node], {h[node], {qx[node], qy[node]}});
  }
}

}  // namespace shoal
