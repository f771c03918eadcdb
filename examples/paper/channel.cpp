#include "channel.hpp"

#include <cmath>
#include <stdexcept>

namespace {

void check(int status) {
  if (status != SHOAL_OK) throw std::runtime_error(shoal_last_error());
}

}  // namespace

Channel::Channel(Problem problem, int cells, const Options& options)
    : problem_(std::move(problem)), nodes_(cells + 1) {
  shoal_model* model = nullptr;
  check(shoal_create(&model));
  model_.reset(model);
  check(shoal_set_option(model, "formulation", "published"));
  check(shoal_set_option(model, "gravity", std::to_string(problem_.gravity).c_str()));
  for (const auto& [key, value] : options) check(shoal_set_option(model, key.c_str(), value.c_str()));

  std::vector<double> x(nodes_), bed(nodes_), depth(nodes_), discharge(nodes_);
  std::vector<int64_t> cell_nodes;
  for (int k = 0; k <= cells; ++k) {
    x[k] = problem_.left + (problem_.right - problem_.left) * k / cells;
    bed[k] = problem_.bed(x[k]);
    depth[k] = problem_.initial(x[k]).depth;
    discharge[k] = problem_.initial(x[k]).discharge;
    if (k > 0) cell_nodes.insert(cell_nodes.end(), {k - 1, k});
  }
  check(shoal_set_mesh(model, nodes_, x.data(), nullptr, cells, 2, cell_nodes.data()));
  check(shoal_set_field(model, "bed", nodes_, bed.data()));
  check(shoal_set_field(model, "depth", nodes_, depth.data()));
  check(shoal_set_field(model, "discharge_x", nodes_, discharge.data()));
  set_boundary("left", 0, problem_.left_end);
  set_boundary("right", cells, problem_.right_end);
}

void Channel::set_boundary(const char* name, int64_t node, const Boundary& boundary) {
  check(shoal_name_boundary(model_.get(), name, 1, &node));
  check(shoal_set_boundary(model_.get(), name, boundary.kind.c_str(),
                           static_cast<int>(boundary.values.size()), boundary.values.data()));
}

Channel& Channel::note_failure(int status) {
  if (status == SHOAL_ERROR_STEP) {
    failure_ = shoal_last_error();
  } else {
    check(status);
  }
  return *this;
}

Channel& Channel::advance_to(double time) { return note_failure(shoal_advance_to(model_.get(), time)); }

Channel& Channel::advance_to_steady(double tolerance, int64_t max_steps) {
  return note_failure(shoal_advance_to_steady(model_.get(), tolerance, max_steps, &residual_.emplace(NAN)));
}

std::vector<double> Channel::field(const char* name) const {
  std::vector<double> values(nodes_);
  check(shoal_get_field(model_.get(), name, nodes_, values.data()));
  return values;
}

double Channel::scalar(const char* name) const {
  double value = 0;
  check(shoal_get_scalar(model_.get(), name, &value));
  return value;
}

std::string Channel::option(const char* key) const {
  char value[64];
  check(shoal_get_option(model_.get(), key, sizeof value, value));
  return value;
}

Water Channel::error() const {
  constexpr int samples = 64;
  const std::vector<double> x = field("x"), depth = field("depth"), discharge = field("discharge_x");
  const double time = scalar("time");
  Water sum{0, 0};
  for (int64_t k = 1; k < nodes_; ++k) {
    const double weight = (x[k] - x[k - 1]) / samples;
    for (int sample = 0; sample < samples; ++sample) {
      const auto at = [&](const std::vector<double>& values) {
        return std::lerp(values[k - 1], values[k], (sample + 0.5) / samples);
      };
      const Water exact = problem_.solution(at(x), time);
      sum.depth += weight * std::abs(at(depth) - exact.depth);
      sum.discharge += weight * std::abs(at(discharge) - exact.discharge);
    }
  }
  return sum;
}
