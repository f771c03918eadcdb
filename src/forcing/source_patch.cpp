#include "forcing/source_patch.hpp"

#include <algorithm>
#include <tuple>

#include "geometry/cell_finder.hpp"
#include "geometry/line_crossings.hpp"

namespace shoal {
namespace {

using Vertex = SourcePatch::Vertex;

Vec2<double> offset_of(const Mesh& mesh, int32_t node, const Disc& place) {
  return {mesh.x(node) - place.x, mesh.y(node) - place.y};
}

double squared_length(const Vec2<double>& vector) { return dot(vector, vector); }

/// The squared distance from the place to a cell; 0 inside it.
double squared_gap(const Mesh& mesh, const Cell& cell, const Disc& place) {
  bool is_inside = cell.size > 2;
  double least = Box::far;
  for (int k = 0; k < cell.size; ++k) {
    const Vec2<double> from = offset_of(mesh, cell.nodes[k], place),
                       side = offset_of(mesh, cell.nodes[(k + 1) % cell.size], place) - from;
    is_inside = is_inside && cross(from, side) >= 0;
    least =
        min(least, squared_length(from + clamp(-dot(from, side) / squared_length(side), 0.0, 1.0) * side));
  }
  return is_inside ? 0 : least;
}

struct HomeCell {
  double squared_gap = Box::far;
  CellKey corners{-1, -1, -1, -1};  ///< The nearest first.
  Point nearest{};
  std::size_t place = 0;

  bool operator<(const HomeCell& other) const {
    return std::tie(squared_gap, corners) < std::tie(other.squared_gap, other.corners);
  }
};

HomeCell home_on_this_rank(const Disc& place, const Mesh& mesh, const std::vector<int32_t>& near,
                           std::vector<int32_t>& cells) {
  const Box disc = Box{{place.x, place.y}, {place.x, place.y}}.widened(place.radius);
  const auto rank_of = [&](int32_t node) {
    return std::pair(squared_length(offset_of(mesh, node, place)), mesh.id(node));
  };
  HomeCell best;
  for (const int32_t node : near) {
    mesh.cells_around(node, cells);
    for (const int32_t index : cells) {
      Cell cell = mesh.cell(index);
      if (cell.nodes[0] != node || !box_of_cell(mesh, cell).meets(disc)) continue;
      const double gap = squared_gap(mesh, cell, place);
      if (gap > best.squared_gap) continue;
      std::ranges::stable_sort(std::span(cell.nodes).first(cell.size), {}, rank_of);
      best =
          std::min(best, HomeCell{gap, key_of(mesh, cell), {mesh.x(cell.nodes[0]), mesh.y(cell.nodes[0])}});
    }
  }
  return best;
}

template <class Item>
void make_set(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// The nodes that a side of a cell joins to `node`, and whether one of those cells has the node `sought_id`.
bool find_neighbours(const Mesh& mesh, int32_t node, int64_t sought_id, std::vector<int32_t>& neighbours,
                     std::vector<int32_t>& cells) {
  mesh.cells_around(node, cells);
  neighbours.clear();
  bool has_sought = false;
  for (const int32_t index : cells) {
    const Cell cell = mesh.cell(index);
    for (int k = 0; k < cell.size; ++k) {
      const int32_t from = cell.nodes[k], to = cell.nodes[(k + 1) % cell.size];
      has_sought = has_sought || mesh.id(from) == sought_id;
      if (from == node || to == node) neighbours.push_back(from == node ? to : from);
    }
  }
  make_set(neighbours);
  return has_sought;
}

int32_t row_of_id(const Mesh& mesh, const Graph& graph, int64_t id) {
  const int32_t node = mesh.owned_node(id);
  return node < 0 ? -1 : graph.row_of[node];
}

/// What the owner of a patch's node knows of one side of a cell from there.
struct PatchSide {
  std::size_t place;
  int64_t from, to;
};

struct PatchVertex {
  std::size_t place;
  Vertex vertex;
};

/// Of a node that is listed both for the patch and for its rim, the first entry stays.
void finish_patch(SourcePatch& patch, std::span<const PatchVertex> listed, std::span<const PatchSide> sides,
                  const HomeCell& home, std::vector<Vertex>& vertices) {
  vertices.clear();
  for (const PatchVertex& one : listed) vertices.push_back(one.vertex);
  std::ranges::sort(vertices, {}, [](const Vertex& vertex) { return std::pair(vertex.id, -vertex.area); });
  const auto is_same = [](const Vertex& a, const Vertex& b) { return a.id == b.id; };
  patch.vertices.assign(vertices.begin(), std::unique(vertices.begin(), vertices.end(), is_same));
  const auto position = [&](int64_t id) {
    return static_cast<int32_t>(std::ranges::lower_bound(patch.vertices, id, {}, &Vertex::id) -
                                patch.vertices.begin());
  };
  patch.sides.reserve(sides.size());
  for (const PatchSide& side : sides) patch.sides.push_back({position(side.from), position(side.to)});
  std::ranges::sort(patch.sides);
  for (const int64_t id : home.corners) {
    if (id >= 0) patch.corners.push_back(position(id));
  }
}

/// All ranks' items, by their places.
template <class Item>
std::vector<Item> gathered_by_place(std::vector<Item> items, const Comm& comm) {
  if (comm.size() == 1) return items;
  items = comm.gather_all(items);
  std::ranges::stable_sort(items, {}, &Item::place);
  return items;
}

/// Takes the items of a place off the front.
template <class Item>
std::span<const Item> take_place(std::span<const Item>& items, std::size_t place) {
  const auto end = std::ranges::find_if(items, [=](const Item& item) { return item.place != place; });
  const std::span<const Item> taken(items.begin(), end);
  items = {end, items.end()};
  return taken;
}

}  // namespace

std::vector<SourcePatch> SourcePatch::around(std::span<const Disc> places, const Mesh& mesh,
                                             const Graph& graph, const NodeFinder& finder) {
  const Comm& comm = mesh.comm();
  std::vector<std::vector<int32_t>> near(places.size());
  std::vector<int32_t> cells, neighbours;
  std::vector<HomeCell> candidates, homes(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    near[k] = finder.near({places[k].x, places[k].y}, places[k].radius);
    HomeCell home = home_on_this_rank(places[k], mesh, near[k], cells);
    home.place = k;
    if (home.corners[0] >= 0) candidates.push_back(home);
  }
  for (const HomeCell& home : gathered_by_place(std::move(candidates), comm))
    homes[home.place] = std::min(homes[home.place], home);

  std::vector<PatchVertex> vertices;
  std::vector<PatchSide> sides;
  comm.together([&] {
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Disc& place = places[k];
      if (homes[k].corners[0] < 0) continue;
      std::ranges::copy(finder.near(homes[k].nearest, 0), std::back_inserter(near[k]));
      make_set(near[k]);
      const auto is_in_disc = [&](int32_t node) {
        return squared_length(offset_of(mesh, node, place)) <= square(place.radius);
      };
      const auto add = [&](int32_t node, double area) {
        const int32_t row = node < mesh.owned_count() ? graph.row_of[node] : -1;
        vertices.push_back({k, {mesh.id(node), offset_of(mesh, node, place), area, row}});
      };
      for (const int32_t node : near[k]) {
        if (!find_neighbours(mesh, node, homes[k].corners[0], neighbours, cells) && !is_in_disc(node))
          continue;
        add(node, graph.mass[graph.row_of[node]]);
        for (const int32_t other : neighbours) {
          sides.push_back({k, mesh.id(node), mesh.id(other)});
          if (!is_in_disc(other)) add(other, 0);
        }
      }
    }
  });
  vertices = gathered_by_place(std::move(vertices), comm);
  sides = gathered_by_place(std::move(sides), comm);

  std::vector<SourcePatch> patches(places.size());
  std::span<const PatchVertex> next_vertices = vertices;
  std::span<const PatchSide> next_sides = sides;
  std::vector<Vertex> scratch;
  for (std::size_t k = 0; k < places.size(); ++k) {
    finish_patch(patches[k], take_place(next_vertices, k), take_place(next_sides, k), homes[k], scratch);
    if (comm.size() == 1) continue;
    for (Vertex& vertex : patches[k].vertices) vertex.row = row_of_id(mesh, graph, vertex.id);
  }
  return patches;
}

}  // namespace shoal
