// The orders of the Runge-Kutta methods, on a fixed mesh.
#include "samples.hpp"

BOOST_AUTO_TEST_SUITE(time_order)
using namespace paper;

std::vector<State> after_equal_steps(const Sample& sample, OptionList options, double end, int steps) {
  options.emplace_back("max_step", as_text(end / steps));
  testing::Model model = sample.model(options);
  model.advance_to(end);
  BOOST_TEST(model.scalar("steps") == steps);
  return water_of(model);
}

/// A limiter that switches puts a kink into a node's history, which no method of higher order can follow.
/// So the run is short, and the order is that of the median node.
BOOST_AUTO_TEST_CASE(orders_are_1_2_and_3) {
  for_all({{"formulation", formulations}, {"scheme", schemes}, {"time_scheme", {"ssp1", "ssp2", "ssp3"}}}, 4,
          [](const OptionList& options, int seed) {
            const Sample sample(seed, Ground::gentle, Cover::wet, 10);
            testing::Model probe = sample.model({{"stages", "2"}});
            probe.step();
            const double end = probe.scalar("time_step") / 50;
            const auto coarse = after_equal_steps(sample, options, end, 1),
                       middle = after_equal_steps(sample, options, end, 2),
                       fine = after_equal_steps(sample, options, end, 4);
            std::vector<Real> orders;
            for (int i = 0; i < sample.size(); ++i) {
              const Real change = norm(middle[i] - fine[i]);
              if (change > 0) orders.push_back(std::log2(norm(coarse[i] - middle[i]) / change));
            }
            BOOST_TEST_REQUIRE(std::ssize(orders) > 0.9 * sample.size());
            std::ranges::sort(orders);
            const int expected = value_of(options, "time_scheme").back() - '0';
            BOOST_TEST(std::abs(orders[orders.size() / 2] - expected) < 0.1L);
          });
}

/// Its error is too small to be seen in so short a run. In the middle of a flow that rises all the way, no
/// term of the low-order scheme switches, so this one can be longer.
BOOST_AUTO_TEST_CASE(the_order_of_ssp4_is_4) {
  const auto depth_after = [](int steps) {
    testing::Model model(testing::line(40, 0, 40),
                         {{"formulation", "published"},
                          {"scheme", "low"},
                          {"time_scheme", "ssp4"},
                          {"max_step", as_text(0.125 / steps)}},
                         MPI_COMM_SELF);
    model.set("depth", [](double x, double) { return 2 + std::tanh((x - 20) / 2); });
    model.set("velocity_x", [](double x, double) { return 1 + 0.5 * std::tanh((x - 20) / 2); });
    model.advance_to(0.125);
    BOOST_TEST(model.scalar("steps") == steps);
    return model.whole("depth")[20];
  };
  const double coarse = depth_after(2), middle = depth_after(4), fine = depth_after(8);
  BOOST_TEST(std::abs(std::log2((coarse - middle) / (middle - fine)) - 4) < 0.1);
}

/// This is what carries the bounds of an Euler step over to the other methods.
BOOST_AUTO_TEST_CASE(steps_are_convex_combinations_of_euler_steps) {
  for_all(
      {{"formulation", formulations}, {"scheme", schemes}, {"time_scheme", {"ssp2", "ssp3"}}}, 4,
      [](const OptionList& options, int seed) {
        const Sample start(seed, Ground::gentle, Cover::wet);
        constexpr double step = 0x1p-11;
        const bool is_heun = value_of(options, "time_scheme") == "ssp2";
        Sample stage = start;
        for (const Real weight : is_heun ? std::vector<Real>{1, 0.5} : std::vector<Real>{1, 0.25, 2.0L / 3}) {
          const std::vector<State> rates = rates_of(stage, options);
          for (int i = 0; i < start.size(); ++i)
            stage.water[i] = (1 - weight) * start.water[i] + weight * (stage.water[i] + step * rates[i]);
        }
        BOOST_TEST(largest_difference(after_equal_steps(start, options, step, 1), stage.water) < 1e-12L);
      });
}

BOOST_AUTO_TEST_SUITE_END()
