// What a reader says of the parts of a file that it skips, and of files that are not for it.
#include "formats/meshes/reading.hpp"

BOOST_FIXTURE_TEST_SUITE(notes, testing::Reading)
using namespace testing;

const MeshData grid = sample_grid(2);

BOOST_AUTO_TEST_CASE(every_format_says_when_it_has_no_bed_and_else_nothing_of_it) {
  MeshData flat = grid;
  flat.bed.assign(9, 0);
  for (const SampleFormat& format : sample_formats()) {
    BOOST_TEST_INFO_SCOPE(format.name);
    format.save(flat, path);
    BOOST_TEST(has_note(read(), "no bed was found"));
    format.save(grid, path);
    BOOST_TEST(read().notes.size() == (format.name.starts_with("selafin") ? 1 : 0));
  }
}

BOOST_AUTO_TEST_CASE(what_is_skipped_is_named) {
  BOOST_TEST(has_note(read(as_gmsh_4(grid) + "$NodeData\n1\n$EndNodeData\n"), "$NodeData"));
  BOOST_TEST(has_note(read(replaced(as_gmsh_2(grid), "\n3 2 2 9 ", "\n3 2 2 8 ")), "'8', '9'"));
  BOOST_TEST(has_note(read(as_2dm(grid) + "MAT 1 \"grass\"\n"), "'MAT'"));
  BOOST_TEST(has_note(read(as_2dm(grid) + "BEG2DMBC\nBC_VAL S 1 1 1 40\nEND2DMBC\n"), "boundary conditions"));
  BOOST_TEST(has_note(read(replaced(as_2dm(grid), " 1\nE3T 2", " 7\nE3T 2")), "materials"));
  BOOST_TEST(
      has_note(read(replaced(as_adcirc(grid), "\n0\n0\n", "\n1\n2\n2 23\n34 1.5 1\n31\n")), "are walls"));
  BOOST_TEST(has_note(read(as_adcirc(grid) + "1 = generic boundaries\n"), "generic"));
  SelafinWriter writer;
  writer.variables = {{"BATHY", 0}};
  BOOST_TEST(has_note(read(writer(grid)), "'BATHY'"));
  BOOST_TEST(has_note(read(), "no bed was found"));
  NetcdfBuilder file = as_ugrid(grid);
  file.variables["roughness"] = {NC_DOUBLE, {"face"}, Reals(8, 0.03), {}};
  file.variables["network"].attributes["cf_role"] = "mesh_topology";
  file.variables["z"].attributes["units"] = "see the report";
  for (const char* piece : {"variables are skipped: 'roughness'", "meshes are skipped: 'network'", "SI"})
    BOOST_TEST(has_note(read(file), piece));
}

BOOST_AUTO_TEST_CASE(a_boundary_is_open_by_its_type_or_name) {
  BOOST_TEST(read(as_adcirc(grid)).boundaries[0].is_open);
  for (const auto& [type, is_open] : {std::pair{22, true}, {20, false}}) {
    const std::string land = text("\n1\n2\n2 ", type, "\n34\n31\n");
    BOOST_TEST(read(replaced(as_adcirc(grid), "\n0\n0\n", land)).boundaries[1].is_open == is_open);
  }
  for (const auto& [name, is_open] :
       {std::pair{"Inflow_2", true}, {"open sea", true}, {"sea wall", false}, {"west", false}})
    BOOST_TEST(read(replaced(as_gmsh_2(grid), "west", name)).boundaries[0].is_open == is_open, name);
}

BOOST_AUTO_TEST_CASE(a_format_that_is_not_read_is_called_by_its_name) {
  const std::string mike_body = "1 0 0 -1 1\n2 900 0 -1 1\n3 0 900 -1 1\n1 3 21\n1 1 2 3\n";
  for (const auto& [content, kind] : std::vector<std::pair<std::string, const char*>>{
           {"100079 1000 3 UTM-33\n" + mike_body, "a MIKE mesh"},
           {"3 LONG/LAT\n" + mike_body, "a MIKE mesh"},
           {std::string("DHI_DFS_ MIKE Zero\0\0\x01\xFF", 22), "a MIKE data file"},
           {"Geom Title=Muncie\nProgram Version=6.00\n", "a HEC-RAS file"},
           {"ply\r\nformat ascii 1.0\r\nelement vertex 3\r\n", "a PLY surface"},
           {"solid bay\n facet normal 0 0 1\n", "an STL surface"},
           {"# vtk DataFile Version 3.0\n", "a VTK file"},
           {"Point(1) = {0, 0, 0};\nPlane Surface(1) = {1};\n", "a Gmsh geometry"}}) {
    BOOST_TEST(refuses(kind, content));
  }
  NetcdfBuilder results;
  results.variables["Geometry"].attributes["File Type"] = "HEC-RAS Results";
  results.save(path, NC_NETCDF4);
  BOOST_TEST(refuses("a HEC-RAS file"));
}

BOOST_AUTO_TEST_SUITE_END()
