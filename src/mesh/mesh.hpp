// A valid mesh in a DMPlex, distributed over a communicator.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "mesh/directory.hpp"
#include "mesh/element.hpp"
#include "mesh/mesh_data.hpp"
#include "mesh/rising_ids.hpp"
#include "support/comm.hpp"
#include "support/petsc.hpp"

namespace shoal {

/// Local node numbers, anticlockwise from the node of the lowest id. A line's nodes are by ascending id.
struct Cell {
  int size;
  std::array<int32_t, 4> nodes;
};

struct Partition {
  std::vector<int32_t> ranks;  ///< The new owner of each owned node.
  double imbalance = 1;        ///< The largest weight of a rank over the mean.
};

class MapMetric;
class Reprojection;

/// Where a mesh lies on the Earth, and the coordinates in which its host speaks of it.
struct Chart {
  std::string crs;      ///< Of the plane; empty if unknown.
  std::string own_crs;  ///< That which the mesh was converted from; empty if it is as given.
  std::shared_ptr<const Reprojection> from_own;
  double own_unit = 1;  ///< In metres, or degrees.
  bool own_is_in_degrees = false;
  bool is_on_local_plane = false;  ///< The conversion was more than a change of unit.
  double least_longitude = -180;   ///< Tells on which side of the date line the host counts.
  Vec2<double> low{}, high{};      ///< The box around the whole mesh, if it was converted.

  /// Null unless the plane is a conformal map whose stretch or turn matters.
  std::shared_ptr<const MapMetric> metric;
  /// At each local node, length on the plane over length on the ground; empty for 1.
  std::vector<double> factors;
  /// At each owned node, as a unit vector of the plane; empty for the x axis.
  std::vector<Vec2<double>> easts;
  bool has_factors = false;  ///< The same on all ranks, even on those with no nodes.

  bool places_are_own = false;  ///< The option `places` is `mesh`.

  bool converts_places() const { return places_are_own && from_own; }
  bool turns_vectors() const { return places_are_own && metric; }
};

/// Each rank holds its owned nodes and every cell that touches one. Local nodes are numbered with the owned
/// ones first, by ascending id (the order of field arrays), then the ghosts. Cells are by ascending id.
class Mesh {
 public:
  /// Bisects rank 0's arrays.
  static Mesh from_root(const Comm& comm, MeshData whole);
  /// Keeps the host's partition, unless it `bisects`. `ids` go with the coordinates of `part`.
  static Mesh from_parts(const Comm& comm, std::span<const int64_t> ids, MeshData part, bool bisects = false);
  /// Collective. The same nodes and cells, with the same ids, in another partition.
  Mesh moved(const Partition& partition) const;

  const Comm& comm() const { return *comm_; }
  int dimension() const { return nodes_per_cell_ == 2 ? 1 : 2; }
  int nodes_per_cell() const { return nodes_per_cell_; }
  int64_t global_node_count() const { return directory_.size(); }
  int64_t global_cell_count() const { return global_cell_count_; }

  int32_t owned_count() const { return owned_count_; }
  int32_t local_count() const { return static_cast<int32_t>(ids_.size()); }
  int64_t id(int32_t node) const { return ids_[node]; }
  std::span<const int64_t> owned_ids() const { return std::span(ids_).first(owned_count_); }
  /// The owned node of that id, or -1.
  int32_t owned_node(int64_t id) const;
  double x(int32_t node) const { return coordinates_[2 * static_cast<std::size_t>(node)]; }
  double y(int32_t node) const { return coordinates_[2 * static_cast<std::size_t>(node) + 1]; }
  std::vector<NodeRecord> owned_nodes() const;
  /// Length on the plane over length on the ground.
  double map_factor(int32_t node) const { return chart.has_factors ? chart.factors[node] : 1; }
  /// "node 7 at (1.5, 2)", for messages.
  std::string describe(int32_t node) const;

  int32_t cell_count() const { return cell_ids_.size(); }
  Cell cell(int32_t index) const;
  int64_t cell_id(int32_t index) const { return cell_ids_[index]; }
  /// Exactly one rank owns each cell: the owner of its first node.
  bool owns_cell(int32_t index) const { return cell(index).nodes[0] < owned_count_; }
  Corners corners(const Cell& cell) const;
  void cells_around(int32_t node, std::vector<int32_t>& cells) const;

  /// Collective. A DMPlex that shares the mesh's cells, has its own copy of the coordinates, and may outlive
  /// it. Its points are the cells, then the nodes.
  Owned<_p_DM> cloned_plex() const;

  /// That of the partition, by the weights with which it was made.
  double imbalance() const { return imbalance_; }
  /// Who owns each ghost, in the ghosts' order.
  const std::vector<Owner>& ghost_owners() const { return ghost_owners_; }
  /// Collective. Who owns each of these valid ids.
  std::vector<Owner> owners_of(std::span<const int64_t> ids) const {
    return directory_.owners_of(*comm_, ids);
  }
  /// Collective. A hash of coordinates and cells that does not depend on the partition or the cells' order.
  uint64_t fingerprint() const;

  Chart chart;

 private:
  Mesh() = default;
  /// With no `cell_ids`, the cells are numbered rank after rank.
  void build(std::vector<NodeRecord> listed, MeshData& given, std::span<const int64_t> cell_ids = {});
  std::vector<Cell> receive_cells(MeshData& given, std::span<const int64_t> cell_ids);
  void orient(std::vector<Cell>& cells) const;
  void build_plex(const std::vector<Cell>& cells);

  const Comm* comm_ = nullptr;
  Directory directory_;
  Owned<_p_DM> plex_;
  int nodes_per_cell_ = 0;
  int64_t global_cell_count_ = 0;
  int32_t owned_count_ = 0;
  double imbalance_ = 1;
  std::vector<int64_t> ids_;
  RisingIds cell_ids_;
  std::vector<double> coordinates_;
  std::vector<Owner> ghost_owners_;
};

}  // namespace shoal
