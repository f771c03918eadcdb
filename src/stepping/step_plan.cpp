#include "stepping/step_plan.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "scheme/constants.hpp"

namespace shoal {
namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();

/// With more, a vortex loses accuracy.
constexpr int usual_stages = 4;

constexpr int bin_shift = 49, bins_an_octave = 1 << (52 - bin_shift), bin_count = 40 * bins_an_octave;
constexpr auto first_bin = static_cast<int64_t>(std::bit_cast<uint64_t>(0x1p-20) >> bin_shift);

int bin_of(double rate) {
  return static_cast<int>(std::clamp<int64_t>(
      static_cast<int64_t>(std::bit_cast<uint64_t>(rate) >> bin_shift) - first_bin, 0, bin_count - 1));
}

/// The greatest rate of a bin.
double top_of(int bin) {
  return std::bit_cast<double>((static_cast<uint64_t>(first_bin + bin + 1) << bin_shift) - 1);
}

/// With s stages of ssp2, a wave of Courant number v grows by (s^2 - 1) v^3 / 12 times what the fourth-order
/// dissipation takes of it for each unit of its coefficient.
int most_stable_stages(const Run& run) {
  constexpr double dissipation = (robust::depth_dissipation + robust::velocity_dissipation) / 12;
  const double courant = run.settings.cfl_in_force() * run.graph.directedness;
  return static_cast<int>(
      clamp(sqrt(1 + 12 * dissipation / (courant * square(courant))), 2.0, usual_stages + 1.0));
}

/// The fewest that reach a stop which is so many Euler steps away, or else the usual ones.
int stages_for(const Run& run, double euler_steps) {
  const Settings& settings = run.settings;
  if (settings.stages) return *settings.stages;
  const bool is_classic = settings.physics.method.published;
  switch (settings.time_scheme) {
    case TimeScheme::ssp1:
      return 1;
    case TimeScheme::ssp2:
      if (is_classic || euler_steps <= 1) return 2;
      return std::min(
          euler_steps <= usual_stages ? static_cast<int>(std::ceil(euler_steps)) + 1 : usual_stages,
          most_stable_stages(run));
    case TimeScheme::ssp3:
      return is_classic || euler_steps <= 1 ? 3 : 4;
    default:
      return 10;
  }
}

double end_of_step(const Run& run, double stable, double stop) {
  const double time = run.clock.time, max_step = run.settings.max_step;
  // Many steps of max_step may fall short of the stop by a rounding error.
  if (stop - time <= min(stable, max_step * (1 + 1e-9)) && stop < no_limit) return stop;
  const double step = min(stable, max_step);
  constexpr double idle_step = 1;
  const double end = time + (step < no_limit ? step : idle_step);
  return end - time > stable ? std::nextafter(end, time) : end;
}

/// Estimates of the work, in evaluations of one node.
class CostModel {
 public:
  CostModel(const Run& run, const RateCensus& census, double shortest_euler)
      : census_(census),
        cfl_(run.settings.cfl_in_force()),
        shortest_euler_(shortest_euler),
        of_a_tick_(200 + 0.01 * static_cast<double>(run.mesh.global_node_count())) {}

  double of_uniform_step(int stages) const {
    return (stages + of_starting) * census_.total() + stages * of_a_tick_;
  }

  /// Each halving of a node's Euler step doubles its evaluations.
  double of_local_step(int stages, double longest_euler) const {
    double of_stage = census_.total() + of_a_tick_;
    for (int parts = 1; longest_euler > parts * shortest_euler_; parts *= 2)
      of_stage += parts * (with_neighbours * census_.above(cfl_ * parts / longest_euler) + of_a_tick_);
    return of_bookkeeping * (stages * of_stage + of_starting * census_.total());
  }

 private:
  /// Estimates, fitted to no case: a step's survey, maxima and sources; the lanes that are evaluated
  /// for each node that is due; and the kernels' extra work.
  static constexpr double of_starting = 0.6, with_neighbours = 1.2, of_bookkeeping = 1.15;

  const RateCensus& census_;
  double cfl_, shortest_euler_, of_a_tick_;
};

/// The longest Euler step of the cheapest plan with local steps, or 0 if it gains too little.
double cheapest_local_euler(const Run& run, const RateCensus& census, const StepLimits& limits, int stages,
                            double room, double uniform_cost_a_second) {
  // The levels that are left over serve nodes that speed up during the step.
  constexpr double widest_ratio = longest_period >> 4, least_gain = 1.1, least_further_gain = 1.04;
  const CostModel costs(run, census, limits.euler);
  const double cfl = run.settings.cfl_in_force();
  const double longest = std::min({limits.euler_at_most, room / (stages - 1), widest_ratio * limits.euler});
  double best = 0, cost_to_beat = uniform_cost_a_second / least_gain;
  const auto consider = [&](double euler) {
    const double cost = costs.of_local_step(stages, euler) / ((stages - 1) * euler);
    if (cost >= cost_to_beat) return;
    best = euler;
    cost_to_beat = cost / least_further_gain;
  };
  for (int bin = bin_of(cfl / limits.euler) - 1; bin >= 0 && cfl / top_of(bin) < longest; --bin)
    consider(cfl / top_of(bin));
  if (best > 0) cost_to_beat *= square(least_further_gain);
  if (longest == room / (stages - 1) && longest > limits.euler && longest < 2 * max(best, limits.euler))
    consider(longest);
  return best;
}

}  // namespace

RateCensus::RateCensus(const Run& run) {
  if (!run.settings.allows_local_steps()) return;
  // Neighbours have like rates, and would wait for each other at one counter.
  std::array<std::array<int32_t, bin_count>, 2> counts{};
  const RowBits& limited = run.sweeper.limited_rows();
  for (int32_t tile = 0; tile < run.graph.tile_count(); ++tile) {
    const double* const rates = run.sweeper.cfl_rates() + tile * tile_size;
    for (RowSet rows = limited.tile(tile); rows != 0; rows &= rows - 1) {
      const int row = std::countr_zero(rows);
      ++counts[row % 2][bin_of(rates[row])];
    }
  }
  above_.resize(bin_count + 1);
  for (int bin = bin_count - 1; bin >= 0; --bin)
    above_[bin] = above_[bin + 1] + counts[0][bin] + counts[1][bin];
  run.comm().reduce(above_, MPI_SUM);
}

double RateCensus::above(double rate) const { return static_cast<double>(above_[bin_of(rate * (1 + 1e-9))]); }

StepPlan plan_step(const Run& run, const RateCensus& census, const StepLimits& limits) {
  const Settings& settings = run.settings;
  const double euler = min(limits.euler, limits.euler_at_most), to_stop = limits.stop - run.clock.time;
  const double room = std::min({limits.step, settings.max_step, to_stop});
  // Only a stop is worth a stage more than usual.
  double euler_steps = euler < no_limit ? room / euler : 0;
  if (room < to_stop) euler_steps = min(euler_steps, usual_stages - 1);
  const int stages = stages_for(run, euler_steps);
  const double reach = euler * SspMethod(settings.time_scheme, stages).euler_steps;
  const StepPlan uniform{stages, false, end_of_step(run, min(reach, limits.step), limits.stop)};
  if (census.is_empty() || reach >= room || !(euler > 0)) return uniform;

  const int local_stages = stages_for(run, no_limit);
  const double uniform_cost = CostModel(run, census, euler).of_uniform_step(stages) / reach;
  const double longest_euler = cheapest_local_euler(run, census, limits, local_stages, room, uniform_cost);
  if (longest_euler == 0) return uniform;
  const bool fills_room = longest_euler == room / (local_stages - 1);
  return {local_stages, true,
          end_of_step(run, fills_room ? limits.step : longest_euler * (local_stages - 1), limits.stop)};
}

}  // namespace shoal
