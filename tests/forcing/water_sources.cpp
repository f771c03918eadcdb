#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(water_sources)
using namespace testing;

Model yard(const OptionList& options = {}) {
  return Model(rectangle(5, 4, {0, 100, 0, 80}, Cells::mixed, 0.2), options);
}
constexpr double yard_area = 8000;

BOOST_AUTO_TEST_CASE(part_of_a_step_gets_its_part_of_the_rain) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    Model model = yard({{"time_scheme", scheme}});
    model.set("rain", 0.036 / 3600);
    model.advance_to(100.3);
    BOOST_TEST(departure(model, "depth", 1.003e-3) < 1e-17);
    BOOST_TEST(departure(model, "rain_depth", 1.003e-3) < 1e-17);
    BOOST_TEST(model.scalar("rain_rate") == 1e-5 * yard_area, tolerance(1e-13));
    model.set("rain", 0.0);
    model.advance_to(200);
    BOOST_TEST(model.scalar("rain_rate") == 0);
    BOOST_TEST(model.scalar("rain_volume") == 1.003e-3 * yard_area, tolerance(1e-13));
  }
}

BOOST_AUTO_TEST_CASE(drizzle_below_the_last_bit_of_a_deep_sea_is_not_lost) {
  for (const double rain : {1e-13, -1e-13}) {
    OpenWater sea(4000, {{"max_step", "1"}});
    sea.set("rain", rain);
    sea.advance_to(500);
    BOOST_TEST(sea.middle("depth") - 4000 == 500 * rain, tolerance(0.02));
  }
}

BOOST_AUTO_TEST_CASE(each_loss_takes_its_rate_and_then_only_what_is_there) {
  for (const std::string field : {"evaporation", "infiltration", "rain"}) {
    const double sign = field == "rain" ? -1 : 1;
    Model model = yard();
    model.set("depth", 0.01);
    model.set(field, sign * 1e-5);
    model.advance_to(400);
    BOOST_TEST(departure(model, "depth", 0.006) < 1e-16);
    BOOST_TEST(model.scalar(field + "_rate") == sign * 1e-5 * yard_area, tolerance(1e-12));
    model.advance_to(5000);
    model.advance_to(6000);
    BOOST_TEST(model.scalar("volume") == 0);
    BOOST_TEST(model.scalar(field + "_rate") == 0);
    BOOST_TEST(departure(model, field + "_depth", sign * 0.01) < 1e-16);
  }
}

BOOST_AUTO_TEST_CASE(losses_share_scarce_rain_as_they_asked) {
  Model model = yard();
  model.set("rain", 2e-6);
  model.set("evaporation", 1e-6);
  model.set("infiltration", 3e-6);
  model.advance_to(1000);
  BOOST_TEST(model.scalar("volume") == 0);
  BOOST_TEST(departure(model, "evaporation_depth", 0.5e-3) < 1e-17);
  BOOST_TEST(departure(model, "infiltration_depth", 1.5e-3) < 1e-17);
}

constexpr double conductivity = 3e-6, suction = 0.11, deficit = 0.3;

Model loam() {
  Model model = yard();
  model.set("soil_conductivity", conductivity);
  model.set("soil_suction", suction);
  model.set("soil_deficit", deficit);
  return model;
}

/// Green and Ampt's time for ponded soil to take a depth.
double soaking_time(double taken) {
  return (taken - suction * deficit * std::log1p(taken / (suction * deficit))) / conductivity;
}

BOOST_AUTO_TEST_CASE(ponded_soil_follows_green_and_ampt) {
  Model model = loam();
  model.set("depth", 0.05);
  for (const double taken : {0.002, 0.01, 0.03}) {
    model.advance_to(soaking_time(taken));
    BOOST_TEST(departure(model, "infiltration_depth", taken) < 1e-3 * taken);
  }
}

BOOST_AUTO_TEST_CASE(rain_ponds_at_the_time_of_mein_and_larson) {
  constexpr double rain = 1.5e-5, taken_at_ponding = suction * deficit / (rain / conductivity - 1);
  constexpr double ponding_time = taken_at_ponding / rain;
  Model model = loam();
  model.set("rain", rain);
  model.advance_to(0.95 * ponding_time);
  BOOST_TEST(model.scalar("volume") == 0);
  model.advance_to(1.05 * ponding_time);
  BOOST_TEST(model.scalar("volume") > 0);
  model.advance_to(ponding_time + soaking_time(0.03) - soaking_time(taken_at_ponding));
  BOOST_TEST(departure(model, "infiltration_depth", 0.03) < 3e-5);
}

BOOST_AUTO_TEST_CASE(water_that_is_taken_takes_its_momentum) {
  OpenWater sheet(0.1, {{"max_step", "10"}});
  sheet.set("velocity_x", 2.0);
  sheet.set("infiltration", 1e-3);
  sheet.advance_to(99);
  BOOST_TEST(sheet.middle("depth") == 1e-3, tolerance(1e-9));
  BOOST_TEST(sheet.middle("velocity_x") == 2, tolerance(1e-9));
  sheet.advance_to(110);
  BOOST_TEST(sheet.middle("discharge_x") == 0);
}

BOOST_AUTO_TEST_CASE(a_hydrograph_gives_its_exact_volume_where_it_is_put) {
  const Values times{0, 50, 53, 60, 200}, discharges{0, 0, 2, 0.5, 0};
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    for (const double radius : {0.0, 30.0}) {
      Model model = yard({{"time_scheme", scheme}});
      ok(shoal_set_source_series(model, "spring", 41, 39, radius, 5, times.data(), discharges.data()));
      model.advance_to(200);
      constexpr double volume = 3 + 8.75 + 35;
      BOOST_TEST(model.scalar("volume") == volume, tolerance(1e-13));
      BOOST_TEST(model.source_flow("spring").volume == volume, tolerance(1e-13));
      const Values given = model.whole("source_depth"), x = model.whole("x"), y = model.whole("y");
      for (std::size_t k = 0; k < x.size(); ++k) {
        const double distance = std::hypot(x[k] - 41, y[k] - 39);
        if (distance <= std::max(radius, 10.0)) BOOST_TEST(given[k] > 0);
        if (distance > 40) BOOST_TEST(given[k] == 0);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_source_without_a_radius_builds_no_tower_of_water) {
  for (const Cells cells : {Cells::triangles, Cells::quadrilaterals}) {
    Model model(rectangle(20, 8, {0, 100, 0, 40}, cells));
    model.set("bed", [](double x, double) { return -0.01 * x; });
    model.set("manning", 0.03);
    model.boundary("foot", at_x(100), "outflow");
    ok(shoal_set_source(model, "outfall", 50, 20, 0, 0));
    ok(shoal_set_source(model, "outfall", 50, 20, 0, 5));
    model.advance_to(100);
    // The head that drives it all over a weir only one cell wide.
    BOOST_TEST(largest_size(model.whole("max_depth")) < 1.5 * std::cbrt(1 / g));
  }
}

BOOST_AUTO_TEST_CASE(a_sink_without_a_radius_gets_its_water_from_a_ditch_one_node_wide) {
  Model model(rectangle(10, 2, {0, 50, 0, 10}));
  model.set("bed", [](double, double y) { return y == 5 ? -2 : 1; });
  model.set("surface", 0.0);
  ok(shoal_set_source(model, "pump", 25, 5, 0, -0.5));
  model.advance_to(10);
  BOOST_TEST(model.source_flow("pump").volume == -5, tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(a_source_that_is_moved_or_turned_into_a_sink_keeps_its_account) {
  Model model = yard();
  model.set("depth", 1.0);
  ok(shoal_set_source(model, "pump", 20, 20, 0, 1));
  model.advance_to(10);
  ok(shoal_set_source(model, "pump", 80, 60, 0, -0.25));
  model.advance_to(30);
  BOOST_TEST(model.source_flow("pump").volume == 5, tolerance(1e-13));
  BOOST_TEST(model.source_flow("pump").rate == -0.25, tolerance(1e-13));
  BOOST_TEST(model.scalar("source_rate") == -0.25, tolerance(1e-13));
  BOOST_TEST(model.scalar("volume") == yard_area + 5, tolerance(1e-14));
}

BOOST_AUTO_TEST_CASE(a_pump_on_dry_ground_gets_no_more_than_a_spring_beside_it_gives) {
  Model model = yard();
  ok(shoal_set_source(model, "spring", 20, 20, 50, 0.1));
  ok(shoal_set_source(model, "pump", 20, 20, 50, -5));
  model.advance_to(100);
  BOOST_TEST(model.source_flow("spring").volume == 10, tolerance(1e-13));
  BOOST_TEST(model.source_flow("pump").volume == -10, tolerance(1e-13));
  BOOST_TEST(model.scalar("volume") == 0);
}

BOOST_AUTO_TEST_CASE(a_source_off_the_mesh_is_refused) {
  Model model = yard();
  check_refused(shoal_set_source(model, "spring", 500, 20, 10, 1), SHOAL_ERROR_ARGUMENT,
                {"spring", "outside"});
  check_refused(shoal_set_source(model, "spring", 50, 20, -1, 1), SHOAL_ERROR_ARGUMENT, {"spring", "radius"});
  model.advance_to(10);
  BOOST_TEST(model.scalar("volume") == 0);
}

BOOST_AUTO_TEST_SUITE_END()
