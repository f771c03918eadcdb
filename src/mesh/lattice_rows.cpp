#include "mesh/lattice_rows.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

namespace shoal {
namespace {

/// The neighbours to the south, west, east and north.
using Star = std::array<int32_t, 4>;
constexpr std::array<LatticePoint, 4> star_offsets{{{0, -1}, {-1, 0}, {1, 0}, {0, 1}}};

/// Finds the nodes around which four regular cells of owned nodes close.
class StarFinder {
 public:
  StarFinder(const Mesh& mesh, const Lattice& lattice)
      : mesh_(mesh), lattice_(lattice), is_regular_(mesh.cell_count()) {
    for (int32_t index = 0; index < mesh.cell_count(); ++index) {
      const Cell cell = mesh.cell(index);
      is_regular_[index] =
          std::ranges::max(cell.nodes) < mesh.owned_count() && lattice.has_cell(mesh.corners(cell));
    }
  }

  bool may_have_star(int32_t node) {
    mesh_.cells_around(node, cells_);
    return cells_.size() == 4 && std::ranges::all_of(cells_, [&](int32_t cell) { return is_regular_[cell]; });
  }

  /// False at the tip of a slit, and where cells overlap.
  bool find_star(int32_t node, const LatticePoint& at, Star& star) {
    mesh_.cells_around(node, cells_);
    star.fill(-1);
    Star before{};
    for (std::size_t k = 0; k < 4; ++k) {
      const std::array<int32_t, 4> nodes = mesh_.cell(cells_[k]).nodes;
      const auto corner = std::ranges::find(nodes, node) - nodes.begin();
      const int32_t next = nodes[(corner + 1) % 4];
      const LatticePoint to = lattice_.nearest(mesh_, next);
      star[to.line < at.line ? 0 : to.line > at.line ? 3 : to.column < at.column ? 1 : 2] = next;
      before[k] = nodes[(corner + 3) % 4];
    }
    return std::ranges::is_permutation(star, before);
  }

 private:
  const Mesh& mesh_;
  const Lattice& lattice_;
  std::vector<bool> is_regular_;
  std::vector<int32_t> cells_;
};

/// Strips of equal width. Column 0 of each is a seam, and stands again after the last of the strip before.
struct Strips {
  int64_t first_column = 0, pitch = 1;

  Strips(int64_t least, int64_t greatest) : first_column(least - 1) {
    const int64_t columns = greatest - first_column + 1,
                  count = (columns + strip_width - 2) / (strip_width - 1);
    pitch = (columns + count - 1) / count;
  }
  int64_t strip(const LatticePoint& at) const { return (at.column - first_column) / pitch; }
  int32_t column(const LatticePoint& at) const {
    return static_cast<int32_t>((at.column - first_column) % pitch);
  }
};

struct LineExtent {
  int32_t least = strip_width, greatest = -1, nodes = 0;
  std::size_t index = 0;

  void add(int32_t from, int32_t to) {
    std::tie(least, greatest) = std::pair(std::min(least, from), std::max(greatest, to));
  }
  int32_t first_column() const { return least / block_size * block_size; }
  int32_t columns() const { return (greatest / block_size + 1) * block_size - first_column(); }
};

/// By strip and line.
using LineExtents = std::map<std::pair<int64_t, int64_t>, LineExtent>;

LineExtents extents_of_lines(const Mesh& mesh, const Lattice& lattice, const Strips& strips,
                             std::vector<bool>& is_inner) {
  LineExtents extents;
  auto line = extents.end();
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (!is_inner[node]) continue;
    const LatticePoint at = lattice.nearest(mesh, node);
    const int32_t column = strips.column(at);
    is_inner[node] = column > 0;
    if (column == 0) continue;
    const std::pair key(strips.strip(at), at.line);
    if (line == extents.end() || line->first != key) {
      extents.try_emplace({key.first, key.second - 1});
      extents.try_emplace({key.first, key.second + 1});
      line = extents.try_emplace(key).first;
    }
    line->second.add(column - 1, column + 1);
    std::prev(line)->second.add(column, column);
    std::next(line)->second.add(column, column);
    ++line->second.nodes;
  }
  return extents;
}

/// A strip that is mostly padding, as along a thin river, is better left to the graph.
void drop_sparse_strips(LineExtents& extents) {
  constexpr int64_t most_lanes_a_node = 3;
  std::map<int64_t, int64_t> spare_lanes;
  for (const auto& [key, extent] : extents)
    spare_lanes[key.first] += most_lanes_a_node * extent.nodes - extent.columns();
  std::erase_if(extents, [&](const auto& line) { return spare_lanes[line.first.first] < 0; });
}

}  // namespace

LatticeRows::LatticeRows(const Mesh& mesh, const Lattice& lattice, std::vector<int32_t>& node_of_row) {
  if (!lattice.exists()) return;
  StarFinder finder(mesh, lattice);
  std::vector<bool> is_inner(mesh.owned_count());
  int64_t least = std::numeric_limits<int64_t>::max(), greatest = -least;
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (!finder.may_have_star(node)) continue;
    is_inner[node] = true;
    const int64_t column = lattice.nearest(mesh, node).column;
    std::tie(least, greatest) = std::pair(std::min(least, column), std::max(greatest, column));
  }
  if (least > greatest) return;
  const Strips strips(least, greatest);
  LineExtents extents = extents_of_lines(mesh, lattice, strips, is_inner);
  drop_sparse_strips(extents);
  if (extents.empty()) return;

  lines.emplace_back();
  for (auto& [key, extent] : extents) {
    extent.index = lines.size();
    lines.push_back({row_count, extent.first_column(), extent.columns(), {}, {}});
    row_count += extent.columns();
    line_of_block.resize(row_count / block_size, static_cast<int32_t>(extent.index));
  }
  lines.emplace_back();
  row_count = (row_count + tile_size - 1) / tile_size * tile_size;

  // A lane stands for one node, so of two at one point, as along a slit, only the first has lattice
  // neighbours.
  node_of_row.assign(row_count, -1);
  RowBits is_own(row_count);
  auto line = extents.end();
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    if (!is_inner[node]) continue;
    const LatticePoint at = lattice.nearest(mesh, node);
    const std::pair key(strips.strip(at), at.line);
    if (line == extents.end() || line->first != key) line = extents.find(key);
    Star star{};
    if (line == extents.end() || !finder.find_star(node, at, star)) continue;
    const auto lane = [&](const LatticePoint& by) -> int32_t& {
      return node_of_row[lines[line->second.index + by.line].row(strips.column(at) +
                                                                 static_cast<int32_t>(by.column))];
    };
    bool is_free = lane({}) < 0 || lane({}) == node;
    for (std::size_t k = 0; k < 4; ++k)
      is_free = is_free && (lane(star_offsets[k]) < 0 || lane(star_offsets[k]) == star[k]);
    if (!is_free) continue;
    for (std::size_t k = 0; k < 4; ++k) lane(star_offsets[k]) = star[k];
    lane({}) = node;
    is_own.set(&lane({}) - node_of_row.data());
  }
  for (LatticeLine& one : lines) {
    for (int32_t column = one.first_column; column < one.first_column + one.columns; ++column) {
      int32_t& node = node_of_row[one.row(column)];
      if (node >= 0 && !is_own[one.row(column)]) one.imports.push_back({column, std::exchange(node, -1)});
    }
  }
}

void LatticeRows::place(int32_t first, std::span<const int32_t> row_of_node) {
  first_row = first;
  for (LatticeLine& line : lines) {
    line.first_row += first;
    for (LatticeLink& link : line.imports) link.slot = row_of_node[link.slot];
  }
}

int32_t LatticeRows::row_at(const LatticeLine& line, int32_t column) {
  const auto link = std::ranges::lower_bound(line.imports, column, {}, &LatticeLink::column);
  return link != line.imports.end() && link->column == column ? link->slot : line.row(column);
}

}  // namespace shoal
