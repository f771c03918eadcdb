// A problem on a uniform mesh, solved through Shoal's C interface.
#pragma once

#include <shoal/shoal.h>

#include <cstdint>
#include <map>
#include <memory>
#include <optional>

#include "problems.hpp"

using Options = std::map<std::string, std::string>;

class Channel {
 public:
  /// The formulation is the published one unless the options say otherwise.
  Channel(Problem problem, int cells, const Options& options);

  /// A run that breaks down keeps its last good state, and gives the reason in failure().
  Channel& advance_to(double time);
  Channel& advance_to_steady(double tolerance, int64_t max_steps);

  const Problem& problem() const { return problem_; }
  const std::string& failure() const { return failure_; }
  std::optional<double> residual() const { return residual_; }
  std::vector<double> field(const char* name) const;
  double scalar(const char* name) const;
  std::string option(const char* key) const;
  /// The integrals of |piecewise linear depth - solution| and the same for the discharge.
  Water error() const;

 private:
  struct Destroy {
    void operator()(shoal_model* model) const { shoal_destroy(&model); }
  };

  void set_boundary(const char* name, int64_t node, const Boundary& boundary);
  Channel& note_failure(int status);

  Problem problem_;
  int64_t nodes_;
  std::unique_ptr<shoal_model, Destroy> model_;
  std::string failure_;
  std::optional<double> residual_;
};
