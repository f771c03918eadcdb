#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(friction)
using namespace testing;

constexpr double depth = 2;

/// A field's value, and the k of dv/dt = -k |v| v that it stands for.
struct QuadraticLaw {
  const char* field;
  double value, drag;
};
const QuadraticLaw laws[] = {{"manning", 0.03, g * 0.03 * 0.03 / std::pow(depth, 4.0 / 3)},
                             {"chezy", 40, g / (40 * 40 * depth)},
                             {"darcy_weisbach", 0.05, 0.05 / (8 * depth)}};

BOOST_AUTO_TEST_CASE(quadratic_laws_slow_a_current_along_its_own_direction) {
  for (const auto& [field, value, drag] : laws) {
    OpenWater sea(depth, {{"max_step", "0.5"}});
    sea.set("velocity_x", 0.6);
    sea.set("velocity_y", -0.8);
    sea.set(field, value);
    sea.advance_to(200);
    BOOST_TEST(sea.middle("velocity_x") == 0.6 / (1 + 200 * drag), tolerance(2e-3));
    BOOST_TEST(sea.middle("velocity_y") == -0.8 / (1 + 200 * drag), tolerance(2e-3));
  }
}

BOOST_AUTO_TEST_CASE(linear_friction_decays_exponentially) {
  OpenWater sea(depth, {{"max_step", "1"}});
  sea.set("velocity_x", 1.0);
  sea.set("linear_friction", 0.004);
  sea.advance_to(200);
  BOOST_TEST(sea.middle("velocity_x") == std::exp(-0.8), tolerance(4e-3));
}

BOOST_AUTO_TEST_CASE(laws_add_up_and_balance_a_push_whatever_the_step) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    OpenWater sea(depth, {{"max_step", "500"}, {"time_scheme", scheme}});
    constexpr double speed = 1.5, linear = 0.01;
    double slowing = linear * speed;
    sea.set("linear_friction", linear);
    for (const auto& [field, value, drag] : laws) {
      sea.set(field, value);
      slowing += drag * speed * speed;
    }
    sea.set("momentum_source_x", depth * slowing);
    sea.step(60);
    BOOST_TEST(sea.middle("velocity_x") == speed, tolerance(1e-8));
  }
}

BOOST_AUTO_TEST_CASE(friction_never_turns_the_flow_or_shortens_the_step) {
  for (const double thin : {1e-15, 1e-9, 1e-5, 1e-3, 1.0}) {
    for (const char* field : {"manning", "darcy_weisbach", "linear_friction"}) {
      OpenWater smooth(thin), rough(thin);
      rough.set(field, 1e3);
      for (OpenWater* sea : {&smooth, &rough}) {
        sea->set("velocity_x", 1.0);
        sea->step();
      }
      BOOST_TEST(rough.scalar("time_step") >= smooth.scalar("time_step"));
      BOOST_TEST(rough.middle("velocity_x") >= 0);
      BOOST_TEST(rough.middle("velocity_x") <= 0.51);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
