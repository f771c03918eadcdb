#include "mesh/stencil.hpp"

#include <algorithm>
#include <numeric>

namespace shoal {
namespace {

double sum_by_size(std::vector<double>& terms) {
  std::sort(terms.begin(), terms.end());
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

int corner_of(const Cell& cell, int32_t node) {
  return static_cast<int>(std::ranges::find(cell.nodes, node) - cell.nodes.begin());
}

}  // namespace

double Stencil::mass_of(const Mesh& mesh, int32_t node) {
  masses_.clear();
  mesh.cells_around(node, cells_);
  for (const int32_t index : cells_) {
    const Cell cell = mesh.cell(index);
    masses_.push_back(shoal::lumped_mass(mesh.corners(cell), corner_of(cell, node)));
  }
  return sum_by_size(masses_);
}

void Stencil::assemble(const Mesh& mesh, int32_t node, Quadrature quadrature, const Lattice& lattice) {
  neighbours.clear();
  masses_.clear();
  mesh.cells_around(node, cells_);
  for (const int32_t index : cells_) {
    const Cell cell = mesh.cell(index);
    const int n = cell.size, i = corner_of(cell, node);
    const Corners corners = mesh.corners(cell);
    ElementRow row = element_row(corners, i, quadrature);
    lattice.regularise(corners, i, row);
    masses_.push_back(row.lumped_mass);
    for (int j = 0; j < n; ++j) {
      if (j == i) continue;
      auto entry = std::find_if(neighbours.begin(), neighbours.end(),
                                [&](const Neighbour& known) { return known.node == cell.nodes[j]; });
      if (entry == neighbours.end()) entry = neighbours.insert(entry, {cell.nodes[j], 0, {}, 0, 0, false});
      // An edge gets two terms at most, and their sum is the same in either order.
      entry->mass += row.mass[j];
      entry->gradient = entry->gradient + row.gradient[j];
      const bool is_diagonal = entry->is_diagonal = n == 4 && (i + j) % 2 == 0;
      const bool is_next = n == 2 ? row.gradient[j].x > 0 : j == (i + 1) % n;
      entry->leaving += is_diagonal || is_next;
      entry->arriving += is_diagonal || !is_next;
    }
  }
  lumped_mass = sum_by_size(masses_);
  std::sort(neighbours.begin(), neighbours.end(),
            [&](const Neighbour& a, const Neighbour& b) { return mesh.id(a.node) < mesh.id(b.node); });
  find_boundary(mesh, node);
  sides = static_cast<int>(std::ranges::count(neighbours, false, &Neighbour::is_diagonal));
  if (quadrature == Quadrature::corners)
    std::erase_if(neighbours, [](const Neighbour& other) { return other.is_diagonal; });
  if (lattice.exists()) {
    std::ranges::sort(neighbours, [&](const Neighbour& a, const Neighbour& b) {
      return lattice.precedes(mesh, a.node, b.node);
    });
  }
  find_gradient_correction(mesh, node);
  if (mesh.chart.has_factors) apply_map_factors(mesh, node);
}

void Stencil::apply_map_factors(const Mesh& mesh, int32_t node) {
  const double own = 1 / mesh.map_factor(node);
  lumped_mass *= square(own);
  for (Neighbour& other : neighbours) {
    const double mean = (own + 1 / mesh.map_factor(other.node)) / 2;
    other.gradient = mean * other.gradient;
    other.mass *= square(mean);
  }
  for (Side& side : boundary) side.normal = own * side.normal;
}

void Stencil::find_gradient_correction(const Mesh& mesh, int32_t node) {
  gradient_correction = {};
  Matrix2<double> found{};  // The gradients of x and y, which should be the identity.
  for (const Neighbour& other : neighbours) {
    found.x = found.x + (mesh.x(other.node) - mesh.x(node)) / lumped_mass * other.gradient;
    found.y = found.y + (mesh.y(other.node) - mesh.y(node)) / lumped_mass * other.gradient;
  }
  // Neighbours that lie nearly on one line, as in 1D, give no gradient across it.
  constexpr double least_determinant = 0.1, rounding = 1e-6;
  const double determinant = cross(found.x, found.y);
  if (determinant < least_determinant) return;
  const Matrix2<double> rest{{found.y.y / determinant - 1, -found.x.y / determinant},
                             {-found.y.x / determinant, found.x.x / determinant - 1}};
  if (length(rest.x) + length(rest.y) > rounding) gradient_correction = rest;
}

void Stencil::find_boundary(const Mesh& mesh, int32_t node) {
  boundary.clear();
  for (const Neighbour& other : neighbours) {
    if (other.leaving > 1 || other.arriving > 1) refuse_edge(mesh, node, other.node);
    if (mesh.dimension() == 1 || other.leaving == other.arriving) continue;
    const Vec2<double> to_the_right{mesh.y(other.node) - mesh.y(node), mesh.x(node) - mesh.x(other.node)};
    boundary.push_back({other.node, (other.leaving ? 0.5 : -0.5) * to_the_right});
  }
  if (mesh.dimension() == 2) return;
  if (neighbours.size() == 1) boundary.push_back({node, -2.0 * neighbours[0].gradient});
  if (neighbours.size() > 2 || (neighbours.size() == 2 && neighbours[0].leaving == neighbours[1].leaving)) {
    fail(Status::mesh, "cells ", mesh.cell_id(cells_[0]), " and ", mesh.cell_id(cells_.back()),
         " overlap at ", mesh.describe(node), "; in 1D a node has at most one cell on each side");
  }
}

void Stencil::refuse_edge(const Mesh& mesh, int32_t node, int32_t other) const {
  std::vector<int32_t> sharing;
  std::string listed;
  for (const int32_t index : cells_) {
    const Cell cell = mesh.cell(index);
    if (std::count(cell.nodes.begin(), cell.nodes.begin() + cell.size, other) == 0) continue;
    for (const int32_t earlier : sharing) {
      if (const Cell twin = mesh.cell(earlier); twin.size == cell.size && twin.nodes == cell.nodes) {
        fail(Status::mesh, "cell ", mesh.cell_id(index), " repeats cell ", mesh.cell_id(earlier),
             ", next to ", mesh.describe(node), "; give each cell once");
      }
    }
    listed += text(sharing.empty() ? "" : ", ", mesh.cell_id(index));
    sharing.push_back(index);
  }
  fail(Status::mesh, "the edge from ", mesh.describe(node), " to ", mesh.describe(other), " is in cells ",
       listed,
       sharing.size() > 2 ? "; an edge can be in two cells at most"
                          : ", which overlap; one may be folded over");
}

}  // namespace shoal
