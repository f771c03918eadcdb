#include <limits>

#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(series)
using namespace testing;

/// Runs a check on a boundary's hydrograph and on a source's, both named "brook".
void for_both(const std::function<void(Model&, const std::function<int(Values, Values)>&)>& check) {
  for (const bool is_source : {false, true}) {
    Model model(line(4, 0, 400));
    model.name_boundary("brook", at_x(0));
    check(model, [&](const Values& times, const Values& values) {
      const int64_t n = std::ssize(times);
      return is_source
                 ? shoal_set_source_series(model, "brook", 0, 0, 0, n, times.data(), values.data())
                 : shoal_set_boundary_series(model, "brook", "discharge", n, times.data(), n, values.data());
    });
  }
}

BOOST_AUTO_TEST_CASE(a_bad_series_is_refused_by_name_and_the_old_one_stays) {
  for_both([](Model& model, const auto& set) {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN(),
                     inf = std::numeric_limits<double>::infinity();
    ok(set({0, 10}, {1, 1}));
    check_refused(set({0, 20, 10}, {2, 2, 2}), SHOAL_ERROR_ARGUMENT, {"brook", "out of order"});
    check_refused(set({0, 10, 10}, {2, 2, 2}), SHOAL_ERROR_ARGUMENT, {"brook", "out of order"});
    check_refused(set({0, 10}, {2, nan}), SHOAL_ERROR_ARGUMENT, {"brook", "finite"});
    check_refused(set({0, inf}, {2, 2}), SHOAL_ERROR_ARGUMENT, {"brook", "finite"});
    check_refused(set({0, 10}, {2, 9.97e36}), SHOAL_ERROR_ARGUMENT,
                  {"brook", "finite"});  // netCDF's fill value.
    check_refused(set({0}, {2}), SHOAL_ERROR_ARGUMENT, {"brook", "two times"});
    check_refused(set({}, {}), SHOAL_ERROR_ARGUMENT, {"brook", "no times"});
    model.advance_to(10);
    BOOST_TEST(model.scalar("volume") == 10, tolerance(1e-13));
  });
}

BOOST_AUTO_TEST_CASE(a_series_too_short_for_the_run_is_refused_before_any_step) {
  for_both([](Model& model, const auto& set) {
    ok(set({5, 100}, {1, 1}));
    check_refused(shoal_advance_to(model, 50), SHOAL_ERROR_ARGUMENT, {"brook", "from 5 to 100"});
    ok(set({0, 100}, {1, 1}));
    check_refused(shoal_advance_to(model, 101), SHOAL_ERROR_ARGUMENT, {"brook", "101"});
    BOOST_TEST(model.scalar("steps") == 0);
    while (model.scalar("time") < 100) model.step();
    BOOST_TEST(model.scalar("time") == 100);
    check_refused(shoal_step(model), SHOAL_ERROR_ARGUMENT, {"brook"});
    ok(set({100, 200}, {1, 0}));
    model.advance_to(200);
    BOOST_TEST(model.scalar("volume") == 150, tolerance(1e-13));
  });
}

BOOST_AUTO_TEST_CASE(a_host_clock_may_overshoot_the_end_by_its_rounding) {
  for_both([](Model& model, const auto& set) {
    ok(set({0, 0.1, 0.2, 0.3}, {1, 1, 1, 1}));
    double time = 0;
    for (int call = 0; call < 3; ++call) model.advance_to(time += 0.1);
    BOOST_TEST(time > 0.3);
    BOOST_TEST(model.scalar("steps") == 3);
  });
}

BOOST_AUTO_TEST_CASE(values_that_make_no_sense_for_a_kind_are_refused) {
  Model model(line(4, 0, 400));
  model.name_boundary("mouth", at_x(0));
  const std::tuple<const char*, Values, const char*> faults[] = {
      {"tide", {0, 1, 0, 0}, "period"},
      {"tide", {0, 1, 600, 0, 1}, "5 values"},
      {"rating_curve", {1, 5, 2, 4}, "out of order"},
      {"rating_curve", {1, 5}, "2 values"},
      {"normal_depth", {-0.01}, "slope"},
      {"state", {-1, 0, 0}, "depth"},
      {"surface", {}, "0 values"}};
  for (const auto& [kind, values, cause] : faults) {
    check_refused(shoal_set_boundary(model, "mouth", kind, static_cast<int>(values.size()), values.data()),
                  SHOAL_ERROR_ARGUMENT, {"mouth", cause});
  }
}

BOOST_AUTO_TEST_SUITE_END()
