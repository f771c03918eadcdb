#include "mesh/graph.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "mesh/bisection.hpp"
#include "mesh/tile_builder.hpp"
#include "support/ask.hpp"
#include "support/huge_pages.hpp"

namespace shoal {
namespace {

int32_t row_of_local(const Graph& graph, const Mesh& mesh, int32_t node) {
  return node < mesh.owned_count() ? graph.row_of[node] : node - mesh.owned_count() + graph.owned_rows;
}

/// Gives the lattice's rows that a tile's edges end at their slots, and has the lattice export to those.
void list_fringes(Graph& graph, const Mesh& mesh) {
  graph.first_fringe_slot = {graph.indexed_rows};
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) {
    std::vector<int32_t> fringe;
    for (const EdgeBlock& block : graph.edges_of(tile)) {
      for (const BlockIndices* nodes : {&block.from, &block.to}) {
        for (const int32_t node : *nodes) {
          const int32_t row = row_of_local(graph, mesh, node);
          if (row >= graph.indexed_rows && row < graph.swept_rows) fringe.push_back(row);
        }
      }
    }
    std::ranges::sort(fringe);
    fringe.erase(std::unique(fringe.begin(), fringe.end()), fringe.end());
    int32_t slot = graph.first_fringe_slot.back();
    for (const int32_t row : fringe) {
      LatticeLine& line = graph.lattice.lines[graph.lattice.line_of(row)];
      line.exports.push_back({row - line.first_row + line.first_column, slot++});
    }
    while (fringe.size() % block_size != 0) fringe.push_back(fringe.back());
    graph.fringe_rows.insert(graph.fringe_rows.end(), fringe.begin(), fringe.end());
    graph.first_fringe_slot.push_back(graph.indexed_rows + static_cast<int32_t>(graph.fringe_rows.size()));
  }
}

void number_edges_by_slot(Graph& graph, const Mesh& mesh) {
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) {
    const auto fringe = graph.fringe_rows.begin() + (graph.first_fringe_slot[tile] - graph.indexed_rows),
               end = graph.fringe_rows.begin() + (graph.first_fringe_slot[tile + 1] - graph.indexed_rows);
    const auto to_slot = [&](int32_t& node) {
      const int32_t row = row_of_local(graph, mesh, node);
      if (row < graph.indexed_rows) {
        node = row;
      } else if (row < graph.swept_rows) {
        node =
            graph.first_fringe_slot[tile] + static_cast<int32_t>(std::lower_bound(fringe, end, row) - fringe);
      } else {
        node = row - graph.owned_rows + graph.first_ghost_slot();
      }
    };
    for (int32_t block = graph.first_edge_block[tile]; block < graph.first_edge_block[tile + 1]; ++block) {
      std::ranges::for_each(graph.edges[block].from, to_slot);
      std::ranges::for_each(graph.edges[block].to, to_slot);
    }
  }
}

void link_tiles(Graph& graph) {
  graph.first_near = {0};
  std::vector<RowsOfTile> near;
  const auto add_neighbours = [&](const RowsOfTile of) {
    for (RowSet rows = of.within_one; rows != 0; rows &= rows - 1) {
      const int32_t row = of.tile * tile_size + std::countr_zero(rows);
      if (row >= graph.swept_rows) continue;
      graph.for_each_edge(row, [&](const Link& link) {
        const auto found = std::ranges::find(near, link.other / tile_size, &RowsOfTile::tile);
        (found == near.end() ? near.emplace_back(RowsOfTile{link.other / tile_size, 0, 0}) : *found)
            .within_two |= RowSet{1} << (link.other % tile_size);
      });
    }
  };
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) {
    near = {{tile, every_row, every_row}};
    add_neighbours(near[0]);
    for (RowsOfTile& rows : near) rows.within_one = rows.within_two;
    for (std::size_t k = 1, beside = near.size(); k < beside; ++k) add_neighbours(near[k]);
    graph.is_at_border.push_back(std::ranges::any_of(
        near, [&](const RowsOfTile& rows) { return rows.tile >= graph.indexed_tiles(); }));
    graph.near_rows.insert(graph.near_rows.end(), near.begin(), near.end());
    graph.first_near.push_back(static_cast<int32_t>(graph.near_rows.size()));
  }
}

void list_neighbours(Graph& graph, int32_t tile) {
  const std::span<const RowsOfTile> around = graph.rows_around(tile);
  std::vector<std::array<RowSet, tile_size>> neighbours(around.size());
  for (const EdgeBlock& block : graph.edges_of(tile)) {
    for (int lane = 0; lane < block_size; ++lane) {
      if (lane % (block_size / 2) == 0) graph.ends_in_tile.push_back(0);
      const int32_t from = graph.row_of_slot(block.from[lane]), to = graph.row_of_slot(block.to[lane]);
      for (const auto& [own, other] : {std::pair(from, to), std::pair(to, from)}) {
        if (own / tile_size != tile) continue;
        const RowSet bit = RowSet{1} << (own % tile_size);
        graph.ends_in_tile.back() |= bit;
        const auto near = std::ranges::find(around, other / tile_size, &RowsOfTile::tile);
        neighbours[near - around.begin()][other % tile_size] |= bit;
      }
    }
  }
  graph.first_neighbours.push_back(static_cast<int32_t>(graph.neighbours_in_tile.size()));
  for (std::size_t k = 0; k < around.size(); ++k) {
    for (RowSet rows = around[k].within_one; rows != 0; rows &= rows - 1)
      graph.neighbours_in_tile.push_back(neighbours[k][std::countr_zero(rows)]);
  }
}

void describe_lattice(Graph& graph, const Mesh& mesh, const Lattice& lattice,
                      std::span<const int32_t> node_of_row) {
  graph.lattice_gradients = {lattice.gradient(0), lattice.gradient(1)};
  graph.lattice_edge_mass = lattice.edge_mass();
  for (const int axis : {1, 0, 0, 1}) graph.lattice_perimeter += 2 * length(lattice.gradient(axis));
  Stencil stencil;
  for (const int32_t node : node_of_row) {
    if (node >= 0) graph.mass[graph.row_of[node]] = stencil.mass_of(mesh, node);
  }
}

/// From the greatest eigenvalue of the sum of c_ij c_ij^T.
double directedness_at(const Graph& graph, int32_t row) {
  double xx = 0, xy = 0, yy = 0;
  graph.for_each_edge(row, [&](const Link& link) {
    xx += square(link.c.x);
    xy += link.c.x * link.c.y;
    yy += square(link.c.y);
  });
  return sqrt(xx + yy + sqrt(square(xx - yy) + 4 * square(xy))) / graph.perimeter(row);
}

/// Collective. Nodes on the outline have half their edges, and count only where there are no others.
double usual_directedness(const Graph& graph, const Comm& comm) {
  constexpr int bins = 128;
  std::array<std::array<int64_t, bins + 1>, 2> counts{};
  RowBits is_on_outline(graph.swept_rows);
  for (const Face& face : graph.faces) is_on_outline.set(face.row);
  double value = 0;
  for (int32_t row = 0, last = -1; row < graph.swept_rows; ++row) {
    if (!graph.has_mass[row]) continue;
    if (std::exchange(last, row) < graph.indexed_rows) value = directedness_at(graph, row);
    ++counts[is_on_outline[row]][std::lround(bins * min(value, 1.0))];
  }
  for (auto& count : counts) {
    comm.reduce(count, MPI_SUM);
    std::partial_sum(count.begin(), count.end(), count.begin());
  }
  const auto& below = counts[counts[0].back() == 0];
  const auto bin = std::ranges::lower_bound(below, (3 * below.back() + 3) / 4) - below.begin();
  return static_cast<double>(bin) / bins;
}

void assemble(Graph& graph, const Mesh& mesh, const Lattice& lattice) {
  std::vector<int32_t> lattice_nodes;
  LatticeRows lattice_rows(mesh, lattice, lattice_nodes);
  graph.row_of.resize(mesh.owned_count(), -1);
  for (const int32_t node : lattice_nodes) {
    if (node >= 0) graph.row_of[node] = 0;
  }
  std::vector<NodeRecord> patched;  // With local numbers for ids.
  std::vector<int32_t> in_no_cell, cells;
  std::size_t end_estimate = 0;
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (graph.row_of[node] == 0) continue;
    mesh.cells_around(node, cells);
    cells.empty() ? in_no_cell.push_back(node) : patched.push_back({node, mesh.x(node), mesh.y(node)});
    end_estimate += cells.size() * (graph.assembly.quadrature == Quadrature::gauss ? 2 : 1) + 2;
  }
  const auto patch_rows = static_cast<int32_t>((patched.size() + tile_size - 1) / tile_size * tile_size);
  graph.swept_rows = patch_rows + lattice_rows.row_count;
  graph.indexed_rows = graph.assembly.uses_lattice ? patch_rows : graph.swept_rows;
  graph.owned_rows = graph.swept_rows + static_cast<int32_t>(in_no_cell.size());
  graph.all_rows = graph.owned_rows + static_cast<int32_t>(mesh.ghost_owners().size());
  graph.mass.resize(graph.owned_rows);
  graph.first_end = graph.first_edge_block = graph.first_face = {0};
  reserve_in_huge_pages(graph.ends, end_estimate / block_size);
  reserve_in_huge_pages(graph.edges, end_estimate / block_size * 2 / 3);
  for (int32_t k = 0; k < lattice_rows.row_count; ++k) {
    if (lattice_nodes[k] >= 0) graph.row_of[lattice_nodes[k]] = patch_rows + k;
  }
  for (std::size_t k = 0; k < in_no_cell.size(); ++k)
    graph.row_of[in_no_cell[k]] = graph.swept_rows + static_cast<int32_t>(k);

  group_by_place(patched, tile_size);
  const Lattice none;
  TileBuilder builder(graph, mesh, graph.assembly.quadrature == Quadrature::corners ? lattice : none);
  for (std::size_t first = 0; first < patched.size(); first += tile_size)
    builder.append_patch(
        std::span(patched).subspan(first, std::min<std::size_t>(tile_size, patched.size() - first)));
  if (graph.assembly.uses_lattice) {
    graph.lattice = std::move(lattice_rows);
    graph.lattice.place(patch_rows, graph.row_of);
    describe_lattice(graph, mesh, lattice, lattice_nodes);
  } else {
    for (std::size_t first = 0; first < lattice_nodes.size(); first += tile_size)
      builder.append_rows(std::span(lattice_nodes).subspan(first, tile_size));
  }
  graph.has_mass = RowBits(graph.all_rows);
  for (int32_t row = 0; row < graph.swept_rows; ++row) graph.has_mass.set(row, graph.mass[row] > 0);
  list_fringes(graph, mesh);
  number_edges_by_slot(graph, mesh);
  link_tiles(graph);
  for (int32_t tile = 0; tile < graph.indexed_tiles(); ++tile) list_neighbours(graph, tile);
}

}  // namespace

Graph::Graph(const Mesh& mesh, const Assembly& given_assembly) : assembly(given_assembly) {
  const Lattice followed = Lattice::of(mesh);
  mesh.comm().together([&] { assemble(*this, mesh, followed); });
  directedness = usual_directedness(*this, mesh.comm());
  const std::vector<Owner>& ghosts = mesh.ghost_owners();
  ghost_rows = ask(
      mesh.comm(), ghosts, [&](std::size_t k) { return ghosts[k].rank; },
      [&](const Owner& owner) {
        return Owner{owner.rank, row_of[owner.index]};
      });
}

Link Graph::indexed_link(int32_t row, int k) const {
  const int32_t end = ends[first_end[row / block_size] + k][row % block_size];
  const std::size_t edge =
      std::size_t{block_size} * first_edge_block[row / tile_size] + EdgeEnd::edge_of(end);
  const EdgeBlock& block = edges[edge / block_size];
  const std::size_t lane = edge % block_size;
  const bool is_from = !EdgeEnd::is_to(end);
  return {row_of_slot(is_from ? block.to[lane] : block.from[lane]),
          (is_from ? 1.0 : -1.0) * Vec2<double>{block.cx.lane[lane], block.cy.lane[lane]},
          block.length.lane[lane], edge, is_from};
}

std::array<Link, 4> Graph::lattice_links(int32_t row) const {
  const LatticeLine* const line = &lattice.lines[lattice.line_of(row)];
  const int32_t column = row - line->first_row + line->first_column;
  const auto link = [&](int axis, int way) {
    const LatticeLine& other_line = line[axis * way];
    const int32_t other_column = column + (1 - axis) * way, lane = other_line.row(other_column);
    const Vec2<double>& c = lattice_gradients[axis];
    return Link{has_mass[lane] ? lane : LatticeRows::row_at(other_line, other_column),
                static_cast<double>(way) * c, length(c), lattice_edge(way > 0 ? row : lane, axis), way > 0};
  };
  return {link(1, -1), link(0, -1), link(0, 1), link(1, 1)};
}

std::vector<Vec2<double>> Graph::places(const Mesh& mesh) const {
  std::vector<Vec2<double>> all(all_rows);
  for (int32_t node = 0; node < mesh.local_count(); ++node)
    all[row_of_local(*this, mesh, node)] = {mesh.x(node), mesh.y(node)};
  return all;
}

std::vector<double> Graph::map_factors(const Mesh& mesh) const {
  std::vector<double> all(all_rows, 1);
  for (int32_t node = 0; mesh.chart.has_factors && node < mesh.local_count(); ++node)
    all[row_of_local(*this, mesh, node)] = mesh.map_factor(node);
  return all;
}

int32_t Graph::node_of(int32_t row) const {
  return static_cast<int32_t>(std::find(row_of.begin(), row_of.end(), row) - row_of.begin());
}

}  // namespace shoal
