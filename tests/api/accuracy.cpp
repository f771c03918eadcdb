// The standard cases with default options.
#include "checks.hpp"

BOOST_AUTO_TEST_SUITE(accuracy)
using namespace testing;

void check_volume(const Model& model) {
  BOOST_CHECK_CLOSE_FRACTION(model.scalar("volume"), model.scalar("set_volume"), 1e-12);
}

/// Too little to change the exact solution, but the steps take the path of a flood with friction.
Case with_negligible_friction(Case run) {
  run.model.set("manning", 1e-5);
  return run;
}

BOOST_AUTO_TEST_CASE(thackers_bowl) {
  Case lake = with_negligible_friction(bowl(100));
  BOOST_TEST(lake.run() <= 2e-2);
  BOOST_TEST(lake.model.scalar("steps") <= 2300);
  check_volume(lake.model);
}

BOOST_AUTO_TEST_CASE(stokers_dam) {
  Case flood = with_negligible_friction(dam(100));
  BOOST_TEST(flood.run() <= 1e-2);
  check_volume(flood.model);
}

BOOST_AUTO_TEST_CASE(the_vortex_at_second_order) {
  Case finer = with_negligible_friction(vortex(100));
  const double coarse = with_negligible_friction(vortex(50)).run(), fine = finer.run();
  // Two stages take 444 steps.
  BOOST_TEST(4 * (finer.model.scalar("steps") + finer.model.scalar("rejected_steps")) <= 0.7 * 2 * 444);
  BOOST_TEST(fine <= 3.5e-4);
  BOOST_TEST(std::log2(coarse / fine) >= 1.9);
}

/// The limits are ANUGA DE1's errors on 20 000 triangles.
BOOST_AUTO_TEST_CASE(fewer_unknowns_match_a_finite_volume_peer) {
  BOOST_TEST(bowl(60).run() <= 4.38e-2);
  BOOST_TEST(vortex(136).run() <= 1.79e-4);
}

/// A real bed, under a dam break so small and short that friction has no time to act.
BOOST_AUTO_TEST_CASE(a_real_roughness_leaves_the_accuracy_as_it_is) {
  Case smooth = dam(40), rough = dam(40);
  rough.model.set("manning", 0.012);
  BOOST_CHECK_CLOSE_FRACTION(rough.run(), smooth.run(), 0.02);
}

Model lake_with_islands(Cells cells, double height) {
  Model model(rectangle(24, 24, {0, 10, 0, 10}, cells, 0.2));
  model.set("bed", [=](double x, double y) { return height + 1.5 * std::sin(x) * std::cos(y); });
  model.set("surface", height + 0.37);
  return model;
}

BOOST_AUTO_TEST_CASE(a_lake_with_islands_stays_at_rest) {
  for (const Cells cells : {Cells::irregular, Cells::quadrilaterals, Cells::mixed}) {
    for (const double height : {0.0, -0.9, 2000.0}) {
      Model model = lake_with_islands(cells, height);
      const Values depth = model.whole("depth");
      BOOST_TEST(std::count(depth.begin(), depth.end(), 0.0) > 50);
      model.step(1000);
      BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-12);
      check_volume(model);
    }
  }
}

/// Rest is stable, and not only kept by ignoring the rounding errors that would disturb it.
BOOST_AUTO_TEST_CASE(ripples_on_that_lake_die_away) {
  for (const Cells cells : {Cells::irregular, Cells::quadrilaterals}) {
    Model model = lake_with_islands(cells, 0);
    Random random(6);
    model.set("velocity_x", [&](double, double) { return random.between(-1e-6, 1e-6); });
    const double at_first = largest_size(model.whole("discharge_x"));
    model.step(2700);
    BOOST_TEST(largest_size(model.whole("discharge_x")) < 0.5 * at_first);
  }
}

BOOST_AUTO_TEST_CASE(water_that_stands_one_node_wide_falls) {
  const MeshArrays strip = line(10, 0, 10), plane = rectangle(10, 10, {0, 10, 0, 10}),
                   tiles = rectangle(10, 10, {0, 10, 0, 10}, Cells::quadrilaterals);
  for (const MeshArrays& mesh : {strip, plane, tiles}) {
    for (const double around : {0.0, 0.01}) {
      for (const bool is_ridge : {false, true}) {
        for (const double manning : {0.0, 0.03}) {
          Model model(mesh);
          model.set("manning", manning);
          model.set("depth", [&](double x, double y) {
            return x == 5 && (is_ridge || y == 5 || mesh.y.empty()) ? 5 : around;
          });
          // Seven times as long as a wave takes to cross it.
          model.advance_to(1);
          BOOST_TEST(largest_size(model.whole("depth")) < 2.5);
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_flood_over_rough_terrain_keeps_its_step_and_its_water) {
  for (const auto& [cells, scheme] : {std::pair{Cells::quadrilaterals, "mcl-sde"},
                                      {Cells::triangles, "mcl-sde"},
                                      {Cells::triangles, "mcl"},
                                      {Cells::triangles, "low"}}) {
    Model model = rough_terrain(rectangle(50, 50, {0, 500, 0, 500}, cells), {{"scheme", scheme}});
    model.advance_to(100);
    // No water can be faster than a fall from the surface at 60 m to the lowest bed, at -5 m,
    // and a front's lead.
    const double fastest = std::sqrt(2 * g * 65) + std::sqrt(g * 25);
    BOOST_TEST(largest_size(model.whole("max_speed")) < fastest);
    constexpr double reach = 2;  // Of the corner nodes, rounded down.
    BOOST_TEST(model.scalar("steps") + model.scalar("rejected_steps") < 100 * fastest / (0.9 * reach));
    check_volume(model);
  }
}

BOOST_AUTO_TEST_SUITE_END()
