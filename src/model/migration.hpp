// Brings values of the nodes from their former owners to their present ones.
#pragma once

#include "mesh/mesh.hpp"
#include "state/archive.hpp"

namespace shoal {

/// All members are collective.
class Migration {
 public:
  /// Between two partitions of one mesh.
  Migration(const Mesh& from, const Mesh& to)
      : comm_(to.comm()),
        count_(to.owned_count()),
        forest_(comm_, from.owned_count(), from.owners_of(to.owned_ids())) {}

  void move(std::vector<double>& values) const {
    std::vector<double> moved;
    comm_.together([&] { moved.resize(count_); });
    forest_.broadcast(values.data(), moved.data());
    values = std::move(moved);
  }
  void move(Archive& archive) const {
    for (auto& [key, values] : archive.nodal) {
      if (comm_.any(!values.empty())) move(values);
    }
  }

 private:
  const Comm& comm_;
  int32_t count_;
  StarForest forest_;
};

}  // namespace shoal
