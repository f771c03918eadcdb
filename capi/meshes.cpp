// Giving a mesh, and reading it back.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "call.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

MeshData copy_of(int64_t n_nodes, const double* x, const double* y, int64_t n_cells, int nodes_per_cell,
                 const int64_t* cell_nodes) {
  if (nodes_per_cell < 2 || nodes_per_cell > 4)
    fail(Status::argument, "nodes_per_cell is ", nodes_per_cell, "; give 2, 3 or 4");
  if (nodes_per_cell == 2 && y && n_nodes > 0)
    fail(Status::argument, "y must be NULL for a mesh of lines, which is 1D");
  constexpr int64_t most = int64_t{1} << 40;
  if (n_nodes > most || n_cells > most)
    fail(Status::argument, "n_nodes is ", n_nodes, " and n_cells is ", n_cells, "; that is too many");
  require_count(n_cells, "cell_nodes");
  const auto copy = [](auto values) { return std::vector(values.begin(), values.end()); };
  MeshData mesh;
  mesh.nodes_per_cell = nodes_per_cell;
  mesh.x = copy(array_argument(x, n_nodes, "x"));
  if (nodes_per_cell > 2) mesh.y = copy(array_argument(y, n_nodes, "y"));
  mesh.cell_nodes = copy(array_argument(cell_nodes, n_cells * nodes_per_cell, "cell_nodes"));
  return mesh;
}

std::vector<int32_t> owned_cells(const Mesh& mesh) {
  std::vector<int32_t> cells;
  for (int32_t cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.owns_cell(cell)) cells.push_back(cell);
  }
  return cells;
}

}  // namespace

int shoal_set_mesh(shoal_model* model, int64_t n_nodes, const double* x, const double* y, int64_t n_cells,
                   int nodes_per_cell, const int64_t* cell_nodes) {
  return guarded(__func__, [&] {
    MeshData whole;
    Model& entered = enter(model, Access::changes, [&] {
      if (!model->model.comm().is_root()) return;
      whole = copy_of(n_nodes, x, y, n_cells, nodes_per_cell, cell_nodes);
      if (n_nodes == 0) fail(Status::mesh, "the mesh has no nodes; it is rank 0's arrays that are read");
    });
    entered.set_mesh(std::move(whole));
  });
}

int shoal_set_mesh_part(shoal_model* model, int64_t n_nodes, const int64_t* ids, const double* x,
                        const double* y, int64_t n_cells, int nodes_per_cell, const int64_t* cell_nodes) {
  return guarded(__func__, [&] {
    MeshData part;
    Model& entered = enter(model, Access::changes, [&] {
      array_argument(ids, n_nodes, "ids");
      part = copy_of(n_nodes, x, y, n_cells, nodes_per_cell, cell_nodes);
    });
    entered.set_mesh_part(std::span(ids, n_nodes), std::move(part));
  });
}

int shoal_read_mesh(shoal_model* model, const char* path) {
  return guarded(__func__, [&] {
    Model& entered = enter(model, Access::changes, [&] { required(path, "path"); });
    entered.read_mesh(path);
  });
}

int shoal_repartition(shoal_model* model, int64_t n, const double* weights) {
  return guarded(__func__, [&] {
    Model& entered = enter(model, Access::changes, [&] {
      const Mesh& mesh = model->model.mesh();
      array_argument(weights, n, mesh.owned_count(), "weights");
      for (int32_t node = 0; node < n; ++node) {
        if (weights[node] >= 0 && std::isfinite(weights[node])) continue;
        fail(Status::argument, "the weight is ", weights[node], " at ", mesh.describe(node),
             "; give a finite number that is not negative");
      }
    });
    if (entered.comm().size() == 1) return;
    const Migration migration = entered.repartition(std::span(weights, n));
    for (const auto& dependent : model->dependents) dependent->follow_partition(migration);
  });
}

int shoal_mesh_size(const shoal_model* model, int64_t* n_nodes, int64_t* n_cells, int* nodes_per_cell) {
  return guarded(__func__, [&] {
    const Mesh& mesh = enter_locally(model).mesh();
    std::tie(required(n_nodes, "n_nodes"), required(n_cells, "n_cells"),
             required(nodes_per_cell, "nodes_per_cell")) =
        std::tuple(mesh.global_node_count(), mesh.global_cell_count(), mesh.nodes_per_cell());
  });
}

int shoal_node_count(const shoal_model* model, int64_t* n_owned) {
  return guarded(__func__, [&] { required(n_owned, "n_owned") = enter_locally(model).mesh().owned_count(); });
}

int shoal_node_ids(const shoal_model* model, int64_t n, int64_t* ids) {
  return guarded(__func__, [&] {
    const std::span<const int64_t> owned = enter_locally(model).mesh().owned_ids();
    std::copy(owned.begin(), owned.end(), array_argument(ids, n, std::ssize(owned), "ids").begin());
  });
}

int shoal_cell_count(const shoal_model* model, int64_t* n_owned) {
  return guarded(
      __func__, [&] { required(n_owned, "n_owned") = std::ssize(owned_cells(enter_locally(model).mesh())); });
}

int shoal_cell_nodes(const shoal_model* model, int64_t n, int64_t* cell_nodes) {
  return guarded(__func__, [&] {
    const Mesh& mesh = enter_locally(model).mesh();
    const std::vector<int32_t> cells = owned_cells(mesh);
    auto next =
        array_argument(cell_nodes, n, std::ssize(cells) * mesh.nodes_per_cell(), "cell_nodes").begin();
    for (const int32_t index : cells) {
      const Cell cell = mesh.cell(index);
      for (int k = 0; k < mesh.nodes_per_cell(); ++k) *next++ = k < cell.size ? mesh.id(cell.nodes[k]) : -1;
    }
  });
}
