#include "sweep/terrain.hpp"

#include "mesh/star_forest.hpp"
#include "scheme/open_depth.hpp"

namespace shoal {
namespace {

template <class Item>
void fetch_ghosts(const Mesh& mesh, const Graph& graph, std::vector<Item>& items, int doubles_an_item) {
  if (mesh.comm().size() == 1) return;
  StarForest(mesh.comm(), graph.owned_rows, graph.ghost_rows, doubles_an_item)
      .broadcast(items.data(), items.data() + graph.owned_rows);
}

}  // namespace

void Terrain::survey(const Mesh& mesh, const Graph& graph, const RowArray& owned_bed) {
  std::vector<double> bed, factors;
  std::vector<Vec2<double>> gradients, places;
  mesh.comm().together([&] {
    bed = owned_bed.values;
    bed.resize(graph.all_rows);
    gradients.resize(graph.all_rows);
    places = graph.places(mesh);
    factors = graph.map_factors(mesh);
    if (mesh.chart.has_factors) {
      map_slope_x.use(graph.owned_rows);
      map_slope_y.use(graph.owned_rows);
    }
    continuity.assign(graph.edge_count(), 1);
    relief.resize(graph.swept_rows);
    false_slope.assign(graph.indexed_rows, 0);
    face_gradients.resize(graph.faces.size());
  });
  fetch_ghosts(mesh, graph, bed, 1);
  const auto bed_at = [&](int32_t row) { return bed[row]; };
  for (int32_t row = 0; row < graph.swept_rows; ++row) {
    if (graph.mass[row] > 0) gradients[row] = graph.gradient(row, bed_at);
  }
  for (std::size_t index = 0; index < graph.faces.size(); ++index) {
    const Face& face = graph.faces[index];
    face_gradients[index] = gradients[face.row];
    const Vec2<double> error = gradients[face.row] - graph.plain_gradient(face.row, bed_at);
    false_slope[face.row] = max(false_slope[face.row], abs(dot(error, face.normal)));
  }
  // From here on, gradients are for a metre of the plane.
  for (int32_t row = 0; mesh.chart.has_factors && row < graph.swept_rows; ++row) {
    if (graph.mass[row] == 0) continue;
    gradients[row] = (1 / factors[row]) * gradients[row];
    const Vec2<double> slope =
        graph.gradient(row, [&](int32_t other) { return factors[other] / factors[row]; });
    map_slope_x.values[row] = slope.x;
    map_slope_y.values[row] = slope.y;
  }
  fetch_ghosts(mesh, graph, gradients, 2);

  for (int32_t row = 0; row < graph.swept_rows; ++row) {
    double fall = 0;
    graph.for_each_edge(row, [&](const Link& link) {
      const double rise = bed[link.other] - bed[row];
      fall = max(fall, -rise);
      continuity[link.edge] = static_cast<float>(slope_continuity(
          rise, dot(gradients[rise > 0 ? link.other : row], places[link.other] - places[row])));
    });
    relief[row] = static_cast<float>(fall);
  }
}

}  // namespace shoal
