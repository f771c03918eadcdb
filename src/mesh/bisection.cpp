#include "mesh/bisection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace shoal {
namespace {

struct WeightedPlace {
  std::array<double, 2> at;
  int32_t weight;
  uint32_t index;
};

/// The nodes that some ranks are to share, and the search for the line that halves them. No node travels:
/// each rank has its own span of them, and the same numbers otherwise.
struct RankGroup {
  int first_rank, rank_count;
  std::span<WeightedPlace> places;
  std::span<WeightedPlace> undecided = places;  ///< Those before it go to the lower ranks.
  int axis = 0;
  int64_t wanted = 0;  ///< The weight that the lower ranks still lack.
  int64_t slack = 0;   ///< By how much a straight cut may miss that.

  int lower_ranks() const { return rank_count / 2; }
};

int64_t weight_in(std::span<const WeightedPlace> places) {
  int64_t sum = 0;
  for (const WeightedPlace& place : places) sum += place.weight;
  return sum;
}

std::vector<int64_t> undecided_weights(const Comm& comm, const std::vector<RankGroup>& groups) {
  std::vector<int64_t> weights;
  weights.reserve(groups.size());
  for (const RankGroup& group : groups) weights.push_back(weight_in(group.undecided));
  comm.reduce(weights, MPI_SUM);
  return weights;
}

/// Minus the lowest and the highest coordinate on each group's axis.
std::vector<double> undecided_ranges(const Comm& comm, const std::vector<RankGroup>& groups) {
  std::vector<double> ranges(2 * groups.size(), -HUGE_VAL);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (const WeightedPlace& place : groups[g].undecided) {
      ranges[2 * g] = std::max(ranges[2 * g], -place.at[groups[g].axis]);
      ranges[2 * g + 1] = std::max(ranges[2 * g + 1], place.at[groups[g].axis]);
    }
  }
  comm.reduce(ranges, MPI_MAX);
  return ranges;
}

void turn_axes(std::vector<RankGroup>& groups) {
  for (RankGroup& group : groups) group.axis = 1 - group.axis;
}

/// Halves each group's range until its undecided nodes have one coordinate.
void narrow_to_lines(const Comm& comm, std::vector<RankGroup>& groups) {
  while (true) {
    const std::vector<double> ranges = undecided_ranges(comm, groups);
    std::vector<std::size_t> counts(groups.size());
    std::vector<int64_t> weights(groups.size());
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const double low = -ranges[2 * g], high = ranges[2 * g + 1];
      if (low >= high) continue;
      const double pivot = std::min(std::midpoint(low, high), std::nextafter(high, low));
      const auto is_below = [&](const WeightedPlace& place) { return place.at[groups[g].axis] <= pivot; };
      const auto first = groups[g].undecided.begin();
      counts[g] = std::partition(first, groups[g].undecided.end(), is_below) - first;
      weights[g] = weight_in(groups[g].undecided.first(counts[g]));
    }
    comm.reduce(weights, MPI_SUM);
    if (std::ranges::max(weights) == 0) return;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      RankGroup& group = groups[g];
      const bool all_fit = weights[g] <= group.wanted;
      group.undecided = all_fit ? group.undecided.subspan(counts[g]) : group.undecided.first(counts[g]);
      if (all_fit) group.wanted -= weights[g];
    }
  }
}

/// Gives the undecided nodes to the side that fits better, if that misses by no more than the slack.
void decide_lines(const Comm& comm, std::vector<RankGroup>& groups, bool must) {
  const std::vector<int64_t> weights = undecided_weights(comm, groups);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    RankGroup& group = groups[g];
    const int64_t excess = weights[g] - group.wanted;
    if (!must && std::min(group.wanted, excess) > group.slack) continue;
    group.undecided = excess <= group.wanted ? group.undecided.last(0) : group.undecided.first(0);
  }
}

void find_cuts(const Comm& comm, std::vector<RankGroup>& groups) {
  const std::vector<double> in_x = undecided_ranges(comm, groups);
  turn_axes(groups);
  const std::vector<double> in_y = undecided_ranges(comm, groups);
  const std::vector<int64_t> weights = undecided_weights(comm, groups);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    RankGroup& group = groups[g];
    group.axis = in_x[2 * g] + in_x[2 * g + 1] < in_y[2 * g] + in_y[2 * g + 1];
    group.wanted = std::llround(static_cast<double>(weights[g]) * group.lower_ranks() / group.rank_count);
    group.slack = group.wanted / 200;
  }
  narrow_to_lines(comm, groups);
  decide_lines(comm, groups, false);
  turn_axes(groups);
  narrow_to_lines(comm, groups);
  decide_lines(comm, groups, true);
}

}  // namespace

void group_by_place(std::span<NodeRecord> nodes, std::size_t group_size) {
  if (nodes.size() <= group_size) return;
  NodeRecord low = nodes[0], high = nodes[0];
  for (const NodeRecord& node : nodes) {
    low = {0, std::min(low.x, node.x), std::min(low.y, node.y)};
    high = {0, std::max(high.x, node.x), std::max(high.y, node.y)};
  }
  const std::size_t groups = (nodes.size() + group_size - 1) / group_size, cut = groups / 2 * group_size;
  const auto split = [&](auto key) {
    std::nth_element(nodes.begin(), nodes.begin() + cut, nodes.end(),
                     [&](const NodeRecord& a, const NodeRecord& b) { return key(a) < key(b); });
  };
  if (high.x - low.x >= high.y - low.y) {
    split([](const NodeRecord& node) { return std::tie(node.x, node.y); });
  } else {
    split([](const NodeRecord& node) { return std::tie(node.y, node.x); });
  }
  group_by_place(nodes.first(cut), group_size);
  group_by_place(nodes.subspan(cut), group_size);
}

std::vector<int32_t> bisect(const Comm& comm, std::span<const NodeRecord> nodes,
                            std::span<const int32_t> weights) {
  std::vector<int32_t> ranks;
  std::vector<WeightedPlace> places;
  comm.together([&] {
    if (nodes.size() > UINT32_MAX) fail(Status::mesh, "one rank lists over ", UINT32_MAX, " nodes");
    ranks.resize(nodes.size());
    places.reserve(nodes.size());
    for (uint32_t k = 0; k < nodes.size(); ++k)
      places.push_back({{nodes[k].x, nodes[k].y}, weights.empty() ? 1 : weights[k], k});
  });
  std::vector<RankGroup> groups;
  const auto add = [&](int first_rank, int rank_count, std::span<WeightedPlace> share) {
    if (rank_count > 1) return groups.push_back({first_rank, rank_count, share});
    for (const WeightedPlace& place : share) ranks[place.index] = first_rank;
  };
  add(0, comm.size(), places);
  while (!groups.empty()) {
    find_cuts(comm, groups);
    for (const RankGroup& group : std::exchange(groups, {})) {
      const std::size_t cut = group.undecided.data() - group.places.data();
      const int lower = group.lower_ranks();
      add(group.first_rank, lower, group.places.first(cut));
      add(group.first_rank + lower, group.rank_count - lower, group.places.subspan(cut));
    }
  }
  return ranks;
}

}  // namespace shoal
