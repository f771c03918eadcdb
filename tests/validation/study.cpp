// Runs the studies that are too long for CTest, and prints JSON for scripts/validate.
#include <iostream>

#include "validation/banks.hpp"
#include "validation/long_run.hpp"
#include "validation/oceans.hpp"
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

/// One line for a case: what it measures for each of its parameters, on both kinds of cell.
void report(const std::string& name, const Values& parameters,
            const std::function<double(Cells, double)>& measure, const Values& limits_on_quadrilaterals,
            const Values& limits_on_triangles) {
  std::cout << R"({"name": ")" << name << "\", ";
  for (const Cells cells : {Cells::quadrilaterals, Cells::triangles}) {
    Values values;
    for (const double parameter : parameters) values.push_back(measure(cells, parameter));
    print(cells == Cells::triangles ? "triangles" : "quadrilaterals", values);
  }
  print("limits on quadrilaterals", limits_on_quadrilaterals);
  print("limits on triangles", limits_on_triangles, "}\n");
}

void report_banks() {
  const Values angles{15, 30, 45, -15, -30, -45}, close{0.97, 1.03}, fair{0.85, 1.15};
  const auto share = [](River river) {
    return [=](Cells cells, double degrees) mutable {
      river.degrees = degrees;
      return river.share_of_manning(cells);
    };
  };
  report("Volume on and behind a levee (m³)", {0, 30, -45},
         [](Cells cells, double degrees) {
           return volume_behind_levee(cells, degrees, cells == Cells::triangles ? 1.5 * cell : cell);
         },
         {0, 0}, {0, 0});
  report("Aligned channel, 4 nodes wide", {0}, share({}), close, fair);
  report("The same in concrete", {0}, share({4, 0, River::steep_banks, 0.013, 0.0005}), close, fair);
  report("The same with banks of 1 in 3", {0}, share({4, 0, River::sloping_banks}), close, fair);
  report("Aligned channel, 1 node wide", {0}, share({1}), close, {});
  report("Valley: depth over normal depth", {5, 50, 300}, valley_depth_ratio, close, {});
  report("Oblique channel, 4 cells wide", angles, share({4}), {0.6, 1.05}, {0.55, 1.05});
  report("The same between walls, 4 cells wide", angles, share({4, 0, River::mesh_walls}), {0.6, 1.05},
         {0.55, 1.05});
  report("Oblique channel, 10 cells wide", angles, share({10}), {0.88, 1.05}, {0.85, 1.05});
  report("The same between walls, 10 cells wide", angles, share({10, 0, River::mesh_walls}), {0.88, 1.05},
         {0.85, 1.05});
  const auto crest = [](int nodes) {
    return [=](Cells cells, double head) { return crest_flow_ratio(cells, nodes, head); };
  };
  report("Crest of 1 node", {0.1, 0.3, 1}, crest(1), {0.7, 1.3}, {0.7, 1.3});
  report("Crest of 2 nodes", {0.1, 0.3, 1}, crest(2), {0.7, 1.05}, {0.7, 1.05});
  report("Crest of 5 nodes", {0.3, 1}, crest(5), {0.7, 1.05}, {0.7, 1.05});
  report("Reflected bore: peak over exact depth", {0, 1},
         [](Cells cells, double is_cliff) { return bore_peak_ratio(cells, is_cliff != 0); }, {0.98, 1.15},
         {0.98, 1.15});
}

void report_sphere() {
  for (const auto& [name, tilt, cells] :
       {std::tuple{"Along the parallels, quadrilaterals", 0.0, Cells::quadrilaterals},
        {"Along the parallels, triangles", 0.0, Cells::triangles},
        {"Tilted by 45°, quadrilaterals", 45.0, Cells::quadrilaterals},
        {"Tilted by 45°, triangles", 45.0, Cells::triangles}}) {
    for (int n = 16; n <= 64; n *= 2) {
      SteadyZonalFlow flow(n, tilt, cells);
      flow.model.advance_to(5 * 86400);
      const auto [depth, velocity, inner] = flow.errors();
      std::cout << R"({"name": ")" << name << R"(", "cells": )" << n << R"(, "depth": )" << depth
                << R"(, "velocity": )" << velocity << R"(, "velocity in the middle": )" << inner << "}\n";
    }
  }
}

void report_nesting() {
  for (const NestedBay& bay : {NestedBay{5000, 5}, {9000, 10}, {20000, 20}, {30000, 10}}) {
    std::cout << R"({"length": )" << bay.length << R"(, "depth": )" << bay.depth;
    for (const char* exchange : {"tide", "held", "linear", "smooth"})
      std::cout << ", \"" << exchange << "\": " << bay.peak_speed(exchange);
    std::cout << R"(, "flather": )" << bay.peak_speed("linear", "flather") << "}\n";
  }
}

bool run(const std::string& what) {
  if (what == "banks") {
    report_banks();
  } else if (what == "sphere") {
    report_sphere();
  } else if (what == "nesting") {
    report_nesting();
  } else if (what == "exact") {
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
    std::cerr << "Usage: validation_study exact | sheet-flow | banks | long-run | sphere | nesting\n";
    return false;
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  MPI_Init(&argc, &argv);
  std::cout.precision(9);
  const bool is_known = run(argc >= 2 ? argv[1] : "");
  MPI_Finalize();
  return is_known ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
