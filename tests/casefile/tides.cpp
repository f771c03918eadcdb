// Tides by name and from tables, and cases on the sphere.
#include "weather_files.hpp"

BOOST_FIXTURE_TEST_SUITE(tides, testing::WeatherFolder)
using namespace testing;
namespace tt = boost::test_tools;

/// Its west side has the nodes 1, 3 and 5, counted from 1.
const std::string bay =
    "[mesh]\nbox = [0, 0, 200, 400]\nresolution = 200\n[boundaries.sea]\nside = 'west'\nkind = 'tide'\n";

BOOST_AUTO_TEST_CASE(a_named_tide_rises_over_its_ramp_under_the_barometer) {
  // S2 is high at Greenwich at noon and midnight, less its lag.
  load(bay +
       "constituents = [{ name = 'S2', amplitude = '40 cm', phase = 30 }]\nramp = '2 h'\ninverted_barometer "
       "= true\n" +
       dated_run("1 h") +
       "[fields]\nbed = -5\nsurface = 0.1\nlinear_friction = 0.05\nair_pressure = 100344\n")
      .advance_to(3600);
  BOOST_TEST(at("surface", 0, 200) == 0.1 + 0.4 / 2, tt::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(tables_give_constituents_for_all_nodes_by_number_or_by_place) {
  const auto tide_of = [&](const std::string& table) -> const Forcing& {
    write("tide.csv", table);
    return load(bay + "constituents = 'tide.csv'\n" + dated_run("1 h")).forcings()[0];
  };
  const Forcing& whole =
      tide_of("Constituent #,Name,Amplitude (ft),Phase,Speed\n1,M2,2,10,28.98\n2,K1,1,20,15.04\n");
  BOOST_TEST(whole.constituents == "M2,K1");
  BOOST_TEST(whole.values == (Reals{0, 0.6096, 10, 0.3048, 20}), tt::tolerance(1e-12) << tt::per_element());
  BOOST_TEST(tide_of("node;constituent;amplitude_cm;phase\n5;M2;30;3\n1;M2;10;1\n3;m2;20;2\n").values ==
                 (Reals{0, 0.1, 1, 0, 0.2, 2, 0, 0.3, 3}),
             tt::tolerance(1e-12) << tt::per_element());
  const Reals between = tide_of("x,y,constituent,amplitude,phase\n0,0,M2,1,300\n0,400,M2,1,60\n").values;
  BOOST_TEST(std::hypot(between[4] - 0.5, between[5]) < 1e-9);
  const Forcing& plain =
      tide_of("constituent,period (h),nodal_factor,equilibrium_deg,amplitude,phase\nM2,12,1.5,40,2,100\n");
  BOOST_TEST(plain.constituents == "43200");
  BOOST_TEST(plain.values == (Reals{0, 3, 60}), tt::tolerance(1e-12) << tt::per_element());
}

BOOST_AUTO_TEST_CASE(faulty_tides_are_refused) {
  for (const auto& [table, cause] : std::vector<std::pair<std::string, std::string>>{
           {"node,name,amplitude,phase\n0,M2,1,0\n", "count from 1"},
           {"node,name,amplitude,phase\n1,M2,1,0\n3,M2,1,0\n", "node 5"},
           {"name,amplitude,phase\nM2,1,0\nM2,2,0\n", "tide.csv:3"},
           {"name,amplitude,phase\nM9,1,0\n", "M9"},
           {"name,amplitude,speed\nM2,1,29\n", "'phase'"},
           {"name,amplitude,phase,equilibrium\nM2,1,0,9\n", "'period'"}}) {
    write("tide.csv", table);
    BOOST_TEST(refuses(bay + "constituents = 'tide.csv'\n" + dated_run("1 h"), {cause}));
  }
  const std::string named = bay + "constituents = { name = 'M2', amplitude = 1 }\n";
  BOOST_TEST(refuses(named, {"time.start"}));
  BOOST_TEST(refuses(named + "inverted_barometer = true\n" + dated_run("1 h"), {"air_pressure"}));
}

BOOST_AUTO_TEST_CASE(a_value_may_vary_both_in_time_and_along_the_boundary) {
  write("surge.csv", "0,0\n10,2\n");
  load(replaced(bay, "tide", "flather") +
       "inflow = 7\nsurface = [{ value = 0, slope = [0, 0.01] }, { series = 'surge.csv', mode = 'add' }]\n");
  BOOST_TEST(loaded->forcings()[0].values == (Reals{0, 7, 2, 7, 4, 7, 2, 7, 4, 7, 6, 7}), tt::per_element());
}

BOOST_AUTO_TEST_CASE(a_box_in_degrees_lies_on_the_turning_sphere) {
  load(replaced(box_in_degrees("150, 0, 210, 60", "30 km"), "EPSG:4326", "+proj=longlat +R=1e6") +
       "[options]\nplaces = 'mesh'\n[fields]\ndepth = 1\nvelocity_y = 2\n");
  BOOST_TEST(loaded->solver().scalar("volume") == 1e12 * std::numbers::pi / 3 * std::sqrt(0.75),
             tt::tolerance(1e-3));
  BOOST_TEST(departure("coriolis", [](double, double y) {
               return 1.458423e-4 * std::sin(y * std::numbers::pi / 180);
             }) < 1e-10);
  BOOST_TEST(departure("velocity_y", 2) < 1e-6);
  BOOST_TEST(std::ranges::max(field("velocity_x")) > 0.5);
}

BOOST_AUTO_TEST_SUITE_END()
