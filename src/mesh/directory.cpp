#include "mesh/directory.hpp"

#include <algorithm>
#include <utility>

#include "support/ask.hpp"

namespace shoal {
namespace {

using Mail = std::vector<std::vector<NodeRecord>>;

/// Leaves each id of the range with the lowest rank that listed it.
void drop_repeats(Mail& claims, int64_t first_id, int64_t count) {
  std::vector<const NodeRecord*> winners(count);
  for (auto& from_rank : claims) {
    std::size_t kept = 0;
    for (const NodeRecord node : from_rank) {
      const NodeRecord*& winner = winners[node.id - first_id];
      if (!winner) {
        winner = &(from_rank[kept++] = node);
      } else if (winner->x != node.x || winner->y != node.y) {
        fail(Status::mesh, "node ", node.id, " is listed at (", winner->x, ", ", winner->y, ") and at (",
             node.x, ", ", node.y, "); all who list a node must give the same coordinates");
      }
    }
    from_rank.resize(kept);
  }
  if (const auto gap = std::find(winners.begin(), winners.end(), nullptr); gap != winners.end()) {
    fail(Status::mesh, "no rank lists node ", first_id + (gap - winners.begin()),
         "; together the ranks must list every id from 0 to the highest");
  }
}

}  // namespace

std::vector<NodeRecord> joined_nodes(Mail mail) {
  if (mail.size() == 1) return std::move(mail[0]);
  std::size_t count = 0;
  for (const auto& parcel : mail) count += parcel.size();
  std::vector<NodeRecord> nodes;
  nodes.reserve(count);
  for (const auto& parcel : mail) nodes.insert(nodes.end(), parcel.begin(), parcel.end());
  return nodes;
}

void Directory::enter(const Comm& comm, std::vector<NodeRecord>& listed) {
  const auto total = comm.reduced(static_cast<int64_t>(listed.size()), MPI_SUM);
  comm.together([&] {
    for (const NodeRecord& node : listed) {
      if (node.id < 0 || node.id >= total) {
        fail(Status::mesh, "node id ", node.id,
             " is out of range: ids run from 0 without gaps, and the ranks list ", total, " nodes in all");
      }
      size_ = std::max(size_, node.id + 1);
    }
  });
  size_ = comm.reduced(size_, MPI_MAX);
  ids_per_rank_ = std::max<int64_t>(1, (size_ + comm.size() - 1) / comm.size());
  const int64_t first_id = std::min(size_, comm.rank() * ids_per_rank_);
  const int64_t id_count = std::min(ids_per_rank_, size_ - first_id);

  Mail mail = send_nodes(comm, std::exchange(listed, {}),
                         [&](std::size_t, const NodeRecord& node) { return node.id / ids_per_rank_; });
  comm.together([&] { drop_repeats(mail, first_id, id_count); });
  mail = comm.exchange(std::move(mail));

  std::vector<std::vector<std::array<int64_t, 2>>> places(comm.size());
  comm.together([&] {
    // The ranges arrive in order, so sorting each one sorts them all.
    int64_t index = 0;
    for (int r = 0; r < comm.size(); ++r) {
      if (!std::ranges::is_sorted(mail[r], {}, &NodeRecord::id))
        std::ranges::sort(mail[r], {}, &NodeRecord::id);
      if (comm.size() == 1) continue;
      places[r].reserve(mail[r].size());
      for (const NodeRecord& node : mail[r]) places[r].push_back({node.id, index++});
    }
    listed = joined_nodes(std::move(mail));
    if (comm.size() > 1) owners_.resize(id_count);
  });
  places = comm.exchange(std::move(places));
  for (int r = 0; r < comm.size(); ++r) {
    for (const auto& [id, index] : places[r]) owners_[id - first_id] = {r, static_cast<int32_t>(index)};
  }
}

std::vector<Owner> Directory::owners_of(const Comm& comm, std::span<const int64_t> ids) const {
  const int64_t first_id = comm.rank() * ids_per_rank_;
  return ask(
      comm, ids,
      [&](std::size_t k) { return comm.size() == 1 ? 0 : static_cast<int>(ids[k] / ids_per_rank_); },
      [&](int64_t id) {
        return comm.size() == 1 ? Owner{0, static_cast<int32_t>(id)} : owners_[id - first_id];
      });
}

}  // namespace shoal
