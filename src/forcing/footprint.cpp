#include "forcing/footprint.hpp"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

namespace shoal {
namespace {

constexpr double unreachable = Box::far, rounding_of_beds = 1e-6;

/// 1 where the barrier is at most a quarter of the depth, and 0 from half of it, so that a source does not
/// bypass a levee that is barely overtopped. The ramp lets a flow come to a steady state.
double weight_of(double barrier, double depth) {
  return clamp(2 - 4 * barrier / (depth + rounding_of_beds), 0.0, 1.0);
}

/// Manning's discharge per width on ground of that height, over that at the outlet.
double conveyance_share(double height, double depth) {
  return std::pow(positive_part(1 - height / (depth + rounding_of_beds)), 5.0 / 3);
}

/// The nearest corner that lies no higher than the place, whose bed is interpolated by inverse distance. So a
/// source at the foot of a wall starts on the ground, even if the top of the wall is nearer.
int32_t outlet_of(const SourcePatch& patch, std::span<const double> beds) {
  const auto distance = [&](int32_t corner) { return length(patch.vertices[corner].offset); };
  const int32_t nearest = patch.corners.front();
  if (distance(nearest) < 1e-3 * distance(patch.corners.back())) return nearest;
  return *std::ranges::find_if(patch.corners, [&](int32_t corner) {
    double height_of_place = 0;
    for (const int32_t other : patch.corners)
      height_of_place += (beds[other] - beds[corner]) / square(distance(other));
    return height_of_place >= 0;
  });
}

/// For each vertex, the largest rise above the lowest ground so far, on the easiest path that Dijkstra's
/// search finds. Measured so, a levee holds even where its crest lies below a source on the hillside.
std::vector<double> climbs_from(int32_t outlet, const SourcePatch& patch, std::span<const double> beds,
                                std::span<const double> crests) {
  std::vector<double> climbs(beds.size(), unreachable);
  using Path = std::tuple<double, double, int32_t>;  // The climb, minus the lowest bed, and the end.
  std::priority_queue<Path, std::vector<Path>, std::greater<>> paths;
  paths.emplace(0, -beds[outlet], outlet);
  while (!paths.empty()) {
    const auto [climb, minus_lowest, end] = paths.top();
    paths.pop();
    if (climbs[end] != unreachable) continue;
    climbs[end] = climb;
    for (auto side = std::ranges::lower_bound(patch.sides, std::array{end, 0});
         side != patch.sides.end() && side->front() == end; ++side) {
      const int32_t to = side->back();
      const double sill = max(beds[to], crests[side - patch.sides.begin()]);
      if (climbs[to] == unreachable && patch.vertices[to].area > 0)
        paths.emplace(max(climb, sill + minus_lowest), max(minus_lowest, -beds[to]), to);
    }
  }
  return climbs;
}

/// The range of the bed about its least-squares plane, the rim included: no wall in the patch is much higher.
double relief_of(const SourcePatch& patch, std::span<const double> beds) {
  Vec2<double> centre{0, 0}, rise{0, 0};
  for (const auto& vertex : patch.vertices) centre = centre + vertex.offset;
  centre = (1 / static_cast<double>(beds.size())) * centre;
  double xx = 0, xy = 0, yy = 0;
  for (std::size_t k = 0; k < beds.size(); ++k) {
    const Vec2<double> at = patch.vertices[k].offset - centre;
    xx += at.x * at.x;
    xy += at.x * at.y;
    yy += at.y * at.y;
    rise = rise + (beds[k] - beds[0]) * at;
  }
  const double determinant = xx * yy - xy * xy;
  const Vec2<double> slope =
      determinant > 0 ? (1 / determinant) * Vec2<double>{yy * rise.x - xy * rise.y, xx * rise.y - xy * rise.x}
                      : Vec2<double>{rise.x / xx, 0};
  double lowest = unreachable, highest = -unreachable;
  for (std::size_t k = 0; k < beds.size(); ++k) {
    const double residual = beds[k] - beds[0] - dot(slope, patch.vertices[k].offset);
    lowest = min(lowest, residual);
    highest = max(highest, residual);
  }
  return highest - lowest;
}

}  // namespace

Footprint::Footprint(SourcePatch patch, double radius)
    : patch_(std::move(patch)), radius_(radius), crests_(patch_.sides.size(), -unreachable) {
  for (const auto& vertex : patch_.vertices) {
    if (vertex.row >= 0 && vertex.area > 0) shares_.push_back({vertex.row, 0, 0});
  }
}

Footprint::Footprint(SourcePatch patch, std::vector<double> widths)
    : Footprint(std::move(patch), unreachable) {
  widths_ = std::move(widths);
}

void Footprint::set_crests(const std::function<double(int64_t, int64_t)>& crest_between) {
  for (std::size_t k = 0; k < crests_.size(); ++k) {
    const double crest =
        crest_between(patch_.vertices[patch_.sides[k][0]].id, patch_.vertices[patch_.sides[k][1]].id);
    if (std::exchange(crests_[k], crest) != crest) beds_.clear();
  }
}

void Footprint::set_beds(std::span<const double> beds) {
  if (std::ranges::equal(beds, beds_)) return;
  if (widths_.empty()) {
    outlet_ = outlet_of(patch_, beds);
    barriers_ = climbs_from(outlet_, patch_, beds, crests_);
    // A plain slope is no barrier: what is poured on its upper side runs down through the place.
    double relief = relief_of(patch_, beds);
    const double lowest = std::ranges::min(beds);
    for (const double crest : crests_) relief = max(relief, crest - lowest);
    has_barriers_ = false;
    for (double& barrier : barriers_) {
      if (barrier == unreachable) continue;
      barrier = min(barrier, relief);
      has_barriers_ = has_barriers_ || weight_of(barrier, 0) < 1;
    }
  } else {
    outlet_ = static_cast<int32_t>(std::ranges::min_element(beds) - beds.begin());
    barriers_.assign(beds.begin(), beds.end());
    for (double& barrier : barriers_) barrier -= beds[outlet_];
    has_barriers_ = std::ranges::max(barriers_) > 0;
  }
  outlet_depth_ = -1;
  beds_.assign(beds.begin(), beds.end());
}

void Footprint::set_outlet_depth(double depth) {
  if (shares_.empty() || depth == outlet_depth_) return;
  outlet_depth_ = depth;
  long double giving_area = 0, taking_area = 0;
  auto share = shares_.begin();
  for (int32_t k = 0; k < std::ssize(barriers_); ++k) {
    const auto& [id, offset, area, row] = patch_.vertices[k];
    if (area == 0) continue;
    const double giving = widths_.empty() ? weight_of(barriers_[k], depth)
                                          : widths_[k] / area * conveyance_share(barriers_[k], depth);
    // Nothing piles up at a sink, so it needs no more nodes than its radius asks for.
    const double taking = k == outlet_ || dot(offset, offset) <= square(radius_) ? giving : 0;
    giving_area += giving * area;
    taking_area += taking * area;
    if (row >= 0) *share++ = {row, giving, taking};
  }
  const auto giving = static_cast<double>(giving_area), taking = static_cast<double>(taking_area);
  for (Share& weights : shares_) weights = {weights.row, weights.giving / giving, weights.taking / taking};
}

void follow_bed(std::span<Footprint* const> footprints, const RowArray& bed, const Comm& comm) {
  if (footprints.empty()) return;
  std::vector<double> beds;
  for (const Footprint* footprint : footprints) {
    for (const auto& vertex : footprint->vertices())
      beds.push_back(vertex.row >= 0 ? bed[vertex.row] : -Box::far);
  }
  comm.reduce(beds, MPI_MAX);
  comm.together([&] {
    std::span<const double> rest = beds;
    for (Footprint* footprint : footprints) {
      const std::size_t count = footprint->vertices().size();
      footprint->set_beds(rest.first(count));
      rest = rest.subspan(count);
    }
  });
}

}  // namespace shoal
