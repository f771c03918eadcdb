#include "structures/mouth.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "forcing/source_patch.hpp"

namespace shoal {
namespace {

struct SurveyedPatch : SourcePatch {
  SurveyedPatch(const Disc& place, const MeshSearch& search, const RowArray& bed)
      : SourcePatch(std::move(around(std::span(&place, 1), search.mesh, search.graph, search.finder)[0])) {
    if (vertices.empty())
      fail(Status::argument, "the end of a structure at (", place.x, ", ", place.y,
           ") lies outside the mesh");
    for (const Vertex& vertex : vertices) beds.push_back(vertex.row >= 0 ? bed[vertex.row] : -Box::far);
    search.mesh.comm().reduce(beds, MPI_MAX);
  }
  std::vector<double> beds;
};

const SourcePatch::Vertex& anchor_of(const SurveyedPatch& patch, Point end, Point towards,
                                     const Structures& structures) {
  const double cell_size = length(patch.vertices[patch.corners.back()].offset);
  const auto fitness = [&](int32_t corner) {
    const Vec2<double>& offset = patch.vertices[corner].offset;
    const bool is_at_end = length(offset) < 1e-3 * cell_size;
    const bool is_cut_off = std::ranges::any_of(structures.list, [&](const Structure& weir) {
      return weir.kind == Structure::Kind::weir && weir.pairs.empty() &&
             net_crossings(weir.line, end, {end.x + offset.x, end.y + offset.y}) != 0;
    });
    const bool is_ahead = !is_at_end && dot(offset, Vec2<double>{towards.x - end.x, towards.y - end.y}) > 0;
    return std::tuple(is_cut_off, is_ahead, !is_at_end, patch.beds[corner]);
  };
  return patch.vertices[std::ranges::min(patch.corners, {}, fitness)];
}

}  // namespace

std::vector<Port> mouth_at(Point end, Point towards, double radius, const Structures& structures,
                           const std::function<bool(int64_t, int64_t)>& has_crest, const MeshSearch& search,
                           const RowArray& bed) {
  const SourcePatch::Vertex anchor =
      anchor_of(SurveyedPatch({end.x, end.y, 0}, search, bed), end, towards, structures);
  const SurveyedPatch patch({end.x + anchor.offset.x, end.y + anchor.offset.y, radius}, search, bed);
  const auto start = static_cast<int32_t>(
      std::ranges::find(patch.vertices, anchor.id, &SourcePatch::Vertex::id) - patch.vertices.begin());
  if (start == std::ssize(patch.vertices)) return {{anchor.id, 0}};

  std::vector<Port> ports;
  std::vector<bool> is_reached(patch.vertices.size());
  using Way = std::pair<double, int32_t>;
  std::priority_queue<Way, std::vector<Way>, std::greater<>> ways;
  ways.emplace(patch.beds[start], start);
  while (!ways.empty()) {
    const auto [sill, at] = ways.top();
    ways.pop();
    if (is_reached[at]) continue;
    is_reached[at] = true;
    ports.push_back({patch.vertices[at].id, sill});
    for (auto side = std::ranges::lower_bound(patch.sides, std::array{at, 0});
         side != patch.sides.end() && side->front() == at; ++side) {
      const SourcePatch::Vertex& to = patch.vertices[side->back()];
      if (to.area > 0 && !has_crest(ports.back().id, to.id))
        ways.emplace(max(sill, patch.beds[side->back()]), side->back());
    }
  }
  return ports;
}

}  // namespace shoal
