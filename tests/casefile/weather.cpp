// Fields and boundaries that follow netCDF files with a time axis.
#include "casefile/review/summary.hpp"
#include "weather_files.hpp"

BOOST_FIXTURE_TEST_SUITE(weather, testing::WeatherFolder)
using namespace testing;
namespace tt = boost::test_tools;

const std::string small_sea = box_in_degrees("4, 51, 6, 53");

WeatherFile around_small_sea(const Reals& hours) { return {hours, spaced(3, 1, 5), spaced(54, -1, 5)}; }

WeatherFormula by_hour(const Reals& values) {
  return [=](double hour, double, double) { return values[static_cast<std::size_t>(hour)]; };
}

BOOST_AUTO_TEST_CASE(the_extent_of_a_grid_takes_in_both_axes_whatever_their_lengths) {
  shoal::cases::GridGeometry grid;
  grid.x = {10, 20};
  grid.y = {0, 50, 100, 150};
  BOOST_TEST(grid.extent().north == 150);
  std::swap(grid.x, grid.y);
  BOOST_TEST(grid.extent().east == 150);
  BOOST_TEST(grid.extent().height() == 10);
}

BOOST_AUTO_TEST_CASE(wind_and_pressure_are_interpolated_and_turned_to_the_plane) {
  // Around the Earth, with the mesh across the file's seam.
  WeatherFile file({0, 1, 2}, spaced(0, 10, 36), spaced(90, -10, 19));
  const auto east = [](double hour, double x, double y) {
    return hour + std::remainder(x, 360) / 10 + y / 20;
  };
  file.add("u10", "m s**-1", east);
  file.add("v10", "knots", [](double, double, double) { return 3600 / 1852.0; });
  file.add("msl", "hPa", [](double hour, double, double y) { return 1000 + y - 6 * hour; });
  file.save(path("era5.nc"));
  load(box_in_degrees("-25, 45, 25, 70", "300 km") + dated_run("2 h") +
       "[fields]\nwind = 'era5.nc'\nair_pressure = 'era5.nc'\n");
  loaded->advance_to(4530);  // The middle of a minute
  const double hour = 4530.0 / 3600;
  BOOST_TEST(departure("wind_x", [&](double x, double y) { return east(hour, x, y); }) < 1e-7);
  BOOST_TEST(departure("wind_y", 1) < 1e-7);
  BOOST_TEST(departure("air_pressure", [&](double, double y) { return 100 * (1000 + y - 6 * hour); }) < 1e-5);
  BOOST_TEST(std::ranges::min(field("wind_y")) < 0.5);
  BOOST_TEST(summary_of(*loaded).find("air_pressure follows 'msl'") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_shower_between_the_nodes_keeps_its_volume) {
  WeatherFile file({0, 1}, spaced(-0.95, 0.1, 120), spaced(-0.95, 0.1, 60));
  file.variables["x"].attributes = {{"units", "m"}, {"axis", "X"}};
  file.variables["y"].attributes = {{"units", "m"}, {"axis", "Y"}};
  file.add("radar", "mm/h",
           [](double, double x, double y) { return std::hypot(x - 3.45, y - 1.55) < 0.01 ? 36 : 0; });
  file.save(path("radar.nc"));
  load(basin + dated_run("10 s") + "[fields]\nrain = 'radar.nc'\n").advance_to(10);
  BOOST_TEST(loaded->solver().scalar("rain_volume") == 1e-5 * 0.01 * 10, tt::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(amounts_and_means_cover_their_own_intervals) {
  const auto rain_by_hour = [&](const WeatherFile& file, const std::string& keys) {
    file.save(path("rain.nc"));
    load(small_sea + dated_run("3 h") + "[fields]\nrain = { grid = 'rain.nc'" + keys + " }\n");
    return Reals{rain_until(1), rain_until(2), rain_until(3)};
  };
  const auto check = [](const Reals& found, const Reals& expected) {
    for (std::size_t k = 0; k < found.size(); ++k)
      BOOST_TEST(std::abs(found[k] - expected[k]) < 1e-6, k << ": " << found[k]);
  };
  WeatherFile file = around_small_sea({0, 1, 2, 3});
  // As ERA5 has it: packed metres over the hour before.
  auto& packed = file.add("tp", "m", by_hour({9, 1, 3, 0}));
  packed.type = NC_SHORT;
  packed.attributes["scale_factor"] = Reals{1e-3};
  check(rain_by_hour(file, ""), {1, 4, 4});
  check(rain_by_hour(file, ", timing = 'following'"), {9, 10, 13});
  file.add("tp", "kg m-2", by_hour({5, 6, 9, 2}));
  check(rain_by_hour(file, ", timing = 'cumulative', reset = '2 h'"), {6, 9, 11});
  BOOST_TEST(
      fails_with({"mostly negative", "reset"}, [&] { rain_by_hour(file, ", timing = 'cumulative'"); }));
  file.add("tp", "kg m-2", by_hour({5, 6, 9, 9}));
  check(rain_by_hour(file, ", timing = 'cumulative'"), {1, 4, 4});
  file.add("tp", "mm h-1", by_hour({0, 2, 2, 0}));
  check(rain_by_hour(file, ""), {1, 3, 4});

  file.dimensions["ends"] = 2;
  file.variables["time"].attributes["bounds"] = "spans";
  file.variables["spans"] = {NC_DOUBLE, {"time", "ends"}, {-1, 0.5, 0.5, 1.5, 1.5, 2, 2, 4}, {}};
  check(rain_by_hour(file, ""), {1, 3, 3});
  file.add("tp", "mm", by_hour({3, 2, 1, 4}));
  check(rain_by_hour(file, ""), {2, 4, 6});
}

BOOST_AUTO_TEST_CASE(a_running_sum_that_passes_for_amounts_is_noted) {
  WeatherFile file = around_small_sea(spaced(1, 1, 8));
  file.add("tp", "m", [](double hour, double, double) { return 1e-3 * hour; });
  file.save(path("land.nc"));
  load(small_sea + dated_run("8 h") + "[fields]\nrain = 'land.nc'\n");
  BOOST_TEST(notes().find("cumulative") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(each_calendar_names_the_same_day) {
  // 5 March 2024 is the day 738949 since 1 January of the year 1, and two more since that day of Julius's.
  for (const auto& [units, calendar, first] : std::vector<std::tuple<std::string, std::string, double>>{
           {"days since 1-1-1 00:00:0.0", "standard", 738951},
           {"days since 0001-01-01", "proleptic_gregorian", 738949},
           {"days since 2023-1-1", "noleap", 365 + 63},
           {"days since 2023-01-01T00:00:00Z", "360_day", 360 + 64},
           {"Days since 2024-03-05 12:00 +12:00", "", 0}}) {
    WeatherFile file = around_small_sea({first, first + 1});
    file.variables["time"].attributes = {{"units", units}, {"calendar", calendar}};
    file.add("msl", "Pa", [from = first](double day, double, double) { return 1e5 + 86400 * (day - from); });
    file.save(path("p.nc"));
    load(small_sea + dated_run("1 d") + "[fields]\nair_pressure = { grid = 'p.nc', every = 10 }\n");
    BOOST_TEST(departure("air_pressure", 1e5 + 5) < 1e-6, units);
  }
}

BOOST_AUTO_TEST_CASE(a_projected_grid_has_its_own_axes) {
  // Polar stereographic about 90 degrees east, so that at Greenwich its y axis points west.
  WeatherFile file({0, 1}, spaced(-4500, 100, 10), spaced(-500, 100, 11));
  file.variables["x"].attributes = {{"units", "km"}, {"standard_name", "projection_x_coordinate"}};
  file.variables["y"].attributes = {{"units", "km"}, {"standard_name", "projection_y_coordinate"}};
  file.variables["map"] = {NC_INT,
                           {},
                           {},
                           {{"grid_mapping_name", "polar_stereographic"},
                            {"straight_vertical_longitude_from_pole", Reals{90}},
                            {"latitude_of_projection_origin", Reals{90}},
                            {"scale_factor_at_projection_origin", Reals{1}},
                            {"earth_radius", Reals{6371000}}}};
  for (const std::string axis : {"x", "y"}) {
    auto& wind = file.add(axis + "_10m", "m/s", [&](double, double, double) { return axis == "x" ? 10 : 0; });
    wind.attributes.insert({{"standard_name", axis + "_wind"}, {"grid_mapping", "map"}});
  }
  file.add("msl", "Pa", [](double, double x, double) { return x; }).attributes["grid_mapping"] = "map";
  file.save(path("arctic.nc"));
  const std::string run =
      box_in_degrees("-2, 53, 2, 55") + dated_run("1 h") + "[fields]\nair_pressure = 'arctic.nc'\n";
  load(run + "wind = 'arctic.nc'\n");
  constexpr double radians = std::numbers::pi / 180;
  BOOST_TEST(departure("air_pressure", [](double x, double y) {
               return -2 * 6371 * std::tan((45 - y / 2) * radians) * std::cos(x * radians);
             }) < 1e-3);
  BOOST_TEST(departure("wind_y", [](double x, double) { return 10 * std::cos(x * radians); }) < 1e-3);
  load(run + "wind = { grid = 'arctic.nc', axes = 'east-north' }\n");
  BOOST_TEST(departure("wind_x", 10) < 1e-7);
}

BOOST_AUTO_TEST_CASE(a_curvilinear_grid_needs_only_its_longitudes_and_latitudes) {
  WeatherFile file({0, 1}, spaced(-20, 1, 41), spaced(-20, 1, 41));
  const auto longitude = [](double, double i, double j) { return 180 + 0.1 * i + 0.05 * j; };
  const auto latitude = [](double, double i, double j) { return 52 + 0.1 * j - 0.02 * i; };
  file.add("XLONG", "degree_east",
           [&](double t, double i, double j) { return std::remainder(longitude(t, i, j), 360); });
  file.add("XLAT", "degree_north", latitude);
  file.add("PSFC", "Pa", latitude);
  file.add("RAINNC", "mm", [](double hour, double, double) { return 2 * hour; });
  file.variables.erase("x");
  file.variables.erase("y");
  file.save(path("wrf.nc"), NC_NETCDF4);
  load(box_in_degrees("179.5, 51.5, 180.5, 52.5", "20 km") + dated_run("1 h") +
       "[fields]\nair_pressure = 'wrf.nc'\nrain = { grid = 'wrf.nc', variable = 'RAINNC', timing = "
       "'cumulative' }\n");
  BOOST_TEST(departure("air_pressure", [](double, double y) { return y; }) < 1e-4);
  BOOST_TEST(rain_until(1) == 2, tt::tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(files_follow_each_other_and_dimensions_come_in_any_order) {
  for (const int hour : {0, 1, 2}) {
    WeatherFile file = around_small_sea({1.0 * hour});
    // With x and y of one length, these values vary along x once the two change places.
    file.add("slp", "Pa", [](double time, double, double y) { return 60 * time + 57 - y; }).dimensions = {
        "time", "x", "y"};
    file.save(path(text("p", 2 - hour, ".nc")));
  }
  load(small_sea + dated_run("2 h") + "[fields]\nair_pressure = 'p?.nc'\n").advance_to(3630);
  BOOST_TEST(departure("air_pressure", [](double x, double) { return 60.5 + x; }) < 1e-7);
}

BOOST_AUTO_TEST_CASE(what_is_missing_is_refused_before_the_first_step) {
  const auto pressure = [](const std::string& end, const std::string& keys = "") {
    return small_sea + dated_run(end) + "[fields]\nair_pressure = { grid = 'p.nc'" + keys + " }\n";
  };
  WeatherFile file = around_small_sea({0, 1, 2, 4, 5, 8, 11});
  file.add("msl", "Pa", [](double, double, double) { return 1e5; });
  file.save(path("p.nc"));
  load(pressure("2 h"));
  BOOST_TEST(refuses(pressure("3 h"), {"gap from 2024-03-05 02:00:00 to 2024-03-05 04:00:00"}));
  load(pressure("11 h", ", max_gap = '2 h'"));
  BOOST_TEST(refuses(pressure("12 h", ", max_gap = '2 h'"), {"to 2024-03-05 11:00:00, but is needed"}));
  BOOST_TEST(refuses(pressure("1 h", ", variable = 'mls'"), {"mls", "msl"}));
  BOOST_TEST(refuses(small_sea + "[fields]\nair_pressure = 'p.nc'\n", {"time.start"}));
  BOOST_TEST(refuses(small_sea + dated_run("1 h") + "[fields]\nrain = 'p.nc'\n", {"variable"}));
  BOOST_TEST(refuses(small_sea + dated_run("1 h") + "[fields]\nwind = 5\n", {"wind_x"}));
  BOOST_TEST(refuses(replaced(pressure("1 h"), "6, 53", "9, 53"), {"does not reach", "fill"}));
  load(replaced(pressure("1 h", ", fill = '1000 hPa'"), "6, 53", "9, 53"));
  BOOST_TEST(departure("air_pressure", 1e5) < 1e-9);

  file.add("tp", "mm", [](double hour, double x, double) { return hour == 2 && x == 5 ? -9999 : 1; })
      .attributes["_FillValue"] = Reals{-9999};
  file.save(path("p.nc"));
  const std::string rain = replaced(pressure("2 h"), "air_pressure", "rain");
  BOOST_TEST(refuses(rain, {"no value near (5, ", "02:00:00"}));
  load(replaced(rain, " }", ", fill = '1 mm/h' }"));
  BOOST_TEST(rain_until(2) == 2, tt::tolerance(1e-6));
  std::filesystem::resize_file(path("p.nc"), std::filesystem::file_size(path("p.nc")) - 100);
  BOOST_TEST(refuses(rain, {"p.nc", "cut"}));
}

BOOST_AUTO_TEST_CASE(a_run_resumes_to_the_same_bits) {
  WeatherFile file = around_small_sea({0, 1, 2});
  file.add("u10", "m/s", [](double hour, double x, double) { return 5 * hour + x; });
  file.add("v10", "m/s", [](double hour, double, double y) { return y / 10 - hour; });
  file.add("tp", "mm", [](double hour, double x, double) { return hour * x; });
  file.save(path("w.nc"));
  const std::string run =
      small_sea + dated_run("2 h") + "[fields]\ndepth = 3\nwind = 'w.nc'\nrain = 'w.nc'\n";
  load(run).advance_to(3500);
  check(shoal_save_checkpoint(loaded->solver().handle(), path("c.h5").c_str()));
  loaded->advance_to(3800);
  const Reals unbroken = field("discharge_x");
  load(run).resume_from(path("c.h5"));
  loaded->advance_to(3800);
  BOOST_TEST(field("discharge_x") == unbroken, tt::per_element());
}

BOOST_AUTO_TEST_CASE(a_boundary_follows_an_ocean_model_up_to_its_land) {
  WeatherFile file = around_small_sea({0, 1});
  file.add("zos", "cm", [](double hour, double x, double y) { return x > 3.5 ? NAN : 100 * hour + y; });
  file.save(path("ocean.nc"));
  load(box_in_degrees("3.5, 51, 6, 53", "111 km") + dated_run("1 h") +
       "[boundaries.sea]\nside = 'west'\nkind = 'surface'\nsurface = 'ocean.nc'\n");
  const Forcing& sea = loaded->forcings()[0];
  BOOST_TEST(sea.times == (Reals{0, 3600}), tt::per_element());
  BOOST_TEST(sea.values == (Reals{0.51, 0.52, 0.53, 1.51, 1.52, 1.53}), tt::tolerance(1e-9)
                                                                            << tt::per_element());
}

BOOST_AUTO_TEST_CASE(the_example_of_a_surge_runs) {
  WeatherFile sea = around_small_sea({0, 24, 48}), ground({0}, spaced(4, 0.5, 5), spaced(51, 0.5, 5));
  const auto save = [&](WeatherFile file, const char* name,
                        const std::vector<std::tuple<const char*, const char*, double>>& variables) {
    for (const auto& [variable, units, value] : variables)
      file.add(variable, units, [all = value](double, double, double) { return all; });
    file.variables["crs"] = {NC_INT,
                             {},
                             {},
                             {{"grid_mapping_name", "latitude_longitude"},
                              {"semi_major_axis", Reals{6378137}},
                              {"inverse_flattening", Reals{298.257223563}}}};
    for (const auto& [variable, units, value] : variables)
      file.variables[variable].attributes["grid_mapping"] = "crs";
    file.save(path(name));
  };
  save(ground, "bathymetry.nc", {{"elevation", "m", -20}});
  save(sea, "era5.nc", {{"u10", "m/s", 10}, {"v10", "m/s", 0}, {"msl", "Pa", 101325}});
  save(sea, "radar1.nc", {{"precip", "", 24}});
  save(sea, "ocean.nc", {{"zos", "m", 0.2}});
  loaded = std::make_unique<Simulation>(
      Request{SHOAL_SOURCE_DIR "/examples/cases/surge/surge.toml", path("")}, Team());
  BOOST_TEST(rain_until(1) == 1, tt::tolerance(1e-6));
  BOOST_TEST(loaded->solver().scalar("inflow_volume") > 0);
}

BOOST_AUTO_TEST_SUITE_END()
