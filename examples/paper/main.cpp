// Runs the experiments of Hajduk and Kuzmin's paper and writes their results as CSV. See docs/paper.md.
#include <algorithm>
#include <iostream>

#include "results.hpp"

namespace {

constexpr int usual_cells = 128;

/// Runs the paper's three schemes, and records each as `advance` leaves it.
void compare(Results& results, const std::string& variant, const Problem& problem, Options options,
             const std::function<void(Channel&)>& advance, int cells = usual_cells) {
  for (const char* scheme : {"low", "mcl", "mcl-sde"}) {
    options["scheme"] = scheme;
    Channel run(problem, cells, options);
    advance(run);
    results.add(variant, run);
  }
}

auto until(double time) {
  return [=](Channel& run) { run.advance_to(time); };
}

void run_lake_at_rest(Results& results) {
  compare(results, "shores-in-cells", lake_at_rest(0.2, 0.1), {{"steady", "true"}}, until(100));
  compare(results, "shores-on-nodes", lake_at_rest(island(51.0 / usual_cells), island(86.0 / usual_cells)),
          {{"steady", "true"}}, until(100));
}

void run_bump(Results& results) {
  const auto until_with_residual = [](double time) {
    return [=](Channel& run) { run.advance_to(time).advance_to_steady(0, 1); };
  };
  compare(results, "subcritical", subcritical_flow(), {{"steady", "true"}}, until_with_residual(400));
  compare(results, "transcritical", transcritical_flow(), {{"steady", "true"}}, until_with_residual(200));
  compare(results, "shock", flow_with_shock(), {{"steady", "true"}}, until_with_residual(800));
}

void settle_supercritical(Results& results, int cells) {
  const auto settle = [](int64_t max_steps) {
    return [=](Channel& run) { run.advance_to_steady(1e-12, max_steps); };
  };
  const std::string size = std::to_string(cells);
  compare(results, "steady-" + size, supercritical_flow(), {{"steady", "true"}}, settle(1000 * cells), cells);
  compare(results, "unsteady-" + size, supercritical_flow(), {}, settle(100 * cells), cells);
}

void run_supercritical(Results& results) { settle_supercritical(results, usual_cells); }

void run_supercritical_refined(Results& results) {
  for (const int cells : {256, 512}) settle_supercritical(results, cells);
}

void run_wet_dam(Results& results) {
  const Problem dam = dam_break(0.1);
  for (const int cells : {32, 64, 128, 256, 512})
    compare(results, "ssp2-" + std::to_string(cells), dam, {}, until(0.3), cells);
  for (const std::string cfl : {"0.67", "0.68"})
    compare(results, "ssp3-" + cfl, dam, {{"time_scheme", "ssp3"}, {"cfl", cfl}}, until(0.3));
  for (const std::string speed : {"nodal", "guaranteed"})
    compare(results, "ssp1-" + speed, dam, {{"time_scheme", "ssp1"}, {"cfl", "1"}, {"wave_speed", speed}},
            until(0.3));
}

void run_dry_dam(Results& results) {
  for (const char* treatment : {"friction", "entropy", "azerad", "kurganov-petrova", "ricchiuto-bollermann"})
    compare(results, treatment, dam_break(0), {{"wet_dry", treatment}}, until(0.15));
}

void run_dam_over_bump(Results& results) {
  const Problem dam = dam_break_over_bump(4.5);
  for (const int cells : {400, 1600})
    compare(results, "ssp2-" + std::to_string(cells), dam, {}, until(4.5), cells);
}

void run_parabolic_lake(Results& results) {
  const auto record_swing = [&](const std::string& variant, const Options& options) {
    Channel run(parabolic_lake(), usual_cells, options);
    for (const int time : {1000, 2000, 3000})
      results.add(variant + "-" + std::to_string(time), run.advance_to(time));
  };
  for (const char* scheme : {"low", "mcl", "mcl-sde"})
    record_swing("published", {{"scheme", scheme}, {"cfl", "0.05"}});
  for (const char* scheme : {"low", "mcl", "mcl-sde"})
    record_swing("robust", {{"scheme", scheme}, {"cfl", "0.9"}, {"formulation", "robust"}});
  for (const char* treatment : {"azerad", "kurganov-petrova", "ricchiuto-bollermann"})
    compare(results, treatment, parabolic_lake(), {{"wet_dry", treatment}, {"cfl", "0.05"}}, until(3000));
  for (const std::string treatment : {"friction", "kurganov-petrova"})
    compare(results, treatment + "-0.5", parabolic_lake(), {{"wet_dry", treatment}, {"cfl", "0.5"}},
            until(3000));
}

struct Experiment {
  std::string name;
  void (*run)(Results&);
};

const std::vector<Experiment> experiments{{"lake-at-rest", run_lake_at_rest},
                                          {"bump", run_bump},
                                          {"supercritical", run_supercritical},
                                          {"supercritical-refined", run_supercritical_refined},
                                          {"wet-dam", run_wet_dam},
                                          {"dry-dam", run_dry_dam},
                                          {"dam-over-bump", run_dam_over_bump},
                                          {"parabolic-lake", run_parabolic_lake}};

void show_usage(std::ostream& out) {
  out << "Usage: shoal-paper FOLDER [EXPERIMENT...]\nWrites CSV files to FOLDER. The experiments, all by "
         "default:\n";
  for (const Experiment& experiment : experiments) out << "  " << experiment.name << '\n';
}

int run_chosen(const std::vector<std::string>& arguments) {
  const bool wants_help = std::ranges::count(arguments, "--help") > 0;
  if (wants_help || arguments.empty() || arguments[0].starts_with('-')) {
    show_usage(wants_help ? std::cout : std::cerr);
    return wants_help ? 0 : 2;
  }
  std::vector<Experiment> chosen;
  for (std::size_t k = 1; k < arguments.size(); ++k) {
    const auto found = std::ranges::find(experiments, arguments[k], &Experiment::name);
    if (found == experiments.end()) {
      show_usage(std::cerr << "There is no experiment '" << arguments[k] << "'.\n");
      return 2;
    }
    chosen.push_back(*found);
  }
  std::filesystem::create_directories(arguments[0]);
  for (const Experiment& experiment : chosen.empty() ? experiments : chosen) {
    std::cout << "Running " << experiment.name << '\n' << std::flush;
    Results results(arguments[0], experiment.name);
    experiment.run(results);
    results.close();
  }
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run_chosen({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "shoal-paper: " << error.what() << '\n';
    return 1;
  }
}
