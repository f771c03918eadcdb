#include "mesh/bisection.hpp"

#include <algorithm>
#include <tuple>

namespace shoal {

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

}  // namespace shoal
