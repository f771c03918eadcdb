// Sections and sources along lines, and all structures together on any ranks and across a restart.
#include "helpers/files.hpp"
#include "reaches.hpp"

BOOST_AUTO_TEST_SUITE(sections)
using namespace testing;

/// 5 m^3/s run down a slope with a drop in its middle.
Reach over_a_drop(Cells cells, double height, double manning) {
  Reach reach({}, cells);
  reach.set("bed", [=](double x, double) { return (x < 41 ? height : 0) - 0.01 * x; });
  reach.set("manning", manning);
  reach.set("depth", 0.3);
  reach.boundary("in", at_x(0), "discharge", {5});
  reach.boundary("out", at_x(80), "normal_depth", {0.01});
  reach.section("drop", Reach::across());
  reach.section("slant", Reach::across(45));
  reach.section("bent, and backwards", {{70, 60, 66, 50}, {30, 12, 8, -5}});
  return reach;
}

BOOST_AUTO_TEST_CASE(in_steady_flow_it_equals_the_inflow_also_over_a_drop) {
  for (const Cells cells : {Cells::quadrilaterals, Cells::irregular}) {
    Reach reach = over_a_drop(cells, 1, 0.03);
    reach.advance_to(500);
    BOOST_TEST(reach.section_flow("drop").rate == 5, tolerance(1e-6));
    BOOST_TEST(reach.section_flow("slant").rate == 5, tolerance(1e-6));
    BOOST_TEST(reach.section_flow("bent, and backwards").rate == -5, tolerance(1e-6));
  }
}

/// The jump at the foot of this drop never comes to rest.
BOOST_AUTO_TEST_CASE(in_a_restless_jump_it_equals_the_inflow_less_what_is_stored) {
  Reach reach = over_a_drop(Cells::quadrilaterals, 2, 0.05);
  const auto stored = [&] { return reach.scalar("volume") - reach.volume_right_of(Reach::across(45)); };
  const double at_first = stored();
  reach.advance_to(100);
  BOOST_TEST(reach.section_flow("slant").volume == 500 - (stored() - at_first), tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(a_hydrograph_enters_on_the_low_ground_of_its_line) {
  Reach reach;
  reach.set("bed", [](double x, double y) { return (std::abs(y - 10) > 5 ? 3 : 0) - 0.005 * x; });
  reach.set("manning", 0.03);
  const Values x{20, 20}, y{0, 20}, times{0, 10, 30}, discharges{0, 4, 2};
  ok(shoal_set_line_source(reach, "river", 2, x.data(), y.data(), 3, times.data(), 3, discharges.data()));
  reach.advance_to(30);
  BOOST_TEST(reach.source_flow("river").volume == 80, tolerance(1e-12));
  const Values given = reach.whole("source_depth"), at_x = reach.whole("x"), at_y = reach.whole("y");
  for (std::size_t k = 0; k < given.size(); ++k)
    BOOST_TEST(std::abs(given[k] - (at_x[k] == 20 && std::abs(at_y[k] - 10) < 5 ? 4 : 0)) < 1e-4);
}

const Path levee = Reach::across(20), near_levee{{44.5, 44.5}, {0, 20}};

/// A deep pit, so that the nodes step at different paces.
Reach flood(const OptionList& options, Cells cells, MPI_Comm comm) {
  Reach reach(options, cells, comm);
  reach.set("bed", [](double x, double y) { return x < 7 && y < 5 ? -60 : 0.1 * std::sin(x + y); });
  reach.set("manning", 0.03);
  reach.set("surface", [](double x, double) { return x < 25 ? 1.6 : -1; });
  reach.weir("levee", levee, {0.8, 1.2});
  reach.gate("gate", {{40, 42}, {7.25, 12.75}}, {0, 8, 12, 99}, {2, 2, 0, 0});
  reach.culvert("box", {{36, 46}, {16, 16}}, "width=2 height=1");
  reach.pump("pump", {{34, 70}, {4, 4}}, "discharge=1 start_level=0.7 stop_level=0.2");
  reach.section("levee", levee);
  reach.section("near", near_levee);
  const std::vector<int64_t> from{30, 71}, to{31, 72};
  const Values crests{0.5, 0.4}, x{10, 12}, y{8, 20}, discharge{2};
  ok(shoal_set_crests(reach, 2, from.data(), to.data(), crests.data()));
  ok(shoal_set_line_source(reach, "river", 2, x.data(), y.data(), 0, nullptr, 1, discharge.data()));
  return reach;
}

Values accounts(const Reach& reach) {
  Values all = reach.state();
  for (const char* name : {"levee", "gate", "box", "pump"})
    all.insert(all.end(), {reach.structure_flow(name).volume, reach.structure_flow(name).rate});
  for (const char* name : {"levee", "near"}) all.push_back(reach.section_flow(name).volume);
  return all;
}

BOOST_AUTO_TEST_CASE(all_that_crosses_is_counted_with_the_same_bits_on_one_rank) {
  for (const Cells cells : {Cells::quadrilaterals, Cells::mixed}) {
    Reach reach = flood({}, cells, MPI_COMM_WORLD),
          alone = flood({{"skip_resting", "false"}}, cells, MPI_COMM_SELF);
    reach.advance_to(20);
    alone.advance_to(20);
    BOOST_TEST(accounts(reach) == accounts(alone));
    BOOST_TEST(reach.section_flow("levee").volume == reach.volume_right_of(levee), tolerance(1e-11));
    BOOST_TEST(reach.section_flow("near").volume == reach.volume_right_of(near_levee), tolerance(1e-11));
    for (const char* name : {"levee", "gate", "box", "pump"})
      BOOST_TEST(reach.structure_flow(name).volume > 1);
    BOOST_TEST(unexplained_share(reach) < 1e-13);
  }
}

BOOST_FIXTURE_TEST_CASE(snapshots_and_checkpoints_hold_them_all, Scratch) {
  Reach reach = flood({}, Cells::quadrilaterals, MPI_COMM_WORLD), restarted;
  reach.advance_to(10);
  shoal_snapshot* snapshot = nullptr;
  ok(shoal_snapshot_create(reach, &snapshot));
  ok(shoal_save_checkpoint(reach, (*this / "flood.h5").c_str()));
  reach.advance_to(20);
  const Values expected = accounts(reach);
  ok(shoal_remove_structure(reach, "box"));
  ok(shoal_snapshot_restore(snapshot));
  ok(shoal_load_checkpoint(restarted, (*this / "flood.h5").c_str()));
  for (Reach* again : {&reach, &restarted}) {
    again->advance_to(20);
    BOOST_TEST(accounts(*again) == expected);
  }
}

BOOST_AUTO_TEST_SUITE_END()
