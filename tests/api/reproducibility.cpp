// The same bits on any number of ranks and any vector target, with or without skipping or a rollback.
#include "checks.hpp"

BOOST_AUTO_TEST_SUITE(reproducibility)
using namespace testing;

/// Shores, shocks, friction, wind, sources and open boundaries, all at once.
Model busy_valley(Cells cells, const OptionList& options, MPI_Comm comm) {
  Model model(shuffled(rectangle(26, 19, {0, 100, 0, 60}, cells, 0.2), 4), options, comm);
  model.set("bed", [](double x, double y) { return 0.01 * x + 0.4 * std::sin(x / 9) * std::cos(y / 7); });
  model.set("surface", [](double x, double) { return x > 80 ? 2 : 0.3; });
  model.set("manning", [](double, double y) { return y > 20 ? 0.03 : 0; });
  model.set("rain", [](double x, double) { return x > 50 ? 1e-3 : -1e-4; });
  model.set("soil_conductivity", 1e-5);
  model.set("wind_x", 12.0);
  model.set("coriolis", 1e-3);
  model.boundary("sea", [](double x, double) { return x == 0; }, "tide", {0.3, 0.2, 30, 10});
  model.boundary_series("river", [](double x, double) { return x == 100; }, "discharge", {0, 1, 1000},
                        {0, 20, 5});
  ok(shoal_set_source(model, "pump", 30, 30, 9, -0.5));
  return model;
}

Values everything(const Model& model) {
  Values all = model.state();
  for (const char* field : {"max_depth", "max_speed", "arrival_time", "infiltration_depth"}) {
    const Values values = model.whole(field);
    all.insert(all.end(), values.begin(), values.end());
  }
  for (const char* name :
       {"time", "steps", "volume", "energy", "inflow_volume", "rain_rate", "source_volume", "budget_error"}) {
    all.push_back(model.scalar(name));
  }
  return all;
}

Values after_steps(Model model, int steps = 25) {
  model.step(steps);
  return everything(model);
}

const std::vector<OptionList> methods{
    {},
    {{"time_scheme", "ssp3"}, {"scheme", "mcl"}, {"wave_speed", "guaranteed"}},
    {{"time_scheme", "ssp1"}, {"scheme", "low"}, {"wet_dry", "kurganov-petrova"}},
    {{"formulation", "published"}, {"cfl", "0.1"}, {"dry_depth", "0.05"}}};

BOOST_AUTO_TEST_CASE(on_any_number_of_ranks_and_every_target_of_this_processor) {
  for (const OptionList& method : methods) {
    for (const Cells cells : {Cells::irregular, Cells::mixed}) {
      const Values alone = after_steps(busy_valley(cells, method, MPI_COMM_SELF));
      for (const std::string target : {"avx512", "avx2", "portable", "scalar"}) {
        Model model = busy_valley(cells, method, MPI_COMM_WORLD);
        if (shoal_set_option(model, "vector_target", target.c_str()) != SHOAL_OK) {
          BOOST_TEST(target.starts_with("avx"));
          continue;
        }
        const Values together = after_steps(std::move(model));
        BOOST_TEST(same_bits(together, alone), target);
      }
    }
  }
}

/// A pond, dry land and a dam break, so that most tiles rest at first and are woken in every way.
BOOST_AUTO_TEST_CASE(skipping_resting_tiles_changes_no_bit) {
  for (const char* time_scheme : {"ssp1", "ssp2", "ssp3"}) {
    const auto run = [&](const char* skips, MPI_Comm comm) {
      Model model(rectangle(90, 30, {0, 90, 0, 30}, Cells::irregular, 0.2),
                  {{"skip_resting", skips}, {"time_scheme", time_scheme}}, comm);
      model.set("bed", [](double x, double y) { return std::min(0.0, 0.05 * (60 - x) + 0.1 * std::sin(y)); });
      model.set("surface", [](double x, double y) { return x + y < 12 ? 1 : -0.3; });
      model.step(15);
      const Values times{0, model.scalar("time") + 0.5, model.scalar("time") + 0.6, 1000}, flows{0, 0, 1, 1};
      ok(shoal_set_source_series(model, "spring", 40, 20, 0, 4, times.data(), flows.data()));
      ok(shoal_set_source(model, "drain", 88, 3, 0, -0.1));
      model.step(30);
      model.set("wind_stress_y", [](double x, double) { return x > 75 ? 1 : 0; });
      return after_steps(std::move(model), 10);
    };
    BOOST_TEST(same_bits(run("true", MPI_COMM_WORLD), run("false", MPI_COMM_SELF)), time_scheme);
  }
}

BOOST_AUTO_TEST_CASE(a_snapshot_repeats_the_run_whatever_happened_since) {
  for (const int first_steps : {0, 7}) {
    Model model = busy_valley(Cells::mixed, {}, MPI_COMM_WORLD);
    model.step(first_steps);
    shoal_snapshot* snapshot = nullptr;
    ok(shoal_snapshot_create(model, &snapshot));
    const Values at_snapshot = everything(model);
    model.step(12);
    const Values later = everything(model);
    for (int repeats = 0; repeats < 2; ++repeats) {
      model.option("gravity", "5");
      model.set("bed", 0.0);
      model.set("evaporation", 1e-3);
      model.boundary(
          "side", [](double, double y) { return y == 0; }, "outflow");
      ok(shoal_set_source(model, "pump", 60, 10, 0, 3));
      model.step(3);
      ok(shoal_snapshot_restore(snapshot));
      BOOST_TEST(same_bits(everything(model), at_snapshot));
      model.step(12);
      BOOST_TEST(same_bits(everything(model), later));
    }
    ok(shoal_snapshot_destroy(&snapshot));
    BOOST_TEST(snapshot == nullptr);
  }
}

BOOST_AUTO_TEST_CASE(ranks_cannot_restore_different_snapshots_of_one_time) {
  Model model(line(8, 0, 1));
  shoal_snapshot *dry = nullptr, *wet = nullptr;
  ok(shoal_snapshot_create(model, &dry));
  model.set("depth", 1.0);
  ok(shoal_snapshot_create(model, &wet));
  const int status = shoal_snapshot_restore(is_last_rank() ? wet : dry);
  if (world_size() > 1) BOOST_TEST(refused(status, SHOAL_ERROR_ARGUMENT, "snapshot"));
  BOOST_TEST(model.whole("depth") == Values(9, 1.0));
}

BOOST_AUTO_TEST_CASE(giving_fields_back_as_they_were_read_changes_no_bit) {
  Model model = busy_valley(Cells::mixed, {}, MPI_COMM_WORLD);
  model.step(10);
  for (const char* field : {"depth", "surface", "velocity_x", "discharge_y", "bed", "rain"})
    model.set(field, model.get(field));
  const Values given_back = after_steps(std::move(model), 10);
  BOOST_TEST(same_bits(given_back, after_steps(busy_valley(Cells::mixed, {}, MPI_COMM_WORLD), 20)));
}

/// Pools among dry hills, disturbed at random places, so that fronts meet resting tiles from every side.
BOOST_AUTO_TEST_CASE(skipping_changes_no_bit_wherever_water_stirs) {
  constexpr std::array time_schemes{"ssp1", "ssp2", "ssp3"}, schemes{"mcl-sde", "mcl", "low"};
  constexpr std::array kinds{Cells::irregular, Cells::quadrilaterals};
  for (int seed = 0; seed < 18; ++seed) {
    const auto run = [&](const char* skips) {
      Random random(seed);
      Model model(rectangle(48, 48, {0, 48, 0, 48}, kinds[seed % 2], 0.2),
                  {{"skip_resting", skips},
                   {"time_scheme", time_schemes[seed % 3]},
                   {"scheme", schemes[seed / 6]},
                   {"max_step", "0.1"}},
                  MPI_COMM_SELF);
      model.set("bed", [](double x, double y) { return std::sin(x / 3) * std::cos(y / 4); });
      model.set("surface", random.between(-1, 1));
      for (const char* source : {"first", "second"}) {
        model.step(5);
        const double x = random.between(2, 46), y = random.between(2, 46);
        ok(shoal_set_source(model, source, x, y, 0, random.between(-0.5, 1)));
        model.step(10);
        ok(shoal_set_source(model, source, x, y, 0, 0));
      }
      return after_steps(std::move(model), 10);
    };
    BOOST_TEST(same_bits(run("true"), run("false")), "seed " << seed);
  }
}

BOOST_AUTO_TEST_SUITE_END()
