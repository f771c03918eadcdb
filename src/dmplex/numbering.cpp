// A sample sort.
#include "dmplex/numbering.hpp"

#include <algorithm>
#include <tuple>

#include "support/hash.hpp"

namespace shoal {
namespace {

bool lies_before(const NodeRecord& a, const NodeRecord& b) {
  return std::tie(a.y, a.x, a.id) < std::tie(b.y, b.x, b.id);
}

/// The first node of each rank's share but the first.
std::vector<NodeRecord> splitters_of(const Comm& comm, const std::vector<NodeRecord>& nodes) {
  constexpr uint64_t samples_a_rank = 32;
  std::vector<NodeRecord> samples, splitters;
  for (uint64_t k = 0; !nodes.empty() && k < samples_a_rank; ++k)
    samples.push_back(nodes[hash_word(comm.rank(), k << 32U) % nodes.size()]);
  samples = comm.gather_all(samples);
  std::ranges::sort(samples, lies_before);
  for (int rank = 1; !samples.empty() && rank < comm.size(); ++rank)
    splitters.push_back(samples[samples.size() * rank / comm.size()]);
  return splitters;
}

}  // namespace

std::vector<int64_t> number_by_place(const Comm& comm, std::vector<NodeRecord> nodes) {
  const std::vector<NodeRecord> splitters = splitters_of(comm, nodes);
  std::vector<int32_t> sorters;
  sorters.reserve(nodes.size());
  for (const NodeRecord& node : nodes)
    sorters.push_back(
        static_cast<int32_t>(std::ranges::upper_bound(splitters, node, lies_before) - splitters.begin()));
  const auto mail =
      send_nodes(comm, std::move(nodes), [&](std::size_t k, const NodeRecord&) { return sorters[k]; });

  std::vector<NodeRecord> sorted;
  comm.together([&] { sorted = joined_nodes(mail); });
  std::ranges::sort(sorted, lies_before);
  const int64_t first = comm.sum_of_lower_ranks(std::ssize(sorted));
  std::vector<std::vector<int64_t>> replies(comm.size());
  for (int rank = 0; rank < comm.size(); ++rank) {
    for (const NodeRecord& node : mail[rank])
      replies[rank].push_back(first + (std::ranges::lower_bound(sorted, node, lies_before) - sorted.begin()));
  }
  replies = comm.exchange(std::move(replies));

  std::vector<int64_t> ids;
  ids.reserve(sorters.size());
  std::vector<std::size_t> next(comm.size());
  for (const int32_t rank : sorters) ids.push_back(replies[rank][next[rank]++]);
  return ids;
}

}  // namespace shoal
