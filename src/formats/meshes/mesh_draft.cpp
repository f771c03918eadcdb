#include "formats/meshes/mesh_draft.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/meshes/split_face.hpp"
#include "support/error.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

void require_finite_nodes(const MeshData& mesh) {
  for (const auto* values : {&mesh.x, &mesh.y, &mesh.bed}) {
    const auto bad = std::ranges::find_if(*values, [](double value) { return !std::isfinite(value); });
    if (bad == values->end()) continue;
    fail(Status::mesh, values == &mesh.bed ? "the bed" : "a coordinate", " of node ", bad - values->begin(),
         " (counted from 0) is ", *bad);
  }
}

void keep_lines(MeshDraft& draft) {
  MeshData& mesh = draft.mesh;
  const auto [left, right] = std::ranges::minmax(mesh.x);
  for (const NodeId node : draft.corners) {
    if (std::abs(mesh.y[node]) <= 1e-9 * (right - left)) continue;
    fail(Status::mesh, "there are lines but no triangles or quadrilaterals, and it is no 1D mesh, as (",
         mesh.x[node], ", ", mesh.y[node],
         ") is off the x axis. In Gmsh, put the surfaces in a Physical Surface and mesh with -2");
  }
  mesh.y = {};
  mesh.nodes_per_cell = 2;
  mesh.cell_nodes.assign(draft.corners.begin(), draft.corners.end());
}

void keep_faces(MeshDraft& draft) {
  MeshData& mesh = draft.mesh;
  const auto stays_whole = [&](std::span<const NodeId> face) {
    return face.size() == 3 || (face.size() == 4 && (!draft.splits_quadrilaterals || is_convex(mesh, face)));
  };
  std::size_t n_cells = 0;
  std::size_t width = 3;
  draft.for_each_cell([&](std::span<const NodeId> face) {
    const bool whole = stays_whole(face);
    n_cells += whole ? 1 : face.size() - 2;
    if (whole) width = std::max(width, face.size());
  });
  mesh.nodes_per_cell = static_cast<int>(width);
  mesh.cell_nodes.reserve(n_cells * width);
  const auto keep = [&](std::span<const NodeId> cell) {
    for (std::size_t k = 0; k < width; ++k) mesh.cell_nodes.push_back(k < cell.size() ? cell[k] : -1);
  };
  draft.for_each_cell([&](std::span<const NodeId> face) {
    if (stays_whole(face)) return keep(face);
    for (const auto& triangle : split_face(mesh, face)) keep(triangle);
  });
}

/// Gmsh and 2dm files say what a boundary is by its name alone.
bool is_named_open(std::string_view name) {
  std::string words = lower_case(text(' ', name, ' '));
  std::ranges::replace_if(
      words, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
  const auto says = [&](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(starts,
                               [&](auto start) { return words.find(text(' ', start)) != words.npos; });
  };
  return says({"open", "inflow", "outflow", "inlet", "outlet", "upstream", "downstream", "sea ", "ocean",
               "tide", "tidal", "offshore", "discharge"}) &&
         !says({"wall", "land", "closed", "coast", "bank"});
}

/// Joins the boundaries that share a name, and drops those with no edge.
void merge_boundaries(std::vector<NamedEdges>& boundaries) {
  std::vector<NamedEdges> merged;
  std::map<std::string, std::size_t> positions;
  for (const NamedEdges& part : boundaries) {
    if (part.edges.empty()) continue;
    const auto [entry, is_new] = positions.try_emplace(part.name, merged.size());
    if (is_new) merged.push_back({part.name, {}});
    NamedEdges& whole = merged[entry->second];
    whole.edges.insert(whole.edges.end(), part.edges.begin(), part.edges.end());
    whole.is_open = whole.is_open || part.is_open || is_named_open(part.name);
  }
  boundaries = std::move(merged);
}

}  // namespace

void MeshDraft::note_skipped(std::string_view what, const std::vector<std::string>& names) {
  if (names.empty()) return;
  constexpr std::size_t most_listed = 8;
  std::string list;
  for (std::size_t k = 0; k < std::min(names.size(), most_listed); ++k)
    list += text(k ? ", " : "", excerpt(names[k]));
  note("these ", what, " are skipped: ", list,
       names.size() > most_listed ? text(" and ", names.size() - most_listed, " more") : "");
}

void MeshDraft::add_face(std::span<NodeId> nodes) {
  std::size_t distinct = 0;
  for (std::size_t k = 0; k < nodes.size(); ++k) distinct += nodes[k] != nodes[(k + 1) % nodes.size()];
  // What is left of a face with fewer than three is a flat triangle, which validation names.
  if (distinct >= 3) nodes = {nodes.begin(), std::unique(nodes.begin(), nodes.end())};
  add_cell(nodes.first(std::max<std::size_t>(distinct, 3)));
}

void MeshDraft::add_boundary(std::string name, std::span<const NodeId> chain, bool is_open) {
  NamedEdges& boundary = mesh.boundaries.emplace_back(NamedEdges{std::move(name), {}, is_open});
  for (std::size_t k = 1; k < chain.size(); ++k) {
    if (chain[k - 1] != chain[k]) boundary.edges.push_back({chain[k - 1], chain[k]});
  }
}

std::vector<double> MeshDraft::node_means(std::span<const double> cell_values) const {
  std::vector<double> means(mesh.x.size());
  std::vector<int> counts(mesh.x.size());
  std::size_t cell = 0;
  for_each_cell([&](std::span<const NodeId> nodes) {
    const double value = cell_values[cell++];
    if (std::isnan(value)) return;
    for (const NodeId node : nodes) means[node] += (value - means[node]) / ++counts[node];
  });
  for (std::size_t node = 0; node < means.size(); ++node) {
    if (counts[node] == 0) means[node] = std::nan("");
  }
  return means;
}

MeshFile finish(MeshDraft draft, const std::string& path, Coordinates coordinates,
                const std::string& mesh_crs, const std::string& crs) try {
  if (draft.corner_counts.empty()) fail(Status::mesh, "the file has no triangles, quadrilaterals or lines");
  require_finite_nodes(draft.mesh);
  if (draft.is_1d()) keep_lines(draft);
  settle_coordinates(draft, coordinates, mesh_crs, crs);
  require_finite_nodes(draft.mesh);
  if (!draft.is_1d()) keep_faces(draft);  // On the plane, as a face may lie across the date line.
  merge_boundaries(draft.mesh.boundaries);
  return std::move(draft.mesh);
} catch (const Error& error) {
  fail(error.status, path, ": ", error.what());
}

}  // namespace shoal
