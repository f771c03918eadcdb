// From plain arrays on any ranks to each rank's own nodes, cells and ghosts.
#include <algorithm>
#include <map>

#include "mesh/bisection.hpp"
#include "mesh/mesh.hpp"
#include "support/ask.hpp"

namespace shoal {
namespace {

/// Keeps point numbers, and the sum of all cone sizes, within 32 bits.
constexpr std::size_t most_items_on_a_rank = 250'000'000;

struct TravellingCell {
  int64_t id;
  std::array<Owner, 4> nodes;  ///< A rank of -1 pads.
};

std::vector<NodeRecord> checked_nodes(const MeshData& mesh, std::span<const int64_t> ids) {
  std::vector<NodeRecord> nodes(mesh.x.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    // Adding 0 turns -0 into 0, so equal meshes have equal fingerprints.
    nodes[k] = {ids.empty() ? static_cast<int64_t>(k) : ids[k], mesh.x[k] + 0.0,
                mesh.y.empty() ? 0 : mesh.y[k] + 0.0};
    if (!(abs(nodes[k].x) < 1e30 && abs(nodes[k].y) < 1e30)) {
      fail(Status::mesh, "node ", nodes[k].id, " is at (", nodes[k].x, ", ", nodes[k].y,
           "); give finite coordinates");
    }
  }
  return nodes;
}

void check_cell_nodes(const MeshData& mesh, int64_t first_cell_id, int64_t node_count) {
  for (std::size_t k = 0; k < mesh.cell_nodes.size(); ++k) {
    const int64_t id = mesh.cell_nodes[k];
    if (id >= 0 && id < node_count) continue;
    if (id == -1 && mesh.nodes_per_cell == 4 && k % 4 == 3) continue;
    fail(Status::mesh, "cell ", first_cell_id + k / mesh.nodes_per_cell, " names node ", id,
         ", but node ids run from 0 to ", node_count - 1);
  }
}

std::vector<NodeRecord> sent_to(const Comm& comm, std::vector<NodeRecord> nodes,
                                std::span<const int32_t> ranks) {
  auto mail = send_nodes(comm, std::move(nodes), [&](std::size_t k, const NodeRecord&) { return ranks[k]; });
  std::vector<NodeRecord> arrived;
  comm.together([&] { arrived = joined_nodes(std::move(mail)); });
  return arrived;
}

/// Takes the coordinates out of `given`.
std::vector<NodeRecord> listed_nodes(const Comm& comm, MeshData& given, std::span<const int64_t> ids,
                                     bool bisects) {
  std::vector<NodeRecord> nodes;
  comm.together([&] { nodes = checked_nodes(given, ids); });
  given.x = std::vector<double>();
  given.y = std::vector<double>();
  if (!bisects || comm.size() == 1) return nodes;
  const std::vector<int32_t> ranks = bisect(comm, nodes);
  return sent_to(comm, std::move(nodes), ranks);
}

/// All parcels as one, by ascending id.
std::vector<TravellingCell> in_order(std::vector<std::vector<TravellingCell>> mail) {
  std::size_t count = 0;
  for (const auto& parcel : mail) count += parcel.size();
  std::vector<TravellingCell> cells = std::move(mail[0]);
  cells.reserve(count);
  for (auto& parcel : std::span(mail).subspan(1)) {
    cells.insert(cells.end(), parcel.begin(), parcel.end());
    parcel = std::vector<TravellingCell>();
  }
  if (!std::ranges::is_sorted(cells, {}, &TravellingCell::id))
    std::ranges::sort(cells, {}, &TravellingCell::id);
  return cells;
}

void require_room_on_rank(std::size_t count) {
  if (count > most_items_on_a_rank)
    fail(Status::mesh, "one rank would hold over ", most_items_on_a_rank, " nodes or cells; use more ranks");
}

}  // namespace

Mesh Mesh::from_root(const Comm& comm, MeshData whole) {
  if (!comm.is_root()) whole = {};
  std::vector<NodeRecord> listed = listed_nodes(comm, whole, {}, true);
  Mesh mesh;
  mesh.comm_ = &comm;
  mesh.nodes_per_cell_ = static_cast<int>(comm.reduced<int64_t>(whole.nodes_per_cell, MPI_MAX));
  mesh.build(std::move(listed), whole);
  return mesh;
}

Mesh Mesh::from_parts(const Comm& comm, std::span<const int64_t> ids, MeshData part, bool bisects) {
  std::vector<NodeRecord> listed = listed_nodes(comm, part, ids, bisects);
  Mesh mesh;
  mesh.comm_ = &comm;
  mesh.nodes_per_cell_ = static_cast<int>(comm.reduced<int64_t>(part.nodes_per_cell, MPI_MAX));
  comm.require_same(part.nodes_per_cell == 2 ? "1D" : "2D", "whether the cells are lines");
  mesh.build(std::move(listed), part);
  return mesh;
}

Mesh Mesh::moved(const Partition& partition) const {
  std::vector<NodeRecord> nodes;
  std::vector<int64_t> cell_ids;
  MeshData part;
  part.nodes_per_cell = nodes_per_cell_;
  comm_->together([&] {
    nodes = owned_nodes();
    cell_ids.reserve(cell_count());
    part.cell_nodes.reserve(static_cast<std::size_t>(cell_count()) * nodes_per_cell_);
    for (int32_t index = 0; index < cell_count(); ++index) {
      const Cell own = cell(index);
      if (own.nodes[0] >= owned_count_) continue;
      cell_ids.push_back(cell_id(index));
      for (int k = 0; k < nodes_per_cell_; ++k)
        part.cell_nodes.push_back(k < own.size ? id(own.nodes[k]) : -1);
    }
  });
  Mesh mesh;
  mesh.comm_ = comm_;
  mesh.nodes_per_cell_ = nodes_per_cell_;
  mesh.build(sent_to(*comm_, std::move(nodes), partition.ranks), part, cell_ids);
  mesh.imbalance_ = partition.imbalance;
  return mesh;
}

/// Each array is freed as soon as it has served, since this sets a model's peak of memory.
void Mesh::build(std::vector<NodeRecord> listed, MeshData& given, std::span<const int64_t> cell_ids) {
  directory_.enter(*comm_, listed);
  comm_->together([&] { require_room_on_rank(listed.size()); });
  owned_count_ = static_cast<int32_t>(listed.size());
  std::vector<Cell> cells = receive_cells(given, cell_ids);
  imbalance_ =
      comm_->reduced<double>(owned_count_, MPI_MAX) * comm_->size() / static_cast<double>(directory_.size());

  std::vector<NodeRecord> ghosts = ask(
      *comm_, ghost_owners_, [&](std::size_t k) { return ghost_owners_[k].rank; },
      [&](const Owner& owner) { return listed[owner.index]; });
  comm_->together([&] {
    ids_.reserve(listed.size() + ghosts.size());
    coordinates_.reserve(2 * ids_.capacity());
    for (std::vector<NodeRecord>* nodes : {&listed, &ghosts}) {
      for (const NodeRecord& node : *nodes) {
        ids_.push_back(node.id);
        coordinates_.insert(coordinates_.end(), {node.x, node.y});
      }
      *nodes = std::vector<NodeRecord>();
    }
    orient(cells);
  });
  build_plex(cells);
}

/// Sends each cell to the owners of its nodes, and numbers the ghosts that arrive with them.
std::vector<Cell> Mesh::receive_cells(MeshData& given, std::span<const int64_t> cell_ids) {
  const Comm& comm = *comm_;
  const int width = given.nodes_per_cell;
  const auto given_count = static_cast<int64_t>(width ? given.cell_nodes.size() / width : 0);
  const int64_t first_id = comm.sum_of_lower_ranks(given_count);
  global_cell_count_ = comm.reduced(given_count, MPI_SUM);
  if (global_cell_count_ == 0) fail(Status::mesh, "the mesh has no cells");
  comm.together([&] { check_cell_nodes(given, first_id, directory_.size()); });

  std::vector<bool> is_padding(given.cell_nodes.size());
  for (std::size_t k = 0; k < is_padding.size(); ++k) {
    if (given.cell_nodes[k] >= 0) continue;
    is_padding[k] = true;
    given.cell_nodes[k] = 0;
  }
  std::vector<Owner> owners = owners_of(given.cell_nodes);
  given.cell_nodes = std::vector<int64_t>();

  std::vector<std::vector<TravellingCell>> mail(comm.size());
  if (comm.size() == 1) mail[0].reserve(given_count);
  for (int64_t c = 0; c < given_count; ++c) {
    TravellingCell cell{cell_ids.empty() ? first_id + c : cell_ids[c], {}};
    for (int k = 0; k < 4; ++k) {
      cell.nodes[k] = k < width && !is_padding[c * width + k] ? owners[c * width + k] : Owner{-1, 0};
    }
    for (const Owner& owner : cell.nodes) {
      if (owner.rank < 0) continue;
      auto& parcel = mail[owner.rank];
      if (parcel.empty() || parcel.back().id != cell.id) parcel.push_back(cell);
    }
  }
  owners = std::vector<Owner>();
  mail = comm.exchange(std::move(mail));

  std::vector<Cell> cells;
  comm.together([&] {
    const std::vector<TravellingCell> arrivals = in_order(std::move(mail));
    require_room_on_rank(arrivals.size());
    cells.reserve(arrivals.size());
    std::map<std::pair<int32_t, int32_t>, int32_t> ghosts;
    const auto local_number = [&](const Owner& owner) {
      if (owner.rank == comm.rank()) return owner.index;
      const auto [ghost, is_new] =
          ghosts.try_emplace({owner.rank, owner.index}, owned_count_ + static_cast<int32_t>(ghosts.size()));
      if (is_new) ghost_owners_.push_back(owner);
      return ghost->second;
    };
    for (const TravellingCell& arrived : arrivals) {
      Cell& cell = cells.emplace_back();
      for (const Owner& owner : arrived.nodes) {
        if (owner.rank >= 0) cell.nodes[cell.size++] = local_number(owner);
      }
      cell_ids_.push_back(arrived.id);
    }
  });
  return cells;
}

/// One form for each cell, so that its integrals are bitwise the same however it was given.
void Mesh::orient(std::vector<Cell>& cells) const {
  for (std::size_t c = 0; c < cells.size(); ++c) {
    int32_t *first = cells[c].nodes.data(), *last = first + cells[c].size;
    const Shape shape = shape_of(corners(cells[c]));
    if (shape == Shape::flat || shape == Shape::not_convex) {
      std::string nodes;
      for (const int32_t* node = first; node != last; ++node)
        nodes += (node == first ? "" : ", ") + describe(*node);
      fail(Status::mesh, "cell ", cell_ids_[c],
           shape == Shape::flat ? " is flat; remove it or move its nodes: "
                                : " is not convex; split it into triangles, or list its nodes in turn: ",
           nodes);
    }
    if (shape == Shape::clockwise) std::reverse(first, last);
    std::rotate(first, std::min_element(first, last, [&](int32_t a, int32_t b) { return ids_[a] < ids_[b]; }),
                last);
  }
}

}  // namespace shoal
