// The cards of the 2dm format.
#include "formats/meshes/reading.hpp"

BOOST_FIXTURE_TEST_SUITE(sms_2dm, testing::Reading)
using namespace testing;

const std::string nodes =
    "MESH2D\nMESHNAME \"a b\"\nND 1 0 0 0\nND 2 2 0 0\nND 3 2 2 0\nND 4 0 2 0\n"
    "ND 5 1 0 0\nND 6 2 1 0\nND 7 1 2 0\nND 8 0 1 0\nND 9 1 1 0\n";

BOOST_AUTO_TEST_CASE(node_strings_go_by_name_number_or_position) {
  const MeshData mesh = read(
      nodes +
      "E4Q 1 1 2 3 4 1\nNS 1 2\nNS -3\nNS 3 -4 17\nNS 4 -1 sea side\nNS 1 -2 5 \"in; let\"\nNS 2 -1 17\n");
  BOOST_TEST(mesh.boundaries.size() == 4);
  BOOST_CHECK(edges_of(mesh, "1") == (Edges{{0, 1}, {1, 2}}));
  BOOST_CHECK(edges_of(mesh, "17") == (Edges{{2, 3}, {0, 1}}));
  BOOST_CHECK(edges_of(mesh, "sea side") == (Edges{{0, 3}}));
  BOOST_CHECK(edges_of(mesh, "in; let") == (Edges{{0, 1}}));
}

BOOST_AUTO_TEST_CASE(quadratic_elements_give_their_corners) {
  BOOST_TEST(read(nodes + "E6T 1 1 5 2 6 3 9 1\n").cell_nodes == (Ids{0, 1, 2}));
  for (const char* element : {"E8Q 1 1 5 2 6 3 7 4 8 1\n", "E9Q 1 1 5 2 6 3 7 4 8 9 1\n"}) {
    const MeshData mesh = read(nodes + element + "NS 1 5 2 6 -3\n");
    BOOST_TEST(mesh.cell_nodes == (Ids{0, 1, 2, 3}));
    BOOST_CHECK(edges_of(mesh, "1") == (Edges{{0, 1}, {1, 2}}));
  }
}

BOOST_AUTO_TEST_CASE(lines_count_only_where_there_are_no_faces) {
  BOOST_TEST(read(nodes + "E2L 1 1 2 1\nE3T 2 1 2 3 1\n").cell_nodes == (Ids{0, 1, 2}));
  const MeshData channel = read(nodes + "E2L 1 1 5 1\nE2L 2 5 2 1\nNS -2 weir\n");
  BOOST_TEST(channel.cell_nodes == (Ids{0, 4, 4, 1}));
  BOOST_CHECK(edges_of(channel, "weir") == (Edges{{1, 1}}));
}

BOOST_AUTO_TEST_CASE(a_quadrilateral_with_a_repeated_node_is_a_triangle) {
  for (const char* element : {"E4Q 1 1 2 3 3\n", "E4Q 1 1 2 3 1\n", "E4Q 1 1 1 2 3\n"}) {
    BOOST_TEST(read(nodes + element).cell_nodes == (Ids{0, 1, 2}));
  }
}

BOOST_AUTO_TEST_CASE(face_elevations_stand_in_for_nodes_at_zero) {
  const std::string faces = "NUM_MATERIALS_PER_ELEM 2\nE3T 1 1 2 3 1 1.0\nE3T 2 1 3 4 1 2.0\n";
  BOOST_TEST(read(nodes + faces).bed == (Reals{1.5, 1, 1.5, 2, 0, 0, 0, 0, 0}));
  BOOST_TEST(read(nodes + faces.substr(faces.find("E3T"))).bed == (Reals{1.5, 1, 1.5, 2, 0, 0, 0, 0, 0}));
  BOOST_TEST(read(nodes + replaced(faces, ".0", "")).bed == Reals(9));
  BOOST_TEST(has_note(read(), "after its elements' materials are skipped"));
  BOOST_TEST(read(replaced(nodes, "ND 1 0 0 0", "ND 1 0 0 7") + faces).bed[0] == 7);
}

BOOST_AUTO_TEST_CASE(a_projection_file_that_is_not_whole_still_gives_the_units) {
  const std::string content = nodes + "E3T 1 1 2 3 1\n", projection = folder / "baie d'été.prj";
  write_file(projection, R"(GEOGCS["WGS 84",UNIT["Degree",0.0174532925199433]])");
  BOOST_TEST(read(content).map_distortion > 0);
  const std::string projected = R"(PROJCS["UTM 31N",GEOGCS["WGS 84"],UNIT["Meter",1]])";
  write_file(projection, projected + "\r\n");
  BOOST_TEST(read(content).crs == projected);
  write_file(projection, replaced(projected, "Meter", "Foot_US"));
  BOOST_TEST(refuses("in feet", content));
}

BOOST_AUTO_TEST_CASE(bad_files_are_refused_with_the_line_and_cause) {
  BOOST_TEST(refuses("line 12: there is no node with the number 10", nodes + "E3T 1 1 2 10 1\n"));
  BOOST_TEST(refuses("line 12: expected a node number", nodes + "E4Q 1 1 2 3\nE3T 2 1 3 4 1\n"));
  BOOST_TEST(refuses("line 12: expected x, y and z", nodes + "ND 10 5 5\nE3T 1 1 2 3 1\n"));
  BOOST_TEST(refuses("used twice", nodes + "ND 9 5 5 5\nE3T 1 1 2 3 1\n"));
  for (const char* end :
       {"E", "E3", "E3T 2 1 3 4", "E3T 2 1 3 4 ", "N", "NS ", "NS 1 2\n", "BEGPARAMDEF\nGM \"x\"\n"}) {
    BOOST_TEST(refuses("cut short", nodes + "E3T 1 1 2 3 1\n" + end));
  }
}

BOOST_AUTO_TEST_SUITE_END()
