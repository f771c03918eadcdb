// The boundaries of rivers: discharge, normal depth, rating curve and outflow.
#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(rivers)
using namespace testing;

constexpr double length = 200, width = 40, manning = 0.03;

double normal_depth(double discharge, double slope) {
  return std::pow(discharge * manning / std::sqrt(slope), 0.6);
}

Model reach(double slope, const OptionList& options = {}) {
  Model model(rectangle(20, 4, {0, length, 0, width}, Cells::irregular, 0.2), options);
  model.set("bed", [=](double x, double) { return slope * (length - x); });
  model.set("manning", manning);
  return model;
}

BOOST_AUTO_TEST_CASE(a_dry_reach_settles_at_normal_depth) {
  for (const double slope : {1e-3, 7e-3, 5e-2}) {
    BOOST_TEST_CONTEXT("slope " << slope) {
      Model model = reach(slope);
      model.boundary("top", at_x(0), "discharge", {width});
      model.boundary("foot", at_x(length), "normal_depth", {slope});
      model.advance_to(1500);
      BOOST_TEST(model.boundary_flow("top").volume == 1500 * width, tolerance(1e-13));
      BOOST_TEST(model.boundary_flow("foot").rate == -width, tolerance(1e-4));
      BOOST_TEST(mean_error(model, "depth", [=](double, double) { return normal_depth(1, slope); }) < 0.02);
      BOOST_TEST(mean_error(model, "discharge_x", [](double, double) { return 1; }) < 0.02);
    }
  }
}

BOOST_AUTO_TEST_CASE(normal_depth_serves_every_friction_law) {
  constexpr double slope = 2e-3;
  struct Law {
    const char* field;
    double value, depth;
  };
  for (const auto& [field, value, depth] : {Law{"chezy", 30, std::cbrt(1 / (900 * slope))},
                                            Law{"darcy_weisbach", 0.1, std::cbrt(0.1 / (8 * g * slope))},
                                            Law{"linear_friction", 0.02, 0.02 / (g * slope)}}) {
    Model model(line(10, 0, length));
    model.set("bed", [](double x, double) { return -slope * x; });
    model.boundary("top", at_x(0), "discharge", {1});
    model.boundary("foot", at_x(length), "normal_depth", {slope});
    check_refused(shoal_step(model), SHOAL_ERROR_ORDER, {"foot", "friction"});
    model.set(field, value);
    model.advance_to(2000);
    BOOST_TEST(departure(model, "depth", depth) < 0.01 * depth,
               field << ": " << departure(model, "depth", depth));
  }
}

BOOST_AUTO_TEST_CASE(a_hydrograph_onto_dry_ground_is_exact_in_volume) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    Model model = reach(0.01, {{"time_scheme", scheme}});
    model.boundary_series("top", at_x(0), "discharge", {0, 100, 130, 131, 300}, {0, 0, 20, 4, 1});
    model.advance_to(115);
    BOOST_TEST(model.scalar("volume") == 75, tolerance(1e-13));
    model.advance_to(300);
    BOOST_TEST(model.scalar("volume") == 300 + 12 + 422.5, tolerance(1e-13));
    BOOST_TEST(largest_size(model.whole("max_speed")) < 3);
  }
}

BOOST_AUTO_TEST_CASE(inflow_is_shared_by_conveyance) {
  // A channel 2 m deep beside a rougher plain 1 m deep, and a dry bank.
  const Formula depth = [](double, double y) { return y < 15 ? 2 : y < 35 ? 1 : 0; };
  const Formula roughness = [](double, double y) { return y < 15 ? 0.03 : 0.06; };
  Model model(rectangle(4, 4, {0, length, 0, width}, Cells::quadrilaterals));
  model.set("bed", [&](double x, double y) { return y < 35 ? -depth(x, y) : 1; });
  model.set("surface", 0.0);
  model.set("manning", roughness);
  model.name_boundary("channel", [](double x, double y) { return x == 0 && y < 15; });
  model.boundary("top", at_x(0), "discharge", {10});
  model.advance_to(0.1);
  const double channel = std::pow(2, 5.0 / 3) / 0.03, plain = 1 / 0.06;
  BOOST_TEST(model.boundary_flow("channel").rate == 10 * 10 * channel / (15 * channel + 20 * plain),
             tolerance(2e-3));
}

BOOST_AUTO_TEST_CASE(a_negative_discharge_draws_what_is_asked_until_the_water_runs_out) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    Model model = reach(0.002, {{"time_scheme", scheme}});
    model.set("surface", 1.0);
    const double volume = model.scalar("volume");
    model.boundary("foot", at_x(length), "discharge", {-10});
    model.advance_to(100);
    BOOST_TEST(model.scalar("volume") == volume - 1000, tolerance(1e-13));
    model.advance_to(3000);
    BOOST_TEST(model.scalar("volume") < 0.02 * volume);
    BOOST_TEST(unexplained_share(model) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_rating_curve_holds_its_level_between_and_beyond_its_pairs) {
  for (const auto& [discharge, level] : {std::pair{5.0, 1.25}, {25.0, 1.75}, {55.0, 2.25}}) {
    Model model = reach(1e-3);
    model.set("surface", 1.2);
    model.boundary("top", at_x(0), "discharge", {discharge});
    model.boundary("weir", at_x(length), "rating_curve", {1, 0, 1.5, 10, 2, 40});
    model.advance_to(3000);
    BOOST_TEST(model.boundary_flow("weir").rate == -discharge, tolerance(1e-3));
    BOOST_TEST(model.whole("surface")[62] == level, tolerance(2e-3));
  }
}

BOOST_AUTO_TEST_CASE(a_steep_rating_curve_is_stable) {
  Model model = reach(1e-3);
  model.set("surface", 1.0);
  model.boundary("top", at_x(0), "discharge", {10});
  model.boundary("weir", at_x(length), "rating_curve", {1, 0, 1.01, 20});
  model.advance_to(1000);
  BOOST_TEST(model.whole("surface")[62] == 1.005, tolerance(2e-3));
  BOOST_TEST(model.boundary_flow("weir").rate == -10, tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(water_below_a_rating_curve_stays_at_rest) {
  Model model = reach(1e-3);
  model.set("surface", 0.9);
  model.boundary("weir", at_x(length), "rating_curve", {1, 0, 1.5, 10});
  model.step(50);
  BOOST_TEST(model.scalar("outflow_volume") == 0);
  BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-12);
}

BOOST_AUTO_TEST_CASE(outflow_passes_a_fast_stream_and_lets_nothing_in) {
  Model model = reach(0);
  model.set("manning", 0.0);
  model.set("depth", 0.5);
  model.set("velocity_x", 4.0);
  model.boundary("top", at_x(0), "outflow");
  model.boundary("foot", at_x(length), "outflow");
  model.advance_to(10);
  BOOST_TEST(model.scalar("inflow_volume") == 0);
  BOOST_TEST(model.boundary_flow("foot").volume == -20 * width, tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(slow_runoff_does_not_pond_at_an_outflow) {
  for (const MeshArrays& mesh :
       {line(50, 0, 1000), rectangle(50, 3, {0, 1000, 0, 60}, Cells::irregular, 0.2)}) {
    Case slope = sheet_flow(mesh, 1e-3);
    slope.model.advance_to(30000);
    BOOST_TEST(slope.model.whole("depth").back() == slope.exact_depth(1000, 0), tolerance(0.05));
  }
}

/// The ground under the outlet is level or rises, as noise in a terrain model makes it.
BOOST_AUTO_TEST_CASE(a_river_leaves_an_outflow_near_its_normal_depth) {
  constexpr double slope = 2e-3, discharge = 1.65;
  struct Outlet {
    double level_length, rise;
  };
  for (const MeshArrays& mesh :
       {line(40, 0, length), rectangle(40, 2, {0, length, 0, 10}, Cells::quadrilaterals),
        rectangle(40, 2, {0, length, 0, 10}, Cells::irregular, 0.2)}) {
    for (const auto& [level_length, rise] : {Outlet{0, 0.01}, {15, 0}, {5, 0.05}}) {
      Model model(mesh);
      model.set("bed", [=, level_length = level_length, rise = rise](double x, double) {
        return slope * std::max(length - x, level_length) + (x == length ? rise : 0);
      });
      model.set("manning", manning);
      model.boundary("top", at_x(0), "discharge", {discharge * (mesh.y.empty() ? 1 : 10)});
      model.boundary("foot", at_x(length), "outflow");
      model.advance_to(2000);
      const double normal = normal_depth(discharge, slope), off = departure(model, "depth", normal);
      BOOST_TEST(off < 0.05 * normal + rise + slope * level_length,
                 mesh.nodes_per_cell << " corners, rise " << rise << ": " << off);
    }
  }
}

/// Runoff gathers at the lower wall and reaches the outlet from both sides.
BOOST_AUTO_TEST_CASE(an_outflow_that_is_fed_from_the_side_does_not_pond) {
  constexpr double rain = 2e-5, slope = 0.02;
  Model model(rectangle(30, 6, {-150, 150, 0, 60}, Cells::quadrilaterals));
  model.set("bed", [](double x, double y) { return slope * y + 0.05 * std::max(std::abs(x) - 10, 0.0); });
  model.set("manning", [](double x, double) { return std::abs(x) <= 10 ? 0.15 : 0.015; });
  model.set("rain", rain);
  model.boundary(
      "outlet", [](double x, double y) { return y == 0 && std::abs(x) <= 10; }, "outflow");
  model.advance_to(2000);
  const double runoff = rain * 300 * 60, normal = std::pow(runoff / 20 * 0.15 / std::sqrt(slope), 0.6);
  BOOST_TEST(model.boundary_flow("outlet").rate == -runoff, tolerance(0.01));
  BOOST_TEST(model.whole("depth")[15] == normal, tolerance(0.2));
}

BOOST_AUTO_TEST_CASE(a_nearly_critical_inflow_stays_even_across_a_flat_bed) {
  constexpr double slope = 9e-3;
  Model model(rectangle(8, 16, {0, 40, 0, 80}, Cells::irregular, 0.2));
  model.set("bed", [](double x, double) { return -slope * x; });
  model.set("manning", manning);
  model.boundary("top", at_x(0), "discharge", {80});
  model.boundary("foot", at_x(40), "normal_depth", {slope});
  model.advance_to(400);
  BOOST_TEST(departure(model, "discharge_x", 1) < 0.01);
}

BOOST_AUTO_TEST_CASE(an_edge_follows_the_condition_that_was_set_last) {
  Model model = reach(0);
  model.set("depth", 1.0);
  model.boundary("top", at_x(0), "discharge", {4});
  model.boundary(
      "pier", [](double x, double y) { return x == 0 && y < 25; }, "wall");
  model.advance_to(10);
  BOOST_TEST(model.boundary_flow("pier").volume == 0);
  BOOST_TEST(model.boundary_flow("top").volume == 40, tolerance(1e-13));
  model.boundary("top", at_x(0), "wall");
  model.advance_to(20);
  BOOST_TEST(model.boundary_flow("top").rate == 0);
  BOOST_TEST(model.scalar("volume") == length * width + 40, tolerance(1e-14));
}

BOOST_AUTO_TEST_SUITE_END()
