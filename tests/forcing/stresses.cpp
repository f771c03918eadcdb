#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(stresses)
using namespace testing;

BOOST_AUTO_TEST_CASE(wind_pushes_by_its_drag_law) {
  struct Gale {
    OptionList options;
    double speed, stress_over_density;
  };
  const OptionList salty = {{"wind_drag", "0.002"}, {"air_density", "1.2"}, {"water_density", "1025"}};
  for (const auto& [options, speed, push] :
       {Gale{{}, 10, 1.225e-3 * 1.42e-3 * 100}, Gale{{}, 60, 1.225e-3 * 3.5e-3 * 3600},
        Gale{salty, 10, 1.2 / 1025 * 0.002 * 100}}) {
    OpenWater sea(5, options);
    sea.set("wind_x", -0.6 * speed);
    sea.set("wind_y", 0.8 * speed);
    sea.advance_to(100);
    BOOST_TEST(sea.middle("discharge_x") == -60 * push, tolerance(1e-10));
    BOOST_TEST(sea.middle("discharge_y") == 80 * push, tolerance(1e-10));
  }
}

BOOST_AUTO_TEST_CASE(stress_and_momentum_source_add_up_and_may_change_between_steps) {
  OpenWater sea(5);
  sea.advance_to(10);
  sea.set("wind_stress_x", 2.0);
  sea.set("momentum_source_y", -0.003);
  sea.advance_to(20);
  sea.set("wind_stress_x", 0.0);
  sea.set("wind_stress_y", 1.0);
  sea.advance_to(50);
  BOOST_TEST(sea.middle("discharge_x") == 0.02, tolerance(1e-10));
  BOOST_TEST(sea.middle("discharge_y") == -0.003 * 40 + 0.001 * 30, tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(wind_on_a_rotating_sea_drives_ekman_transport) {
  for (const double parameter : {1e-4, -1e-4}) {
    OpenWater sea(50);
    sea.set("coriolis", parameter);
    sea.set("wind_stress_x", 0.1);
    sea.advance_to(std::numbers::pi / std::abs(parameter));
    // After half an inertial period from rest, the transport is twice its mean.
    BOOST_TEST(sea.middle("discharge_y") == -2 * 0.1 / (1000 * parameter), tolerance(1e-4));
  }
}

BOOST_AUTO_TEST_CASE(a_geostrophic_current_keeps_its_tilt) {
  constexpr double parameter = 1e-4, speed = 0.5, depth = 20, length = 1e5;
  const Formula surface = [](double, double y) { return -parameter * speed / g * y; };
  Model model(rectangle(20, 10, {0, length, -25e3, 25e3}, Cells::irregular, 0.2));
  model.set("bed", -depth);
  model.set("surface", surface);
  model.set("velocity_x", speed);
  model.set("coriolis", parameter);
  model.name_boundary("ends", [](double x, double) { return x == 0 || x == length; });
  Values rows;
  std::vector<int64_t> ids;
  const Values x = model.get("x"), h = model.get("depth");
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (x[k] != 0 && x[k] != length) continue;
    ids.push_back(model.ids()[k]);
    rows.insert(rows.end(), {h[k], speed * h[k], 0});
  }
  ok(shoal_set_boundary_nodes(model, "ends", "state", std::ssize(ids), ids.data(), std::ssize(rows),
                              rows.data()));
  model.advance_to(30000);
  BOOST_TEST(mean_error(model, "surface", surface) < 0.02);
  BOOST_TEST(departure(model, "velocity_x", speed) < 0.05 * speed);
}

BOOST_AUTO_TEST_CASE(an_inverted_barometer_stays_at_rest_around_an_island) {
  const auto bell = [](double x, double y) { return std::exp(-(x * x + y * y) / 1e9); };
  Model model(rectangle(12, 12, {-5e4, 5e4, -5e4, 5e4}, Cells::mixed, 0.2), {{"water_density", "1025"}});
  model.set("bed", [&](double x, double y) { return 14 * bell(2 * x - 4e4, 2 * y) - 10; });
  model.set("air_pressure", [&](double x, double y) { return 101325 - 6000 * bell(x, y); });
  model.set("surface", [&](double x, double y) { return 6000 * bell(x, y) / (1025 * g); });
  model.step(200);
  BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_low_that_arrives_draws_up_the_sea_through_an_open_boundary) {
  const auto low = [](double x, double) { return -3000 * x / 1e4; };
  Model model(line(20, 0, 1e4));
  model.set("depth", 10.0);
  model.set("linear_friction", 3e-3);
  model.boundary("sea", at_x(0), "surface", {10});
  model.step(3);
  model.set("air_pressure", [&](double x, double y) { return 101325 + low(x, y); });
  model.advance_to(15000);
  BOOST_TEST(departure(model, "surface", [&](double x, double y) { return 10 - low(x, y) / (1000 * g); }) <
             1e-6);
}

BOOST_AUTO_TEST_CASE(a_hurricane_over_a_drying_beach_leaves_speeds_physical) {
  Model model(rectangle(30, 3, {0, 3000, 0, 300}, Cells::irregular, 0.2));
  model.set("bed", [](double x, double) { return 0.5 - x / 1000; });
  model.set("surface", 0.0);
  model.set("manning", 0.02);
  model.set("wind_x", 50.0);
  model.advance_to(3000);
  BOOST_TEST(model.whole("depth")[7] < 0.01);  // It was 0.2 m.
  BOOST_TEST(largest_size(model.whole("max_speed")) < 2);
  BOOST_TEST(unexplained_share(model) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
