#include "forcing/boundaries.hpp"

#include <algorithm>

#include "support/hash.hpp"

namespace shoal {
namespace {

template <class Item>
std::vector<Item> sorted_set(std::vector<Item> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

template <class Item>
bool holds(const std::vector<Item>& sorted, const Item& item) {
  return std::binary_search(sorted.begin(), sorted.end(), item);
}

}  // namespace

std::vector<int64_t> Boundary::node_ids() const {
  std::vector<int64_t> ids;
  for (const EdgeIds& edge : edges) ids.insert(ids.end(), edge.begin(), edge.end());
  return sorted_set(std::move(ids));
}

template <class Predicate>
std::vector<EdgeIds> Boundaries::edges_where(Predicate chosen) const {
  std::vector<EdgeIds> edges;
  for (const Face& face : graph_->faces) {
    if (face.node_id <= face.other_id && chosen(face.edge())) edges.push_back(face.edge());
  }
  return sorted_set(mesh_->comm().gather_all(edges));
}

std::vector<EdgeIds> Boundaries::boundary_edges_among(std::vector<EdgeIds> edges) const {
  for (EdgeIds& edge : edges) std::sort(edge.begin(), edge.end());
  edges = sorted_set(std::move(edges));
  return edges_where([&](const EdgeIds& edge) { return holds(edges, edge); });
}

std::vector<EdgeIds> Boundaries::boundary_edges_between(std::span<const int64_t> ids) const {
  const Comm& comm = mesh_->comm();
  comm.together([&] {
    for (const int64_t id : ids) {
      if (id >= 0 && id < mesh_->global_node_count()) continue;
      fail(Status::argument, "ids names node ", id, ", but node ids run from 0 to ",
           mesh_->global_node_count() - 1);
    }
  });
  // Only boundary nodes are shared out, since a host may list a whole region.
  std::vector<int64_t> rim, listed;
  for (const Face& face : graph_->faces) rim.push_back(face.node_id);
  rim = sorted_set(comm.gather_all(rim));
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(listed),
               [&](int64_t id) { return holds(rim, id); });
  listed = sorted_set(comm.gather_all(listed));
  return edges_where([&](const EdgeIds& edge) { return holds(listed, edge[0]) && holds(listed, edge[1]); });
}

Boundary& Boundaries::name(const std::string& name, std::vector<EdgeIds> edges) {
  if (name.empty()) fail(Status::argument, "the name of a boundary cannot be empty");
  if (edges.empty()) {
    fail(Status::argument, "boundary '", name,
         "' would have no edges; list both nodes of each boundary edge");
  }
  auto boundary =
      std::find_if(list.begin(), list.end(), [&](const Boundary& known) { return known.name == name; });
  if (boundary == list.end()) boundary = list.emplace(list.end());
  if (!boundary->condition.node_ids.empty() && boundary->edges != edges) {
    fail(Status::order, boundary->title(),
         " has values by node; give it another condition before other edges");
  }
  boundary->name = name;
  boundary->edges = std::move(edges);
  boundary->faces.clear();
  for (std::size_t face = 0; face < graph_->faces.size(); ++face) {
    if (holds(boundary->edges, graph_->faces[face].edge()))
      boundary->faces.push_back(static_cast<int32_t>(face));
  }
  return *boundary;
}

void Boundaries::set(std::string_view name, Condition condition) {
  const Comm& comm = mesh_->comm();
  comm.together([&] { condition.validate(named(name).title(), mesh_->dimension()); });
  comm.require_same(
      text(condition.kind_name(), "\n", name, "\n", condition.constituents, "\n", condition.series.bytes()),
      "the boundary, its kind or its values");
  Boundary& boundary = row_named(list, "boundary", name);
  if (!condition.node_ids.empty() && condition.node_ids != boundary.node_ids()) {
    fail(Status::argument, "the values of ", boundary.title(), " are for other nodes than its own");
  }
  boundary.condition = std::move(condition);
  int64_t highest = 0;
  for (const Boundary& other : list) highest = std::max(highest, other.priority);
  boundary.priority = highest + 1;
}

Condition Boundaries::by_node(std::string_view name, BoundaryKind kind, std::span<const double> times,
                              std::span<const int64_t> ids, std::span<const double> rows) const {
  const Comm& comm = mesh_->comm();
  const Boundary& boundary = named(name);
  const std::size_t levels = std::max<std::size_t>(times.size(), 1), count = levels * ids.size();
  const std::size_t width = comm.reduced<int64_t>(ids.empty() ? 0 : rows.size() / count, MPI_MAX);
  comm.require_same(bytes_of(times), "the times of " + boundary.title());
  std::vector<double> by_id;
  comm.together([&] {
    require_finite(rows, "the value of " + boundary.title());
    if (rows.size() != width * count) {
      fail(Status::argument, boundary.title(), " got ", rows.size(), " values for ", ids.size(), " nodes",
           times.empty() ? "" : text(" and ", times.size(), " times"),
           "; give one row for each node, of the same length on all ranks");
    }
    for (std::size_t k = 0; k < count; ++k)
      std::ranges::copy(rows.subspan((k % levels * ids.size() + k / levels) * width, width),
                        std::back_inserter(by_id));
  });
  const auto all_ids = comm.gather_all(std::vector(ids.begin(), ids.end()));
  const auto all_rows = comm.gather_all(by_id);

  Condition condition{kind, {{times.begin(), times.end()}, {}}, boundary.node_ids()};
  const std::vector<int64_t>& nodes = condition.node_ids;
  condition.series.values.resize(levels * width * nodes.size());
  std::vector<bool> given(nodes.size());
  for (std::size_t k = 0; k < all_ids.size(); ++k) {
    if (!holds(nodes, all_ids[k]))
      fail(Status::argument, "node ", all_ids[k], " is not on ", boundary.title());
    const std::size_t node = std::lower_bound(nodes.begin(), nodes.end(), all_ids[k]) - nodes.begin();
    for (std::size_t level = 0; level < levels; ++level) {
      const auto row = all_rows.begin() + (k * levels + level) * width;
      const auto place = condition.series.values.begin() + (level * nodes.size() + node) * width;
      if (given[node] && !std::equal(row, row + width, place)) {
        fail(Status::argument, "node ", all_ids[k], " of ", boundary.title(),
             " is given twice, with different values");
      }
      std::copy_n(row, width, place);
    }
    given[node] = true;
  }
  if (const auto missing = std::find(given.begin(), given.end(), false); missing != given.end()) {
    fail(Status::argument, "no rank gives node ", nodes[missing - given.begin()], " of ", boundary.title());
  }
  return condition;
}

void Boundaries::ramp(std::string_view name, Condition target, double now, double end, bool is_smooth) {
  Boundary& boundary = row_named(list, "boundary", name);
  Condition from = boundary.condition;
  if (from.info().values == 0 || from.info().more > 0) {
    fail(Status::order, boundary.title(), " is of kind '", from.kind_name(),
         "', which has no values to ramp; first give it a condition such as 'surface', with its present "
         "values");
  }
  if (from.points_east != target.points_east)
    fail(Status::order, "the option 'places' has changed since ", boundary.title(), " was set; set it anew");
  if (!(end > now && end <= largest_value))
    fail(Status::argument, "the ramp of ", boundary.title(), " ends at ", end,
         " s; give a time after the model's, ", now, " s");
  mesh_->comm().together([&] { target.validate(boundary.title(), mesh_->dimension()); });
  mesh_->comm().require_same(target.series.bytes(), "the values of " + boundary.title());
  if (from.node_ids != target.node_ids) {
    from.spread_over(boundary.node_ids());
    target.spread_over(from.node_ids);
  }
  target.series = from.series.ramped(now, end, target.series.values, is_smooth);
  target.series.validate(boundary.title());
  boundary.condition = std::move(target);
}

}  // namespace shoal
