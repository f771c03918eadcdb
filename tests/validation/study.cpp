// Runs the studies that are too long for CTest, and prints JSON for scripts/validate.
#include <iostream>

#include "validation/long_run.hpp"
#include "validation/solutions.hpp"

using namespace testing;

namespace {

void print(const std::string& key, const Values& values, const char* end = ", ") {
  std::cout << '"' << key << "\": [";
  for (std::size_t k = 0; k < values.size(); ++k) std::cout << (k ? ", " : "") << values[k];
  std::cout << ']' << end;
}

/// One line for each run, with the nodes' values.
void report(const std::string& name, double parameter, Solution solution) {
  std::cout << R"({"name": ")" << name << R"(", "field": ")" << solution.field << R"(", "parameter": )"
            << parameter << R"(, "error": )" << solution.error() << ", ";
  const Values x = solution.model.get("x"), y = solution.model.get("y");
  Values exact;
  for (std::size_t k = 0; k < x.size(); ++k) exact.push_back(solution.exact(x[k], y[k]));
  print("x", x);
  print("y", y);
  print("bed", solution.model.get("bed"));
  print("exact", exact);
  print("computed", solution.model.get(solution.field), "}\n");
}

bool run(const std::string& what) {
  if (what == "exact") {
    for (const Study& study : studies()) {
      for (int n = study.coarsest; n <= 8 * study.coarsest; n *= 2) report(study.name, n, study.set_up(n));
    }
  } else if (what == "sheet-flow") {
    for (const auto& [name, mesh] : hillsides()) {
      for (const double slope : {0.01, 0.02, 0.05, 0.1, 0.2, 0.3})
        report(name, slope, solution_of(sheet_flow(mesh, slope)));
    }
  } else if (what == "long-run") {
    const LongRun result = long_run(1000000);
    std::cout << R"({"days": )" << result.days << R"(, "budget_error": )" << result.budget_error
              << R"(, "heap_growth": )" << result.heap_growth << R"(, "least_wet": )" << result.least_wet
              << R"(, "most_wet": )" << result.most_wet << R"(, "top_speed": )" << result.top_speed << "}\n";
  } else {
    std::cerr << "Usage: validation_study exact | sheet-flow | long-run\n";
    return false;
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  MPI_Init(&argc, &argv);
  std::cout.precision(9);
  const bool is_known = run(argc == 2 ? argv[1] : "");
  MPI_Finalize();
  return is_known ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
