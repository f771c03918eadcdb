// Telling degrees from metres, and the map to a plane.
#include <numbers>

#include "formats/crs/map_projection.hpp"
#include "formats/meshes/reading.hpp"

BOOST_FIXTURE_TEST_SUITE(degrees, testing::Reading)
using namespace testing;

constexpr double degree = std::numbers::pi / 180;

/// The sample grid moved to a box, with a bed that runs evenly from `west_bed` to `east_bed`.
MeshData box(double west, double south, double width, double height, double west_bed = 0,
             double east_bed = 0) {
  constexpr int n = 4;
  MeshData mesh = sample_grid(n);
  for (int node = 0; node < std::ssize(mesh.x); ++node) {
    const int column = node % (n + 1), row = node / (n + 1);
    mesh.x[node] = west + width * column / n;
    mesh.y[node] = south + height * row / n;
    mesh.bed[node] = west_bed + (east_bed - west_bed) * column / n;
  }
  return mesh;
}

BOOST_AUTO_TEST_CASE(flumes_and_basins_are_in_metres) {
  for (const MeshData& mesh : {box(0, 0, 5.4, 3.4, -0.13, 0.12), box(0, 0, 1, 1, -10, -40), box(-2, -2, 4, 4),
                               box(2, 3, 1, 1), box(0, 0, 300, 80, -10, -10), box(100, -1, 20, 2),
                               box(20, 30, 10, 5, 0.1, 0.4), box(500, 40, 1, 1)}) {
    BOOST_TEST(same_grid(read(as_gmsh_2(mesh)), mesh));
    BOOST_TEST(read().mesh_crs.empty());
  }
}

BOOST_AUTO_TEST_CASE(a_bed_too_steep_for_metres_shows_degrees) {
  for (const MeshData& mesh :
       {box(-72.9, 40.4, 0.9, 0.6, -50, 2), box(-98, 8, 38, 38, 0, -5000), box(103, 0, 2, 2, -5, -90)}) {
    BOOST_TEST(read(as_adcirc(mesh)).map_distortion > 0);
    BOOST_TEST(same_grid(read(Coordinates::metres), mesh));
  }
}

BOOST_AUTO_TEST_CASE(without_evidence_the_option_is_asked_for) {
  for (const MeshData& mesh : {box(-4, 48, 13, 14), box(-72, 40, 1, 1, -10, -10.5), box(-180, -80, 360, 160),
                               box(-10, -5, 20, 11, -5000, 0)}) {
    BOOST_TEST(refuses("set the option 'coordinates'", as_2dm(mesh)));
    BOOST_TEST(same_grid(read(Coordinates::metres), mesh));
  }
  write_file(path, as_2dm(box(-4, 48, 13, 14)));
  BOOST_TEST(read(Coordinates::degrees).map_distortion > 0);
  write_file(path, as_2dm(box(500, 400, 1, 1)));
  BOOST_TEST(refuses("not a longitude and latitude", Coordinates::degrees));
  write_file(path, as_2dm(box(-180, -80, 360, 160)));
  BOOST_TEST(refuses("hemisphere", Coordinates::degrees));
}

BOOST_AUTO_TEST_CASE(the_crs_is_the_projection_that_was_applied) {
  MeshData mesh = box(-4, 48, 13, 14);
  shoal::map_to_plane(mesh);
  // The corners as PROJ 9.1 maps them: gdaltransform -s_srs "+proj=longlat +datum=WGS84" -t_srs <the CRS>
  BOOST_TEST(
      mesh.crs ==
      "+proj=stere +lat_0=55.048 +lon_0=3.61 +k_0=0.997365567 +x_0=0 +y_0=0 +datum=WGS84 +units=m +no_defs");
  BOOST_TEST(std::hypot(mesh.x[0] + 567629.56064151, mesh.y[0] + 753381.330125165) < 1e-6);
  BOOST_TEST(std::hypot(mesh.x[24] - 282583.966849472, mesh.y[24] - 784759.522503259) < 1e-6);
}

// Short steps east and north, against the ellipsoid's radii of curvature.
BOOST_AUTO_TEST_CASE(lengths_are_within_the_reported_distortion) {
  constexpr double step = 1e-6, a = 6378137, e2 = 0.00669437999014;
  for (const MeshData& area :
       {box(-73, 40, 1, 1), box(170, -50, 25, 20), box(-10, -10, 20, 20), box(-180, 80, 360, 9.9)}) {
    MeshData mesh;
    for (std::size_t i = 0; i < area.x.size(); ++i) {
      mesh.x.insert(mesh.x.end(), {area.x[i], area.x[i] + step, area.x[i]});
      mesh.y.insert(mesh.y.end(), {area.y[i], area.y[i], area.y[i] + step});
    }
    shoal::map_to_plane(mesh);
    double worst = 0;
    for (std::size_t i = 0, k = 0; i < area.x.size(); ++i, k += 3) {
      const double sine = std::sin(area.y[i] * degree), w = std::sqrt(1 - e2 * sine * sine);
      const double east = std::hypot(mesh.x[k + 1] - mesh.x[k], mesh.y[k + 1] - mesh.y[k]) /
                          (a / w * std::cos(area.y[i] * degree) * step * degree);
      const double north = std::hypot(mesh.x[k + 2] - mesh.x[k], mesh.y[k + 2] - mesh.y[k]) /
                           (a * (1 - e2) / (w * w * w) * step * degree);
      BOOST_TEST(std::abs(east - north) < 1e-5);
      worst = std::max(worst, std::abs(north - 1));
    }
    BOOST_TEST(worst == mesh.map_distortion, boost::test_tools::tolerance(0.01));
  }
}

BOOST_AUTO_TEST_CASE(the_date_line_leaves_no_trace) {
  const MeshData elsewhere = read(as_adcirc(box(39, -17, 2, 1, -100, -3000)));
  MeshData across = box(179, -17, 2, 1, -100, -3000);
  for (int wrapped = 0; wrapped < 2; ++wrapped) {
    const MeshData mesh = read(as_adcirc(across));
    for (std::size_t i = 0; i < mesh.x.size(); ++i) {
      BOOST_TEST(std::hypot(mesh.x[i] - elsewhere.x[i], mesh.y[i] - elsewhere.y[i]) < 1e-6);
      if (across.x[i] > 180) across.x[i] -= 360;
    }
  }
  std::ranges::fill(across.bed, -10);
  BOOST_TEST(refuses("set the option 'coordinates'", as_adcirc(across)));
}

BOOST_AUTO_TEST_SUITE_END()
