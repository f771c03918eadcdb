#include "mesh/tile_builder.hpp"

#include <algorithm>
#include <tuple>

namespace shoal {

TileBuilder::Member* TileBuilder::assemble(std::size_t k, int32_t node) {
  if (node < 0) return nullptr;
  members_[k].node = node;
  members_[k].stencil.assemble(mesh_, node, graph_.assembly.quadrature, lattice_);
  return &members_[k];
}

/// By falling number of sides, which leaves little padding and does not depend on the quadrature.
void TileBuilder::append_patch(std::span<NodeRecord> nodes) {
  std::ranges::sort(nodes, {}, [](const NodeRecord& node) { return std::tuple(node.y, node.x, node.id); });
  rows_.fill(nullptr);
  for (std::size_t k = 0; k < nodes.size(); ++k) rows_[k] = assemble(k, static_cast<int32_t>(nodes[k].id));
  std::stable_sort(rows_.begin(), rows_.begin() + std::ssize(nodes),
                   [](const Member* a, const Member* b) { return a->stencil.sides > b->stencil.sides; });
  append();
}

void TileBuilder::append_rows(std::span<const int32_t> nodes) {
  for (std::size_t k = 0; k < tile_size; ++k) rows_[k] = assemble(k, nodes[k]);
  append();
}

void TileBuilder::append() {
  first_row_ = static_cast<int32_t>(graph_.boundary_block.size() * block_size);
  edge_count_ = 0;
  for (int32_t k = 0; k < tile_size; ++k) {
    if (rows_[k]) graph_.row_of[rows_[k]->node] = first_row_ + k;
  }
  for (Member* member : rows_) {
    if (member) create_edges(*member);
  }
  for (Member* member : rows_) {
    if (member) share_edges(*member);
  }
  const auto blocks = static_cast<int32_t>(graph_.edges.size());
  graph_.most_edge_blocks = std::max(graph_.most_edge_blocks, blocks - graph_.first_edge_block.back());
  graph_.first_edge_block.push_back(blocks);
  graph_.edges_in_tile.push_back(edge_count_);
  for (std::size_t first = 0; first < tile_size; first += block_size) append_block(first);
  graph_.first_face.push_back(static_cast<int32_t>(graph_.faces.size()));
}

const TileBuilder::Member* TileBuilder::member_of(int32_t node) const {
  const int32_t row = node < mesh_.owned_count() ? graph_.row_of[node] : -1;
  return row >= first_row_ && row < first_row_ + tile_size ? rows_[row - first_row_] : nullptr;
}

void TileBuilder::create_edges(Member& member) {
  member.edges.clear();
  for (const Stencil::Neighbour& other : member.stencil.neighbours) {
    const bool is_inward = runs_towards(member.node, other.node);
    member.edges.push_back(is_inward && member_of(other.node) ? -1 : edge_count_);
    if (member.edges.back() < 0) continue;
    const int lane = edge_count_++ % block_size;
    if (lane == 0) {
      graph_.edges.emplace_back().from.fill(member.node);
      graph_.edges.back().to.fill(member.node);
    }
    EdgeBlock& block = graph_.edges.back();
    block.from[lane] = is_inward ? other.node : member.node;
    block.to[lane] = is_inward ? member.node : other.node;
    // Adding 0 gives a zero the same sign from either end.
    block.cx.lane[lane] = (is_inward ? -other.gradient.x : other.gradient.x) + 0.0;
    block.cy.lane[lane] = (is_inward ? -other.gradient.y : other.gradient.y) + 0.0;
    block.length.lane[lane] = length(other.gradient);
    block.mass.lane[lane] = other.mass;
  }
}

void TileBuilder::share_edges(Member& member) const {
  for (std::size_t k = 0; k < member.edges.size(); ++k) {
    if (member.edges[k] >= 0) continue;
    const Member& other = *member_of(member.stencil.neighbours[k].node);
    const auto& theirs = other.stencil.neighbours;
    member.edges[k] =
        other.edges[std::ranges::find(theirs, member.node, &Stencil::Neighbour::node) - theirs.begin()];
  }
}

/// For a row of the last block.
void TileBuilder::set_correction(const Matrix2<double>& correction, std::size_t lane) {
  if (length(correction.x) + length(correction.y) == 0) return;
  if (graph_.correction_block.back() < 0) {
    graph_.correction_block.back() = static_cast<int32_t>(graph_.corrections.size());
    graph_.corrections.emplace_back();
  }
  auto& [x, y] = graph_.corrections.back();
  x.x.lane[lane] = correction.x.x;
  x.y.lane[lane] = correction.x.y;
  y.x.lane[lane] = correction.y.x;
  y.y.lane[lane] = correction.y.y;
}

void TileBuilder::append_faces(const Member& member) {
  double total_width = 0;
  Vec2<double> doubled_angles{};
  for (const auto& [other, normal] : member.stencil.boundary) {
    total_width += length(normal);
    doubled_angles = doubled_angles + (1 / length(normal)) * Vec2<double>{square(normal.x) - square(normal.y),
                                                                          2 * normal.x * normal.y};
  }
  for (const auto& [other, normal] : member.stencil.boundary) {
    const double width = length(normal);
    graph_.faces.push_back({graph_.row_of[member.node],
                            mesh_.id(member.node),
                            mesh_.id(other),
                            {normal.x / width, normal.y / width},
                            width,
                            (3 + length(doubled_angles) / total_width) / 4});
  }
}

void TileBuilder::append_block(std::size_t first) {
  const std::size_t first_end = graph_.ends.size(), face_count = graph_.faces.size();
  std::array<std::size_t, block_size> degrees{};
  for (std::size_t lane = 0; lane < block_size; ++lane)
    degrees[lane] = rows_[first + lane] ? rows_[first + lane]->edges.size() : 0;
  const auto [least_degree, most_degree] = std::ranges::minmax(degrees);
  graph_.least_degree.push_back(static_cast<int32_t>(least_degree));
  graph_.correction_block.push_back(-1);
  graph_.ends.resize(first_end + most_degree);
  for (std::size_t lane = 0; lane < block_size; ++lane) {
    graph_.degree.push_back(static_cast<float>(degrees[lane]));
    graph_.perimeters.push_back(0);
    if (!rows_[first + lane]) continue;
    const auto& [node, stencil, edges] = *rows_[first + lane];
    graph_.mass[graph_.row_of[node]] = stencil.lumped_mass;
    for (const Stencil::Neighbour& other : stencil.neighbours)
      graph_.perimeters.back() += 2 * length(other.gradient);
    for (std::size_t k = 0; k < most_degree; ++k) {
      const std::size_t edge = k < edges.size() ? k : 0;
      graph_.ends[first_end + k][lane] = EdgeEnd::offset(
          edges[edge], runs_towards(node, stencil.neighbours[edge].node), graph_.assembly.chunk);
    }
    append_faces(*rows_[first + lane]);
    set_correction(stencil.gradient_correction, lane);
  }
  graph_.first_end.push_back(static_cast<int32_t>(graph_.ends.size()));
  graph_.boundary_block.push_back(graph_.faces.size() > face_count ? graph_.boundary_block_count++ : -1);
}

}  // namespace shoal
