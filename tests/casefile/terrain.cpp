// Terrain and outlines that are finer than the mesh.
#include <numbers>

#include "folder.hpp"

BOOST_FIXTURE_TEST_SUITE(terrain, testing::CaseFolder)
using namespace testing;

/// 101 by 61 cells of 1 m.
std::string ground(const std::function<double(double, double)>& level) {
  std::string grid = "ncols 101\nnrows 61\nxllcenter 0\nyllcenter 0\ncellsize 1\n";
  for (int y = 60; y >= 0; --y) {
    for (int x = 0; x <= 100; ++x) grid += text(level(x, y), x < 100 ? " " : "\n");
  }
  return grid;
}

/// The depth behind a dike 3 m high, after a pool has surged against it.
double leak(CaseFolder& folder, const std::string& mesh, const std::string& bed = "") {
  folder
      .load(text("[mesh]\n", mesh, "\n[time]\nend = 60\n[fields]\n", bed,
                 "\nmanning = 0.03\nsurface = { value = 1.8, inside = { box = [0, 0, 15, 60] } }\n"))
      .advance_to(60);
  return std::max(folder.at("max_depth", 100, 0), folder.at("max_depth", 100, 60));
}

BOOST_AUTO_TEST_CASE(a_narrow_dike_holds_on_coarse_cells_at_any_angle) {
  const std::string coarse = "raster = 'dem.asc'\nresolution = 10\n";
  for (const double slant : {0.0, 0.37, 1.0, -1.0}) {
    BOOST_TEST_CONTEXT(slant) {
      write("dem.asc", ground([=](double x, double y) {
              return std::abs(x - 55 - slant * (y - 30)) < 1.5 * std::hypot(1, slant) ? 3 : 0;
            }));
      BOOST_TEST(leak(*this, coarse) == 0);
      BOOST_TEST(leak(*this, coarse + "cells = 'triangles'") == 0);
      BOOST_TEST(leak(*this, "box = [0, 0, 100, 60]\nresolution = 7", "bed = 'dem.asc'") == 0);
    }
  }
  BOOST_TEST(leak(*this, coarse + "crests = false") > 0.05);
  BOOST_TEST(leak(*this, coarse, "bed = { value = 0, inside = { box = [0, 24, 100, 36] } }") > 0.01);
}

BOOST_AUTO_TEST_CASE(posts_and_slopes_make_no_crests) {
  write("dem.asc", ground([](double x, double y) {
          return 0.3 * x + (std::fmod(x, 10) == 5 && std::fmod(y, 10) == 0 ? 9 : 0);
        }));
  load("[mesh]\nraster = 'dem.asc'\nresolution = 10\ncells = 'triangles'\n");
  BOOST_TEST(notes().find("crests") == std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_followed_outline_has_the_polygons_area_and_no_tiny_cells) {
  for (const auto& [corners, degrees] : {std::pair{4, 0.0}, {4, 20.0}, {4, 45.0}, {5, 7.0}, {200, 0.0}}) {
    for (const char* cells : {"quadrilaterals", "triangles"}) {
      BOOST_TEST_CONTEXT(corners << " corners at " << degrees << ", " << cells) {
        Names points;
        for (int k = 0; k < corners; ++k) {
          const double angle = std::numbers::pi * (degrees / 180 + (2.0 * k + 1) / corners);
          points.push_back(text("[", 50.3 + 41 * std::cos(angle), ", ", 49.6 + 41 * std::sin(angle), "]"));
        }
        load(text("[mesh]\nbox = [0, 0, 100, 100]\nresolution = 4\nfollow_outline = true\ncells = '", cells,
                  "'\ninside = [", joined(points, ", "), "]\n"));
        double area = 0;
        for (const double part : field("area")) area += part;
        const double exact = corners * 41 * 41 * std::sin(2 * std::numbers::pi / corners) / 2;
        BOOST_TEST(area == exact, boost::test_tools::tolerance(corners < 10 ? 1e-6 : 3e-3));
        BOOST_TEST(std::ranges::min(field("cfl_length")) > 0.25);
        BOOST_TEST(at("x", 48, 48) == 48);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_moved_node_takes_the_bed_at_its_new_place) {
  write("dem.asc", ground([](double x, double y) { return x + 2 * y; }));
  load(
      "[mesh]\nraster = 'dem.asc'\nresolution = 5\nfollow_outline = true\ninside = { point = [50, 30], "
      "radius = 22 }\n");
  const Reals x = field("x"), y = field("y"), bed = field("bed");
  int on_outline = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    BOOST_TEST(bed[k] == x[k] + 2 * y[k], boost::test_tools::tolerance(1e-7));
    BOOST_TEST(std::hypot(x[k] - 50, y[k] - 30) < 22 + 1e-6);
    on_outline += std::hypot(x[k] - 50, y[k] - 30) > 22 - 1e-5;
  }
  BOOST_TEST(on_outline >= 24);
}

BOOST_AUTO_TEST_SUITE_END()
