#include "geometry/line_crossings.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "geodesy/plane.hpp"

namespace shoal {
namespace {

/// In metres. A line's ends reach further than its shift, so that one which ends on a wall or on another line
/// leaves no gap.
constexpr double end_reach = 1e-5;
/// A line that stops within this share of an edge's length from the outline is meant to reach it.
constexpr double reach_to_outline = 0.25;

double distance_between(Point a, Point b) { return sqrt(square(a.x - b.x) + square(a.y - b.y)); }
Point between(Point a, Point b, double part) { return {a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)}; }

struct SegmentHit {
  double along, share;  ///< Of the segment, and of the way from p to q.
  bool starts_left;
};

/// Of segment k with the way from p to q. Each point's side is found alike for all that meet in it.
std::optional<SegmentHit> hit_of(const Line& line, std::size_t k, Point p, Point q, double reach) {
  const bool is_swapped = std::tie(q.x, q.y) < std::tie(p.x, p.y);
  if (is_swapped) std::swap(p, q);
  Point a{line[k].x + line_shift.x, line[k].y + line_shift.y},
      b{line[k + 1].x + line_shift.x, line[k + 1].y + line_shift.y};
  const double p_side = cross(b - a, p - a), q_side = cross(b - a, q - a);
  if ((p_side > 0) == (q_side > 0)) return {};
  const double along = cross(q - p, a - p) / cross(q - p, a - b);
  const double beyond = line.front() == line.back() ? 0 : reach / distance_between(a, b);
  const Point start = k == 0 ? between(a, b, -beyond) : a;
  if (k + 2 == line.size()) b = between(b, a, -beyond);
  if ((cross(q - p, start - p) > 0) == (cross(q - p, b - p) > 0)) return {};
  const double share = p_side / (p_side - q_side);
  return SegmentHit{std::clamp(along, 0.0, 1.0), is_swapped ? 1 - share : share, (p_side > 0) != is_swapped};
}

struct FoundCrossing : Crossing {
  int leaves_mesh;  ///< 1 where the line leaves the mesh, -1 where it enters, and else 0.
};

/// Pairs of an owned node and a segment that may cross one of its edges.
std::vector<std::pair<int32_t, std::size_t>> nodes_along(const Line& line, const NodeFinder& finder) {
  constexpr double pieces_in_all = 256;
  const double piece_length = length_of(line) / pieces_in_all;
  std::vector<std::pair<int32_t, std::size_t>> pairs;
  for (std::size_t k = 0; k + 1 < line.size(); ++k) {
    const double length = distance_between(line[k], line[k + 1]);
    const int pieces = length > 0 ? static_cast<int>(std::ceil(length / piece_length)) : 0;
    for (int piece = 0; piece < pieces; ++piece) {
      for (const int32_t node : finder.near(between(line[k], line[k + 1], (piece + 0.5) / pieces),
                                            length / pieces / 2 + end_reach))
        pairs.emplace_back(node, k);
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

std::vector<FoundCrossing> crossings_in_plane(const Line& line, const Mesh& mesh, const Graph& graph,
                                              const NodeFinder& finder) {
  std::vector<FoundCrossing> found;
  for (const auto& pair : nodes_along(line, finder)) {
    const int32_t node = pair.first;
    const std::size_t k = pair.second;
    const std::span faces(std::ranges::lower_bound(graph.faces, graph.row_of[node], {}, &Face::row),
                          std::ranges::upper_bound(graph.faces, graph.row_of[node], {}, &Face::row));
    const Point way = line[k + 1] - line[k];
    const Vec2<double> ahead = (1 / distance_between(line[k], line[k + 1])) * Vec2<double>{way.x, way.y};
    for_each_neighbour(mesh, graph, node, [&](const Link& link, int32_t other) {
      if (mesh.id(other) < mesh.id(node)) return;
      const Point p{mesh.x(node), mesh.y(node)}, q{mesh.x(other), mesh.y(other)};
      const auto face = std::ranges::find(faces, mesh.id(other), &Face::other_id);
      const bool is_outline = face != faces.end();
      const auto hit =
          hit_of(line, k, p, q, is_outline ? reach_to_outline * distance_between(p, q) : end_reach);
      if (!hit) return;
      const double width = max((hit->starts_left ? 2 : -2) * cross(link.c, ahead), 0.0);
      const EdgeIds ids =
          hit->starts_left ? EdgeIds{mesh.id(node), mesh.id(other)} : EdgeIds{mesh.id(other), mesh.id(node)};
      found.push_back({{ids, static_cast<double>(k) + hit->along,
                        hit->starts_left ? hit->share : 1 - hit->share, 0, width},
                       !is_outline                    ? 0
                       : dot(face->normal, ahead) > 0 ? 1
                                                      : -1});
    });
  }
  return found;
}

std::vector<FoundCrossing> crossings_on_axis(double x, const Mesh& mesh, const Graph& graph,
                                             const NodeFinder& finder) {
  std::vector<FoundCrossing> found;
  x += line_shift.x;
  for (const int32_t node : finder.near({x, 0}, 0)) {
    for_each_neighbour(mesh, graph, node, [&](const Link&, int32_t other) {
      if (mesh.x(node) <= x && x < mesh.x(other))
        found.push_back(
            {{{mesh.id(node), mesh.id(other)}, 0, (x - mesh.x(node)) / (mesh.x(other) - mesh.x(node)), 1, 1},
             0});
    });
  }
  return found;
}

double length_within(const Line& line, std::span<const FoundCrossing> crossings) {
  std::vector<double> distances{0};
  for (std::size_t k = 1; k < line.size(); ++k)
    distances.push_back(distances.back() + distance_between(line[k - 1], line[k]));
  double length = 0;
  bool ends_inside = true;
  for (const FoundCrossing& crossing : crossings) {
    if (crossing.leaves_mesh == 0) continue;
    const auto before = std::min(static_cast<std::size_t>(crossing.station), line.size() - 2);
    length += crossing.leaves_mesh * std::lerp(distances[before], distances[before + 1],
                                               crossing.station - static_cast<double>(before));
    ends_inside = crossing.leaves_mesh < 0;
  }
  return max(ends_inside ? length + distances.back() : length, 0.0);
}

}  // namespace

double length_of(const Line& line) {
  double length = 0;
  for (std::size_t k = 1; k < line.size(); ++k) length += distance_between(line[k - 1], line[k]);
  return length;
}

int net_crossings(const Line& line, Point from, Point to) {
  if (line.size() == 1) return (to.x > line[0].x + line_shift.x) - (from.x > line[0].x + line_shift.x);
  int count = 0;
  for (std::size_t k = 0; k + 1 < line.size(); ++k) {
    if (const auto hit = hit_of(line, k, from, to, end_reach)) count += hit->starts_left ? 1 : -1;
  }
  return count;
}

std::vector<Crossing> crossings_of(const Line& line, const MeshSearch& search) {
  const Mesh& mesh = search.mesh;
  std::vector<FoundCrossing> found;
  mesh.comm().together([&] {
    found = mesh.dimension() == 1 ? crossings_on_axis(line[0].x, mesh, search.graph, search.finder)
                                  : crossings_in_plane(line, mesh, search.graph, search.finder);
  });
  found = mesh.comm().gather_all(found);
  std::ranges::sort(found, {},
                    [](const Crossing& crossing) { return std::pair(crossing.station, crossing.ids); });
  double width = 0;
  for (const Crossing& crossing : found) width += crossing.width;
  const double length = mesh.dimension() == 1 ? width : length_within(line, found);
  for (Crossing& crossing : found)
    crossing.length = length * (width > 0 ? crossing.width / width : 1 / static_cast<double>(found.size()));
  return {found.begin(), found.end()};
}

std::vector<Crossing> required_crossings(const Line& line, const MeshSearch& search,
                                         const std::string& owner) {
  const bool is_planar = search.mesh.dimension() == 2;
  if (!is_planar && line.size() != 1)
    fail(Status::argument, owner, " is one point on a 1D mesh, not ", line.size());
  if (const double length = length_of(line); is_planar && !(length > 0 && length < 1e12))
    fail(Status::argument, owner, " needs a line of two or more different points, and under 1e12 m long");
  std::vector<Crossing> crossings = crossings_of(line, search);
  if (crossings.empty()) {
    fail(Status::argument, owner, " from (", line[0].x, ", ", line[0].y,
         ") passes between no two nodes; give it in the mesh's coordinates, inside the outline, and at least "
         "a cell long");
  }
  return crossings;
}

}  // namespace shoal
