#include "stepping/ssp_methods.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace shoal {
namespace {

/// A stage's time is where it leaves the solution of du/dt = 1.
void find_stage_times(SspMethod& method) {
  double time = 0, in_register = 0, latest = 0;
  for (StageRule& stage : method.stages) {
    stage.time = std::min(time / method.euler_steps, 1.0);
    stage.counts_in_maxima = time > latest + 0.25 && time < method.euler_steps - 0.25;
    if (stage.counts_in_maxima) latest = time;
    const double base = stage.from_register ? in_register : 0, euler = time + 1;
    if (stage.register_weight) in_register = std::lerp(base, euler, *stage.register_weight);
    time = std::lerp(base, euler, stage.weight);
  }
}

void find_stage_shares(SspMethod& method) {
  double of_water = 1, of_register = 0;
  for (auto stage = method.stages.rbegin(); stage != method.stages.rend(); ++stage) {
    stage->share = stage->weight * of_water + stage->register_weight.value_or(0) * of_register;
    if (stage->from_register) of_register = (1 - stage->weight) * of_water;
    of_water = stage->share;
  }
}

}  // namespace

SspMethod::SspMethod(TimeScheme scheme, int stage_count) : stages(stage_count) {
  const auto require = [&](bool holds, const char* name, const char* wanted) {
    if (!holds)
      fail(Status::argument, "time_scheme ", name, " has no method of ", stage_count,
           " stages; give stages = auto, or ", wanted);
  };
  if (scheme == TimeScheme::ssp1) {
    require(stage_count == 1, "ssp1", "1");
  } else if (scheme == TimeScheme::ssp2) {
    require(stage_count >= 2, "ssp2", "at least 2");
    euler_steps = stage_count - 1;
    stages.back().weight = euler_steps / stage_count;
  } else if (scheme == TimeScheme::ssp3 && stage_count == 3) {
    stages[1].weight = 0.25;
    stages[2].weight = 2.0 / 3;
  } else if (scheme == TimeScheme::ssp3) {
    const auto n = static_cast<int>(std::lround(std::sqrt(stage_count)));
    require(n >= 2 && n * n == stage_count, "ssp3", "3, or a square such as 4, 9 or 16");
    euler_steps = stage_count - n;
    uses_register = n > 2;
    if (uses_register) stages[(n - 1) * (n - 2) / 2 - 1].register_weight = 1;
    StageRule& joining = stages[n * (n + 1) / 2 - 1];
    joining.weight = (n - 1.0) / (2 * n - 1);
    joining.from_register = uses_register;
  } else {
    require(stage_count == 10, "ssp4", "10");
    euler_steps = 6;
    uses_register = true;
    stages[4].weight = 0.4;
    stages[4].register_weight = 0.9;
    stages[9].weight = 0.6;
    stages[9].from_register = true;
  }
  find_stage_times(*this);
  find_stage_shares(*this);
}

}  // namespace shoal
