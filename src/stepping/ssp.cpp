#include "stepping/ssp.hpp"

#include <algorithm>
#include <limits>

#include "stepping/breakdown.hpp"
#include "stepping/step_plan.hpp"

namespace shoal {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Visit>
void for_each_series(const Run& run, Visit visit) {
  for (const auto& [series, title] : run.boundary_flow->series()) visit(*series, title);
  for (const PointSource& source : run.point_sources) {
    if (!source.discharge.times.empty()) visit(source.discharge, source.title());
  }
  for (const Structure& weir : run.structures.list) {
    if (!weir.crest.times.empty()) visit(weir.crest, weir.title());
  }
}

void require_series(const Run& run, double until) {
  for_each_series(run, [&](const Series& series, const std::string& title) {
    series.require_covers(run.clock.time, until, title);
  });
}

/// Steps end on the kinks of series, so none is missed and inflows are exact in volume.
double next_stop(const Run& run, double until) {
  double stop = until;
  for_each_series(run, [&](const Series& series, const std::string&) {
    const double kink = series.next_kink(run.clock.time);
    // A kink within rounding of `until` counts as reached there.
    if (kink < stop && until - kink > 1e-12 * abs(kink)) stop = kink;
  });
  return stop;
}

/// The limit that forcing sets for a whole step, which matters where there is little or no water to set one.
double forcing_limit(const Run& run) {
  constexpr double largest_turn = 0.05;
  double limit = min(largest_turn / run.largest_coriolis, run.boundary_flow->longest_step());
  if (run.settings.time_scheme != TimeScheme::ssp1) return limit;
  // Euler's method has no later stage that could notice a boundary coming to life. A dense series
  // is followed well enough by stopping at its kinks.
  for_each_series(run, [&](const Series& series, const std::string&) {
    const auto after = std::upper_bound(series.times.begin(), series.times.end(), run.clock.time);
    if (after != series.times.begin() && after != series.times.end())
      limit = min(limit, max((after[0] - after[-1]) / 100, (series.times.back() - series.times[0]) / 1000));
  });
  return limit;
}

/// What is known of a step before it is planned.
struct Outlook {
  /// Collective.
  Outlook(Run& run, double until) : limits{0, infinity, forcing_limit(run), next_stop(run, until)} {
    const double time = run.clock.time, cfl = run.settings.cfl_in_force();
    std::array<double, 3> rates{run.sweeper.survey(run.boundary_flow->at_time(time)), 0,
                                1 / run.sources.longest_step(run.sweeper, cfl)};
    run.sources.limit_substeps(run.sweeper, time, limits.stop, cfl, substep_limits);
    for (Exchange* exchange : run.exchanges) exchange->limit_substeps(run.sweeper, time, substep_limits);
    for (const SubstepLimit& limit : substep_limits) rates[1] = max(rates[1], 1 / limit.seconds);
    run.comm().reduce(rates, MPI_MAX);
    stable_euler = cfl / rates[0];
    limits.euler = min(stable_euler, 1 / rates[1]);
    limits.step = min(limits.step, 1 / rates[2]);
  }

  StepLimits limits;
  double stable_euler = 0;  ///< By the CFL condition alone.
  std::vector<SubstepLimit> substep_limits;
};

/// One attempt at a step. It ends at the first evaluation that fails, so no maximum comes from a failed one.
class Attempt {
 public:
  Attempt(Run& run, const StepPlan& plan, const Outlook& outlook)
      : run_(run), method_(run.settings.time_scheme, plan.stages) {
    const double time = run.clock.time, euler = (plan.end - time) / method_.euler_steps;
    tick_ = {time, plan.end, euler, method_.stages.front(), plan.is_local, plan.stages};
    if (plan.is_local) {
      tick_.length /= longest_period;
      tick_.rule = method_.stages.back();
      tick_.rule.from_register = tick_.rule.counts_in_maxima = true;
    }
    run.sweeper.begin_step(tick_, run.settings.cfl_in_force(), plan.is_local || method_.uses_register);
    if (plan.is_local) {
      Schedule& schedule = run.sweeper.schedule();
      for (const auto& [row, seconds] : outlook.substep_limits)
        schedule.limit_period(row, schedule.period_within(seconds));
    }
    run.boundary_flow->begin_step(tick_);
    for (Exchange* exchange : run.exchanges) exchange->begin_step(run.sweeper, tick_);
    sources_ = run.sources.plan(run.sweeper, time, plan.end - time);
  }

  /// Returns whether all evaluations were sound.
  bool run() {
    if (!tick_.is_local) {
      return std::ranges::all_of(method_.stages, [&](const StageRule& rule) {
        tick_.rule = rule;
        return evaluate();
      });
    }
    shortest_period_ = run_.comm().reduced<int64_t>(run_.sweeper.schedule().shortest_period(), MPI_MIN);
    for (tick_.now = 0; tick_.now < tick_.stages * longest_period;) {
      tick_.before = tick_.now;
      tick_.now = static_cast<int32_t>((tick_.now / shortest_period_ + 1) * shortest_period_);
      if (!evaluate()) return false;
    }
    return true;
  }

  double euler() const { return (tick_.end - tick_.start) / method_.euler_steps; }
  double courant = 0;  ///< The largest of the last evaluation, on any rank.
  bool is_unstable = false;
  int32_t broken_row = -1;

 private:
  bool evaluate() {
    Sweeper& sweeper = run_.sweeper;
    for (Exchange* exchange : run_.exchanges) exchange->act(sweeper, tick_);
    const Outcome outcome = sweeper.sweep(tick_, sources_, run_.boundary_flow->at_tick(tick_));
    broken_row = outcome.broken_row;
    std::array<double, 3> verdict{outcome.courant, broken_row >= 0 ? 1.0 : 0.0,
                                  tick_.is_local ? -sweeper.schedule().shortest_period() : 0.0};
    run_.comm().reduce(verdict, MPI_MAX);
    courant = verdict[0];
    shortest_period_ = static_cast<int64_t>(-verdict[2]);
    is_unstable = courant > run_.settings.greatest_courant();
    if (is_unstable || verdict[1] != 0) return false;
    for (Exchange* exchange : run_.exchanges) exchange->act_after(sweeper, tick_);
    return true;
  }

  Run& run_;
  SspMethod method_;
  Tick tick_;
  SourceArrays sources_;
  int64_t shortest_period_ = 0;
};

void require_compatible(const Settings& settings) {
  if (settings.stages) SspMethod(settings.time_scheme, *settings.stages);
  if (settings.precision == Precision::mixed && !settings.physics.method.has_default_switches()) {
    fail(Status::argument,
         "precision = mixed needs the default scheme, formulation, wet_dry, wave_speed and steady; ",
         "set those back, or precision = double");
  }
}

}  // namespace

void prepare_steps(Run& run, double until) {
  require_compatible(run.settings);
  run.catch_up();
  require_series(run, until < infinity ? until : run.clock.time);
  run.settle();
}

double next_step_length(Run& run) {
  prepare_steps(run, infinity);
  const Outlook outlook(run, infinity);
  return plan_step(run, RateCensus(run), outlook.limits).end - run.clock.time;
}

void take_step(Run& run, double until) {
  const double time = run.clock.time;
  if (until == infinity) require_series(run, time);
  Outlook outlook(run, until);
  const RateCensus census(run);
  StepLimits& limits = outlook.limits;
  for (int tries = 0;; ++tries) {
    const StepPlan plan = plan_step(run, census, limits);
    const double step = plan.end - time, stable = min(outlook.stable_euler, limits.euler_at_most);
    constexpr int most_tries = 100;
    if (!(step > 0) || tries == most_tries) fail_with_collapse(run, stable);
    watch_for_runaway(run, stable);

    Attempt attempt(run, plan, outlook);
    if (attempt.run()) {
      run.water_is_as_set = false;
      run.boundary_flow->finish_step();
      for (Exchange* exchange : run.exchanges) exchange->finish_step();
      run.sources.finish_step(run.sweeper);
      run.sweeper.track_maxima(plan.end);
      run.clock = {plan.end, step, run.clock.steps + 1, run.clock.rejected_steps};
      return;
    }
    run.sweeper.reject();
    if (!attempt.is_unstable) fail_with_overflow(run, attempt.broken_row);
    ++run.clock.rejected_steps;
    // The speeds of a failed stage grow with the step, so they overstate how far it must shrink.
    limits.euler_at_most = attempt.euler() * clamp(run.settings.cfl_in_force() / attempt.courant, 0.25,
                                                   plan.is_local ? 0.5 : 0.9);
  }
}

}  // namespace shoal
