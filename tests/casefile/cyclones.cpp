// Cyclones from best tracks.
#include "support/text_input.hpp"
#include "weather_files.hpp"

BOOST_FIXTURE_TEST_SUITE(cyclones, testing::WeatherFolder)
using namespace testing;
namespace tt = boost::test_tools;

std::string fix(const std::string& hour, const std::string& place,
                const std::string& rest = "100,  950, HU,  34, NEQ, 0, 0, 0, 0, 1010, 200, 30") {
  return "AL, 09, 20240305" + hour + ",   , BEST,   0, " + place + ", " + rest + "\n";
}

/// On a sphere, with a node every quarter degree up to a degree from the eye. 30 nautical miles are half a
/// degree.
std::string storm_over(double latitude, const std::string& keys = "") {
  return text("[mesh]\ncrs = '+proj=longlat +R=6371000'\nbox = [179, ", latitude - 1, ", 181, ", latitude + 1,
              "]\nresolution = 27000\n", dated_run("6 h"), "[cyclone]\ntrack = 'b.dat'\n", keys);
}

struct Wind {
  double east, north, pressure;
  double speed() const { return std::hypot(east, north); }
};

/// At the nodes of the middle meridian, from south to north.
std::vector<Wind> across_eye(const WeatherFolder& folder) {
  const Reals x = folder.field("x"), u = folder.field("wind_x"), v = folder.field("wind_y"),
              p = folder.field("air_pressure");
  std::vector<Wind> winds;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (std::abs(x[k]) < 1) winds.push_back({u[k], v[k], p[k]});
  }
  BOOST_REQUIRE(winds.size() == 9);
  return winds;
}

constexpr double hundred_knots = 100 * 1852.0 / 3600;

BOOST_AUTO_TEST_CASE(a_storm_at_rest_has_its_tracks_wind_and_pressure_and_turns_with_its_hemisphere) {
  for (const int side : {1, -1}) {
    const std::string place = side > 0 ? "150N, 1800E" : "150S, 1800W";
    write("b.dat", fix("00", place) + fix("06", place));
    load(storm_over(15 * side, "wind_factor = 1\nambient_pressure = '1010 hPa'\n"));
    const auto winds = across_eye(*this);
    BOOST_TEST(winds[4].pressure == 95000, tt::tolerance(1e-9));
    BOOST_TEST(winds[4].speed() < 1e-3);
    const Wind& to_the_north = winds[6];
    BOOST_TEST(to_the_north.pressure == 95000 + 6000 / std::numbers::e, tt::tolerance(1e-4));
    BOOST_TEST(to_the_north.speed() == hundred_knots, tt::tolerance(1e-3));
    BOOST_TEST(to_the_north.east == -side * hundred_knots * std::cos(std::numbers::pi / 9),
               tt::tolerance(2e-3));
    BOOST_TEST(to_the_north.north < 0);
    BOOST_TEST(std::max(winds[5].speed(), winds[7].speed()) < to_the_north.speed());
  }
}

BOOST_AUTO_TEST_CASE(a_moving_storm_is_stronger_on_its_right_across_the_date_line) {
  write("b.dat", fix("00", "150N, 1795W") + fix("06", "150N, 1795E"));
  load(storm_over(15, "wind_factor = 1\nevery = '2 h'\n")).advance_to(3 * 3600);
  const auto winds = across_eye(*this);
  const double motion = 6371000 * std::numbers::pi / 180 * std::cos(std::numbers::pi / 12) / (6 * 3600);
  BOOST_TEST(winds[4].pressure == 95000, tt::tolerance(1e-9));
  BOOST_TEST(winds[6].speed() == hundred_knots, tt::tolerance(0.01));
  BOOST_TEST(winds[6].east + winds[2].east == -2 * motion, tt::tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(a_storm_adds_to_the_fields_and_may_be_brought_in) {
  write("b.dat", fix("00", "150N, 1800E") + fix("03", "150N, 1800E"));
  load(storm_over(
           15,
           "ramp = '2 h'\nevery = 1200\nafter = 'calm'\n[fields]\nwind_y = 2\nair_pressure = '1000 hPa'\n"))
      .advance_to(1800);
  BOOST_TEST(across_eye(*this)[4].pressure == 1e5 - 6300 * (1 - std::sqrt(0.5)) / 2, tt::tolerance(1e-9));
  loaded->advance_to(4 * 3600);
  BOOST_TEST(departure("air_pressure", 1e5) == 0);
  BOOST_TEST(std::ranges::count(field("wind_y"), 2) == std::ssize(field("x")));
}

BOOST_AUTO_TEST_CASE(tracks_are_read_as_centres_and_people_write_them) {
  const std::string track = "Irene\n" + fix("00", "150N, 1800E") + fix("00", "150N, 1800E") +
                            "AL, 09, 2024030502, 30, BEST,   0, 15.0N, 180.0E, 100,    0, HU,\n" +
                            "AL, 09, 2024030500, 03, OFCL,   6, 150N, 1800E, 100,  926\n";
  for (const std::string& content : encodings_of(track)) {
    write("b.dat", content);
    Names remarks;
    const auto fixes = parse_best_track(shoal::read_text(path("b.dat")), "b.dat", remarks);
    BOOST_REQUIRE(fixes.size() == 3);
    BOOST_TEST(fixes[1].date - fixes[0].date == 9000);
    BOOST_TEST(fixes[1].pressure == 94000, tt::tolerance(1e-12));
    BOOST_TEST(fixes[2].radius == 30 * 1852);
    BOOST_TEST(remarks.size() == 3);
  }
}

BOOST_AUTO_TEST_CASE(faulty_tracks_are_refused) {
  const std::string first = fix("00", "150N, 1800E");
  for (const auto& [second, cause] : std::vector<std::pair<std::string, std::string>>{
           {fix("03", "150N, 1800E"), "after = \"calm\""},
           {fix("06", "150, 1800E"), "b.dat:2: column 7"},
           {fix("06", "150N, 1800E", "100, 95000"), "column 10"},
           {fix("00", "160N, 1800E"), "another position"},
           {replaced(fix("06", "150N, 1800E"), "0305", "0309"), "gap"},
           {"the end\n", "b.dat:2"},
           {"", "two or more"}}) {
    write("b.dat", first + second);
    BOOST_TEST(refuses(storm_over(15), {cause}));
  }
  BOOST_TEST(refuses(basin + dated_run("1 h") + "[cyclone]\ntrack = 'b.dat'\n", {"mesh.crs"}));
}

BOOST_AUTO_TEST_SUITE_END()
