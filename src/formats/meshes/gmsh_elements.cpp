#include "formats/meshes/gmsh_elements.hpp"

#include <algorithm>
#include <set>

namespace shoal {
namespace {

// Points; then lines, triangles and quadrilaterals up to order 5, complete and incomplete.
constexpr auto gmsh_types = std::to_array<GmshType>(
    {{2, 3, 3},  {3, 4, 4},   {1, 2, 2},   {15, 1, 1},  {8, 2, 3},   {26, 2, 4},  {27, 2, 5},  {28, 2, 6},
     {9, 3, 6},  {20, 3, 9},  {21, 3, 10}, {22, 3, 12}, {23, 3, 15}, {24, 3, 15}, {25, 3, 21}, {10, 4, 9},
     {16, 4, 8}, {36, 4, 16}, {37, 4, 25}, {38, 4, 36}, {39, 4, 12}, {40, 4, 16}, {41, 4, 20}});

/// Format 2 lists a cell once for each of its groups. A cell listed twice in one group is an error in the
/// file, and stays for validation to name.
void drop_copies(MeshDraft& draft, const std::vector<int32_t>& groups) {
  if (std::ranges::adjacent_find(groups, std::not_equal_to()) == groups.end()) return;

  // Only a cell whose nodes are all in several groups can be a copy, so few need sorting.
  std::vector<int32_t> last_group(draft.mesh.x.size());
  std::vector<uint8_t> groups_met(draft.mesh.x.size());
  std::size_t cell = 0;
  draft.for_each_cell([&](std::span<const NodeId> nodes) {
    for (const NodeId node : nodes) {
      if (groups_met[node] == 0 || (groups_met[node] == 1 && last_group[node] != groups[cell]))
        ++groups_met[node];
      last_group[node] = groups[cell];
    }
    ++cell;
  });
  std::vector<std::pair<std::array<NodeId, 4>, std::size_t>> suspects;
  cell = 0;
  draft.for_each_cell([&](std::span<const NodeId> nodes) {
    if (std::ranges::all_of(nodes, [&](NodeId node) { return groups_met[node] > 1; })) {
      std::array<NodeId, 4> key{-1, -1, -1, -1};
      std::ranges::partial_sort_copy(nodes, key);
      suspects.emplace_back(key, cell);
    }
    ++cell;
  });
  std::ranges::sort(suspects);
  std::vector<bool> is_copy(groups.size());
  for (std::size_t k = 1, first = 0; k < suspects.size(); ++k) {
    if (suspects[k].first != suspects[first].first) first = k;
    is_copy[suspects[k].second] = groups[suspects[k].second] != groups[suspects[first].second];
  }

  MeshDraft kept;
  cell = 0;
  draft.for_each_cell([&](std::span<const NodeId> nodes) {
    if (!is_copy[cell++]) kept.add_cell(nodes);
  });
  draft.corners = std::move(kept.corners);
  draft.corner_counts = std::move(kept.corner_counts);
}

}  // namespace

GmshType gmsh_type(int64_t number, const Scanner& in) {
  for (const GmshType& type : gmsh_types) {
    if (type.number == number) return type;
  }
  constexpr std::array volumes{4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31};
  if (std::ranges::count(volumes, number) > 0) {
    fail(Status::mesh, in.place(), ": element type ", number,
         " is a volume (a tetrahedron, hexahedron, prism or pyramid); mesh the surface alone, with gmsh -2");
  }
  in.refuse("element type ", number, " is not a point, line, triangle or quadrilateral of order 1 to 5");
}

void GmshElements::add(std::span<const NodeId> corners, std::span<const int64_t> groups) {
  if (corners.size() <= 2) {
    for (const int64_t group : groups)
      members_[corners.size() - 1][group].push_back({corners[0], corners.back()});
  }
  if (corners.size() == 1) return;
  Cells& cells = corners.size() == 2 ? lines_ : faces_;
  cells.draft.add_cell(corners);
  cells.groups.push_back(groups.empty() ? 0 : static_cast<int32_t>(groups.front()));
}

MeshDraft GmshElements::into_draft(MeshData nodes) && {
  const int boundary_dimension = has_faces() ? 1 : 0;
  Cells& cells = has_faces() ? faces_ : lines_;
  MeshDraft draft = std::move(cells.draft);
  draft.mesh = {std::move(nodes), {}};
  draft.splits_quadrilaterals = false;
  drop_copies(draft, cells.groups);
  const auto name_of = [&](int dimension, int64_t group) {
    const std::string& name = names_[{dimension, group}];
    return name.empty() ? text(group) : name;
  };
  for (auto& [group, edges] : members_[boundary_dimension]) {
    draft.mesh.boundaries.push_back({name_of(boundary_dimension, group), std::move(edges)});
  }
  // One group of cells is there only to make Gmsh save them.
  std::vector<std::string> skipped;
  if (const std::set regions(cells.groups.begin(), cells.groups.end()); regions.size() > 1) {
    for (const int32_t group : regions) {
      if (group != 0) skipped.push_back(name_of(boundary_dimension + 1, group));
    }
  }
  draft.note_skipped(boundary_dimension > 0 ? "names of physical surfaces" : "names of physical curves",
                     skipped);
  if (boundary_dimension == 0) return draft;
  skipped.clear();
  for (const auto& [group, points] : members_[0]) skipped.push_back(name_of(0, group));
  draft.note_skipped("physical points", skipped);
  return draft;
}

}  // namespace shoal
