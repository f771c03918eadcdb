#include "registry/scalars.hpp"

#include "partition/partition.hpp"
#include "registry/budget.hpp"
#include "registry/fields.hpp"
#include "stepping/next_step.hpp"

namespace shoal {
namespace {

double energy(const Run& run) {
  const double g = run.settings.physics.method.gravity;
  return integral(run, [&](int32_t row) {
    return entropy(run.sweeper.water(row), g) + g * run.sweeper.depth(row) * run.data.bed[row];
  });
}

double work_imbalance(const Run& run) {
  std::vector<double> work;
  run.comm().together([&] {
    work.resize(run.mesh.owned_count());
    read_field(run, field_named("work"), work);
  });
  return imbalance_of(run.comm(), work);
}

std::vector<ScalarInfo> all_scalars() {
  std::vector<ScalarInfo> scalars{
      {"time", "s", "the model's clock", [](const Run& run) { return run.clock.time; }},
      {"steps", "1", "steps taken", [](const Run& run) { return static_cast<double>(run.clock.steps); }},
      {"rejected_steps", "1", "steps rejected and retried with a shorter one",
       [](const Run& run) { return static_cast<double>(run.clock.rejected_steps); }},
      {"time_step", "s", "length of the last step", [](const Run& run) { return run.clock.last_step; }},
      {"next_time_step", "s", "length of the step that would be tried next",
       [](const Run& run) { return foreseen_step(const_cast<Run&>(run)); }},
      {"volume", "m3", "water in the model", water_volume},
      {"energy", "m5 s-2", "kinetic and potential energy over density", energy},
      {"map_distortion", "1", "largest departure of the map's scale from 1",
       [](const Run& run) { return run.map_distortion; }},
  };
  for (const BudgetTerm& term : budget_table())
    scalars.push_back({term.volume_name(), "m3", "accumulated " + term.description, term.volume});
  for (const BudgetTerm& term : budget_table()) {
    if (term.rate)
      scalars.push_back({term.rate_name(), "m3 s-1", term.description + " in the last step", term.rate});
  }
  scalars.push_back({"budget_error", "m3", "residual of the mass balance", budget_error});
  scalars.push_back({"partition_imbalance", "1", "largest weight of a rank over the mean",
                     [](const Run& run) { return run.mesh.imbalance(); }});
  scalars.push_back(
      {"partition_work_imbalance", "1", "largest present work of a rank over the mean", work_imbalance});
  scalars.push_back({"partition_cut", "1", "cell sides between two ranks",
                     [](const Run& run) { return static_cast<double>(edge_cut(run.mesh)); }});
  return scalars;
}

}  // namespace

std::span<const ScalarInfo> scalar_table() {
  static const auto* const table = new std::vector(all_scalars());
  return *table;
}

}  // namespace shoal
