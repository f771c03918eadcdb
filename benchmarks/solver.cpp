// One measurement of Shoal, printed as JSON.
//   bench_solver bowl|dam|vortex N [KEY VALUE]...              time and error of a standard case
//   bench_solver lattice|triangles|shuffled|mostly_dry N ...   cost of set-up, of a stage, and memory
//   bench_solver even|tiny_cell N ...                          time for waves on cells of 10 m
#include <sys/resource.h>

#include <cstdio>

#include "helpers/cases.hpp"
#include "stopwatch.hpp"

namespace {
using namespace testing;

/// With too little friction to change the exact solution, which costs as much as any.
void time_case(Case standard) {
  standard.model.set("manning", 1e-5);
  const double seconds = seconds_of([&] { standard.model.advance_to(standard.end_time); });
  std::printf(R"({"seconds": %g, "error": %g, "steps": %g})", seconds, standard.depth_error(),
              standard.model.scalar("steps"));
}

/// Waves everywhere on the water, so that none of it rests.
void time_stages(const std::string& kind, int n, const OptionList& options, bool is_root) {
  const Box unit{0, 1, 0, 1};
  MeshArrays mesh{{}, {}, 3, {}};
  if (is_root) {
    mesh = kind == "shuffled"
               ? shuffled(rectangle(n, n, unit, Cells::irregular, 0.2), 1)
               : rectangle(n, n, unit, kind == "triangles" ? Cells::triangles : Cells::quadrilaterals);
  }
  constexpr int stages = 4;
  Model model;
  model.option("stages", std::to_string(stages));
  model.option("local_steps", "false");
  for (const auto& [key, value] : options) model.option(key, value);
  MPI_Barrier(MPI_COMM_WORLD);
  double setup = seconds_of([&] { ok(set_mesh(model, mesh)); });
  mesh = {};
  // A round pond of a tenth of the area, or a sea.
  const double shore = kind == "mostly_dry" ? 0.1 / std::numbers::pi : 1;
  model.set("bed",
            [&](double x, double y) { return (std::pow(x - 0.5, 2) + std::pow(y - 0.5, 2)) / shore - 1; });
  model.set("surface", [](double x, double y) { return 0.01 * std::sin(40 * x) * std::cos(30 * y); });
  model.set("manning", 0.03);
  setup += seconds_of([&] { model.step(); });

  const double nodes = std::pow(n + 1.0, 2);
  const double step =
      median_seconds(static_cast<int>(std::clamp(2e6 / nodes, 1.0, 100.0)), [&] { model.step(); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  if (!is_root) return;
  std::printf(R"({"seconds": %g, "stage_a_node": %g, "setup_in_steps": %g, "bytes_a_node": %g})", step,
              step / stages / nodes, setup / step - 1, 1024 * static_cast<double>(usage.ru_maxrss) / nodes);
}

/// Puts ever smaller squares into a cell, each joined to the last by four trapezia.
void nest_squares(MeshArrays& mesh, std::size_t cell, double shrinkage) {
  constexpr int rings = 8;
  const double ratio = std::pow(shrinkage, 1.0 / rings);
  for (int ring = 0; ring < rings; ++ring) {
    std::array<int64_t, 4> outer{};
    std::copy_n(&mesh.cells[4 * cell], 4, outer.begin());
    const int64_t first = mesh.node_count();
    for (int k = 0; k < 4; ++k) {
      for (Values* axis : {&mesh.x, &mesh.y})
        axis->push_back(std::lerp((*axis)[outer[(k + 2) % 4]], (*axis)[outer[k]], (1 + ratio) / 2));
      mesh.cells[4 * cell + k] = first + k;
      mesh.cells.insert(mesh.cells.end(), {outer[k], outer[(k + 1) % 4], first + (k + 1) % 4, first + k});
    }
  }
}

void time_waves(bool has_tiny_cell, int n, const OptionList& options) {
  MeshArrays mesh = rectangle(n, n, {0, 10.0 * n, 0, 10.0 * n}, Cells::quadrilaterals);
  if (has_tiny_cell) nest_squares(mesh, n * (n / 2) + n / 2, 0.05 / 10);
  Model model(mesh, options);
  model.set("depth", [](double x, double y) { return 1 + 0.05 * std::sin(x / 70) * std::cos(y / 90); });
  model.set("manning", 0.03);
  model.advance_to(1e-3);
  const double seconds = seconds_of([&] { model.advance_to(60); });
  std::printf(R"({"seconds": %g, "steps": %g})", seconds, model.scalar("steps"));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3 || argc % 2 == 0) return std::fputs("usage: bench_solver CASE N [KEY VALUE]...\n", stderr), 2;
  MPI_Init(&argc, &argv);
  int rank = 0, status = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  try {
    const std::string kind = argv[1];
    const int n = std::stoi(argv[2]);
    OptionList options;
    for (int k = 3; k < argc; k += 2) options.emplace_back(argv[k], argv[k + 1]);
    if (kind == "bowl" || kind == "dam" || kind == "vortex") {
      time_case((kind == "bowl" ? bowl : kind == "dam" ? dam : vortex)(n, options, Cells::quadrilaterals));
    } else if (kind == "even" || kind == "tiny_cell") {
      time_waves(kind == "tiny_cell", n, options);
    } else {
      time_stages(kind, n, options, rank == 0);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    status = 1;
  }
  MPI_Finalize();
  return status;
}
