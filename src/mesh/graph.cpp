#include "mesh/graph.hpp"

#include <algorithm>
#include <tuple>

#include "mesh/bisection.hpp"
#include "mesh/stencil.hpp"
#include "runtime/ask.hpp"

namespace shoal {
namespace {

constexpr int32_t no_neighbour = -1;

void append_faces(Graph& graph, const Mesh& mesh, const Stencil& stencil, int32_t node) {
  double total_width = 0;
  Vec2<double> doubled_angles{};
  for (const auto& [other, normal] : stencil.boundary) {
    total_width += length(normal);
    doubled_angles = doubled_angles + (1 / length(normal)) * Vec2<double>{square(normal.x) - square(normal.y),
                                                                          2 * normal.x * normal.y};
  }
  for (const auto& [other, normal] : stencil.boundary) {
    const double width = length(normal);
    graph.faces.push_back({graph.row_of[node],
                           mesh.id(node),
                           mesh.id(other),
                           {normal.x / width, normal.y / width},
                           width,
                           (3 + length(doubled_angles) / total_width) / 4});
  }
}

/// Appends a block's slots, with neighbours still as mesh nodes.
void append_block(Graph& graph, const Mesh& mesh, std::span<const Stencil* const> stencils,
                  std::span<const int32_t> nodes) {
  const std::size_t first_slot = graph.neighbours.size(), face_count = graph.faces.size();
  const std::size_t end_slot = first_slot + (stencils.empty() ? 0 : stencils[0]->neighbours.size());
  const auto first_row = static_cast<int32_t>(graph.boundary_block.size() * block_size);
  std::array<int32_t, block_size> none{};
  none.fill(no_neighbour);
  graph.neighbours.resize(end_slot, none);
  graph.gradients.resize(end_slot);
  graph.edge_masses.resize(end_slot);
  for (int lane = 0; lane < static_cast<int>(stencils.size()); ++lane) {
    const int32_t row = graph.row_of[nodes[lane]] = first_row + lane;
    graph.mass[row] = stencils[lane]->lumped_mass;
    std::size_t slot = first_slot;
    for (const Stencil::Neighbour& other : stencils[lane]->neighbours) {
      graph.neighbours[slot][lane] = other.node;
      graph.gradients[slot].x.lane[lane] = other.gradient.x;
      graph.gradients[slot].y.lane[lane] = other.gradient.y;
      graph.gradients[slot].length.lane[lane] = length(other.gradient);
      graph.edge_masses[slot++].lane[lane] = other.mass;
    }
    append_faces(graph, mesh, *stencils[lane], nodes[lane]);
  }
  graph.first_slot.push_back(static_cast<int32_t>(end_slot));
  graph.boundary_block.push_back(graph.faces.size() > face_count ? graph.boundary_block_count++ : -1);
}

/// Within a tile, rows go by falling degree, which leaves little padding.
void append_tile(Graph& graph, const Mesh& mesh, std::span<NodeRecord> members,
                 std::vector<Stencil>& scratch) {
  std::sort(members.begin(), members.end(),
            [](const NodeRecord& a, const NodeRecord& b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
  std::vector<const Stencil*> stencils;
  for (std::size_t k = 0; k < members.size(); ++k) {
    scratch[k].assemble(mesh, static_cast<int32_t>(members[k].id));
    stencils.push_back(&scratch[k]);
  }
  std::stable_sort(stencils.begin(), stencils.end(), [](const Stencil* a, const Stencil* b) {
    return a->neighbours.size() > b->neighbours.size();
  });
  std::vector<int32_t> nodes(stencils.size());
  for (std::size_t k = 0; k < nodes.size(); ++k)
    nodes[k] = static_cast<int32_t>(members[stencils[k] - scratch.data()].id);
  for (std::size_t lane = 0; lane < tile_size; lane += block_size) {
    const std::size_t first = std::min(lane, nodes.size()),
                      count = std::min<std::size_t>(block_size, nodes.size() - first);
    append_block(graph, mesh, std::span(stencils).subspan(first, count),
                 std::span(nodes).subspan(first, count));
  }
}

void number_neighbours_by_row(Graph& graph, const Mesh& mesh) {
  for (int32_t block = 0; block < graph.swept_rows / block_size; ++block) {
    for (int32_t slot = graph.first_slot[block]; slot < graph.first_slot[block + 1]; ++slot) {
      for (int lane = 0; lane < block_size; ++lane) {
        int32_t& other = graph.neighbours[slot][lane];
        if (other == no_neighbour) {
          other = block * block_size + lane;
        } else {
          other = other < mesh.owned_count() ? graph.row_of[other]
                                             : other - mesh.owned_count() + graph.owned_rows;
        }
      }
    }
  }
}

void link_tiles(Graph& graph) {
  constexpr int blocks = tile_size / block_size;
  std::vector<int32_t> last_seen_from(graph.tile_count(), -1);
  graph.borders_ghosts.resize(graph.tile_count());
  graph.first_adjacent = {0};
  for (int32_t tile = 0; tile < graph.tile_count(); ++tile) {
    const auto link = [&](int32_t other) {
      if (std::exchange(last_seen_from[other], tile) != tile) graph.adjacent_tiles.push_back(other);
    };
    link(tile);
    for (int32_t slot = graph.first_slot[tile * blocks]; slot < graph.first_slot[(tile + 1) * blocks];
         ++slot) {
      for (const int32_t row : graph.neighbours[slot]) {
        if (row < graph.owned_rows) {
          link(row / tile_size);
        } else {
          graph.borders_ghosts[tile] = true;
        }
      }
    }
    graph.first_adjacent.push_back(static_cast<int32_t>(graph.adjacent_tiles.size()));
  }
}

void assemble(Graph& graph, const Mesh& mesh) {
  std::vector<NodeRecord> swept;  // With local numbers for ids.
  std::vector<int32_t> in_no_cell, cells;
  swept.reserve(mesh.owned_count());
  std::size_t edge_estimate = 0;
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    mesh.cells_around(node, cells);
    cells.empty() ? in_no_cell.push_back(node) : swept.push_back({node, mesh.x(node), mesh.y(node)});
    edge_estimate += cells.size() * (mesh.nodes_per_cell() == 4 ? 2 : 1) + 2;
  }
  graph.swept_rows = static_cast<int32_t>((swept.size() + tile_size - 1) / tile_size * tile_size);
  graph.owned_rows = graph.swept_rows + static_cast<int32_t>(in_no_cell.size());
  graph.all_rows = graph.owned_rows + static_cast<int32_t>(mesh.ghost_owners().size());
  graph.row_of.resize(mesh.owned_count());
  graph.mass.resize(graph.owned_rows);
  graph.first_slot = {0};
  graph.neighbours.reserve(edge_estimate / block_size);
  graph.gradients.reserve(edge_estimate / block_size);
  graph.edge_masses.reserve(edge_estimate / block_size);
  for (std::size_t k = 0; k < in_no_cell.size(); ++k)
    graph.row_of[in_no_cell[k]] = graph.swept_rows + static_cast<int32_t>(k);

  group_by_place(swept, tile_size);
  std::vector<Stencil> scratch(tile_size);
  for (std::size_t first = 0; first < swept.size(); first += tile_size) {
    append_tile(graph, mesh,
                std::span(swept).subspan(first, std::min<std::size_t>(tile_size, swept.size() - first)),
                scratch);
  }
  number_neighbours_by_row(graph, mesh);
  link_tiles(graph);
}

}  // namespace

Graph::Graph(const Mesh& mesh) {
  mesh.comm().together([&] { assemble(*this, mesh); });
  const std::vector<Owner>& ghosts = mesh.ghost_owners();
  ghost_rows = ask(
      mesh.comm(), ghosts, [&](std::size_t k) { return ghosts[k].rank; },
      [&](const Owner& owner) {
        return Owner{owner.rank, row_of[owner.index]};
      });
}

double Graph::reach(int32_t row) const {
  double sum = 0;
  for (int32_t slot = first_slot[row / block_size]; slot < first_slot[row / block_size + 1]; ++slot) {
    sum += gradients[slot].length.lane[row % block_size];
  }
  return mass[row] / (2 * sum);
}

int32_t Graph::node_of(int32_t row) const {
  return static_cast<int32_t>(std::find(row_of.begin(), row_of.end(), row) - row_of.begin());
}

}  // namespace shoal
