// Culverts against the equations of HDS-5, worked by hand, and pumps against their levels.
#include "reaches.hpp"

BOOST_AUTO_TEST_SUITE(culverts)
using namespace testing;

const Path through_road{{34, 48}, {10, 10}};

/// A road across the reach, with the bed at 0 before it and at `lower_bed` behind it.
Reach::Steady pass(const std::string& settings, double discharge, double upper, double lower,
                   double lower_bed, const Path& line = through_road, const OptionList& options = {}) {
  Reach reach(options);
  reach.set("bed", [=](double x, double) { return x < 41 ? 0 : lower_bed; });
  reach.set("manning", 0.02);
  reach.weir("road", Reach::across(), {50});
  reach.culvert("culvert", line, settings);
  reach.fill(Reach::across(), upper, lower);
  reach.boundary("in", at_x(0), "discharge", {discharge});
  reach.boundary("out", at_x(80), "surface", {lower});
  return reach.settle("culvert", 100);
}

BOOST_AUTO_TEST_CASE(the_worked_examples_are_met) {
  struct Example {
    const char* settings;
    double discharge, headwater, fall, tailwater;
  };
  for (const Example& example : {
           Example{"diameter=1.372 inlet=groove_headwall length=60.96", 5.663, 2.414, 0.6096, 1.067},
           Example{"width=1.829 height=1.524 length=76.2", 8.5, 2.424, 1.524, 1.219},
           Example{"width=2.134 height=2.134 length=60.96", 11.327, 2.38, 3.048, 1},
           Example{"width=2.134 height=2.134 length=60.96", 16.99, 3.48, 3.048, 1},
           Example{"width=2.134 height=2.134 length=60.96", 24.069, 5.32, 3.048, 1.5},
           Example{"width=1.2 height=1.2 length=20 manning=0.013", 3.334, 2.5, 0, 2},
           Example{"width=1.2 height=1.2 length=20 manning=0.013 barrels=2", 6.668, 2.5, 0, 2},
       }) {
    const auto [discharge, upper, lower] = pass(example.settings, example.discharge, example.headwater,
                                                example.tailwater - example.fall, -example.fall);
    BOOST_TEST_MESSAGE(example.settings << ": " << discharge / example.discharge << ", "
                                        << upper / example.headwater);
    BOOST_TEST(discharge == example.discharge, tolerance(0.02));
    BOOST_TEST(upper == example.headwater, tolerance(0.02));
  }
}

BOOST_AUTO_TEST_CASE(the_time_scheme_and_precision_do_not_change_the_flow) {
  const auto flow_with = [](const OptionList& options) {
    return pass("width=1.2 height=1.2 length=20 manning=0.013", 3.334, 2.5, 2, 0, through_road, options);
  };
  const Reach::Steady usual = flow_with({}), of_low_order = flow_with({{"scheme", "low"}});
  for (const OptionList& options : other_steppings) {
    const Reach::Steady flow = flow_with(options),
                        expected = std::string_view(options.back().second) == "low" ? of_low_order : usual;
    BOOST_TEST(flow.discharge == expected.discharge, tolerance(0.002));
    BOOST_TEST(flow.upper - flow.lower == expected.upper - expected.lower, tolerance(0.002));

    Reach polder(options);
    polder.weir("levee", Reach::across(), {9});
    polder.pump("pump", {{20, 60}, {10, 10}}, "discharge=3");
    polder.fill(Reach::across(), 1, 3);
    const double behind = polder.volume_right_of(Reach::across());
    polder.advance_to(20);
    BOOST_TEST(polder.volume_right_of(Reach::across()) - behind == 3 * 20, tolerance(1e-9));
    BOOST_TEST(polder.structure_flow("pump").volume == 3 * 20, tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(it_flows_backwards_unless_it_has_a_flap) {
  const Path backwards{{48, 34}, {10, 10}};
  const std::string box = "width=1.2 height=1.2 length=20 manning=0.013";
  BOOST_TEST(pass(box, 3.334, 2.5, 2, 0, backwards).discharge == -3.334, tolerance(0.02));
  BOOST_TEST(pass(box + " flap=true", 0, 2.5, 2, 0, backwards).discharge == 0);
  BOOST_TEST(pass(box + " flap=true", 3.334, 2.5, 2, 0).discharge == 3.334, tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(a_long_shallow_barrel_carries_its_normal_flow) {
  // Manning's formula for a box 2 m wide at a depth of 0.5 m and a slope of 0.001.
  const double normal = std::pow(1.0 / 3, 2.0 / 3) * std::sqrt(0.001) / 0.03;
  BOOST_TEST(pass("width=2 height=2 length=1000 manning=0.03", normal, 0.5, -0.5, -1).discharge == normal,
             tolerance(0.03));
}

BOOST_AUTO_TEST_CASE(a_large_one_levels_two_pools_without_chatter_or_shorter_steps) {
  Reach reach, closed;
  for (Reach* one : {&reach, &closed}) {
    one->set("linear_friction", 0.3);
    one->weir("road", Reach::across(), {50});
    one->fill(Reach::across(), 2.1, 1.9);
  }
  reach.culvert("culvert", through_road, "width=4 height=3 barrels=2");
  closed.advance_to(100);
  reach.advance_to(100);
  BOOST_TEST(reach.scalar("steps") + reach.scalar("rejected_steps") <= 1.05 * closed.scalar("steps"));
  int turns = 0;
  double last = reach.structure_flow("culvert").rate;
  for (int step = 0; step < 100; ++step) {
    reach.step();
    const double rate = reach.structure_flow("culvert").rate;
    turns += rate * last < 0;
    last = rate;
  }
  BOOST_TEST(turns <= 2);
  BOOST_TEST(departure(reach, "surface", (2.1 * 41 + 1.9 * 39) / 80) < 1e-4);
}

BOOST_AUTO_TEST_CASE(its_ends_find_both_feet_of_a_levee_within_one_cell) {
  Reach reach;
  reach.weir("levee", Reach::across(), {3});
  reach.culvert("pipe", {{40.9, 41.1}, {10.5, 10.5}}, "diameter=0.5 length=10");
  reach.fill(Reach::across(), 1, 0);
  reach.advance_to(20);
  BOOST_TEST(reach.structure_flow("pipe").volume > 5);
  BOOST_TEST(reach.structure_flow("pipe").volume == reach.volume_right_of(Reach::across()), tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_pump_cycles_between_its_levels) {
  Reach reach;
  reach.weir("levee", Reach::across(), {9});
  reach.pump("pump", {{20, 60}, {10, 10}}, "discharge=3, start_level=1.1, stop_level=0.9");
  reach.set("linear_friction", 0.1);
  reach.fill(Reach::across(), 1, 3);
  reach.set("rain", [](double x, double) { return x < 41 ? 1 / 820.0 : 0; });
  reach.advance_to(80);
  BOOST_TEST(reach.structure_flow("pump").volume == 0);
  reach.advance_to(120);
  BOOST_TEST(reach.structure_flow("pump").rate == 3, tolerance(1e-12));
  // It starts at 82 s, and takes as long to lower the pool by 0.2 m, less the dip at its intake.
  reach.advance_to(200);
  BOOST_TEST(reach.structure_flow("pump").rate == 0);
  BOOST_TEST(reach.structure_flow("pump").volume > 0.75 * 3 * 82);
  BOOST_TEST(reach.structure_flow("pump").volume < 3 * 83);
  BOOST_TEST(unexplained_share(reach) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_pump_out_of_the_model_takes_only_what_is_there) {
  Reach reach;
  reach.set("bed", [](double x, double y) { return std::hypot(x - 40, y - 10) / 10; });
  reach.set("surface", 0.5);
  const double volume = reach.scalar("volume");
  reach.pump("pump", {{40}, {10}}, "discharge=100");
  reach.advance_to(100);
  BOOST_TEST(reach.scalar("structure_volume") > 0.99 * volume);
  BOOST_TEST(reach.scalar("structure_volume") + reach.scalar("volume") == volume, tolerance(1e-13));
}

BOOST_AUTO_TEST_SUITE_END()
