// Finds any node by its id. Each rank keeps the entries of one range of ids, so none holds them all.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mesh/star_forest.hpp"
#include "support/comm.hpp"

namespace shoal {

struct NodeRecord {
  int64_t id;
  double x, y;
};

/// Collective. Sends node k to the rank rank_of(k, node). Element r of the result came from rank r.
template <class RankOf>
std::vector<std::vector<NodeRecord>> send_nodes(const Comm& comm, std::vector<NodeRecord> nodes,
                                                RankOf rank_of) {
  std::vector<std::vector<NodeRecord>> mail(comm.size());
  comm.together([&] {
    if (comm.size() == 1) return mail[0].swap(nodes);
    std::vector<std::size_t> counts(comm.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) ++counts[rank_of(k, nodes[k])];
    for (int r = 0; r < comm.size(); ++r) mail[r].reserve(counts[r]);
    for (std::size_t k = 0; k < nodes.size(); ++k) mail[rank_of(k, nodes[k])].push_back(nodes[k]);
    nodes = std::vector<NodeRecord>();
  });
  return comm.exchange(std::move(mail));
}

/// The parcels one after the other.
std::vector<NodeRecord> joined_nodes(std::vector<std::vector<NodeRecord>> mail);

/// All members but size() are collective.
class Directory {
 public:
  /// Takes the nodes that each rank lists, and leaves in `listed` those it owns, by ascending id.
  void enter(const Comm& comm, std::vector<NodeRecord>& listed);
  int64_t size() const { return size_; }
  std::vector<Owner> owners_of(const Comm& comm, std::span<const int64_t> ids) const;

 private:
  int64_t size_ = 0;
  int64_t ids_per_rank_ = 1;
  std::vector<Owner> owners_;  ///< Empty on one rank, where an id is its own index.
};

}  // namespace shoal
