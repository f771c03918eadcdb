// Weirs, culverts, pumps and sections as case files give them.
#include "folder.hpp"

BOOST_FIXTURE_TEST_SUITE(structures, testing::CaseFolder)
using namespace testing;

std::string weir(const std::string& keys) {
  return text(basin, "[structures.levee]\nkind = 'weir'\n", keys, "\n");
}

BOOST_AUTO_TEST_CASE(every_form_of_a_crest_spills_alike) {
  write("survey.csv", "x,y,crest (cm)\n4.5,0,50\n4.5,4,90\n");
  write("drawn.csv", "WKT\n\"LINESTRING Z (4.5 0 0.5,4.5 4 0.9)\"\n");
  write("drawn.geojson", R"({"type": "LineString", "coordinates": [[4.5, 0, 0.5], [4.5, 4, 0.9]]})");
  write("top.asc", "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 10\n1 1\n0 0\n");
  const std::string line = "line = [[4.5, 0], [4.5, 4]]\n";
  Reals volumes;
  for (const std::string& keys :
       Names{line + "crest = [0.5, '90 cm']", line + "crest = { value = 0.5, slope = [0, 0.1] }",
             line + "crest = { raster = 'top.asc', offset = 0.5 }",
             "line = 'survey.csv'\ncrest = { attribute = 'crest' }",
             "line = 'drawn.csv'\ncrest = { attribute = 'z' }",
             "line = 'drawn.geojson'\ncrs = 'mesh'\ncrest = { attribute = 'z' }"}) {
    load(weir(keys) + "[fields]\ndepth = { value = 0.8, inside = { box = [0, 0, 4, 4] } }\n")
        .advance_to(0.01);
    double rate = 0;
    check(shoal_get_structure_flow(loaded->solver().handle(), "levee", &rate, &volumes.emplace_back()));
    BOOST_TEST(volumes.back() == volumes[0], boost::test_tools::tolerance(1e-5));
  }
  // The law, integrated along the crest before the pool is drawn down.
  BOOST_TEST(volumes[0] == 0.01 * 1.705 * 4 * std::pow(0.3, 2.5), boost::test_tools::tolerance(0.05));
}

BOOST_AUTO_TEST_CASE(a_file_of_several_lines_gives_a_structure_for_each) {
  write("walls.csv",
        "name,top,WKT\nwest,1,\"LINESTRING (2.5 0,2.5 4)\"\neast,2,\"LINESTRING (7.5 0,7.5 4)\"\n");
  load(weir("line = 'walls.csv'\ncrest = { attribute = 'top' }"));
  BOOST_TEST(loaded->solver().list("structures") == (Names{"levee/west", "levee/east"}));
  BOOST_TEST(loaded->structures()[1].crests == Reals{2});
}

BOOST_AUTO_TEST_CASE(settings_take_units_and_a_crest_a_series) {
  write("gate.csv", "time (min),crest (ft)\n0,10\n1,0\n");
  load(weir("line = [[4.5, 0], [4.5, 4]]\ncrest = { series = 'gate.csv', after = 'hold' }") +
       "[structures.drain]\nkind = 'Pump'\npoint = [1, 1]\ndischarge = '500 l/s'\n"
       "[structures.pipe]\nkind = 'culvert'\nline = [[3, 2], [6, 2]]\ndiameter = '250 mm'\nflap = true\n");
  BOOST_TEST(loaded->structures()[0].times[1] == 60);
  BOOST_TEST(loaded->structures()[0].crests[0] == 3.048, boost::test_tools::tolerance(1e-14));
  BOOST_TEST(loaded->structures()[1].settings == "discharge=0.5");
  BOOST_TEST(loaded->structures()[2].settings == "diameter=0.25 flap=true");
}

BOOST_AUTO_TEST_CASE(faults_have_their_place) {
  const std::string line = "line = [[4.5, 0], [4.5, 4]]\n";
  BOOST_TEST(refuses(weir(line), {"structures.levee", "'crest' is missing"}));
  BOOST_TEST(refuses(weir(line + "crest = [1, 2, 3]"), {"case.toml:7", "2 points, not 3"}));
  BOOST_TEST(refuses(weir(line + "crest = 1\ndiameter = 1"), {"diameter", "no effect"}));
  BOOST_TEST(
      refuses(weir("line = [[45, 0], [45, 4]]\ncrest = 1"), {"structures.levee", "between no two nodes"}));
  write("flat.csv", "WKT\n\"LINESTRING (4.5 0,4.5 4)\"\n");
  BOOST_TEST(refuses(weir("line = 'flat.csv'\ncrest = { attribute = 'z' }"), {"no heights"}));
  BOOST_TEST(refuses(basin + "[structures.a]\nkind = 'wier'\n", {"did you mean 'weir'"}));
  BOOST_TEST(refuses(basin + "[structures.a]\nkind = 'culvert'\n" + line, {"structures.a", "diameter"}));
}

BOOST_AUTO_TEST_SUITE_END()
