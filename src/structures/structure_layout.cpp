// How a StructureFlow finds its nodes, edges and meters. structure_flow.cpp has what it does in a step.
#include <algorithm>
#include <numeric>

#include "structures/structure_flow.hpp"

namespace shoal {

void lay_crests(const Structures& structures, const Mesh& mesh, const Graph& graph, const RowArray& bed,
                Sweeper& sweeper) {
  sweeper.remove_crests();
  if (structures.crests.empty()) return;
  std::vector<int64_t> ids;
  for (const EdgeCrest& crest : structures.crests) ids.insert(ids.end(), crest.ids.begin(), crest.ids.end());
  const std::vector<double> beds =
      values_at_ids(mesh, ids, [&](int32_t node) { return bed[graph.row_of[node]]; });
  mesh.comm().together([&] {
    for (std::size_t k = 0; k < ids.size(); ++k) {
      const int32_t node = mesh.owned_node(ids[k]);
      const double height = structures.crests[k / 2].level - max(beds[k], beds[k ^ 1U]);
      if (node < 0 || height <= 0) continue;
      for_each_neighbour(mesh, graph, node, [&](const Link& link, int32_t other) {
        if (mesh.id(other) == ids[k ^ 1U])
          sweeper.set_crest(graph.row_of[node], link, static_cast<float>(height));
      });
    }
  });
}

StructureFlow::StructureFlow(Structures& structures, const MeshSearch& search, const RowArray& bed,
                             Sweeper& sweeper)
    : structures_(structures),
      mesh_(search.mesh),
      graph_(search.graph),
      sweeper_(sweeper),
      passages_(structures, search, bed),
      settings_(structures.list.size()),
      crests_now_(structures.list.size()) {
  find_places(bed);
  list_active_passages();
  for (const Active& active : active_) {
    const std::size_t index = active.passage->structure;
    const Structure& structure = structures.list[index];
    if (structure.kind == Structure::Kind::culvert)
      settings_[index] = CulvertSettings::of(structure, active.map_factor);
    if (structure.kind == Structure::Kind::pump) settings_[index] = PumpSettings::of(structure);
  }
  add_structure_meters();
  for (Section& section : structures.sections) add_section_meter(section, search);
  come_to_rest();
}

void StructureFlow::find_places(const RowArray& bed) {
  for (const Passage& passage : passages_.list) {
    for (const auto& end : passage.ends) {
      for (const Port& port : end) ids_.push_back(port.id);
    }
  }
  std::ranges::sort(ids_);
  ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
  const auto x = values_at_ids(mesh_, ids_, [&](int32_t node) { return mesh_.x(node); }),
             y = values_at_ids(mesh_, ids_, [&](int32_t node) { return mesh_.y(node); }),
             beds = values_at_ids(mesh_, ids_, [&](int32_t node) { return bed[graph_.row_of[node]]; }),
             areas =
                 values_at_ids(mesh_, ids_, [&](int32_t node) { return graph_.mass[graph_.row_of[node]]; }),
             factors = values_at_ids(mesh_, ids_, [&](int32_t node) { return mesh_.map_factor(node); });
  for (std::size_t k = 0; k < ids_.size(); ++k) {
    const int32_t node = areas[k] > 0 ? mesh_.owned_node(ids_[k]) : -1;
    places_.push_back({{x[k], y[k]}, beds[k], areas[k], factors[k], node < 0 ? -1 : graph_.row_of[node]});
    if (node < 0) continue;
    own_places_.push_back(k);
    rows_.push_back(places_[k].row);
  }
  columns_.resize(ids_.size());
  demands_.resize(ids_.size());
  changes_.resize(ids_.size());
}

std::vector<StructureFlow::OwnEdge> StructureFlow::own_ends_of(int64_t one, int64_t other) const {
  std::vector<OwnEdge> ends;
  for (const EdgeIds& ids : {EdgeIds{one, other}, EdgeIds{other, one}}) {
    const int32_t node = mesh_.owned_node(ids[0]);
    if (node < 0) continue;
    for_each_neighbour(mesh_, graph_, node, [&](const Link& link, int32_t to) {
      if (mesh_.id(to) == ids[1]) ends.push_back({graph_.row_of[node], link});
    });
  }
  return ends;
}

void StructureFlow::list_active_passages() {
  for (const Passage& passage : passages_.list) {
    Active active{&passage, {}};
    std::vector<std::size_t> foreign;
    bool is_in_cells = true;
    for (int end = 0; end < 2; ++end) {
      for (const Port& port : passage.ends[end]) {
        const auto place = static_cast<std::size_t>(std::ranges::lower_bound(ids_, port.id) - ids_.begin());
        active.ends[end].push_back({place, port.sill});
        if (places_[place].row < 0) foreign.push_back(place);
        is_in_cells = is_in_cells && places_[place].area > 0;
      }
    }
    if (!is_in_cells || foreign.size() == passage.ends[0].size() + passage.ends[1].size()) continue;
    active.map_factor = std::midpoint(places_[active.ends[0][0].place].map_factor,
                                      places_[active.ends[!active.ends[1].empty()][0].place].map_factor);
    if (passage.is_on_edge) active.edges = own_ends_of(passage.ends[0][0].id, passage.ends[1][0].id);
    foreign_places_.insert(foreign_places_.end(), foreign.begin(), foreign.end());
    active_.push_back(std::move(active));
  }
  const Comm& comm = mesh_.comm();
  if (comm.size() == 1) return;
  std::ranges::sort(foreign_places_);
  foreign_places_.erase(std::unique(foreign_places_.begin(), foreign_places_.end()), foreign_places_.end());
  const std::vector<double> ranks = values_at_ids(mesh_, ids_, [&](int32_t) { return comm.rank(); });
  std::vector<Owner> owners;
  for (const std::size_t place : foreign_places_)
    owners.push_back({static_cast<int32_t>(ranks[place]), static_cast<int32_t>(place)});
  const auto count = static_cast<int32_t>(ids_.size());
  column_forest_ = StarForest(comm, count, owners, sizeof(Column) / sizeof(double));
  demand_forest_ = StarForest(comm, count, owners);
}

/// The owner of the first node counts the edge.
void StructureFlow::add_edge(Meter& meter, const EdgeIds& ids, int sign) {
  if (mesh_.owned_node(ids[0]) < 0) return;
  const OwnEdge edge = own_ends_of(ids[0], ids[1]).at(0);
  sweeper_.watch(edge.row, edge.link);
  meter.edges.emplace_back(edge.link, sign);
}

void StructureFlow::add_structure_meters() {
  for (Structure& structure : structures_.list) meters_.push_back({&structure.passed});
  meters_.push_back({&structures_.outflow});
  for (const Active& active : active_) {
    if (!keeps_accounts(active)) continue;
    const Passage& passage = *active.passage;
    Meter& meter = meters_[passage.structure];
    meter.volumes.emplace_back(&active.passed, passage.direction);
    if (passage.is_on_edge)
      add_edge(meter, {passage.ends[0][0].id, passage.ends[1][0].id}, passage.direction);
    if (passage.ends[1].empty()) meters_.back().volumes.emplace_back(&active.passed, 1);
  }
}

/// What a passage brings to a node has come along the straight way from the passage's first node, by the
/// first node of its own end.
void StructureFlow::add_section_meter(Section& section, const MeshSearch& search) {
  Meter& meter = meters_.emplace_back(Meter{&section.passed});
  std::map<EdgeIds, int> crossed;
  for (const Crossing& crossing : crossings_of(section.line, search)) {
    add_edge(meter, crossing.ids, 1);
    ++crossed[crossing.ids];
    --crossed[{crossing.ids[1], crossing.ids[0]}];
  }
  const auto add = [&](const double& volume, int sign) {
    if (sign != 0) meter.volumes.emplace_back(&volume, sign);
  };
  for (const Active& active : active_) {
    if (!keeps_accounts(active)) continue;
    if (active.passage->is_on_edge) {
      const auto found = crossed.find({active.passage->ends[0][0].id, active.passage->ends[1][0].id});
      if (found != crossed.end()) add(active.passed, found->second);
      continue;
    }
    const auto crossings = [&](const Contact& from, const Contact& to) {
      return net_crossings(section.line, places_[from.place].at, places_[to.place].at);
    };
    for (const auto& end : active.ends) {
      for (const Contact& contact : end)
        add(contact.gained, crossings(active.ends[0][0], end[0]) + crossings(end[0], contact));
    }
  }
}

}  // namespace shoal
