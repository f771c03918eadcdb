// Boundaries, sources and fields that follow series.
#include "casefile/review/summary.hpp"
#include "folder.hpp"

BOOST_FIXTURE_TEST_SUITE(conditions, testing::CaseFolder)
using namespace testing;
namespace tt = boost::test_tools;

const std::string west = "[boundaries.a]\nside = 'west'\n";

BOOST_AUTO_TEST_CASE(every_kind_gets_its_values_in_the_librarys_order) {
  write("rating.csv", "Q (l/s);level (cm)\n0;0\n2000;100\n");
  const std::vector<std::tuple<std::string, std::string, Reals>> kinds{
      {"wall", "", {}},
      {"outflow", "", {}},
      {"state", "discharge_y = 3\ndepth = 1", {1, 0, 3}},
      {"wave", "still_level = 1\nsurface = 2", {2, 1}},
      {"surface", "surface = '20 cm'", {0.2}},
      {"discharge", "discharge = 4", {4}},
      {"normal_depth", "slope = 0.01", {0.01}},
      {"rating_curve", "curve = [[0, 0], [1, 2]]", {0, 0, 1, 2}},
      {"rating_curve", "curve = 'rating.csv'", {0, 0, 1, 2}},
      {"normal_discharge", "inflow = '2 m2/s'", {2}},
      {"flather", "inflow = 2\nsurface = 1", {1, 2}},
      {"tide",
       "mean = 1\nconstituents = [{ amplitude = 2, period = '12 h', phase = 30 }, { amplitude = 3, period = "
       "9 }]",
       {1, 2, 43200, 30, 3, 9, 0}},
  };
  Names seen;
  for (const auto& [kind, keys, values] : kinds) {
    load(text(basin, "[fields]\nmanning = 0.03\n", west, "kind = '", kind, "'\n", keys));
    BOOST_TEST(loaded->solver().attribute("boundaries", "a", "kind") == kind);
    BOOST_TEST(loaded->forcings()[0].values == values, tt::per_element());
    seen.push_back(kind);
  }
  for (const std::string& kind : loaded->solver().list("boundary_kinds"))
    BOOST_TEST(find_name(kind, seen), kind);
}

BOOST_AUTO_TEST_CASE(series_with_different_times_are_merged) {
  write("h.csv", "0,1\n4,3\n");
  write("q.csv", "-1,0\n1,2\n9,2\n");
  load(basin + west + "kind = 'state'\ndepth = 'h.csv'\ndischarge_x = 'q.csv'\ndischarge_y = 7\n");
  BOOST_TEST(loaded->forcings()[0].times == (Reals{0, 1, 4}), tt::per_element());
  BOOST_TEST(loaded->forcings()[0].values == (Reals{1, 1, 7, 1.5, 2, 7, 3, 2, 7}), tt::per_element());
}

BOOST_AUTO_TEST_CASE(values_may_differ_from_node_to_node) {
  load(basin + west + "kind = 'surface'\nsurface = { value = 1, slope = [0, 0.25] }\n");
  BOOST_TEST(loaded->forcings()[0].values == (Reals{1, 1.25, 1.5, 1.75, 2}), tt::per_element());
}

BOOST_AUTO_TEST_CASE(edges_are_chosen_by_side_region_or_both) {
  const auto nodes_of = [&](const std::string& keys) {
    return load(basin + "[boundaries.a]\nkind = 'outflow'\n" + keys).solver().boundary_node_ids("a");
  };
  using Ids = std::vector<int64_t>;
  BOOST_TEST(nodes_of("side = 'east'") == (Ids{10, 21, 32, 43, 54}));
  BOOST_TEST(nodes_of("side = ['south', 'west']").size() == 15);
  BOOST_TEST(nodes_of("side = 'all'").size() == 28);
  BOOST_TEST(nodes_of("inside = { line = [[2, 4], [4, 4]], radius = 0.1 }") == (Ids{46, 47, 48}));
  BOOST_TEST(nodes_of("side = 'south'\ninside = { box = [0, 0, 1, 9] }") == (Ids{0, 1}));
}

/// A square of side 0.01 with a node in no cell, and the boundary "Inlet" in the west.
const std::string square = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 1 "Inlet"
$EndPhysicalNames
$Nodes
5
1 10 60 -1
2 10.01 60 -2
3 10.01 60.01 -3
4 10 60.01 -4
5 10.02 60 0
$EndNodes
$Elements
3
1 1 2 1 1 4 1
2 2 2 0 1 1 2 3
3 2 2 0 1 1 3 4
$EndElements
)";

BOOST_AUTO_TEST_CASE(a_mesh_file_brings_its_names_and_its_degrees) {
  write("bay.msh", square);
  const std::string mesh = "[mesh]\nfile = 'bay.msh'\ncrs = 'EPSG:4326'\n";
  BOOST_TEST(
      refuses(mesh + "[boundaries.inlt]\nkind = 'outflow'\n", {"case.toml:4", "did you mean 'Inlet'"}));
  load(mesh + R"([boundaries]
inlet.kind = "outflow"
sea = { side = "east", kind = "outflow" }
[fields]
manning = { value = 0.1, inside = { box = [10.005, 60.005, 10.02, 60.02] } }
)");
  BOOST_TEST(loaded->solver().attribute("boundaries", "Inlet", "kind") == "outflow");
  BOOST_TEST(loaded->solver().boundary_node_ids("sea") == (std::vector<int64_t>{1, 2}));
  BOOST_TEST(field("manning") == (Reals{0, 0, 0.1, 0, 0}), tt::per_element());
  BOOST_TEST(field("bed")[3] == -4);
  BOOST_TEST(notes().find("degrees") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(hydrographs_and_hyetographs_give_their_volumes) {
  write("q.csv", "time (s),flow (l/s)\n0,0\n10,40\n");
  write("rain.csv", "time (s),rain (mm/h)\n0,36\n4,0\n7,72\n");
  load(basin + west + R"(kind = "discharge"
discharge = { series = "q.csv", after = 0 }
[sources.pipe]
point = [5, 2]
radius = 1
discharge = { series = "q.csv", after = "hold" }
[fields]
rain = { series = "rain.csv", after = "hold" }
[time]
end = 15
)");
  BOOST_TEST(loaded->advance_to(15));
  BOOST_TEST(loaded->solver().scalar("inflow_volume") == 0.2, tt::tolerance(1e-8));
  BOOST_TEST(loaded->solver().scalar("source_volume") == 0.4, tt::tolerance(1e-10));
  BOOST_TEST(loaded->solver().scalar("rain_volume") == 40 * (4 * 1e-5 + 8 * 2e-5), tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(a_fields_series_does_not_run_out_unnoticed) {
  write("rain.csv", "0,1e-5\n4,1e-5\n");
  load(basin + "[fields]\nrain = 'rain.csv'\n");
  BOOST_TEST(fails_with({"fields.rain", "ends at 4 s"}, [&] { loaded->advance_to(5); }));
  BOOST_TEST(refuses(basin + "[fields]\ndepth = 'rain.csv'\n", {"cannot follow a series"}));
}

BOOST_AUTO_TEST_CASE(a_resumed_run_has_the_case_files_boundaries_and_sources) {
  const std::string river = "kind = 'discharge'\ndischarge = 1\n", saved = path("saved.h5"),
                    pipe = "[sources.pipe]\npoint = [5, 2]\ndischarge = 0\n";
  load(basin + pipe + west + river).advance_to(1);
  check(shoal_save_checkpoint(loaded->solver().handle(), saved.c_str()));

  load(basin + pipe).resume_from(saved);
  loaded->advance_to(2);
  BOOST_TEST(loaded->solver().scalar("volume") == 1, tt::tolerance(1e-12));

  load(basin + pipe + "[boundaries.a]\nside = 'east'\n" + river).resume_from(saved);
  BOOST_TEST(loaded->solver().boundary_node_ids("a") == (std::vector<int64_t>{10, 21, 32, 43, 54}));

  BOOST_TEST(fails_with({"source 'pipe'", "discharge = 0"}, [&] { load(basin).resume_from(saved); }));
  for (const std::string& added : {"[boundaries.b]\nside = 'east'\n" + river, replaced(pipe, "pipe", "b")}) {
    load(text(basin, pipe, added));
    BOOST_TEST(fails_with({"case.toml:7", "start anew"}, [&] { loaded->resume_from(saved); }));
  }
}

BOOST_AUTO_TEST_CASE(a_rate_that_seems_to_lack_its_unit_is_noted) {
  write("rain.csv", "0,0\n4,36\n9,0\n");
  for (const char* field : {"rain = 50", "rain = 'rain.csv'", "evaporation = 4", "infiltration = 0.5"}) {
    const std::string summary = summary_of(load(text(basin, "[fields]\n", field)));
    BOOST_TEST(summary.find(R"(write "50 mm/h")") != std::string::npos, field);
  }
  const std::string summary = summary_of(load(basin + "[fields]\nrain = '500 mm/h'\nwind_x = 20\n"));
  BOOST_TEST(summary.find("note:") == std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()
