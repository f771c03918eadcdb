// Boundaries that a larger model drives, and tides by name.
#include "forcing/checks.hpp"
#include "helpers/files.hpp"
#include "validation/oceans.hpp"

BOOST_AUTO_TEST_SUITE(nesting)
using namespace testing;

/// So short and so damped that its level is that of its mouth.
Model harbour(double level, const OptionList& options = {}) {
  Model model(line(1, 0, 200), options);
  model.set("bed", -5.0);
  model.set("surface", level);
  model.set("linear_friction", 0.05);
  model.name_boundary("sea", at_x(0));
  return model;
}

int ramp(Model& model, const char* shape, double time, const Values& values) {
  return shoal_ramp_boundary(model, "sea", shape, time, 0, nullptr, std::ssize(values), values.data());
}

int set_tide(Model& model, const char* constituents, const Values& values) {
  return shoal_set_tide(model, "sea", constituents, 0, nullptr, 0, nullptr, std::ssize(values),
                        values.data());
}

BOOST_AUTO_TEST_CASE(hourly_levels_give_the_currents_of_the_tide_even_near_resonance) {
  const NestedBay bay{9000, 10};
  const double peak = -bay.inflow(44714.0 / 4) / bay.depth;
  BOOST_TEST(bay.peak_speed("smooth") == peak, tolerance(0.15));
  BOOST_TEST(bay.peak_speed("linear", "flather") == peak, tolerance(0.15));
}

/// The west side has the nodes 0, 3 and 6, which stand for 5, 10 and 5 m of it.
Model quay() {
  Model model(rectangle(2, 2, {0, 200, 0, 20}));
  model.set("depth", 2.0);
  model.name_boundary("sea", at_x(0));
  return model;
}

BOOST_AUTO_TEST_CASE(inflows_by_node_and_in_time_are_exact_in_volume) {
  Model model = quay();
  const std::vector<int64_t> ids{6, 0, 3};
  const int64_t n = world_rank() == world_size() - 1 ? 3 : 0;
  const Values times{0, 10}, rows{0, 0, 0, 0.4, -0.1, 0.2}, later{0, 0, 0.1};
  ok(shoal_set_boundary_node_series(model, "sea", "normal_discharge", 2, times.data(), n, ids.data(), 2 * n,
                                    rows.data()));
  model.advance_to(10);
  BOOST_TEST(model.boundary_flow("sea").volume == 3.5 * 10 / 2, tolerance(1e-6));
  BOOST_TEST(refused(shoal_advance_to(model, 11), SHOAL_ERROR_ARGUMENT, "runs from 0 to 10"));

  ok(shoal_ramp_boundary(model, "sea", "linear", 30, n, ids.data(), n, later.data()));
  model.advance_to(40);
  BOOST_TEST(model.boundary_flow("sea").volume == 17.5 + (3.5 + 1) * 20 / 2 + 10, tolerance(1e-6));
  ok(ramp(model, "linear", 50, {0}));
  model.advance_to(60);
  BOOST_TEST(model.boundary_flow("sea").volume == 72.5 + 5, tolerance(1e-6));
  BOOST_TEST(unexplained_share(model) < 1e-12);
}

BOOST_AUTO_TEST_CASE(smooth_ramps_follow_a_parabola_whatever_their_lengths) {
  Model model = quay();
  model.option("max_step", "0.1");
  model.boundary("sea", at_x(0), "discharge", {0});
  for (const double end : {2.0, 3.0, 7.0, 8.0, 10.0, 15.0}) {
    ok(ramp(model, "smooth", end, {end * end / 100}));
    model.advance_to(end);
  }
  BOOST_TEST(model.boundary_flow("sea").volume == 15.0 * 15 * 15 / 300, tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(ramps_and_tides_go_on_after_a_restart) {
  const Scratch folder;
  const auto set_up = [] {
    Model model = quay();
    model.name_boundary("east", at_x(200));
    return model;
  };
  Model model = set_up(), restarted = set_up();
  model.option("time_origin", "2024-01-01");
  model.set("air_pressure", [](double x, double) { return 1e5 + x; });
  model.boundary("east", at_x(200), "surface", {2});
  ok(set_tide(model, "M2, 30", {2, 0.1, 20, 0.05, 0}));
  ok(shoal_set_tide_ramp(model, "sea", 0, 50));
  ok(shoal_set_inverted_barometer(model, "sea", 1, 100100));
  const auto exchange = [](Model& one, double end) {
    const double level = 2 + 0.1 * std::sin(end / 20);
    ok(shoal_ramp_boundary(one, "east", "smooth", end, 0, nullptr, 1, &level));
    one.advance_to(end - 5);
  };
  exchange(model, 10);
  model.advance_to(10);
  exchange(model, 20);
  ok(shoal_save_checkpoint(model, (folder / "state.h5").c_str()));
  ok(shoal_load_checkpoint(restarted, (folder / "state.h5").c_str()));
  for (Model* one : {&model, &restarted}) {
    one->advance_to(20);
    exchange(*one, 30);
    one->advance_to(35);
  }
  BOOST_CHECK(model.state() == restarted.state());
}

// The equilibrium arguments for 1 January 2024 and the node factors for the middle of that year are those of
// the tables by which the US National Ocean Service predicts tides, as XTide has them.
BOOST_AUTO_TEST_CASE(named_constituents_have_the_astronomy_of_their_date) {
  struct Tabled {
    const char* name;
    double degrees_an_hour, factor, argument;
  };
  constexpr double middle_of_year = 183 * 86400.0, lag = 40, radians = std::numbers::pi / 180;
  for (const auto& [name, speed, factor, argument] : {Tabled{"M2", 28.9841042, 0.9639, 247.82},
                                                      {"n2", 28.4397295, 0.9639, 71.64},
                                                      {"K2", 30.0821373, 1.3104, 197.15},
                                                      {"K1", 15.0410686, 1.1112, 8.66},
                                                      {"O1", 13.9430356, 1.1801, 239.75},
                                                      {"P1", 14.9589314, 1, 349.84},
                                                      {"L2", 29.5284789, 0.5914, 246.07},
                                                      {"J1", 15.5854433, 1.163, 184.25},
                                                      {"OO1", 16.1391017, 1.7658, 316.39},
                                                      {"Mf", 1.0980331, 1.4444, 308.32},
                                                      {"Mm", 0.5443747, 0.8738, 176.18},
                                                      {"2MK3", 42.9271398, 1.0324, 126.97}}) {
    // At two phases a quarter of a turn apart.
    for (const double phase : {lag, lag + 90}) {
      const double end = middle_of_year + 600;
      Model model = harbour(0, {{"time_origin", "2024-01-01"}});
      ok(shoal_set_time(model, middle_of_year));
      ok(set_tide(model, name, {0.5, 0.1, phase}));
      model.advance_to(end);
      const double level = 0.5 + 0.1 * factor * std::cos((speed * end / 3600 + argument - phase) * radians);
      BOOST_TEST(departure(model, "surface", level) < 7e-4,
                 name << ": " << departure(model, "surface", level));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_tide_grows_over_its_ramp_and_a_low_lifts_the_sea) {
  Model model = harbour(0);
  ok(set_tide(model, "1e12", {0, 0.4, 0}));
  ok(shoal_set_tide_ramp(model, "sea", 1000, 9000));
  ok(shoal_set_inverted_barometer(model, "sea", 1, 101325));
  model.advance_to(1000);
  BOOST_TEST(departure(model, "surface", 0) < 1e-6);
  model.advance_to(4000);
  BOOST_TEST(departure(model, "surface", 0.1) < 2e-3);
  model.set("air_pressure", 101325 - 0.3 * 1000 * g);
  model.advance_to(11000);
  BOOST_TEST(departure(model, "surface", 0.7) < 1e-4);
  ok(shoal_set_inverted_barometer(model, "sea", 0, 0));
  model.advance_to(12000);
  BOOST_TEST(departure(model, "surface", 0.4) < 1e-4);
}

BOOST_AUTO_TEST_CASE(faults_are_named) {
  Model model = harbour(0);
  BOOST_TEST(refused(ramp(model, "linear", 10, {1}), SHOAL_ERROR_ORDER, "first give it a condition"));
  model.boundary("sea", at_x(0), "surface", {0});
  BOOST_TEST(refused(ramp(model, "cubic", 10, {1}), SHOAL_ERROR_NAME, "smooth"));
  BOOST_TEST(refused(ramp(model, "linear", 0, {1}), SHOAL_ERROR_ARGUMENT, "a time after the model's"));
  BOOST_TEST(refused(ramp(model, "smooth", 10, {1, 2}), SHOAL_ERROR_ARGUMENT, "got 2 values"));
  BOOST_TEST(refused(ramp(model, "smooth", 10, {NAN}), SHOAL_ERROR_ARGUMENT, "sea"));
  BOOST_TEST(refused(set_tide(model, "M2,X9", {0, 1, 0, 1, 0}), SHOAL_ERROR_NAME, "X9"));
  BOOST_TEST(refused(set_tide(model, "M2,m2", {0, 1, 0, 1, 0}), SHOAL_ERROR_ARGUMENT, "twice"));
  BOOST_TEST(refused(set_tide(model, "M2,S2", {0, 1, 0}), SHOAL_ERROR_ARGUMENT, "takes 5"));
  BOOST_TEST(refused(set_tide(model, "", {0}), SHOAL_ERROR_ARGUMENT, "no constituents"));
  BOOST_TEST(refused(shoal_set_tide_ramp(model, "sea", 0, -1), SHOAL_ERROR_ARGUMENT, "negative"));
  model.advance_to(100);
  BOOST_TEST(departure(model, "surface", 0) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
