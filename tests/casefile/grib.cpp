// Fields that follow GRIB files.
#include <eccodes.h>

#include "support/text_input.hpp"
#include "weather_files.hpp"

BOOST_FIXTURE_TEST_SUITE(grib, testing::WeatherFolder)
using namespace testing;
namespace tt = boost::test_tools;

using GribKeys = std::vector<std::pair<const char*, std::string>>;

const GribKeys north_sea{{"Ni", "5"},
                         {"Nj", "5"},
                         {"longitudeOfFirstGridPointInDegrees", "358"},
                         {"longitudeOfLastGridPointInDegrees", "2"},
                         {"latitudeOfFirstGridPointInDegrees", "54"},
                         {"latitudeOfLastGridPointInDegrees", "50"},
                         {"iDirectionIncrementInDegrees", "1"},
                         {"jDirectionIncrementInDegrees", "1"}};
const std::string on_north_sea = box_in_degrees("-1, 51, 1, 53");

/// A message of 5 by 5 points, of a forecast from the start of `dated_run`.
std::string message(const std::string& sample, GribKeys keys, const GribKeys& more,
                    const std::function<double(int column, int row)>& value) {
  const std::unique_ptr<codes_handle, int (*)(codes_handle*)> field(
      codes_grib_handle_new_from_samples(nullptr, sample.c_str()), codes_handle_delete);
  keys.insert(keys.end(), {{"dataDate", "20240305"}, {"dataTime", "0"}, {"bitsPerValue", "24"}});
  keys.insert(keys.end(), more.begin(), more.end());
  for (const auto& [key, word] : keys) {
    std::size_t size = word.size();
    const auto whole = shoal::parse_integer(word);
    BOOST_REQUIRE_MESSAGE(
        (whole && !std::string_view(key).ends_with("InDegrees") ? codes_set_long(field.get(), key, *whole)
         : whole ? codes_set_double(field.get(), key, static_cast<double>(*whole))
                 : codes_set_string(field.get(), key, word.c_str(), &size)) == 0,
        key);
  }
  Reals values(25);
  for (int k = 0; k < 25; ++k) values[k] = value(k % 5, k / 5);
  BOOST_REQUIRE(codes_set_double_array(field.get(), "values", values.data(), values.size()) == 0);
  const void* bytes = nullptr;
  std::size_t size = 0;
  codes_get_message(field.get(), &bytes, &size);
  return {static_cast<const char*>(bytes), size};
}

BOOST_AUTO_TEST_CASE(both_editions_give_wind_pressure_and_the_rain_of_running_sums) {
  for (const std::string sample : {"regular_ll_sfc_grib1", "regular_ll_sfc_grib2"}) {
    std::string file;
    for (const int hour : {0, 1, 2, 3}) {
      const std::string step = text(hour);
      file += message(sample, north_sea, {{"shortName", "10u"}, {"step", step}},
                      [&](int column, int) { return hour + column; });
      file += message(sample, north_sea, {{"shortName", "10v"}, {"step", step}}, [](int, int) { return -3; });
      file += message(sample, north_sea, {{"shortName", "msl"}, {"step", step}},
                      [](int, int row) { return 1e5 + row; });
    }
    // The sum starts again after two hours.
    for (const auto& [range, metres] : {std::pair{"0-1", 1e-3}, {"0-2", 4e-3}, {"2-3", 2e-3}}) {
      file += message(sample, north_sea, {{"stepType", "accum"}, {"paramId", "228"}, {"stepRange", range}},
                      [amount = metres](int, int) { return amount; });
    }
    write("ifs.grib", file);
    const std::string run = on_north_sea + dated_run("3 h") +
                            "[fields]\nwind = 'ifs.grib'\nair_pressure = 'ifs.grib'\nrain = 'ifs.grib'\n";
    load(run);
    BOOST_TEST(departure("wind_x", [](double x, double) { return x + 2 + 30.0 / 3600; }) < 1e-5);
    BOOST_TEST(departure("wind_y", -3) < 1e-5);
    BOOST_TEST(departure("air_pressure", [](double, double y) { return 1e5 + 54 - y; }) < 1e-2);
    BOOST_TEST((Reals{rain_until(1), rain_until(2), rain_until(3)}) == (Reals{1, 4, 6}),
               tt::tolerance(1e-5) << tt::per_element());
    write("ifs.grib", file.substr(0, file.size() - 20));
    BOOST_TEST(refuses(run, {"ifs.grib", "cut short"}));
  }
}

BOOST_AUTO_TEST_CASE(wind_along_a_projected_grid_is_turned) {
  // At Greenwich, the x axis of this map points 45 degrees north of east.
  const GribKeys polar{{"Nx", "5"},
                       {"Ny", "5"},
                       {"latitudeOfFirstGridPointInDegrees", "46"},
                       {"longitudeOfFirstGridPointInDegrees", "0"},
                       {"orientationOfTheGridInDegrees", "45"},
                       {"LaDInDegrees", "60"},
                       {"Dx", "250000000"},
                       {"Dy", "250000000"},
                       {"scanningMode", "64"},
                       {"resolutionAndComponentFlags", "8"}};
  std::string file;
  for (const char* step : {"0", "1"}) {
    file += message("polar_stereographic_sfc_grib2", polar, {{"shortName", "10u"}, {"step", step}},
                    [](int, int) { return 10; });
    file += message("polar_stereographic_sfc_grib2", polar, {{"shortName", "10v"}, {"step", step}},
                    [](int, int) { return 0; });
  }
  write("nam.grb2", file);
  load(on_north_sea + dated_run("1 h") + "[fields]\nwind = 'nam.grb2'\n");
  BOOST_TEST(departure("wind_y", [](double x, double) {
               return 10 * std::sin((45 - x) * std::numbers::pi / 180);
             }) < 0.1);
}

BOOST_AUTO_TEST_CASE(one_of_several_levels_must_be_chosen) {
  std::string file;
  for (const char* step : {"0", "1"}) {
    for (const int level : {850, 1000}) {
      file += message("regular_ll_pl_grib2", north_sea,
                      {{"shortName", "u"}, {"level", text(level)}, {"step", step}},
                      [&](int, int) { return level / 100.0; });
    }
  }
  write("aloft.grib2", file);
  const std::string run =
      on_north_sea + dated_run("1 h") + "[fields]\nwind_x = { grid = 'aloft.grib2', variable = 'u' }\n";
  BOOST_TEST(refuses(run, {"several times", "u:isobaricInhPa:850"}));
  load(replaced(run, "'u'", "'u:isobaricInhPa:850'"));
  BOOST_TEST(departure("wind_x", 8.5) < 1e-5);
}

BOOST_AUTO_TEST_SUITE_END()
