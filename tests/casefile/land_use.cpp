// Fields from classes and a table.
#include "folder.hpp"

BOOST_AUTO_TEST_SUITE(land_use)
using namespace testing;

/// Over `basin`: class 1 in the west, 3 in the east, and a hole in the north-east corner.
struct Classes : CaseFolder {
  Classes() {
    write("use.asc",
          "ncols 2\nnrows 2\nxllcorner -0.5\nyllcorner -2.5\ncellsize 6\nnodata_value 0\n1 0\n1 3\n");
    write("use.csv",
          "WKT,Cover\n\"POLYGON ((0 0,5 0,5 4,0 4,0 0))\",Short grass\n\"POLYGON ((6 0,10 0,10 4,6 4,6 "
          "0))\",wood\n");
  }
  static std::string from_raster(const std::string& keys, const char* field = "manning") {
    return text(basin, "[fields]\n", field, " = { raster = 'use.asc', fill = 0.5, ", keys, " }\n");
  }
};

BOOST_FIXTURE_TEST_CASE(classes_are_never_interpolated, Classes) {
  load(from_raster("classes = { 1 = 0.03, 2 = 9, 3 = 0.1 }"));
  BOOST_TEST(at("manning", 5, 1) == 0.03);
  BOOST_TEST(at("manning", 6, 1) == 0.1);
  BOOST_TEST(at("manning", 6, 4) == 0.5);
}

BOOST_FIXTURE_TEST_CASE(every_form_of_the_table_gives_the_same_values, Classes) {
  for (const std::string& form :
       Names{"1,0.03\n3,0.1\n", "Class;Name;n\n01;Short grass;0,03\n03;Wood, dense;0,1\n",
             "name\tcode\tinfiltration (mm/h)\tManning\ngrass\t1.0\t10\t0.03\nwood\t3.0\t30\t0.1\n"}) {
    for (const std::string& bytes : encodings_of(form)) {
      BOOST_TEST_CONTEXT(bytes) {
        write("table.csv", bytes);
        load(from_raster("classes = 'table.csv'"));
        BOOST_TEST(at("manning", 0, 0) == 0.03);
        BOOST_TEST(at("manning", 10, 0) == 0.1);
      }
    }
  }
  load(from_raster("classes = 'table.csv'", "infiltration"));
  BOOST_TEST(at("infiltration", 10, 0) == 0.03 / 3600, boost::test_tools::tolerance(1e-14));
}

BOOST_FIXTURE_TEST_CASE(shapes_have_classes_by_name, Classes) {
  for (const char* form : {"cover,n\nshort grass,0.03\nWood,0.1\n", "short grass;0,03\nwood;0,1\n"}) {
    write("table.csv", form);
    load(basin + "[fields]\nmanning = { attribute = 'cover', inside = 'use.csv', classes = 'table.csv' }\n");
    BOOST_TEST(at("manning", 2, 2) == 0.03);
    BOOST_TEST(at("manning", 8, 2) == 0.1);
  }
}

BOOST_FIXTURE_TEST_CASE(a_class_without_a_value_is_named, Classes) {
  BOOST_TEST(refuses(from_raster("classes = { 1 = 0.03 }"), {"class '3'", "'other'"}));
  load(from_raster("classes = { 1 = 0.03 }, other = 0.07"));
  BOOST_TEST(at("manning", 10, 0) == 0.07);
  load(from_raster("classes = { 1 = 0.03 }, other = 'keep'"));
  BOOST_TEST(at("manning", 10, 0) == 0);
  write("table.csv", "class,a,b\n1,0.03,1\n1,0.1,2\n");
  BOOST_TEST(refuses(from_raster("classes = 'table.csv'"), {"several columns", "'column'"}));
  BOOST_TEST(refuses(from_raster("classes = 'table.csv', column = 'a'"), {"table.csv:3", "stands twice"}));
}

BOOST_AUTO_TEST_SUITE_END()
