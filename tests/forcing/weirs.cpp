// Weirs and crests against the broad-crested law and their invariants.
#include <fstream>

#include "helpers/files.hpp"
#include "reaches.hpp"

BOOST_AUTO_TEST_SUITE(weirs)
using namespace testing;

constexpr double ideal = 1.7049;

/// Over a crest 1.5 m high.
Reach::Steady overflow(Reach& reach, const Path& line, double discharge, double tailwater,
                       double coefficient = 0) {
  reach.set("manning", 0.015);
  reach.weir("weir", line, {1.5}, coefficient);
  reach.fill(line, std::max(1.9, tailwater), tailwater);
  reach.set("discharge_x", discharge / 20);
  reach.boundary("in", at_x(0), "discharge", {discharge});
  reach.boundary("out", at_x(80), "surface", {tailwater});
  return reach.settle("weir", 240);
}

BOOST_AUTO_TEST_CASE(free_flow_follows_the_law_for_the_true_length) {
  for (const Cells cells : {Cells::quadrilaterals, Cells::irregular}) {
    for (const double degrees : {0, 20, 45}) {
      Reach reach({}, cells);
      const Path line = Reach::across(degrees);
      const auto [discharge, upper, lower] = overflow(reach, line, 10, 0.8);
      const double by_law = ideal * std::hypot(line.x[1] - line.x[0], 20) * std::pow(upper - 1.5, 1.5);
      BOOST_TEST_MESSAGE(degrees << " degrees: " << discharge / by_law);
      BOOST_TEST(discharge == by_law, tolerance(0.05));
      BOOST_TEST(discharge == 10, tolerance(0.01));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_kernel_and_time_scheme_gives_the_law) {
  for (const OptionList& options : other_steppings) {
    Reach reach(options);
    const auto [discharge, upper, lower] = overflow(reach, Reach::across(), 6, 0.8, 1.1);
    BOOST_TEST(discharge == 1.1 * 20 * std::pow(upper - 1.5, 1.5), tolerance(0.02));
    BOOST_TEST(unexplained_share(reach) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_rising_tailwater_drowns_it_and_then_hides_it) {
  double last_loss = 1;
  for (const double tailwater : {1.9, 2.1, 2.4, 2.8, 3.5, 8.0}) {
    Reach reach;
    const auto [discharge, upper, lower] = overflow(reach, Reach::across(), 10, tailwater);
    const double loss = upper - lower, share = (lower - 1.5) / (upper - 1.5);
    BOOST_TEST_MESSAGE("submergence " << share << ": loss " << loss);
    if (share < 0.94)
      BOOST_TEST(discharge == 20 * (lower - 1.5) * std::sqrt(2 * 9.81 * loss), tolerance(0.05));
    BOOST_TEST(loss < last_loss);
    last_loss = loss;
  }
  BOOST_TEST(std::abs(last_loss) < 1e-3);
}

BOOST_AUTO_TEST_CASE(it_is_watertight_at_any_angle_and_through_nodes) {
  for (const Cells cells : {Cells::quadrilaterals, Cells::mixed}) {
    for (const Path& line :
         {Reach::across(20), Path{{30, 50}, {0, 20}}, Path{{40, 40}, {0.1, 19.9}}, Path{{51, 31}, {0, 20}}}) {
      Reach reach({}, cells);
      reach.weir("levee", line, {6});
      reach.set("depth", [](double x, double) { return x < 15 ? 2 : 0; });
      reach.advance_to(30);
      BOOST_TEST(reach.mean("max_depth", 52, 80) == 0);
      BOOST_TEST(reach.structure_flow("levee").volume == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(nothing_stirs_a_lake_or_wets_dry_ground) {
  for (const double level : {-1.0, 0.1, 0.7, 1.0, 1.3, 6.0}) {
    Reach reach({}, Cells::mixed);
    reach.set("bed", [](double x, double y) { return 0.3 * std::sin(x) * std::cos(y); });
    reach.set("surface", level);
    reach.weir("weir", Reach::across(20), {0.5, 1.5});
    reach.culvert("pipe", {{30, 50}, {10, 10}}, "diameter=1 inlet_invert=-2 outlet_invert=-3");
    reach.pump("pump", {{20, 60}, {4, 4}},
               level < 0 ? "discharge=1" : "discharge=1 start_level=7 stop_level=0");
    const Values depth = reach.whole("depth");
    reach.advance_to(10);
    BOOST_TEST(reach.whole("depth") == depth);
    BOOST_TEST(largest_size(reach.whole("speed")) == 0);
  }
}

BOOST_AUTO_TEST_CASE(a_sloping_crest_spills_where_it_is_low) {
  Reach reach;
  reach.weir("weir", Reach::across(), {1.5, 2.5});
  reach.fill(Reach::across(), 2, 0.5);
  reach.boundary("in", at_x(0), "discharge", {2.4});
  reach.boundary("out", at_x(80), "surface", {0.5});
  const auto [discharge, upper, lower] = reach.settle("weir", 120);
  BOOST_TEST(discharge == ideal * 20 * 0.4 * std::pow(upper - 1.5, 2.5), tolerance(0.03));
}

BOOST_AUTO_TEST_CASE(a_later_weir_breaches_a_levee_when_its_crest_falls) {
  Reach reach;
  reach.weir("levee", Reach::across(), {3});
  reach.gate("breach", {{41, 41}, {7, 13}}, {0, 10, 11, 100}, {3, 3, 1.5, 1.5});
  reach.fill(Reach::across(), 2, 0);
  reach.advance_to(10);
  BOOST_TEST(reach.volume_right_of(Reach::across()) == 0);
  reach.advance_to(100);
  BOOST_TEST(reach.structure_flow("levee").volume == 0);
  BOOST_TEST(reach.structure_flow("breach").volume == reach.volume_right_of(Reach::across()),
             tolerance(1e-12));
  // A pool of area A over a crest of length L falls as (H^-1/2)' = C L / 2A.
  const double head = std::pow(1 / std::sqrt(0.5) + ideal * 6 * 89.1 / (2 * 820), -2);
  BOOST_TEST(reach.structure_flow("breach").volume == 820 * (0.5 - head), tolerance(0.02));
  BOOST_TEST(refused(shoal_advance_to(reach, 101), SHOAL_ERROR_ARGUMENT, "weir 'breach' runs from 0 to 100"));
}

BOOST_AUTO_TEST_CASE(a_gate_that_lies_on_the_bed_leaves_a_dam_break_alone) {
  Reach open, plain;
  open.weir("gate", Reach::across(20), {0});
  for (Reach* reach : {&open, &plain}) {
    reach->set("depth", [](double x, double) { return x < 30 ? 2 : 0; });
    reach->advance_to(6);
  }
  BOOST_TEST(open.structure_flow("gate").volume == plain.volume_right_of(Reach::across(20)), tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(in_one_dimension_it_is_a_point) {
  Model model(line(40, 0, 80));
  const double place = 41, crest = 1.5;
  ok(shoal_set_weir(model, "weir", 1, &place, nullptr, 1, &crest, 0));
  model.set("surface", [](double x, double) { return x < 41 ? 1.9 : 0.5; });
  model.boundary("in", at_x(0), "discharge", {0.5});
  model.boundary("out", at_x(80), "surface", {0.5});
  model.advance_to(600);
  BOOST_TEST(ideal * std::pow(model.whole("surface")[10] - crest, 1.5) == 0.5, tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(on_the_sphere_it_has_its_length_on_the_ground) {
  Model model(rectangle(12, 12, {0, 60, 0, 60}),
              {{"mesh_crs", "+proj=longlat +R=6371000"}, {"places", "mesh"}});
  const Values longitudes{2.5, 2.5}, latitudes{0, 10}, crest{10};
  ok(shoal_set_weir(model, "dam", 2, longitudes.data(), latitudes.data(), 1, crest.data(), 0));
  Values depth = model.get("longitude");
  for (double& value : depth) value = value < 2.5 ? 11 : 0;
  model.set("depth", depth);
  model.advance_to(1);
  double rate = 0, volume = 0;
  ok(shoal_get_structure_flow(model, "dam", &rate, &volume));
  BOOST_TEST(rate == ideal * 6371000 * std::acos(-1.0) / 18, tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(a_source_beside_a_weir_pours_nothing_behind_it) {
  Reach reach;
  reach.weir("wall", Reach::across(), {2});
  ok(shoal_set_source(reach, "spring", 39.5, 10, 6, 1));
  reach.advance_to(20);
  BOOST_TEST(reach.volume_right_of(Reach::across()) == 0);
}

BOOST_FIXTURE_TEST_CASE(adcirc_barriers_spill_across_a_slit_and_out_of_the_mesh, Scratch) {
  // Three cells of 100 m in a row, 2 m deep, with a slit after the first two.
  std::string grid = "slit\n3 10\n";
  const Values x{0, 100, 200, 210, 310};
  for (int k = 0; k < 10; ++k)
    grid += std::to_string(k + 1) + " " + std::to_string(5e5 + x[k / 2]) + (k % 2 ? " 4000100" : " 4000000") +
            " 2\n";
  grid +=
      "1 4 1 3 4 2\n2 4 3 5 6 4\n3 4 7 9 10 8\n0\n0\n2\n6\n2 24\n5 7 0.5 0.5 0.5\n6 8 0.5 0.5 0.5\n2 3\n1 "
      "0.75 1\n2 0.75 1\n";
  const std::string path = *this / "fort.14";
  if (world_rank() == 0) std::ofstream(path) << grid;
  Model model;
  ok(shoal_read_mesh(model, path.c_str()));
  model.set("surface", [](double at, double) { return at < 500205 ? 1 : 0; });
  model.advance_to(0.01);
  double rate = 0, volume = 0;
  ok(shoal_get_structure_flow(model, "land_1", &rate, &volume));
  BOOST_TEST(rate == 0.5 * ideal * 100 * std::pow(0.5, 1.5), tolerance(0.005));
  ok(shoal_get_structure_flow(model, "land_2", &rate, &volume));
  BOOST_TEST(rate == ideal * 100 * std::pow(0.25, 1.5), tolerance(0.005));
  BOOST_TEST(model.scalar("structure_volume") == volume);
  BOOST_TEST(std::abs(model.scalar("budget_error")) < 1e-9);
}

BOOST_AUTO_TEST_CASE(faults_are_named) {
  Reach reach;
  const Values x{41, 41}, y{0, 20}, far{500, 600}, crests{1, 2, 3};
  const auto refuses = [](int status, const char* words) {
    return refused(status, SHOAL_ERROR_ARGUMENT, words);
  };
  BOOST_TEST(refuses(shoal_set_weir(reach, "w", 2, x.data(), y.data(), 3, crests.data(), 0),
                     "2 points and 3 crests"));
  BOOST_TEST(
      refuses(shoal_set_weir(reach, "w", 2, x.data(), y.data(), 1, crests.data(), -1), "cannot be negative"));
  BOOST_TEST(refuses(shoal_set_weir(reach, "w", 2, far.data(), y.data(), 1, crests.data(), 0),
                     "between no two nodes"));
  BOOST_TEST(
      refuses(shoal_set_weir(reach, "w", 2, x.data(), x.data(), 1, crests.data(), 0), "different points"));
  BOOST_TEST(refuses(shoal_set_section(reach, "s", 0, nullptr, nullptr), "different points"));
  BOOST_TEST(
      refuses(shoal_set_culvert(reach, "c", 2, far.data(), y.data(), "diameter=1"), "outside the mesh"));
  for (const auto& [settings, words] : {std::pair{"width=1", "give its height"},
                                        {"diameter=0", "at least"},
                                        {"diameter=1 inlet=box_flared", "is for a box"},
                                        {"diameter=1,5", "expected key=value"},
                                        {"diameter=nan", "finite"}})
    BOOST_TEST(refuses(shoal_set_culvert(reach, "c", 2, x.data(), y.data(), settings), words));
  BOOST_TEST(
      refused(shoal_set_pump(reach, "p", 1, x.data(), y.data(), "flow=1"), SHOAL_ERROR_NAME, "discharge"));
  BOOST_TEST(refuses(
      shoal_set_pump(reach, "p", 1, x.data(), y.data(), "discharge=1 start_level=0 stop_level=1"), "below"));
  const int64_t from = 0, to = 2;
  BOOST_TEST(
      refuses(shoal_set_crests(reach, 1, &from, &to, crests.data()), "no edge joins the nodes 0 and 2"));
  reach.weir("w", {x, y}, {1});
  reach.option("formulation", "published");
  BOOST_TEST(refuses(shoal_step(reach), "formulation = robust"));
  ok(shoal_remove_structure(reach, "w"));
  reach.step();
}

BOOST_AUTO_TEST_SUITE_END()
