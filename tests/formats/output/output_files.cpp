#include <algorithm>

#include "helpers/notes.hpp"
#include "records.hpp"

BOOST_AUTO_TEST_SUITE(output_files)
using namespace coupling;
using testing::Scratch;
using testing::world_rank;

std::vector<int64_t> from_lowest_ids(const Square& square) {
  std::vector<int64_t> cells = square.cells;
  for (auto first = cells.begin(); first != cells.end(); first += square.nodes_per_cell) {
    const auto last = std::find(first, first + square.nodes_per_cell, -1);
    std::rotate(first, std::min_element(first, last), last);
  }
  return cells;
}

BOOST_AUTO_TEST_CASE(files_hold_the_models_values) {
  for (const Square& square :
       {Square::line(5e5), Square(Cells::triangles, 5e5, 6e6), Square(Cells::mixed, 5e5, 6e6)}) {
    const Scratch folder;
    Basin basin(square);
    start_flood(basin, square);
    ok(shoal_set_option(basin, "crs", "EPSG:32633"));
    ok(shoal_set_option(basin, "time_origin", "2020-02-29 06:00:00"));
    const Recorder recorder(basin, square, folder / "run", 0);
    recorder.record(0, 2);
    recorder.record(2, 2);
    const Values times{0, 0.1, 0.2}, depth = basin.whole("depth");

    const Netcdf netcdf(folder / "run.nc");
    const std::string vtu = contents(folder / "run_vtu/000002.vtu");
    BOOST_TEST(netcdf.values("time") == times);
    BOOST_TEST(netcdf.text("time", "units") == "seconds since 2020-02-29 06:00:00");
    BOOST_TEST(netcdf.text(netcdf.text("depth", "grid_mapping").c_str(), "EPSG_code") == "EPSG:32633");
    BOOST_TEST(netcdf.text("projected_coordinate_system", "grid_mapping_name") == "transverse_mercator");
    BOOST_TEST(netcdf.text("velocity_y", "long_name") == "velocity, y-component");
    BOOST_TEST(netcdf.values("mesh_node_x") == square.x);
    for (const char* field : {"depth", "velocity_x", "max_depth", "arrival_time"}) {
      const Values all = netcdf.values(field), now = basin.whole(field);
      BOOST_TEST(Values(all.begin() + 2 * std::ssize(now), all.end()) == now);
      BOOST_TEST(vtk_array<double>(vtu, field) == now);
    }
    std::vector<int64_t> cells = from_lowest_ids(square);
    BOOST_TEST(netcdf.values(square.is_line() ? "mesh_edge_nodes" : "mesh_face_nodes") ==
               Values(cells.begin(), cells.end()));
    std::erase(cells, -1);
    BOOST_TEST(vtk_array<int64_t>(vtu, "connectivity") == cells);
    BOOST_TEST(vtk_array<int64_t>(vtu, "offsets").back() == std::ssize(cells));
    BOOST_TEST(vtk_array<double>(vtu, "Points")[3] == square.x[1]);
    BOOST_TEST(contents(folder / "run.pvd").find(R"(timestep="0.2" file="run_vtu/000002.vtu")") !=
               std::string::npos);

    auto gauges = csv_columns(folder / "run_gauges.csv"), budget = csv_columns(folder / "run_budget.csv");
    BOOST_TEST(gauges["time"] == times);
    BOOST_TEST(gauges["pier:depth"].at(2) == depth[1]);
    BOOST_TEST(std::abs(gauges["field:bed"].at(0) - (7.0 / 8 + (square.is_line() ? 0 : 3.0 / 64))) < 1e-14);
    BOOST_TEST(budget["time"] == times);
    BOOST_TEST(budget["volume"].at(2) == basin.scalar("volume"));
    BOOST_TEST(std::abs(budget["source:spring:volume"].at(2) - 0.01) < 1e-14);  // The integral of t / 2.
    BOOST_TEST(std::abs(budget["boundary:west:volume"].at(2) - budget["inflow_volume"].at(2) +
                        budget["outflow_volume"].at(2)) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(netcdf_has_no_units_that_udunits_would_misread) {
  const Scratch folder;
  const Basin basin(Square::line());
  shoal_output* output = nullptr;
  ok(shoal_output_fields(basin, (folder / "run.nc").c_str(), "area,manning,chezy", 0, &output));
  ok(shoal_output_destroy(&output));
  const Netcdf netcdf(folder / "run.nc");
  BOOST_TEST(netcdf.text("area", "units") == "m");
  for (const char* field : {"manning", "chezy"}) BOOST_TEST(netcdf.text(field, "units").empty());
  BOOST_TEST(netcdf.text("manning", "comment") == "Manning's n (s m-1/3)");
}

BOOST_AUTO_TEST_CASE(netcdf_reads_back_as_a_mesh_with_its_bed_and_crs) {
  const Scratch folder;
  const Square square(Cells::mixed, 5e5, 6e6);
  Basin basin(square);
  start_flood(basin, square);
  const Values bed = basin.whole("bed");
  for (const std::string crs :
       {"EPSG:32633", "+proj=utm +zone=33", R"(PROJCS["a <b> & c",UNIT["metre",1]])"}) {
    ok(shoal_set_option(basin, "crs", crs.c_str()));
    Recorder(basin, square, folder / "run", 0).record(0, 0);
    shoal_model* copy = nullptr;
    ok(shoal_create(&copy));
    ok(shoal_read_mesh(copy, (folder / "run.nc").c_str()));
    char found[100];
    Values values(bed.size());
    ok(shoal_get_option(copy, "crs", sizeof found, found));
    ok(shoal_get_field(copy, "bed", std::ssize(values), values.data()));
    ok(shoal_destroy(&copy));
    BOOST_TEST(found == crs);
    BOOST_TEST(values == bed);
  }
  BOOST_TEST(contents(folder / "run.pvd").find("[&#34;a &#60;b&#62; &#38; c&#34;") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_window_that_is_repeated_leaves_no_record_of_the_earlier_try) {
  const Scratch folder;
  const Square square(Cells::triangles, 0, 0);
  Basin basin(square);
  start_flood(basin, square);
  const Recorder recorder(basin, square, folder / "run", 0);
  recorder.record(0, 1);
  shoal_snapshot* start = nullptr;
  ok(shoal_snapshot_create(basin, &start));
  recorder.record(2, 3);

  ok(shoal_snapshot_restore(start));
  ok(shoal_set_source(basin, "spring", square.x[1], square.y[1], 0, 1));
  recorder.record(3, 3);
  auto budget = csv_columns(folder / "run_budget.csv");
  BOOST_TEST(budget["time"] == (Values{0, 0.1, basin.scalar("time")}));
  BOOST_TEST(budget["volume"].back() == basin.scalar("volume"));
  BOOST_TEST(Netcdf(folder / "run.nc").values("time") == budget["time"]);
}

BOOST_AUTO_TEST_CASE(a_restart_on_other_ranks_gives_the_files_of_an_unbroken_run) {
  const Scratch unbroken, broken, other;
  const Square square(Cells::mixed);
  if (world_rank() == 0) {
    Basin alone(square, MPI_COMM_SELF);
    start_flood(alone, square);
    Recorder(alone, square, unbroken / "crue à 5%", 0).record(0, 4);
  }
  {
    Basin basin(square);
    start_flood(basin, square);
    const Recorder recorder(basin, square, broken / "crue à 5%", 1);
    recorder.record(0, 2);
    ok(shoal_save_checkpoint(basin, (other / "state.h5").c_str()));
    recorder.record(3, 7);
  }
  overwrite(broken / "crue à 5%_budget.csv", contents(broken / "crue à 5%_budget.csv") + "0.8,12");
  Basin basin(square);
  ok(shoal_load_checkpoint(basin, (other / "state.h5").c_str()));
  const Recorder recorder(basin, square, broken / "crue à 5%", 1);
  recorder.record(2, 4);
  BOOST_CHECK(files_in(broken / "") == files_in(unbroken / ""));

  recorder.record(5, 6);
  ok(shoal_load_checkpoint(basin, (other / "state.h5").c_str()));
  recorder.record(3, 4);
  BOOST_CHECK(files_in(broken / "") == files_in(unbroken / ""));
}

BOOST_AUTO_TEST_CASE(meshes_larger_than_a_block_are_written_whole) {
  const Scratch folder;
  const Square square(Cells::quadrilaterals, 0, 0, 260);
  const Basin basin(square);
  Recorder(basin, square, folder / "run", 0).record(0, 0);
  BOOST_TEST(Netcdf(folder / "run.nc").values("mesh_node_y") == square.y);
  BOOST_TEST(Netcdf(folder / "run.nc").values("mesh_face_nodes") ==
             Values(square.cells.begin(), square.cells.end()));
  const std::string vtu = contents(folder / "run_vtu/000000.vtu");
  BOOST_TEST(vtk_array<int64_t>(vtu, "connectivity") == square.cells);
  BOOST_TEST(vtk_array<int64_t>(vtu, "offsets").back() == 4 * 260 * 260);
}

BOOST_AUTO_TEST_CASE(a_budget_file_goes_on_without_the_terms_that_it_lacks) {
  const Scratch folder;
  const std::string path = folder / "budget.csv",
                    start = "time,volume,rain_volume,shoal_output_version\n0,0,0,1\n";
  overwrite(path, start);
  Basin basin(Square::line(0, 12));
  basin.set("depth", 1.0);
  shoal_output* output = nullptr;
  ok(shoal_output_budget(basin, path.c_str(), 1, &output));
  ok(shoal_set_time(basin, 5));
  ok(shoal_output_write(output));
  BOOST_TEST(contents(path) == start + "5,12,0,1\n");
  BOOST_TEST(testing::has_note(basin, "set_volume"));
}

BOOST_AUTO_TEST_CASE(a_file_that_does_not_match_is_refused_and_kept) {
  const Scratch folder;
  const Square square(Cells::triangles);
  Basin basin(square), moved(Square(Cells::triangles, 1));
  start_flood(basin, square);
  Recorder(basin, square, folder / "run", 0).record(0, 2);
  for (const std::string ending : {".nc", ".pvd"}) {
    const std::string whole = contents(folder / "run" + ending);
    overwrite(folder / "cut" + ending, whole.substr(0, whole.size() - 12));
    overwrite(folder / "foreign" + ending, "something else\n");
  }
  overwrite(folder / "saved.csv", "\xEF\xBB\xBF" + contents(folder / "run_budget.csv"));
  overwrite(folder / "noted.csv", contents(folder / "run_budget.csv") + "peak,here\n");
  const auto before = files_in(folder / "");

  shoal_output* output = nullptr;
  const auto bad = [](int status, const char* words) { return refused(status, SHOAL_ERROR_FILE, words); };
  for (const std::string ending : {".nc", ".pvd"}) {
    const auto resume = [&](const Basin& model, const char* stem, const char* fields = recorded_fields) {
      return shoal_output_fields(model, (folder / stem + ending).c_str(), fields, 1, &output);
    };
    BOOST_TEST(bad(resume(moved, "run"), "its mesh"));
    BOOST_TEST(bad(resume(basin, "run", "depth"), "its list of fields"));
    BOOST_TEST(bad(resume(basin, "foreign"), "cannot resume"));
    BOOST_TEST(bad(resume(basin, "cut"), "cut"));
    ok(shoal_set_option(basin, "crs", "EPSG:2154"));
    BOOST_TEST(bad(resume(basin, "run"), "its crs"));
    ok(shoal_set_option(basin, "crs", ""));
  }
  BOOST_TEST(
      bad(shoal_output_budget(moved, (folder / "run_budget.csv").c_str(), 1, &output), "other columns"));
  BOOST_TEST(bad(shoal_output_budget(basin, (folder / "saved.csv").c_str(), 1, &output), "another program"));
  BOOST_TEST(bad(shoal_output_budget(basin, (folder / "noted.csv").c_str(), 1, &output), "line 5"));
  BOOST_TEST(!output);
  BOOST_CHECK(files_in(folder / "") == before);
}

BOOST_AUTO_TEST_CASE(names_stay_text_and_bad_requests_leave_the_file) {
  const Scratch folder;
  const Basin basin(Square{Cells::triangles});
  const std::string path = folder / "gauges.csv";
  shoal_output *output = nullptr, *second = nullptr;
  const auto open = [&](const char* fields, std::vector<const char*> names, Values x) {
    return shoal_output_gauges(basin, path.c_str(), fields, std::ssize(names), names.data(), x.data(),
                               x.data(), 0, &output);
  };
  const auto bad = [](int status, const char* words) { return refused(status, SHOAL_ERROR_ARGUMENT, words); };
  ok(open("bed", {"=1+1", "a,\"b\"\nc", "-Île"}, {1, 2, 3}));
  ok(shoal_output_write(output));
  BOOST_TEST(
      bad(shoal_output_budget(basin, (folder / "./gauges.csv").c_str(), 0, &second), "another output"));
  ok(shoal_output_destroy(&output));
  BOOST_TEST(bad(open("bed", {"near", "far"}, {1, 13}), "gauge 'far' at (13, 13) lies outside"));
  BOOST_TEST(bad(open("bed", {"a", "a"}, {1, 2}), "two gauges"));
  BOOST_TEST(bad(open("bed", {"a", nullptr}, {1, 2}), "names[1]"));
  BOOST_TEST(bad(open("bed", {}, {}), "at least one"));
  BOOST_TEST(bad(open("bed,bed", {"a"}, {1}), "twice"));
  BOOST_TEST(bad(open(" ", {"a"}, {1}), "empty"));
  BOOST_TEST(refused(open("bead", {"a"}, {1}), SHOAL_ERROR_NAME, "bed"));
  BOOST_TEST(bad(shoal_output_fields(basin, path.c_str(), "bed", 0, &output), ".nc"));
  BOOST_TEST(bad(shoal_output_write(nullptr), "NULL"));
  BOOST_TEST(refused(shoal_output_budget(basin, (folder / "no/b.csv").c_str(), 0, &output), SHOAL_ERROR_FILE,
                     "no folder"));
  BOOST_TEST(
      refused(shoal_output_budget(basin, (folder / "").c_str(), 0, &output), SHOAL_ERROR_FILE, "a folder"));
  BOOST_TEST(contents(path) ==
             "time,'=1+1:bed,\"a,\"\"b\"\"\nc:bed\",'-Île:bed,shoal_output_version\n0,0,0,0,1\n");
}

/// The same file in CDF-5, as a mesh of over 268 million cells gets.
void widen(const std::string& path) {
  int from = 0, to = 0, dimensions = 0, variables = 0, unlimited = 0;
  const auto done = [](int status) { BOOST_REQUIRE(status == NC_NOERR); };
  done(nc_open(path.c_str(), NC_NOWRITE, &from));
  done(nc_create((path + "5").c_str(), NC_64BIT_DATA, &to));
  int attributes = 0;
  done(nc_inq(from, &dimensions, &variables, &attributes, &unlimited));
  char name[NC_MAX_NAME + 1];
  for (int k = 0, id = 0; k < dimensions; ++k) {
    std::size_t length = 0;
    done(nc_inq_dim(from, k, name, &length));
    done(nc_def_dim(to, name, k == unlimited ? NC_UNLIMITED : length, &id));
  }
  for (int k = 0; k < attributes; ++k) {
    done(nc_inq_attname(from, NC_GLOBAL, k, name));
    done(nc_copy_att(from, NC_GLOBAL, name, to, NC_GLOBAL));
  }
  done(nc_enddef(to));
  for (int k = 0; k < variables; ++k) done(nc_copy_var(from, k, to));
  done(nc_close(from));
  done(nc_close(to));
  std::filesystem::rename(path + "5", path);
}

BOOST_AUTO_TEST_CASE(a_file_for_a_large_mesh_drops_records_and_goes_on) {
  const Square square(Cells::mixed, 0, 0);
  const Scratch folder;
  Basin first(square), second(square);
  start_flood(first, square);
  start_flood(second, square);
  Recorder(first, square, folder / "run", 0).record(0, 3);
  if (world_rank() == 0) widen(folder / "run.nc");
  Recorder(second, square, folder / "run", 1).record(2, 2);
  const Netcdf netcdf(folder / "run.nc");
  const Values all = netcdf.values("depth"), now = second.whole("depth");
  BOOST_TEST(contents(folder / "run.nc").starts_with("CDF\5"));
  BOOST_TEST(netcdf.values("time") == (Values{0, 0.2}));
  BOOST_TEST(Values(all.begin() + std::ssize(now), all.end()) == now);
}

BOOST_AUTO_TEST_SUITE_END()
