#include "forcing/reach_slope.hpp"

#include <algorithm>
#include <limits>

#include "geometry/box_tree.hpp"

namespace shoal {
namespace {

/// The reach is this many cells long, and as many wide to either side, so that it holds a river at 45
/// degrees.
constexpr int reach_cells = 20;
constexpr double no_section = std::numeric_limits<double>::infinity();

struct Outlet {
  Vec2<double> place, normal;
  double cell_size;
};

/// The lowest node of each cross-section of each outlet's reach.
struct Thalwegs {
  std::vector<double> bed, distance;
};

BoxTree tree_of_tiles(const Graph& graph, std::span<const Vec2<double>> places) {
  std::vector<Box> boxes(graph.tile_count());
  for (int32_t row = 0; row < graph.swept_rows; ++row) {
    if (graph.mass[row] > 0) boxes[row / tile_size].add(Point{places[row].x, places[row].y});
  }
  return BoxTree(boxes);
}

Box box_around_reach(const Outlet& outlet) {
  const Vec2<double> inward = -reach_cells * outlet.cell_size * outlet.normal, across{-inward.y, inward.x};
  Box box;
  for (const Vec2<double>& corner : {across, -1.0 * across, inward + across, inward - across})
    box.add(Point{outlet.place.x + corner.x, outlet.place.y + corner.y});
  return box.widened(2 * outlet.cell_size);
}

Thalwegs local_thalwegs(const Graph& graph, const RowArray& bed, std::span<const Vec2<double>> places,
                        std::span<const Outlet> outlets) {
  const std::vector nothing(outlets.size() * reach_cells, no_section);
  Thalwegs lowest{nothing, nothing};
  const BoxTree tree = tree_of_tiles(graph, places);
  std::vector<int32_t> tiles;
  for (std::size_t k = 0; k < outlets.size(); ++k) {
    const auto& [place, normal, cell_size] = outlets[k];
    tree.find(box_around_reach(outlets[k]), tiles);
    for (const int32_t tile : tiles) {
      for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; ++row) {
        const double distance = dot(place - places[row], normal), cells = distance / cell_size + 0.5;
        if (graph.mass[row] == 0 || cells < 0 || cells >= reach_cells ||
            abs(cross(place - places[row], normal)) > (reach_cells + 0.5) * cell_size)
          continue;
        const std::size_t section = k * reach_cells + static_cast<std::size_t>(cells);
        if (std::pair(bed[row], distance) >= std::pair(lowest.bed[section], lowest.distance[section]))
          continue;
        lowest.bed[section] = bed[row];
        lowest.distance[section] = distance;
      }
    }
  }
  return lowest;
}

/// Theil and Sen's estimate, the median of the slopes between all pairs, which a few odd sections do not
/// sway.
double median_slope(std::span<const double> bed, std::span<const double> distance) {
  std::vector<double> slopes;
  for (std::size_t far = 0; far < bed.size(); ++far) {
    for (std::size_t near = 0; near < far; ++near) {
      if (bed[far] != no_section && bed[near] != no_section)
        slopes.push_back((bed[far] - bed[near]) / (distance[far] - distance[near]));
    }
  }
  if (slopes.empty()) return 0;
  const auto middle = slopes.begin() + std::ssize(slopes) / 2;
  std::ranges::nth_element(slopes, middle);
  return *middle;
}

}  // namespace

std::vector<double> reach_slopes(const Mesh& mesh, const Graph& graph, const RowArray& bed,
                                 std::span<const int32_t> faces) {
  const Comm& comm = mesh.comm();
  std::vector<Vec2<double>> places;
  std::vector<double> factors;
  std::vector<Outlet> outlets;
  comm.together([&] {
    places = graph.places(mesh);
    factors = graph.map_factors(mesh);
    for (const int32_t index : faces) {
      const Face& face = graph.faces[index];
      // On a straight boundary a node has half a cell, and two faces unless the mesh is a line.
      outlets.push_back(
          {places[face.row], face.normal,
           (mesh.dimension() == 1 ? 2 : 1) * factors[face.row] * graph.mass[face.row] / face.width});
    }
  });
  const int64_t first_own = comm.sum_of_lower_ranks(std::ssize(outlets));
  outlets = comm.gather_all(outlets);

  Thalwegs lowest;
  std::vector<double> own_bed;
  comm.together([&] {
    lowest = local_thalwegs(graph, bed, places, outlets);
    own_bed = lowest.bed;
  });
  comm.reduce(lowest.bed, MPI_MIN);
  for (std::size_t section = 0; section < own_bed.size(); ++section) {
    if (own_bed[section] != lowest.bed[section]) lowest.distance[section] = no_section;
  }
  comm.reduce(lowest.distance, MPI_MIN);

  std::vector<double> slopes(faces.size());
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const std::size_t first = (first_own + k) * reach_cells;
    slopes[k] = factors[graph.faces[faces[k]].row] *
                median_slope(std::span(lowest.bed).subspan(first, reach_cells),
                             std::span(lowest.distance).subspan(first, reach_cells));
  }
  return slopes;
}

}  // namespace shoal
