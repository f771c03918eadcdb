#include "mesh/lattice.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "support/hash.hpp"

namespace shoal {
namespace {

double taxicab_length(const Vec2<double>& a) { return abs(a.x) + abs(a.y); }

/// About a hundred cells, picked by the ids of their first nodes.
std::vector<Corners> sample_of_cells(const Mesh& mesh) {
  const auto stride = static_cast<uint64_t>(std::max<int64_t>(mesh.global_cell_count() / 100, 1));
  std::vector<Corners> sample;
  mesh.comm().together([&] {
    for (int32_t index = 0; index < mesh.cell_count(); ++index) {
      const Cell cell = mesh.cell(index);
      if (cell.nodes[0] < mesh.owned_count() && hash_word(0, mesh.id(cell.nodes[0])) % stride == 0)
        sample.push_back(mesh.corners(cell));
    }
  });
  sample = mesh.comm().gather_all(sample);
  std::ranges::sort(sample, {}, [](const Corners& cell) {
    return std::tuple(cell.at[0].y, cell.at[0].x, cell.at[1].y, cell.at[1].x, cell.at[2].y, cell.at[2].x);
  });
  return sample;
}

}  // namespace

Lattice::Lattice(const Vec2<double>& origin, const Vec2<double>& along, const Vec2<double>& across)
    : origin_(origin), along_(along), across_(across), area_(cross(along, across)) {}

Lattice Lattice::of(const Mesh& mesh) {
  // A map factor makes each cell differ.
  if (mesh.nodes_per_cell() != 4 || mesh.chart.has_factors) return {};
  const std::vector<Corners> sample = sample_of_cells(mesh);
  Lattice best;
  std::ptrdiff_t most_cells = std::ssize(sample) / 3;
  for (const Corners& cell : sample) {
    if (cell.size != 4) continue;
    const auto side = [&](int from, int to) { return cell.at[to % 4] - cell.at[from]; };
    int first = 0;
    for (int k = 1; k < 4; ++k) first = side(k, k + 1).x > side(first, first + 1).x ? k : first;
    const Lattice lattice(cell.at[first], side(first, first + 1), side(first, first + 3));
    const auto cells =
        std::ranges::count_if(sample, [&](const Corners& one) { return lattice.has_cell(one); });
    if (cells > most_cells) std::tie(best, most_cells) = std::pair(lattice, cells);
  }
  return best;
}

Vec2<double> Lattice::coordinates(const Vec2<double>& place) const {
  return (1 / area_) * Vec2<double>{cross(place - origin_, across_), cross(along_, place - origin_)};
}

int Lattice::corner_of_shape(const Corners& cell) const {
  const double tolerance =
      1e-9 * min(taxicab_length(along_), taxicab_length(across_)) +
      8 * std::numeric_limits<double>::epsilon() * (taxicab_length(cell.at[0]) + taxicab_length(origin_));
  for (int k = 0; k < 4; ++k) {
    const auto fits = [&](int from, int to, const Vec2<double>& side) {
      return taxicab_length((cell.at[(k + to) % 4] - cell.at[(k + from) % 4]) - side) <= tolerance;
    };
    if (fits(0, 1, along_) && fits(1, 2, across_) && fits(0, 3, across_)) return k;
  }
  return -1;
}

int Lattice::first_corner(const Corners& cell) const {
  const int corner = exists() && cell.size == 4 ? corner_of_shape(cell) : -1;
  if (corner < 0) return -1;
  const Vec2<double> at = coordinates(cell.at[corner]);
  return abs(at.x - std::rint(at.x)) + abs(at.y - std::rint(at.y)) < 0.25 ? corner : -1;
}

Vec2<double> Lattice::gradient(int axis) const {
  // Adding 0 makes a zero positive, as the graph has it.
  const Vec2<double> c = axis == 0 ? Vec2<double>{across_.y, -across_.x} : Vec2<double>{-along_.y, along_.x};
  return {0.5 * c.x + 0.0, 0.5 * c.y + 0.0};
}

void Lattice::regularise(const Corners& cell, int i, ElementRow& row) const {
  const int first = first_corner(cell);
  if (first < 0) return;
  const auto along_side = [&](int from) {
    const int side = (from - first + 4) % 4;
    return (side < 2 ? 0.5 : -0.5) * gradient(side % 2);
  };
  const int next = (i + 1) % 4, previous = (i + 3) % 4;
  row.mass[next] = row.mass[previous] = 0.5 * edge_mass();
  row.gradient[next] = along_side(i);
  row.gradient[previous] = -1.0 * along_side(previous);
}

LatticePoint Lattice::nearest(const Mesh& mesh, int32_t node) const {
  const Vec2<double> at = coordinates({mesh.x(node), mesh.y(node)});
  return {std::llrint(clamp(at.x, -1e18, 1e18)), std::llrint(clamp(at.y, -1e18, 1e18))};
}

bool Lattice::precedes(const Mesh& mesh, int32_t node, int32_t other) const {
  if (!exists()) return mesh.id(node) < mesh.id(other);
  const LatticePoint a = nearest(mesh, node), b = nearest(mesh, other);
  return std::tuple(a.line, a.column, mesh.id(node)) < std::tuple(b.line, b.column, mesh.id(other));
}

}  // namespace shoal
