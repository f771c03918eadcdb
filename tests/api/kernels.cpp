// Lattices, local time steps and mixed precision: what each must keep, alone and together.
#include "checks.hpp"
#include "helpers/budget.hpp"

BOOST_AUTO_TEST_SUITE(kernels)
using namespace testing;

constexpr std::array precisions{"double", "mixed"};

/// A lattice with a hole, a ragged corner and a few crooked cells, in a random order.
MeshArrays ragged_lattice(int columns, int lines) {
  MeshArrays mesh =
      squares_within(rectangle(columns, lines, {0, 2.0 * columns, 0, 1.5 * lines}, Cells::quadrilaterals),
                     [](double x, double y) { return std::hypot(x - 30, y - 12) > 4 && x + 2 * y > 11; });
  for (std::size_t k = 0; k < mesh.x.size(); ++k) {
    if (mesh.x[k] == 50 && mesh.y[k] > 5 && mesh.y[k] < 10) mesh.x[k] += 0.4;
  }
  return shuffled(mesh, 3);
}

/// A deep pond among hills and dry ground, with a dam break, a river, a spring, rain and soil.
Model pond_and_hills(const MeshArrays& mesh, const OptionList& options, MPI_Comm comm, double datum = 0) {
  Model model(mesh, options, comm);
  model.set("bed", [=](double x, double y) {
    return datum +
           (std::hypot(x - 60, y - 20) < 4 ? -30 : 0.002 * x + 0.3 * std::sin(x / 7) * std::cos(y / 5));
  });
  model.set("surface", [=](double x, double) { return datum + (x < 16 ? 0.8 : x < 80 ? 0.1 : -1); });
  model.set("manning", 0.03);
  model.set("rain", [](double x, double y) { return x < 70 && y < 8 ? 1e-4 : 0; });
  model.set("infiltration", [](double x, double) { return x > 40 && x < 50 ? 2e-4 : 0; });
  model.boundary_series("river", [](double x, double y) { return y == 0 && x > 60 && x < 72; }, "discharge",
                        {0, 4, 1000}, {0, 3, 3});
  ok(shoal_set_source(model, "spring", 86, 15, 3, 0.5));
  return model;
}

Values flood_until(Model model, double time) {
  model.advance_to(time);
  Values all = model.state();
  for (const char* field :
       {"max_depth", "max_speed", "max_hazard", "arrival_time", "peak_time", "infiltration_depth"}) {
    const Values values = model.whole(field);
    all.insert(all.end(), values.begin(), values.end());
  }
  for (const char* name : {"steps", "rejected_steps", "inflow_volume", "budget_error"})
    all.push_back(model.scalar(name));
  return all;
}

BOOST_AUTO_TEST_CASE(the_bits_are_the_same_with_any_kernel_target_ranks_and_skipping) {
  // The wide one has a seam between two strips.
  for (const MeshArrays& mesh : {ragged_lattice(50, 22), ragged_lattice(270, 8)}) {
    for (const char* precision : precisions) {
      for (const char* local_steps : {"true", "false"}) {
        const auto run = [&](OptionList options, MPI_Comm comm) {
          options.insert(options.end(), {{"precision", precision}, {"local_steps", local_steps}});
          return flood_until(pond_and_hills(mesh, options, comm), local_steps[0] == 't' ? 8 : 2);
        };
        BOOST_TEST_CONTEXT(mesh.node_count() << " nodes, " << precision << ", local steps " << local_steps) {
          const Values plain = run({{"lattice_kernel", "false"}, {"skip_resting", "false"}}, MPI_COMM_SELF);
          BOOST_TEST(same_bits(run({}, MPI_COMM_WORLD), plain));
          BOOST_TEST(same_bits(run({{"lattice_kernel", "false"}}, MPI_COMM_WORLD), plain));
          if (world_size() > 1 || mesh.node_count() > 2000) continue;
          for (const char* target : {"avx2", "scalar"}) {
            if (Model probe; shoal_set_option(probe, "vector_target", target) == SHOAL_OK)
              BOOST_TEST(same_bits(run({{"vector_target", target}}, MPI_COMM_WORLD), plain), target);
          }
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_run_with_local_steps_resumes_with_the_same_bits) {
  for (const char* precision : precisions) {
    Model model = pond_and_hills(ragged_lattice(50, 22), {{"precision", precision}}, MPI_COMM_WORLD);
    model.step(3);
    shoal_snapshot* snapshot = nullptr;
    ok(shoal_snapshot_create(model, &snapshot));
    model.step(4);
    const Values later = model.state();
    ok(shoal_snapshot_restore(snapshot));
    model.step(4);
    BOOST_TEST(same_bits(model.state(), later));
  }
}

BOOST_AUTO_TEST_CASE(local_steps_and_floats_keep_the_accounts_and_give_the_same_flood_at_any_datum) {
  if (world_size() > 2) return;
  const MeshArrays mesh = ragged_lattice(50, 22);
  Model uniform = pond_and_hills(mesh, {{"local_steps", "false"}}, MPI_COMM_WORLD);
  uniform.advance_to(20);
  const auto difference = [](const Model& one, const Model& other) {
    const Values a = one.whole("depth"), b = other.whole("depth");
    double sum = 0;
    for (std::size_t k = 0; k < a.size(); ++k) sum += std::abs(a[k] - b[k]);
    return sum / static_cast<double>(a.size());
  };
  for (const char* precision : precisions) {
    for (const double datum : {0.0, 2000.0}) {
      Model model = pond_and_hills(mesh, {{"precision", precision}}, MPI_COMM_WORLD, datum);
      model.advance_to(20);
      BOOST_TEST(model.scalar("steps") < 0.3 * uniform.scalar("steps"));
      BOOST_TEST(unexplained_share(model) < 1e-14);
      BOOST_TEST(std::ranges::min(model.whole("depth")) >= 0);
      BOOST_CHECK_CLOSE_FRACTION(model.boundary_flow("river").volume, 4 * 1.5 + 16 * 3, 1e-13);
      // The flood is some 0.2 m deep.
      BOOST_TEST(difference(model, uniform) < 1e-3);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_lake_stays_at_rest) {
  for (const MeshArrays& mesh :
       {ragged_lattice(50, 22), rectangle(40, 20, {0, 100, 0, 33}, Cells::irregular, 0.2)}) {
    for (const char* precision : precisions) {
      for (const double datum : {0.0, 2000.0}) {
        Model model(mesh, {{"precision", precision}, {"skip_resting", "false"}});
        model.set("bed", [=](double x, double y) {
          return datum + (std::hypot(x - 60, y - 20) < 4 ? -30 : 0.7 * std::sin(x / 7) * std::cos(y / 5));
        });
        model.set("surface", datum + 0.37);
        model.step(10);
        BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-13);
      }
    }
  }
}

/// A standing wave in a basin whose middle columns are ever narrower, so it crosses several periods.
BOOST_AUTO_TEST_CASE(local_steps_are_as_accurate_as_one_step_for_all) {
  if (world_size() > 1) return;
  const auto run = [](int cells, bool is_local) {
    MeshArrays mesh = rectangle(cells, 24, {0, 1, 0, 1.0 * 24 / cells}, Cells::quadrilaterals);
    for (double& x : mesh.x) x += 0.9 * std::sin(2 * std::numbers::pi * x) / (2 * std::numbers::pi);
    const auto wave = [](double time) {
      return [=](double x, double) {
        return 1 + 1e-6 * std::cos(std::numbers::pi * x) * std::cos(std::numbers::pi * time);
      };
    };
    Model model(mesh, {{"gravity", "1"}, {"local_steps", is_local ? "true" : "false"}});
    model.set("depth", wave(0));
    model.advance_to(0.75);
    return std::pair(mean_error(model, "depth", wave(0.75)), model.scalar("steps"));
  };
  for (const int cells : {40, 80}) {
    const auto [local_error, local_steps] = run(cells, true);
    const auto [uniform_error, uniform_steps] = run(cells, false);
    BOOST_TEST(local_steps < 0.5 * uniform_steps);
    BOOST_TEST(local_error < 1.05 * uniform_error);
  }
}

BOOST_AUTO_TEST_CASE(mixed_precision_is_refused_with_other_schemes) {
  Model model(line(4, 0, 1), {{"precision", "mixed"}, {"formulation", "published"}});
  BOOST_TEST(refused(shoal_step(model), SHOAL_ERROR_ARGUMENT, "precision = mixed needs the default"));
  model.option("formulation", "robust");
  BOOST_TEST(shoal_step(model) == SHOAL_OK);
}

BOOST_AUTO_TEST_SUITE_END()
