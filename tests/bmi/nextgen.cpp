// The calls that NextGen makes, in its order, for examples/nextgen.
#include "instance.hpp"

BOOST_AUTO_TEST_SUITE(nextgen)
using namespace framework;

constexpr const char *precipitation = "atmosphere_water__liquid_equivalent_precipitation_rate",
                     *runoff = "land_surface_water__runoff_depth";
constexpr double hour = 3600, storm = 9e-3 / hour, length = 400, area = 4e4;

/// It sends one double, whatever the size that it is told.
void set_parameter(Instance& b, const char* name, double value) {
  BOOST_REQUIRE(b.ask<int>(b.get_var_itemsize, name) == 8);
  BOOST_REQUIRE(b.ask<int>(b.get_var_nbytes, name) == 8);
  BOOST_REQUIRE(b.ask<std::string>(b.get_var_type, name) == "double");
  BOOST_REQUIRE(b.set_value(&b, name, &value) == BMI_SUCCESS);
}

double imbalance(Instance& b) {
  double sum = b.get("ngen::mass_in")[0];
  for (const char* name : {"ngen::mass_out", "ngen::mass_stored", "ngen::mass_leaked"}) {
    BOOST_TEST(b.ask<std::string>(b.get_var_units, name) ==
               b.ask<std::string>(b.get_var_units, "ngen::mass_in"));
    sum -= b.get(name)[0];
  }
  return std::abs(sum);
}

/// Returns the flow at the nexus.
double run_an_hour(Instance& b, double rain_rate) {
  const auto now = b.ask<double>(b.get_current_time);
  BOOST_REQUIRE(b.ask<double>(b.get_end_time) >= now + hour);
  // It looks up each input in its forcing, and passes the number on as it is if it cannot convert the unit.
  BOOST_REQUIRE(b.names(true) == Names{precipitation});
  BOOST_REQUIRE(b.ask<std::string>(b.get_var_units, precipitation) == "m s-1");
  set_parameter(b, precipitation, rain_rate);
  const bool is_own_step = b.ask<double>(b.get_time_step) == hour;
  BOOST_REQUIRE((is_own_step ? b.update(&b) : b.update_until(&b, now + hour)) == BMI_SUCCESS);
  BOOST_REQUIRE(b.names(false).contains(runoff));
  const double response = *static_cast<double*>(b.ask<void*>(b.get_value_ptr, runoff));
  BOOST_REQUIRE(b.ask<std::string>(b.get_var_units, runoff) == "m");
  BOOST_TEST(imbalance(b) < 1e-12);
  return response * area / hour;
}

BOOST_AUTO_TEST_CASE(steady_rain_reaches_the_nexus_and_the_calibrated_roughness_holds_its_storage) {
  Instance b;
  BOOST_REQUIRE(b.initialize(&b, SHOAL_SOURCE_DIR "/examples/nextgen/catchment.toml") == BMI_SUCCESS);
  set_parameter(b, "manning", 0.05);
  BOOST_TEST(imbalance(b) == 0);
  double flow = 0, routed = 0;
  for (int k = 0; k < 3; ++k) routed += hour * (flow = run_an_hour(b, storm));
  BOOST_TEST(flow == storm * area, tt::tolerance(1e-3));
  BOOST_TEST(routed + b.get(volume)[0] == 3 * hour * storm * area, tt::tolerance(1e-12));
  // The kinematic wave's mean depth; the case's own n would give 26% less.
  const double mean_depth = std::pow(0.05 * storm * length / std::sqrt(0.01), 0.6) / 1.6;
  BOOST_TEST(b.get("ngen::mass_stored")[0] == mean_depth, tt::tolerance(0.08));
  BOOST_TEST(b.get("ngen::mass_out")[0] == routed / area, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(the_check_counts_the_first_water_as_in_and_losses_as_leaked) {
  Instance b(
      basin +
      "[fields]\ndepth = 0.1\nevaporation = 1e-3\n[sources.pump]\npoint = [5, 2]\ndischarge = -0.04\n");
  set_parameter(b, "infiltration", 2e-3);
  BOOST_TEST(b.update_until(&b, 2) == BMI_SUCCESS);
  BOOST_TEST(b.get("ngen::mass_in")[0] == 0.1, tt::tolerance(1e-12));
  BOOST_TEST(b.get("ngen::mass_leaked")[0] == 8e-3, tt::tolerance(1e-12));
  BOOST_TEST(b.get("ngen::mass_stored")[0] == 0.092, tt::tolerance(1e-12));
  BOOST_TEST(b.set("ngen::mass_in", {1}) == BMI_FAILURE);
}

BOOST_AUTO_TEST_CASE(a_factor_keeps_the_pattern_of_roughness_and_does_not_compound) {
  constexpr const char* manning = "land_surface_water_flow__manning_n_parameter";
  const std::string sloping = basin + "[fields]\nmanning = { value = 0.02, slope = [0.002, 0] }\n";
  Instance b(sloping + "[bmi]\ninputs = ['manning']\n"), unasked(sloping);
  const Reals given = b.get(manning);
  for (const double factor : {4.0, 2.0}) set_parameter(b, "manning_factor", factor);
  for (std::size_t k = 0; k < given.size(); ++k) BOOST_TEST(b.get(manning)[k] == 2 * given[k]);
  BOOST_TEST(b.set("manning_factor", {-1}) == BMI_FAILURE);
  BOOST_TEST(b.get("manning")[0] == 0.06, tt::tolerance(1e-12));
  set_parameter(unasked, manning, 0.07);
  BOOST_TEST(unasked.get("manning")[0] == 0.07);
  BOOST_TEST(unasked.names(true).empty());
}

BOOST_AUTO_TEST_CASE(an_hours_millimetres_are_not_taken_for_metres_a_second) {
  Instance b(basin + "[bmi]\nuniform_inputs = ['rain']\n");
  BOOST_TEST(b.set(rain, {0.1}) == BMI_SUCCESS);  // As released.
  Instance either(basin + "[bmi]\nuniform_inputs = ['precipitation']\n");
  BOOST_TEST(either.set(precipitation, {10}) == BMI_FAILURE);
  BOOST_TEST(either.set(precipitation, {0.1}) == BMI_FAILURE);
  BOOST_TEST(either.get(precipitation)[0] == 0);
  BOOST_TEST(either.set(rain, {storm}) == BMI_SUCCESS);
  BOOST_TEST(either.get(precipitation)[0] == storm);
  BOOST_TEST(Instance().start(basin + "[bmi]\ninputs = ['rain', 'precipitation']\n") == BMI_FAILURE);
}

BOOST_AUTO_TEST_SUITE_END()
