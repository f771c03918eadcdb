#include "forcing/cross_section.hpp"

#include <algorithm>

#include "support/exact_sum.hpp"

namespace shoal {

CrossSection::CrossSection(const Comm& comm, const Graph& graph, const NodalData& data,
                           std::vector<int32_t> faces, double gravity)
    : comm_(&comm), graph_(&graph), data_(&data), faces_(std::move(faces)), gravity_(gravity) {
  bool has_smooth_face = false;
  for (const int32_t index : faces_) {
    const Face& face = graph.faces[index];
    strips_.push_back({data.bed[face.row], face.width});
    has_smooth_face = has_smooth_face || !friction_at(data, face.row).acts();
  }
  is_rough_ = !comm.any(has_smooth_face);
  strips_ = comm.gather_all(strips_);
  std::sort(strips_.begin(), strips_.end());
}

double CrossSection::mean_level(const Sweeper& water) const { return strips_[0].bed + mean_height(water); }

double CrossSection::mean_height(const Sweeper& water) const {
  ExactSum area, moment;
  for (const int32_t index : faces_) {
    const Face& face = graph_->faces[index];
    const double depth = water.depth(face.row);
    area.add(face.width * depth);
    moment.add(face.width * depth * (depth + bed_height(face)));
  }
  return moment.over(*comm_).value() / max(area.over(*comm_).value(), tiny);
}

/// Of the level surface at which the section would carry the inflow critically.
double CrossSection::critical_height(double inflow) const {
  double low = 1e-12, high = 1e6;
  for (int halvings = 0; halvings < 24; ++halvings) {
    const double middle = sqrt(low * high);
    double carried = 0;
    for (const Strip& strip : strips_) {
      const double depth = middle - (strip.bed - strips_[0].bed);
      if (depth <= 0) break;
      carried += strip.width * depth * sqrt(gravity_ * depth);
    }
    (carried < inflow ? low : high) = middle;
  }
  return high;
}

/// An inflow sees a level surface: by each face's own depth, a chance hump would draw more water and grow.
/// Hollows that are nearly dry are left out.
/// The level is critical at least, which finds the low point of dry ground.
double CrossSection::conveyance(const Face& face, double depth) const {
  if (inflow_ > 0) {
    const double bed = bed_height(face);
    depth = std::max({min(mean_height_ - bed, 2 * depth), critical_height_ - bed, 0.0});
  }
  constexpr double typical_slope = 1e-3;
  constexpr BedFriction<double> uniform{0.03, 0, 0, 0};
  return (is_rough_ ? friction_at(*data_, face.row) : uniform)
      .normal_discharge(depth, typical_slope, gravity_);
}

void CrossSection::divide(double inflow, const Sweeper& water) {
  if (inflow > 0 && inflow != inflow_) critical_height_ = critical_height(inflow);
  if (inflow > 0) mean_height_ = mean_height(water);
  inflow_ = inflow;
  ExactSum total;
  for (const int32_t index : faces_) {
    const Face& face = graph_->faces[index];
    total.add(face.width * conveyance(face, water.depth(face.row)));
  }
  total_conveyance_ = total.over(*comm_).value();
}

double CrossSection::share(const Face& face, double depth) const {
  return conveyance(face, depth) / max(total_conveyance_, tiny);
}

}  // namespace shoal
