#include "casefile/layers/passes.hpp"

#include <cmath>
#include <queue>

namespace shoal::cases {

std::vector<double> lowest_passes(const Relief& relief, std::size_t start) {
  const std::size_t width = relief.width;
  const std::span<const double> ground = relief.ground;
  std::vector<double> passes(ground.size(), HUGE_VAL);
  using Way = std::pair<double, std::size_t>;
  std::priority_queue<Way, std::vector<Way>, std::greater<>> ways;
  const auto reach = [&](std::size_t to, double level) {
    if (std::isnan(ground[to]) || std::max(level, ground[to]) >= passes[to]) return;
    ways.emplace(passes[to] = std::max(level, ground[to]), to);
  };
  reach(start, -HUGE_VAL);
  while (!ways.empty()) {
    const Way way = ways.top();
    ways.pop();
    const std::size_t at = way.second;
    if (way.first > passes[at]) continue;
    const auto cross = [&](std::size_t to, std::span<const double> walls) {
      reach(to, walls.empty() ? way.first : std::max(way.first, walls[std::min(at, to)]));
    };
    if (at % width > 0) cross(at - 1, relief.wall_in_row);
    if (at % width + 1 < width) cross(at + 1, relief.wall_in_row);
    if (at >= width) cross(at - width, relief.wall_in_column);
    if (at + width < ground.size()) cross(at + width, relief.wall_in_column);
  }
  return passes;
}

}  // namespace shoal::cases
