#include "casefile/layers/outline.hpp"

#include <map>
#include <numbers>

namespace shoal::cases {
namespace {

enum class Standing : uint8_t { outside, inside, on_outline };

struct NodeMove {
  double merit, x, y;
};
using NodeMoves = std::map<std::size_t, NodeMove>;

void offer(NodeMoves& moves, std::size_t node, const NodeMove& move) {
  NodeMove& best = moves.try_emplace(node, move).first->second;
  if (move.merit > best.merit) best = move;
}

/// By bisection, which needs no more of a region than whether it holds a point.
void offer_crossings(const Points& nodes, std::size_t row_length, const std::vector<Standing>& standings,
                     const Region& region, NodeMoves& moves) {
  std::vector<std::size_t> inner, outer;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (const std::size_t next : {(node + 1) % row_length == 0 ? node : node + 1, node + row_length}) {
      if (next >= nodes.size() || standings[next] == standings[node]) continue;
      // A corner's node stands for the crossings beside it, which would make tiny cells.
      if (standings[next] == Standing::on_outline || standings[node] == Standing::on_outline) continue;
      inner.push_back(standings[node] == Standing::inside ? node : next);
      outer.push_back(node + next - inner.back());
    }
  }
  std::vector<double> shares(inner.size());
  const auto places = [&](double further) {
    Points points;
    for (std::size_t k = 0; k < shares.size(); ++k) {
      points.add(std::lerp(nodes.x[inner[k]], nodes.x[outer[k]], shares[k] + further),
                 std::lerp(nodes.y[inner[k]], nodes.y[outer[k]], shares[k] + further));
    }
    return points;
  };
  constexpr int halvings = 24;
  for (int turn = 1; turn <= halvings; ++turn) {
    const double step = std::ldexp(1, -turn);
    const auto shapes = shapes_at(region, places(step));
    for (std::size_t k = 0; k < shares.size(); ++k) shares[k] += shapes[k] ? step : 0;
  }
  // A node that is on the outline already keeps its exact place.
  std::ranges::replace_if(
      shares, [](double share) { return share < 1e-5; }, 0.0);
  const Points crossings = places(0);
  for (std::size_t k = 0; k < shares.size(); ++k) {
    const bool moves_out = shares[k] < 0.51;
    offer(moves, moves_out ? inner[k] : outer[k],
          {moves_out ? -shares[k] : shares[k] - 1, crossings.x[k], crossings.y[k]});
  }
}

/// The corners between sides that the lattice resolves, with the angles that the outline turns by there.
std::vector<NodeMove> sharp_corners(const Region& region, double spacing) {
  constexpr double least_turn = std::numbers::pi / 8;
  std::vector<NodeMove> corners;
  for (const Shape& shape : region) {
    for (const Points& ring : shape.radius == 0 ? shape.parts : std::vector<Points>()) {
      const std::size_t n = ring.size() - (ring.x[0] == ring.x.back() && ring.y[0] == ring.y.back());
      for (std::size_t k = 0; k < n; ++k) {
        const double ax = ring.x[k] - ring.x[(k + n - 1) % n], ay = ring.y[k] - ring.y[(k + n - 1) % n],
                     bx = ring.x[(k + 1) % n] - ring.x[k], by = ring.y[(k + 1) % n] - ring.y[k];
        const double turn = std::abs(std::atan2(ax * by - ay * bx, ax * bx + ay * by));
        if (turn > least_turn && std::min(std::hypot(ax, ay), std::hypot(bx, by)) > spacing / 2)
          corners.push_back({turn, ring.x[k], ring.y[k]});
      }
    }
  }
  return corners;
}

void offer_corners(std::size_t row_length, std::size_t node_count, const Region& region, double spacing,
                   const std::function<Points(const Points&)>& to_lattice, NodeMoves& moves) {
  constexpr int probes = 16;
  const std::vector<NodeMove> corners = sharp_corners(region, spacing);
  Points places, around;
  for (const NodeMove& corner : corners) {
    places.add(corner.x, corner.y);
    for (int k = 0; k < probes; ++k) {
      const double angle = 2 * std::numbers::pi * (k + 0.5) / probes;
      around.add(corner.x + 1e-3 * spacing * std::cos(angle), corner.y + 1e-3 * spacing * std::sin(angle));
    }
  }
  places = to_lattice(places);
  const auto shapes = shapes_at(region, around);
  for (std::size_t k = 0; k < corners.size(); ++k) {
    // One shape's corner may lie inside another.
    if (std::ranges::count(std::span(shapes).subspan(k * probes, probes), nullptr) == 0) continue;
    const double column = std::floor(places.x[k] + 0.5), row = std::floor(places.y[k] + 0.5),
                 node = row * static_cast<double>(row_length) + column;
    if (column >= 0 && column < static_cast<double>(row_length) && row >= 0 &&
        node < static_cast<double>(node_count))
      offer(moves, static_cast<std::size_t>(node), corners[k]);
  }
}

/// For a square with a corner on the outline. `turning` is twice its area as it was, with the lattice's sign.
SquareCells sound_cells(const Points& corners, const std::array<Standing, 4>& standings, double turning) {
  // Twice the area of the triangle at a corner, over the square's, and the sine of that corner's angle.
  std::array<double, 4> areas{}, sines{};
  for (int k = 0; k < 4; ++k) {
    const double ax = corners.x[(k + 1) % 4] - corners.x[k], ay = corners.y[(k + 1) % 4] - corners.y[k],
                 bx = corners.x[(k + 3) % 4] - corners.x[k], by = corners.y[(k + 3) % 4] - corners.y[k];
    areas[k] = (ax * by - ay * bx) / turning;
    sines[k] = areas[k] * std::abs(turning) / std::max(std::hypot(ax, ay) * std::hypot(bx, by), 1e-300);
  }
  constexpr double least_sine = 0.35, least_area = 0.05;
  const auto triangle_at = [&](int64_t corner) {
    return areas[corner % 4] > least_area ? 1U << (corner + 2) % 4 : 0;
  };
  const auto outside = std::ranges::count(standings, Standing::outside);
  if (outside > 1) return {};
  if (outside == 1)
    return {static_cast<uint8_t>(
        triangle_at(std::ranges::find(standings, Standing::outside) - standings.begin() + 2))};
  if (std::ranges::min(sines) > least_sine) return {SquareCells::whole};
  const int first = std::min(areas[0], areas[2]) >= std::min(areas[1], areas[3]) ? 0 : 1;
  return {static_cast<uint8_t>(triangle_at(first) | triangle_at(first + 2))};
}

}  // namespace

std::vector<std::vector<int>> SquareCells::cells() const {
  if (bits == whole) return {{0, 1, 2, 3}};
  std::vector<std::vector<int>> triangles;
  for (int k = 0; k < 4; ++k) {
    if (bits & 1U << k) triangles.push_back({(k + 1) % 4, (k + 2) % 4, (k + 3) % 4});
  }
  return triangles;
}

OutlineFit fit_to_outline(Points& nodes, std::size_t row_length, const Region& region, double spacing,
                          const std::function<Points(const Points&)>& to_lattice) {
  OutlineFit fit{std::vector<SquareCells>(nodes.size()), {}};
  if (row_length < 2 || nodes.size() < 2 * row_length) return fit;
  std::vector<Standing> standings(nodes.size());
  std::ranges::transform(shapes_at(region, nodes), standings.begin(),
                         [](const Shape* shape) { return shape ? Standing::inside : Standing::outside; });
  NodeMoves moves;
  const auto mark_moved = [&] {
    for (const auto& move : moves) standings[move.first] = Standing::on_outline;
  };
  offer_corners(row_length, nodes.size(), region, spacing, to_lattice, moves);
  mark_moved();
  offer_crossings(nodes, row_length, standings, region, moves);
  mark_moved();

  // A cell whose corners are all on the outline may lie on either side of it.
  std::vector<std::pair<std::size_t, unsigned>> doubtful;
  Points middles;
  for (std::size_t square = 0; square + row_length < nodes.size(); ++square) {
    if ((square + 1) % row_length == 0) continue;
    const std::vector corners{square, square + 1, square + 1 + row_length, square + row_length};
    std::array<Standing, 4> of_corners{};
    std::ranges::transform(corners, of_corners.begin(), [&](std::size_t node) { return standings[node]; });
    if (std::ranges::count(of_corners, Standing::on_outline) == 0) {
      if (of_corners[0] == Standing::inside) fit.squares[square] = {SquareCells::whole};
      continue;
    }
    Points at = nodes.subset(corners);
    const double turning =
        (at.x[2] - at.x[0]) * (at.y[3] - at.y[1]) - (at.y[2] - at.y[0]) * (at.x[3] - at.x[1]);
    for (int k = 0; k < 4; ++k) {
      if (const auto move = moves.find(corners[k]); move != moves.end()) {
        at.x[k] = move->second.x;
        at.y[k] = move->second.y;
      }
    }
    fit.squares[square] = sound_cells(at, of_corners, turning);
    for (const std::vector<int>& cell : fit.squares[square].cells()) {
      if (std::ranges::any_of(cell, [&](int k) { return of_corners[k] == Standing::inside; })) continue;
      doubtful.emplace_back(square, cell.size() == 4 ? SquareCells::whole : 1U << (cell[0] + 3) % 4);
      middles.add(0, 0);
      for (const int k : cell) {
        middles.x.back() += at.x[k] / static_cast<double>(cell.size());
        middles.y.back() += at.y[k] / static_cast<double>(cell.size());
      }
    }
  }
  const auto shapes = shapes_at(region, middles);
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    if (!shapes[k]) fit.squares[doubtful[k].first].bits &= ~doubtful[k].second;
  }
  for (const auto& [node, move] : moves) {
    if (nodes.x[node] != move.x || nodes.y[node] != move.y) fit.moved.push_back(node);
    nodes.x[node] = move.x;
    nodes.y[node] = move.y;
  }
  return fit;
}

}  // namespace shoal::cases
