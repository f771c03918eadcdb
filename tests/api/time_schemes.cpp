// Every Runge-Kutta method keeps what an Euler step keeps, and the default takes no needless stage.
#include "checks.hpp"
#include "helpers/budget.hpp"

BOOST_AUTO_TEST_SUITE(time_schemes)
using namespace testing;

const std::vector<std::pair<const char*, const char*>> families{{"ssp2", "2"},  {"ssp2", "4"}, {"ssp2", "7"},
                                                                {"ssp3", "3"},  {"ssp3", "4"}, {"ssp3", "9"},
                                                                {"ssp3", "16"}, {"ssp4", "10"}};

BOOST_AUTO_TEST_CASE(each_keeps_depths_hydrographs_and_the_mass_balance) {
  for (const auto& [time_scheme, stages] : families) {
    BOOST_TEST_CONTEXT(time_scheme << " " << stages) {
      Model model(rectangle(14, 9, {0, 70, 0, 45}, Cells::mixed, 0.2),
                  {{"time_scheme", time_scheme}, {"stages", stages}});
      model.set("bed", [](double x, double y) { return 0.5 * std::sin(x / 6) * std::cos(y / 5) - 0.01 * x; });
      model.set("manning", 0.03);
      model.set("rain", 1e-4);
      model.set("infiltration", [](double x, double) { return x > 40 ? 3e-4 : 0; });
      model.boundary_series("river", [](double x, double) { return x == 0; }, "discharge", {0, 7, 20, 40},
                            {0, 10, 2, 2});
      while (model.scalar("time") < 40) {
        model.advance_to(model.scalar("time") + 10);
        BOOST_TEST(std::ranges::min(model.whole("depth")) >= 0);
      }
      BOOST_CHECK_CLOSE_FRACTION(model.boundary_flow("river").volume, 7 * 5 + 13 * 6 + 20 * 2, 1e-13);
      BOOST_TEST(unexplained_share(model) < 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_step_is_as_many_euler_steps_as_its_ssp_coefficient) {
  const std::vector<double> coefficients{1, 3, 6, 1, 2, 6, 12, 6};
  for (std::size_t k = 0; k < families.size(); ++k) {
    Model model(line(10, 0, 1),
                {{"gravity", "4"}, {"time_scheme", families[k].first}, {"stages", families[k].second}});
    model.set("depth", 1.0);
    model.step();
    BOOST_CHECK_CLOSE_FRACTION(model.scalar("time_step"), coefficients[k] * 0.9 * 0.1 / (2 * 2), 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_near_stop_is_reached_with_fewer_stages) {
  const auto ripple = [](const char* stages, double euler_steps) {
    Model model(line(10, 0, 1), {{"gravity", "4"}, {"cfl", "0.4"}, {"stages", stages}});
    model.set("depth", [](double x, double) { return 1 - 0.01 * x * x; });
    model.advance_to(euler_steps * 0.4 * 0.1 / (2 * 2));
    BOOST_TEST(model.scalar("steps") == 1);
    return model.state();
  };
  BOOST_TEST(same_bits(ripple("auto", 0.9), ripple("2", 0.9)));
  BOOST_TEST(same_bits(ripple("auto", 1.5), ripple("3", 1.5)));
  BOOST_TEST(same_bits(ripple("auto", 3.5), ripple("5", 3.5)));
}

/// With four stages of ssp2 at this Courant number, waves would grow until the limiter cut them into
/// terraces.
BOOST_AUTO_TEST_CASE(the_default_stages_keep_a_long_wave_smooth_on_stretched_cells_too) {
  if (world_size() > 1) return;
  const auto hump = [](double x) { return 1e-4 * std::exp(-std::pow(x / 60, 2)); };
  for (const MeshArrays& mesh :
       {line(900, -450, 450), rectangle(900, 6, {-450, 450, 0, 60}, Cells::quadrilaterals)}) {
    Model model(mesh, {{"gravity", "1"}});
    model.set("depth", [&](double x, double) { return 1 + hump(x); });
    model.advance_to(250);
    BOOST_TEST(mean_error(model, "depth",
                          [&](double x, double) { return 1 + (hump(x - 250) + hump(x + 250)) / 2; }) < 3e-8);
  }
}

BOOST_AUTO_TEST_CASE(stages_that_a_family_lacks_are_refused) {
  for (const auto& [time_scheme, stages] :
       {std::pair{"ssp1", "2"}, {"ssp2", "1"}, {"ssp3", "5"}, {"ssp4", "9"}}) {
    Model model(line(4, 0, 1), {{"stages", stages}, {"time_scheme", time_scheme}});
    BOOST_TEST(refused(shoal_step(model), SHOAL_ERROR_ARGUMENT, "has no method of"));
    BOOST_TEST(refused(shoal_set_option(model, "stages", "2.5"), SHOAL_ERROR_ARGUMENT, "whole number"));
  }
}

/// A small hump runs at the celerity, so its crest passes each node at a known time, within a long step.
BOOST_AUTO_TEST_CASE(maxima_and_arrival_times_are_as_sharp_as_with_two_stages) {
  constexpr double height = 1e-3, width = 12;
  const auto passage = [](const char* time_scheme, const char* stages) {
    const auto hump = [](double x, double) { return height * std::exp(-std::pow((x - 50) / width, 2)); };
    Model model(
        line(200, 0, 200),
        {{"gravity", "1"}, {"time_scheme", time_scheme}, {"stages", stages}, {"arrival_depth", "1.0005"}});
    model.set("depth", [&](double x, double y) { return 1 + hump(x, y); });
    model.set("velocity_x", hump);
    model.advance_to(40);
    return model;
  };
  const Values sharp_hazard = passage("ssp2", "2").whole("max_hazard");
  // A step lasts 0.9 or 5.4 s, and an Euler step 0.45 s.
  for (const Model& model : {passage("ssp2", "3"), passage("ssp3", "16")}) {
    const Values peak = model.whole("peak_time"), arrival = model.whole("arrival_time"),
                 hazard = model.whole("max_hazard");
    for (int node = 65; node < 80; ++node) {
      BOOST_CHECK_SMALL(arrival[node] - (node - 50 - width * std::sqrt(std::log(2.0))), 0.6);
      BOOST_TEST((hazard[node] > 0.99 * sharp_hazard[node] && hazard[node] < 1.005 * height));
      BOOST_CHECK_SMALL(peak[node] - (node - 50), 2.0);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
