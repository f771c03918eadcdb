// A mesh file's coordinate system, and the options that override it.
#include "formats/meshes/reading.hpp"
#include "geodesy/crs.hpp"

BOOST_FIXTURE_TEST_SUITE(systems, testing::Reading, *boost::unit_test::tolerance(1e-12))
using namespace testing;
using shoal::Crs;

constexpr double survey_foot = 1200.0 / 3937;
const MeshData grid = sample_grid(2);

BOOST_AUTO_TEST_CASE(a_projection_file_in_feet_converts_a_mesh_of_any_format) {
  write_file(folder / "baie d'été.prj", "EPSG:2263+6360");
  for (const SampleFormat& format : sample_formats()) {
    if (format.name.starts_with("ugrid")) continue;  // Its axes say that they are metres.
    BOOST_TEST_INFO_SCOPE(format.name);
    format.save(grid, path);
    const MeshData mesh = read();
    BOOST_TEST(mesh.x[2] == grid.x[2] * survey_foot);
    BOOST_TEST(mesh.bed[2] == grid.bed[2] * survey_foot);
    BOOST_TEST(Crs::parse(mesh.crs).in_metres());
    std::array x{mesh.x[2]}, y{mesh.y[2]};
    reproject(x, y, Crs::parse(mesh.crs), Crs::parse(mesh.mesh_crs));
    BOOST_TEST(std::hypot(x[0] - grid.x[2], y[0] - grid.y[2]) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_ugrid_mesh_takes_the_unit_of_its_system_unless_its_axes_have_one) {
  NetcdfBuilder file = as_ugrid(grid);
  file.variables["crs"].attributes["epsg"] = Reals{2263};
  BOOST_TEST(read(file).x[0] == grid.x[0]);
  BOOST_TEST(has_note(read(), "their own unit"));
  for (const char* axis : {"x", "y"}) file.variables[axis].attributes.erase("units");
  BOOST_TEST(read(file).x[0] == grid.x[0] * survey_foot);
  BOOST_TEST(read().bed[0] == grid.bed[0] * survey_foot);
  BOOST_TEST(has_note(read(), "feet, like x and y"));
  file.variables["z"].attributes["units"] = "m";
  BOOST_TEST(read(file).bed[0] == grid.bed[0]);
  BOOST_TEST(same_grid(read(Coordinates::metres), grid));
  BOOST_TEST(same_grid(read_mesh(path, Coordinates::automatic, "EPSG:28992"), grid));
}

BOOST_AUTO_TEST_CASE(a_system_of_depths_turns_z_and_leaves_adcircs_depths) {
  write_file(folder / "baie d'été.prj", "EPSG:28992+5715");
  BOOST_TEST(read(as_2dm(grid)).bed[0] == -grid.bed[0]);
  BOOST_TEST(!Crs::parse(read().crs).vertical().down);
  BOOST_TEST(read(as_adcirc(grid)).bed[0] == grid.bed[0]);
}

BOOST_AUTO_TEST_CASE(cf_attributes_alone_are_a_system) {
  NetcdfBuilder file = as_ugrid(grid);
  // On a sphere, Mercator's scale is 2 at 60 degrees north, where y is R ln(tan(75 degrees)).
  file.variables["crs"].attributes = {{"grid_mapping_name", "mercator"},
                                      {"earth_radius", Reals{6378137}},
                                      {"false_northing", Reals{-8399738}}};
  const MeshData mesh = read(file);
  BOOST_TEST(mesh.x[2] - mesh.x[0] == 2.5, boost::test_tools::tolerance(5e-3));
  file.variables["crs"].attributes["grid_mapping_name"] = "sinusoidal";
  BOOST_TEST(has_note(read(file), "'sinusoidal' is skipped"));
}

BOOST_AUTO_TEST_CASE(a_system_in_degrees_that_cannot_be_the_meshs_is_skipped) {
  write_file(folder / "baie d'été.prj", "EPSG:4326");
  BOOST_TEST(same_grid(read(as_gmsh_4(grid)), grid));
  BOOST_TEST(has_note(read(), "does not fit"));
  BOOST_TEST(read().crs.empty());
}

BOOST_AUTO_TEST_SUITE_END()
