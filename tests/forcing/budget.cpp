#include "forcing/checks.hpp"
#include "helpers/files.hpp"
#include "helpers/notes.hpp"

BOOST_AUTO_TEST_SUITE(budget)
using namespace testing;

constexpr const char* kinds[] = {"discharge", "state",        "wave",         "surface",
                                 "tide",      "normal_depth", "rating_curve", "outflow"};

/// Every forcing and every kind of boundary at once, on ground that is partly dry.
Model delta(const OptionList& options, MPI_Comm comm) {
  Model model(rectangle(16, 12, {0, 160, 0, 120}, Cells::mixed, 0.2), options, comm);
  model.option("bed_change", "keep-surface");
  model.set("bed", [](double x, double y) { return 0.6 * std::sin(x / 13) * std::cos(y / 17) - y / 200; });
  model.set("surface", 0.0);
  const std::pair<const char*, double> fields[] = {{"manning", 0.02},
                                                   {"chezy", 60},
                                                   {"darcy_weisbach", 0.01},
                                                   {"linear_friction", 1e-3},
                                                   {"evaporation", 2e-5},
                                                   {"infiltration", 1e-5},
                                                   {"soil_conductivity", 1e-5},
                                                   {"soil_suction", 0.1},
                                                   {"soil_deficit", 0.2},
                                                   {"coriolis", 1e-3},
                                                   {"wind_x", 15},
                                                   {"wind_stress_y", 0.5},
                                                   {"momentum_source_x", -1e-3},
                                                   {"mass_source", -1e-5}};
  for (const auto& [field, value] : fields) model.set(field, value);
  model.set("rain", [](double x, double) { return 3e-4 * std::cos(x / 40); });
  model.set("air_pressure", [](double x, double y) { return 1e5 + x - y; });
  const auto stretch = [](int k) -> Region {
    return [=](double x, double y) { return y == (k < 4 ? 0 : 120) && std::abs(x - 40 * (k % 4) - 20) < 25; };
  };
  const Values values[] = {{},     {0.5, 0, 0.3},   {0.2, 0}, {-0.1}, {0, 0.3, 30, 90},
                           {1e-3}, {-0.5, 0, 1, 8}, {}};
  model.boundary_series(kinds[0], stretch(0), kinds[0], {0, 17, 100}, {0, 9, -3});
  for (int k = 1; k < 8; ++k) model.boundary(kinds[k], stretch(k), kinds[k], values[k]);
  const Values times{0, 23, 100}, discharges{4, -2, 1};
  ok(shoal_set_source_series(model, "spring", 80, 60, 25, 3, times.data(), discharges.data()));
  ok(shoal_set_source(model, "pump", 70, 50, 0, -20));
  const Values drain_x{40}, drain_y{90}, rim{3};
  const int64_t drains = world_rank() == 0 || comm == MPI_COMM_SELF;
  ok(shoal_name_points(model, "drain", drains, drain_x.data(), drain_y.data(), nullptr));
  ok(shoal_set_points(model, "drain", "weir_length", drains, rim.data()));
  const double intake_x = 110, intake_y = 90;
  ok(shoal_set_pump(model, "intake", 1, &intake_x, &intake_y, "discharge=0.5"));
  model.advance_to(30);
  model.set("bed", [](double x, double y) { return 0.6 * std::sin(x / 14) * std::cos(y / 17) - y / 200; });
  model.advance_to(60);
  return model;
}

BOOST_AUTO_TEST_CASE(it_closes_so_far_and_over_the_last_step) {
  const OptionList variants[] = {{{"time_scheme", "ssp1"}},
                                 {{"time_scheme", "ssp2"}},
                                 {{"time_scheme", "ssp3"}},
                                 {{"scheme", "low"}},
                                 {{"cfl", "1"}}};
  for (const OptionList& options : variants) {
    Model model = delta(options, MPI_COMM_WORLD);
    const double before = model.scalar("volume");
    model.step();
    BOOST_TEST(unexplained_share(model) < 1e-12);
    BOOST_TEST(std::abs(model.scalar("budget_error")) < 1e-12 * model.scalar("inflow_volume"));

    double rate = model.scalar("rain_rate") - model.scalar("evaporation_rate") -
                  model.scalar("infiltration_rate") + model.scalar("mass_source_rate") +
                  model.scalar("exchange_rate") - model.scalar("structure_rate");
    double by_boundaries = 0, by_sources = 0;
    for (const char* name : kinds) {
      BOOST_TEST(model.boundary_flow(name).volume != 0);
      rate += model.boundary_flow(name).rate;
      by_boundaries += model.boundary_flow(name).volume;
    }
    for (const char* name : {"spring", "pump"}) {
      rate += model.source_flow(name).rate;
      by_sources += model.source_flow(name).volume;
    }
    BOOST_TEST(before + rate * model.scalar("time_step") == model.scalar("volume"), tolerance(1e-15));
    BOOST_TEST(by_boundaries == model.scalar("inflow_volume") - model.scalar("outflow_volume"),
               tolerance(1e-12));
    BOOST_TEST(by_sources == model.scalar("source_volume"), tolerance(1e-12));
    for (const std::string term : {"rain", "evaporation", "infiltration", "source", "mass_source"})
      BOOST_TEST(integral(model, term + "_depth") == model.scalar(term + "_volume"), tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(the_listed_terms_add_up_to_the_volume) {
  const Model model = delta({}, MPI_COMM_WORLD);
  double sum = 0;
  for (const std::string& term : listed(model, "budget_terms")) {
    BOOST_TEST(model.scalar(term + "_volume") != 0);
    sum += std::stod(attribute(model, "budget_terms", term, "sign")) * model.scalar(term + "_volume");
  }
  BOOST_TEST(sum == integral(model, "depth"), tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(where_boundaries_overlap_each_edge_counts_under_one_condition) {
  Model model(rectangle(10, 4, {0, 100, 0, 40}));
  model.set("bed", [](double x, double) { return -0.01 * x; });
  model.set("manning", 0.03);
  model.boundary(
      "edge", [](double, double) { return true; }, "outflow");
  model.boundary("river", at_x(0), "discharge", {10});
  model.name_boundary("section", at_x(100));
  model.advance_to(100);
  shoal_snapshot* snapshot = nullptr;
  ok(shoal_snapshot_create(model, &snapshot));
  model.advance_to(110);
  ok(shoal_snapshot_restore(snapshot));
  const auto under = [&](const char* name) {
    Model::Flow flow{};
    ok(shoal_get_condition_flow(model, name, &flow.rate, &flow.volume));
    return flow;
  };
  BOOST_TEST(under("river").volume == 1000, tolerance(1e-13));
  BOOST_TEST(under("river").rate == 10, tolerance(1e-13));
  BOOST_TEST(under("edge").volume == model.scalar("volume") - 1000, tolerance(1e-12));
  BOOST_TEST(under("section").volume == 0);
  BOOST_TEST(model.boundary_flow("section").volume < 0);
  BOOST_TEST(model.boundary_flow("edge").volume == model.scalar("volume"), tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(the_largest_cfl_rate_shows_the_node_that_limits_the_step) {
  MeshArrays mesh = line(8, 0, 80);
  mesh.x[3] = 39;
  mesh.x[5] = 41;
  Model model(mesh, {{"cfl", "0.5"}});
  BOOST_TEST(largest_size(model.whole("cfl_rate")) == 0);
  model.set("depth", 4.0);
  // m_i / (2 sum |c_ij|), with |c_ij| = 1/2 on either side.
  BOOST_TEST(model.whole("cfl_length")[4] == 0.5);
  const Values rates = model.whole("cfl_rate");
  BOOST_TEST(largest_size(rates) == rates[4]);
  model.step();
  BOOST_TEST(model.scalar("time_step") == 3 * 0.5 / rates[4], tolerance(1e-12));
}

Values all_accounts(const Model& model) {
  Values values = model.state();
  int64_t count = 0;
  ok(shoal_list_count(model, "scalars", &count));
  for (int64_t k = 0; k < count; ++k) {
    char name[64];
    ok(shoal_list_name(model, "scalars", k, sizeof name, name));
    if (!std::string_view(name).starts_with("partition_")) values.push_back(model.scalar(name));
  }
  const auto add = [&](const Model::Flow& flow) { values.insert(values.end(), {flow.rate, flow.volume}); };
  for (const char* name : kinds) add(model.boundary_flow(name));
  for (const char* name : {"spring", "pump"}) add(model.source_flow(name));
  return values;
}

BOOST_AUTO_TEST_CASE(it_has_the_same_bits_on_one_rank_without_skipping) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    BOOST_TEST(all_accounts(delta({{"time_scheme", scheme}}, MPI_COMM_WORLD)) ==
                   all_accounts(delta({{"time_scheme", scheme}, {"skip_resting", "false"}}, MPI_COMM_SELF)),
               boost::test_tools::per_element());
  }
}

BOOST_AUTO_TEST_CASE(maxima_and_arrival_times_see_every_step) {
  const auto flood = [] {
    Model model(rectangle(40, 3, {0, 400, 0, 30}, Cells::irregular, 0.2), {{"arrival_depth", "0.05"}});
    model.set("bed", [](double x, double) { return x * x / 2e4; });
    model.set("surface", [](double x, double) { return x < 50 ? 2 : 0; });
    return model;
  };
  Model stepped = flood(), advanced = flood();
  // With more stages they see those too.
  for (Model* model : {&stepped, &advanced}) model->option("stages", "2");
  Values deepest = stepped.whole("depth"), fastest(deepest.size()), arrival;
  for (const double depth : deepest) arrival.push_back(depth > 0.05 ? 0 : -1);
  for (int step = 0; step < 200; ++step) {
    stepped.step();
    const Values depth = stepped.whole("depth"), speed = stepped.whole("speed");
    const double time = stepped.scalar("time");
    for (std::size_t k = 0; k < depth.size(); ++k) {
      deepest[k] = std::max(deepest[k], depth[k]);
      fastest[k] = std::max(fastest[k], speed[k]);
      if (arrival[k] < 0 && depth[k] > 0.05) arrival[k] = time;
    }
  }
  advanced.advance_to(stepped.scalar("time"));
  BOOST_TEST(arrival[10] > 0);
  BOOST_TEST(arrival.back() == -1);
  BOOST_TEST(advanced.whole("max_depth") == deepest);
  BOOST_TEST(advanced.whole("max_speed") == fastest);
  BOOST_TEST(advanced.whole("arrival_time") == arrival);
}

BOOST_AUTO_TEST_CASE(a_lifted_bed_lifts_the_sea_and_makes_two_waves_of_half_its_height) {
  const auto uplift = [](double x) { return 0.1 * std::exp(-x * x / 1e8); };
  Model model(line(600, -1e5, 1e5));
  model.set("bed", -1000.0);
  model.set("surface", 0.0);
  model.advance_to(100);
  model.set("bed", [&](double x, double) { return uplift(x) - 1000; });
  BOOST_TEST(departure(model, "depth", 1000) == 0);
  model.advance_to(600);
  const double run = 500 * std::sqrt(1000 * g);
  BOOST_TEST(departure(model, "surface",
                       [&](double x, double) { return (uplift(x - run) + uplift(x + run)) / 2; }) < 1e-3);
  BOOST_TEST(model.scalar("bed_change_volume") == 0);
}

BOOST_AUTO_TEST_CASE(dredging_and_filling_under_a_kept_surface_leave_a_lake_at_rest) {
  Model model(line(10, 0, 100), {{"bed_change", "keep-surface"}});
  model.set("bed", [](double x, double) { return x < 75 ? -2 : 3; });
  model.set("surface", 0.0);
  model.step(5);
  // A pit at 10 m, a shoal at 30 m, an island at 50 m, and a lower bank that stays dry.
  model.set("bed", [](double x, double) { return x == 10 ? -5 : x == 30 ? -1 : x == 50 || x > 75 ? 1 : -2; });
  BOOST_TEST(model.scalar("bed_change_volume") == 10 * (3 - 1 - 2) + 0.0);
  model.set("bed", [](double x, double) { return x == 10 ? -6 : x == 30 ? -1 : x == 50 || x > 75 ? 1 : -2; });
  BOOST_TEST(model.scalar("bed_change_volume") == 10);
  model.step(20);
  BOOST_TEST(departure(model, "surface", [](double x, double) { return x == 50 || x > 75 ? 1 : 0; }) < 1e-14);
  BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-12);
  BOOST_TEST(unexplained_share(model) < 1e-14);
}

BOOST_AUTO_TEST_SUITE_END()
