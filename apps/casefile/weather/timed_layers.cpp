#include "casefile/weather/timed_layers.hpp"

#include <numeric>

#include "geodesy/plane.hpp"

namespace shoal::cases {

TimedLayers::TimedLayers(const Entry& spec, const LayerTarget& target, Context& context) : spec_(&spec) {
  for (const Entry* item : spec.one_or_many()) {
    const Entry* files = GriddedLayer::files_in(*item, context);
    layers_.push_back(
        read_layer(*item, target.name, target.measure, *target.nodes, context, files != nullptr));
    if (const auto& series = layers_.back().series) {
      for (const std::string& note : series->notes) context.note(note);
    }
    if (!files) continue;
    item->blame([&] {
      grids_.push_back(
          {layers_.size() - 1, GriddedLayer(*item, *files, target, layers_.back().values, context)});
    });
    if (grids_.back().grid.grid_axes().has_value() != grids_[0].grid.grid_axes().has_value())
      item->refuse(
          "one of the layers lies along its grid and another points east or north; they cannot be mixed");
  }
}

std::vector<const Series*> TimedLayers::series() const {
  std::vector<const Series*> all;
  for (const Layer& layer : layers_) {
    if (layer.series) all.push_back(&*layer.series);
  }
  return all;
}

std::vector<double> TimedLayers::held_from(double time, std::vector<double> beneath) {
  for (auto& [layer, grid] : grids_) {
    const auto [from, to] = grid.interval_around(time);
    layers_[layer].values = grid.at(std::midpoint(from, to));
  }
  return laid_over(std::move(beneath), layers_, time);
}

double TimedLayers::next_change(double time) const {
  double next = HUGE_VAL;
  for (const Series* one : series()) {
    const auto later = std::ranges::upper_bound(one->times, time);
    if (later != one->times.end()) next = std::min(next, *later);
  }
  for (const Followed& followed : grids_) next = std::min(next, followed.grid.interval_around(time)[1]);
  return next;
}

std::vector<double> TimedLayers::state_at(double time) const {
  std::vector<double> state;
  for (const Series* one : series()) {
    if (time >= one->times.back()) {
      spec_->refuse("the series ends at ", one->times.back(),
                    R"( s; say what follows with after = "hold" or a number)");
    }
    state.push_back(one->held(time));
  }
  for (const Followed& followed : grids_) state.push_back(followed.grid.interval_around(time)[0]);
  return state;
}

std::vector<double> TimedLayers::at(double time, std::vector<double> beneath) {
  for (auto& [layer, grid] : grids_) layers_[layer].values = grid.at(time);
  for (const Layer& layer : layers_) {
    Layer now{layer.mode, layer.values, {}};
    if (layer.series) now.series = Series{{time}, {layer.series->interpolated(time)}};
    beneath = laid_over(std::move(beneath), {now}, time);
  }
  return beneath;
}

std::vector<std::vector<double>> TimedLayers::times() const {
  std::vector<std::vector<double>> all;
  for (const Series* one : series()) all.push_back(one->times);
  for (const Followed& followed : grids_) all.push_back(followed.grid.times());
  return all;
}

std::vector<double> TimedLayers::extremes(const std::vector<double>& beneath, const Period& period) const {
  std::vector<double> times, values;
  for (const Series* one : series())
    std::ranges::copy(one->extreme_times(period, true), std::back_inserter(times));
  if (times.empty()) times = {period.start};
  Layers layers = layers_;
  for (std::size_t end = 0; end < (grids_.empty() ? 1 : 2); ++end) {
    for (const auto& [layer, grid] : grids_) {
      for (double& value : layers[layer].values) value = std::isnan(value) ? value : grid.range()[end];
    }
    for (const double time : times)
      std::ranges::copy(laid_over(beneath, layers, time), std::back_inserter(values));
  }
  return values;
}

const Points* TimedLayers::grid_axes() const {
  if (grids_.empty()) return nullptr;
  const std::optional<Points>& axes = grids_[0].grid.grid_axes();
  return axes ? &*axes : nullptr;
}

Points x_axes_of(const TimedLayers& x, const TimedLayers& y, bool to_point_east, const Points& nodes,
                 const Context& context) {
  if (x.grid_count() > 0 && y.grid_count() > 0 && !x.grid_axes() != !y.grid_axes())
    fail(Status::file, "one component lies along its grid and the other does not; give both the key 'axes'");
  if (const Points* axes = x.grid_axes() ? x.grid_axes() : y.grid_axes()) return *axes;
  if (!context.plane.known() || !(to_point_east || x.grid_count() + y.grid_count() > 0)) return {};
  const MapMetric metric(context.plane);
  Points axes;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const auto [east_x, east_y] = metric.at(nodes.x[k], nodes.y[k]).east;
    axes.add(east_x, east_y);
  }
  return axes;
}

void turn_to_plane(const Points& x_axes, std::vector<double>& x, std::vector<double>& y) {
  for (std::size_t k = 0; k < x_axes.size(); ++k) {
    const double along = x[k], across = y[k];
    x[k] = along * x_axes.x[k] - across * x_axes.y[k];
    y[k] = along * x_axes.y[k] + across * x_axes.x[k];
  }
}

}  // namespace shoal::cases
