// A model of libshoal behind its C interface, with exceptions in place of statuses.
#pragma once

#include <shoal/shoal.h>

#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "casefile/client/team.hpp"

namespace shoal::cases {

/// Throws the library's message unless the status is SHOAL_OK.
void check(int status);

/// Its arrays hold the nodes that this rank owned at first, whichever rank has them now.
class Solver {
 public:
  explicit Solver(const Team& team);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() { shoal_destroy(&model_); }

  shoal_model* handle() const { return model_; }

  void set_option(const std::string& key, const std::string& value) const;
  std::string option(const std::string& key) const;
  Names list(const char* which) const;
  std::string attribute(const char* which, const std::string& name, const char* attribute) const;

  struct Size {
    int64_t nodes, cells;
    int nodes_per_cell;
  };
  Size mesh_size() const;
  std::vector<int64_t> node_ids() const;
  std::vector<int64_t> boundary_node_ids(const std::string& name) const;

  std::vector<double> field(const std::string& name) const;
  void set_field(const std::string& name, std::span<const double> values) const;
  double scalar(const char* name) const;
  double time() const { return scalar("time"); }

  /// Collective, and only for the first partition. Gives all ranks the same sum of the nodes' `weights`.
  void repartition(std::span<const double> weights);
  /// Collective. The same at any time, with a field for the weights.
  void repartition_by(const char* field);

 private:
  int64_t owned_count() const;
  int64_t node_count() const { return first_ids_ ? std::ssize(*first_ids_) : owned_count(); }
  /// Collective. Made only once it is needed.
  shoal_view* first_nodes() const;

  shoal_model* model_ = nullptr;
  std::optional<std::vector<int64_t>> first_ids_;  ///< Once the partition has changed.
  mutable shoal_view* first_nodes_ = nullptr;
};

}  // namespace shoal::cases
