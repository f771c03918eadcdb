#include "coupling/cell_finder.hpp"

#include <cmath>

#include "coupling/polygon.hpp"

namespace shoal {
namespace {

BoxTree index_cells(const Mesh& mesh) {
  BoxTree tree({});
  mesh.comm().together([&] {
    std::vector<Box> boxes(mesh.cell_count());
    for (int32_t index = 0; index < mesh.cell_count(); ++index) {
      const Cell cell = mesh.cell(index);
      const auto corners = corners_of(mesh, cell);
      const Box box = box_around(std::span(corners).first(cell.size));
      boxes[index] = box.widened(edge_tolerance(box));
    }
    tree = BoxTree(boxes);
  });
  return tree;
}

}  // namespace

std::array<Point, 4> corners_of(const Mesh& mesh, const Cell& cell, Point origin) {
  std::array<Point, 4> corners{};
  for (int k = 0; k < cell.size; ++k)
    corners[k] = Point{mesh.x(cell.nodes[k]), mesh.y(cell.nodes[k])} - origin;
  return corners;
}

double edge_tolerance(const Box& box) {
  const double reach = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  return 4 * std::numeric_limits<double>::epsilon() * reach + 1e-12 * std::max(box.size().x, box.size().y);
}

CellFinder::CellFinder(const Mesh& mesh)
    : cells(index_cells(mesh)), ranks(mesh.comm().gather_all(std::vector{cells.bounds()})) {}

}  // namespace shoal
