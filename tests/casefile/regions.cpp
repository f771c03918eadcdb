// Polygons, lines and points, and the layers that use them.
#include <random>

#include "casefile/layers/region.hpp"
#include "folder.hpp"

BOOST_FIXTURE_TEST_SUITE(regions, testing::CaseFolder)
using namespace testing;

std::string raised_in(const std::string& region) {
  return text(basin, "[fields]\nbed = { value = 3, mode = 'add', inside = ", region, " }\n");
}

std::string geojson(const std::string& rings, const std::string& properties = "") {
  return text(R"({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {)", properties,
              "},\n", R"("geometry": {"type": "Polygon", "coordinates": )", rings, "}}]}\n");
}

BOOST_AUTO_TEST_CASE(every_form_of_a_polygon_covers_the_same_nodes) {
  load(raised_in("{ box = [2, 1, 5, 2] }"));
  const Reals expected = field("bed");
  BOOST_TEST(std::ranges::count(expected, 3) == 8);
  for (const std::string& form : Names{
           "1.5,0.5\n5.5,0.5\n5.5,2.5\n1.5,2.5\n",
           "House\nY;X\n0,5;1,5\n2,5;1,5\n2,5;5,5\n0,5;5,5\n0,5;1,5\n",
           ("id\tEasting (m)\tNorthing (m)\tz\n"
            "1\t1.5\t0.5\t9\n2\t5.5\t0.5\t9\n3\t5.5\t2.5\t9\n4\t1.5\t2.5\t9\n"),
           "  1.5D0 5D-1 9\n  5.5D0 5D-1 9\n  5.5D0 2.5D0 9\n  1.5D0 2.5D0 9\n",
           "name,x,y\na,2,1\na,3,1\na,3,2\na,2,2\nb,4,1\nb,5,1\nb,5,2\nb,4,2\n",
           "WKT,name\n\"MULTIPOLYGON (((2 1,3 1,3 2,2 2,2 1)),((4 1,5 1,5 2,4 2,4 1)))\",house\n",
           "name,WKT\nhouse,\"POLYGON ((2 1,5 1,5 2,2 2,2 1))\"\n",
           geojson("[[[2, 1], [5, 1], [5, 2], [2, 2], [2, 1]]]"),
       }) {
    for (const std::string& bytes : encodings_of(form)) {
      BOOST_TEST_CONTEXT(bytes) {
        write("house.txt", bytes);
        load(raised_in("{ polygon = 'house.txt', crs = 'mesh' }"));
        BOOST_TEST(field("bed") == expected);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(overlapping_polygons_raise_each_node_once) {
  write("house1.csv", "1,1\n4,1\n4,3\n1,3\n");
  write("HOUSE2.CSV", "3,1\n6,1\n6,3\n3,3\n");
  load(raised_in("'house*.csv'"));
  BOOST_TEST(std::ranges::count(field("bed"), 3) == 18);
  BOOST_TEST(std::ranges::max(field("bed")) == 3);
}

BOOST_AUTO_TEST_CASE(holes_circles_lines_and_attributes) {
  const auto count_in = [&](const std::string& region) {
    load(raised_in(region));
    return std::ranges::count(field("bed"), 3);
  };
  write("yard.json",
        geojson("[[[0,0],[4,0],[4,4],[0,4],[0,0]], [[1.5,1.5],[2.5,1.5],[2.5,2.5],[1.5,2.5],[1.5,1.5]]]",
                R"("N": 0.07)"));
  BOOST_TEST(count_in("{ polygon = 'yard.json', crs = 'mesh' }") == 24);
  BOOST_TEST(count_in("{ point = [5, 2], radius = 1 }") == 5);
  BOOST_TEST(count_in("{ line = [[0, 0], [4, 4], [10, 4]], radius = '10 cm' }") == 11);
  BOOST_TEST(count_in("[{ box = [0, 0, 1, 1] }, [[8, 0], [10, 0], [10, 2]]]") == 10);
  load(basin +
       "[fields]\nmanning = [0.03, { attribute = 'n', inside = { polygon = 'yard.json', crs = 'mesh' } }]\n");
  BOOST_TEST(at("manning", 1, 1) == 0.07);
  BOOST_TEST(at("manning", 2, 2) == 0.03);
}

BOOST_AUTO_TEST_CASE(a_tables_headings_give_the_units_of_corners_and_attributes) {
  write("wall.csv", "x (ft),y (ft),height (cm)\n-1,-1,250\n10,-1,250\n10,10,250\n-1,10,250\n");
  load(basin + "[fields]\nbed = { attribute = 'height', inside = 'wall.csv' }\n");
  BOOST_TEST(std::ranges::count(field("bed"), 2.5) == 16);
}

BOOST_AUTO_TEST_CASE(layers_apply_in_order) {
  load(basin + R"([fields]
surface = { value = 2, outside = { box = [0, 0, 0, 4] } }
velocity_x = 0.5
bed = [{ value = 0, slope = [0.5, 0] }, { value = 4, mode = "min" }, { value = 1, mode = "max" }]
)");
  BOOST_TEST(at("bed", 0, 0) == 1);
  BOOST_TEST(at("bed", 10, 0) == 4);
  BOOST_TEST(at("depth", 0, 0) == 0);
  BOOST_TEST(at("depth", 3, 0) == 0.5);
  BOOST_TEST(at("discharge_x", 3, 0) == 0.25);
}

BOOST_AUTO_TEST_CASE(polygons_in_degrees_are_transformed) {
  // 0.0009 degrees are 100 m on the equator.
  const std::string utm =
      "[mesh]\nbox = [499800, 0, 500200, 400]\nresolution = 100\ncrs = 'EPSG:32631'\n[fields]\n";
  write("a.json", geojson("[[[2.9995, -1], [3.001, -1], [3.001, 0.001], [2.9995, 0.001], [2.9995, -1]]]"));
  write("a.csv", "lat,lon\n-1,2.9995\n-1,3.001\n0.001,3.001\n0.001,2.9995\n");
  write("metres.json", geojson("[[[499950, -5], [500150, -5], [500150, 150], [499950, 150], [499950, -5]]]"));
  for (const char* file : {"a.json", "a.csv", "metres.json"}) {
    load(text(utm, "bed = { value = 3, inside = '", file, "' }\n"));
    BOOST_TEST(std::ranges::count(field("bed"), 3) == 4);
    BOOST_TEST(at("bed", 500100, 100) == 3);
    BOOST_TEST(notes().find(file) != std::string::npos);
  }
}

BOOST_AUTO_TEST_CASE(faulty_regions_are_refused) {
  write("two.csv", "x,y\n1,1\n2,2\n");
  write("typo.csv", "l.5,0.5\n5.5,0.5\n5.5,2.5\n1.5,2.5\n");
  write("first.csv", "x,y\nNaN,0.5\n5.5,0.5\n5.5,2.5\n1.5,2.5\n");
  BOOST_TEST(refuses(raised_in("'first.csv'"), {"first.csv:2", "'NaN'"}));
  write("columns.csv", "a,b,c\n1,1,1\n2,2,1\n3,1,2\n");
  BOOST_TEST(refuses(raised_in("'two.csv'"), {"two.csv:2", "3 points"}));
  BOOST_TEST(refuses(raised_in("'typo.csv'"), {"typo.csv:2", "row above"}));
  BOOST_TEST(refuses(raised_in("'columns.csv'"), {"head them x and y"}));
  BOOST_TEST(refuses(raised_in("'none*.csv'"), {"no file matches"}));
  BOOST_TEST(refuses(raised_in("{ box = [20, 20, 30, 30] }"), {"case.toml:5", "reaches no node"}));
  BOOST_TEST(refuses(raised_in("{ line = [[0, 0], [1, 1]] }"), {"'radius'"}));
}

BOOST_AUTO_TEST_CASE(covering_agrees_with_the_winding_number) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 20; ++trial) {
    Region region(1);
    Points &ring = region[0].parts.emplace_back(), points;
    for (int k = 0; k < 9; ++k) ring.add(uniform(random), uniform(random));
    // Level with a corner is where counting crossings goes wrong.
    for (int k = 0; k < 200; ++k) points.add(uniform(random), k % 2 ? uniform(random) : ring.y[k % 9]);
    const auto shapes = shapes_at(region, points);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const auto bearing = [&](int c) {
        return std::atan2(ring.y[c % 9] - points.y[k], ring.x[c % 9] - points.x[k]);
      };
      double turns = 0;
      for (int c = 0; c < 9; ++c) turns += std::remainder((bearing(c + 1) - bearing(c)) / (2 * M_PI), 1);
      BOOST_REQUIRE((shapes[k] != nullptr) == (std::lround(turns) % 2 != 0));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
