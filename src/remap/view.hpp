// A host's own places on this rank, and the remapping between their values and those of the nodes.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"
#include "registry/fields.hpp"
#include "remap/ledger.hpp"
#include "remap/regions.hpp"
#include "remap/weighted_means.hpp"

namespace shoal {

/// All members but the accessors are collective.
/// Nodal arrays hold the owned nodes; `areas` are their lumped masses.
class View {
 public:
  static View of_nodes(const Mesh& mesh, std::span<const double> areas, std::span<const int64_t> ids);
  static View of_points(const Mesh& mesh, std::span<const Point> points);
  static View of_regions(const Mesh& mesh, std::span<const double> areas, Regions regions);

  int32_t size() const { return of_nodes_.row_count(); }
  const std::vector<double>& coverage() const { return coverage_; }

  /// Leaves the values of places outside the mesh as they are.
  void get(const Run& run, const FieldInfo& field, std::span<double> values);

  /// Puts `values` into `nodal`, which holds the field as it is. Nodes that no place covers stay as they are.
  void merge(const FieldInfo& field, std::span<const double> values, std::span<double> nodal);

  /// After the merged field is set. From then on a view of regions keeps a ledger of what a rate moves.
  void remember(const Run& run, const FieldInfo& field, std::span<const double> values);
  /// Those of one account, or with null all.
  void close_ledgers(const Run& run, const Account* account, double time);
  /// Whether the ledger under `key` was for these places.
  bool take_ledger(const Archive& archive, const std::string& key, const Run& run);
  std::vector<Ledger>& ledgers() { return ledgers_; }
  ViewWeights weights() { return {of_nodes_, of_places_}; }

 private:
  /// Fills a nodal array, without communicating.
  using FieldReader = std::function<void(std::span<double>)>;

  explicit View(const Mesh& mesh) : mesh_(&mesh) {}
  bool touches_mesh(int32_t place) const { return of_nodes_.term_count(place) > 0; }
  void fetch(const FieldReader& read);
  Ledger* ledger_of(const Account* account);
  bool get_from_ledger(const Run& run, const FieldInfo& field, std::span<double> values);
  void get_arrival_times(const FieldReader& read, std::span<double> values);
  void get_water_levels(const Run& run, std::string_view depth_field, const FieldReader& read,
                        std::span<double> values);

  const Mesh* mesh_;
  WeightedMeans of_nodes_, of_places_;
  std::vector<double> coverage_;  ///< The part of each place that the mesh covers.
  std::vector<double> shares_;    ///< The part of each node's area that places cover.
  std::string why_read_only_;     ///< Empty where this rank sees no reason.
  bool has_areas_ = false;
  std::vector<Ledger> ledgers_;
};

}  // namespace shoal
