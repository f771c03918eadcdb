#include <hdf5.h>

#include "helpers/basin.hpp"
#include "version_1.hpp"

BOOST_AUTO_TEST_SUITE(checkpoints)
using namespace coupling;
using testing::Scratch;
using testing::world_rank;
using testing::world_size;

/// Every field and scalar that the library lists, but those of the partition.
Values whole_state(const Basin& basin) {
  Values state;
  for (const std::string list : {"fields", "scalars"}) {
    int64_t count = 0;
    ok(shoal_list_count(basin, list.c_str(), &count));
    for (int64_t k = 0; k < count; ++k) {
      char name[100];
      ok(shoal_list_name(basin, list.c_str(), k, sizeof name, name));
      if (std::string_view(name).starts_with("partition_")) continue;
      const Values values = list == "fields" ? basin.whole(name) : Values{basin.scalar(name)};
      state.insert(state.end(), values.begin(), values.end());
    }
  }
  return state;
}

BOOST_AUTO_TEST_CASE(a_run_goes_on_bit_for_bit_as_the_ranks_change) {
  for (const Square& square : {Square(Cells::mixed, 5e5, 6e6), Square::line(0, 1)}) {
    const Scratch folder;
    const std::string path = folder / "état 12:00.h5";
    Basin unbroken(square, MPI_COMM_SELF);
    start_flood(unbroken, square);
    ok(shoal_set_option(unbroken, "time_scheme", "ssp3"));
    if (world_rank() == 0) ok(shoal_save_checkpoint(unbroken, path.c_str()));
    double time = 0;
    for (const int ranks : {3, 1, 2, 3, 2, 1}) {
      time += 0.3;
      ok(shoal_advance_to(unbroken, time));
      MPI_Comm some = MPI_COMM_NULL;
      MPI_Comm_split(MPI_COMM_WORLD, world_rank() < ranks ? 0 : MPI_UNDEFINED, 0, &some);
      if (some == MPI_COMM_NULL) continue;
      const Basin basin(square, some);
      ok(shoal_load_checkpoint(basin, path.c_str()));
      ok(shoal_advance_to(basin, time));
      ok(shoal_save_checkpoint(basin, path.c_str()));
      BOOST_TEST(whole_state(basin) == whole_state(unbroken));
      MPI_Comm_free(&some);
    }
  }
}

BOOST_AUTO_TEST_CASE(cut_damaged_foreign_and_newer_files_leave_the_model_untouched) {
  const Scratch folder;
  const std::string path = folder / "state.h5";
  const Square square(Cells::triangles, 0, 0, 3);
  Basin basin(square);
  start_flood(basin, square);
  ok(shoal_save_checkpoint(basin, path.c_str()));
  ok(shoal_step(basin));
  const Values before = whole_state(basin);
  const std::string whole = contents(path);
  const auto is_refused = [&](const std::string& bytes, const char* words) {
    overwrite(path, bytes);
    return refused(shoal_load_checkpoint(basin, path.c_str()), SHOAL_ERROR_FILE, words);
  };
  for (std::size_t at = 0; at < whole.size(); at += at < 80 ? 1 : 211) {
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ (1 << (at % 8)));
    BOOST_TEST(is_refused(damaged, "state.h5"));
    BOOST_TEST(is_refused(whole.substr(0, at), at < 26 ? "not a Shoal checkpoint" : "cut short"));
  }
  BOOST_TEST(is_refused(whole.substr(0, whole.size() - 1) + static_cast<char>(~whole.back()), "checksum"));
  BOOST_TEST(is_refused(whole + '\0', "damaged"));
  BOOST_TEST(is_refused(whole.substr(512), "not a Shoal checkpoint"));  // Valid HDF5.
  BOOST_TEST(is_refused(std::string(whole).replace(whole.find("version 1"), 9, "version 2"), "newer"));
  BOOST_TEST(
      refused(shoal_load_checkpoint(basin, (folder / "none").c_str()), SHOAL_ERROR_FILE, "No such file"));
  BOOST_TEST(refused(shoal_load_checkpoint(basin, (folder / "").c_str()), SHOAL_ERROR_FILE, "folder"));
  BOOST_TEST(refused(shoal_save_checkpoint(basin, (folder / "no/a").c_str()), SHOAL_ERROR_FILE, "no folder"));
  BOOST_TEST(refused(shoal_save_checkpoint(basin, nullptr), SHOAL_ERROR_ARGUMENT, "NULL"));
  if (world_size() > 1) {
    const std::string own = folder / std::to_string(world_rank());
    BOOST_TEST(refused(shoal_save_checkpoint(basin, own.c_str()), SHOAL_ERROR_ARGUMENT, "differ"));
  }
  BOOST_TEST(whole_state(basin) == before);

  overwrite(path, whole);
  const Basin other(Square(Cells::quadrilaterals, 0, 0, 3));
  BOOST_TEST(refused(shoal_load_checkpoint(other, path.c_str()), SHOAL_ERROR_FILE, "another mesh"));
}

BOOST_AUTO_TEST_CASE(a_large_file_loads_into_a_hosts_partition_and_is_checked_throughout) {
  const Scratch folder;
  const std::string path = folder / "state.h5";
  const Square square(Cells::mixed, 0, 0, 200);
  Basin basin(square), parted = Basin::in_parts(square);
  start_flood(basin, square);
  basin.step();
  ok(shoal_save_checkpoint(basin, path.c_str()));
  ok(shoal_load_checkpoint(parted, path.c_str()));
  basin.step();
  parted.step();
  BOOST_CHECK(parted.state() == basin.state());

  const std::string whole = contents(path);
  BOOST_TEST(whole.size() > 3000000U);  // Each of three ranks checks a part.
  for (std::size_t at = 1000; at < whole.size(); at += 700001) {
    overwrite(path, std::string(whole).replace(at, 1, 1, static_cast<char>(~whole[at])));
    BOOST_TEST(refused(shoal_load_checkpoint(basin, path.c_str()), SHOAL_ERROR_FILE, "checksum"));
  }
}

BOOST_AUTO_TEST_CASE(links_and_long_paths_work) {
  const Scratch folder;
  const std::string deep = folder / std::string(200, 'd'), target = deep + "/" + std::string(230, 'f');
  if (world_rank() == 0) std::filesystem::create_directory(deep);
  const Basin basin(Square::line());
  ok(shoal_save_checkpoint(basin, target.c_str()));
  if (world_rank() == 0) std::filesystem::create_symlink(target, folder / "latest");
  ok(shoal_set_time(basin, 5));
  ok(shoal_save_checkpoint(basin, (folder / "latest").c_str()));
  ok(shoal_set_time(basin, 6));
  ok(shoal_load_checkpoint(basin, target.c_str()));
  BOOST_TEST(basin.scalar("time") == 5);
}

BOOST_AUTO_TEST_CASE(a_host_keeps_its_hdf5_error_handler_and_can_read_the_file) {
  const Scratch folder;
  const std::string path = folder / "state.h5";
  const Square square(Cells::triangles);
  Basin basin(square);
  const Values bed = random_values(100, 20);
  basin.set_whole("bed", bed);
  static int calls = 0;
  const H5E_auto2_t ours = [](hid_t, void* count) { return ++*static_cast<int*>(count); };
  H5Eset_auto2(H5E_DEFAULT, ours, &calls);
  ok(shoal_save_checkpoint(basin, path.c_str()));
  ok(shoal_load_checkpoint(basin, path.c_str()));
  BOOST_TEST(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE) == 0);

  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t array = H5Dopen2(file, "nodal/bed", H5P_DEFAULT);
  Values stored(100);
  H5Dread(array, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, stored.data());
  H5Dclose(array);
  BOOST_TEST(stored == bed);
  BOOST_TEST(calls == 0);
  H5Dopen2(file, "missing", H5P_DEFAULT);
  H5Fclose(file);
  BOOST_TEST(calls == 1);
}

BOOST_AUTO_TEST_CASE(the_stored_file_of_version_1_loads_and_runs_on) {
  const testing::MeshArrays mesh = version_1::mesh();
  testing::Model model(mesh);
  ok(shoal_load_checkpoint(model, SHOAL_SOURCE_DIR "/tests/formats/checkpoint/version_1.h5"));
  BOOST_TEST(model.scalar("time") == version_1::time);
  for (const auto& [key, value] : version_1::options) {
    char found[100];
    ok(shoal_get_option(model, key.c_str(), sizeof found, found));
    BOOST_TEST(found == value);
  }
  for (const auto& [name, formula] : version_1::fields) {
    const Values values = model.whole(name);
    for (std::size_t k = 0; k < values.size(); ++k) BOOST_TEST(values[k] == formula(mesh.x[k], mesh.y[k]));
  }
  for (const double time : {version_1::time, 3.0}) {
    model.advance_to(time);
    const auto close = boost::test_tools::tolerance(1e-12);
    BOOST_TEST(model.scalar("rain_volume") == 8 * version_1::rain * time, close);
    BOOST_TEST(model.boundary_flow("river").volume == time * time / 16, close);
    double rate = 0, volume = 0;
    ok(shoal_get_condition_flow(model, "river", &rate, &volume));
    BOOST_TEST(volume == time * time / 16, close);
    BOOST_TEST(model.source_flow("spring").volume == time * time / 32, close);
    BOOST_TEST(std::abs(model.scalar("budget_error")) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(a_path_may_hold_colons) {
  const Square square(Cells::mixed, 0, 0);
  const Scratch folder;
  Basin saved(square), loaded(square);
  start_flood(saved, square);
  ok(shoal_save_checkpoint(saved, (folder / "restart_00:00:00.h5").c_str()));
  ok(shoal_load_checkpoint(loaded, (folder / "restart_00:00:00.h5").c_str()));
  BOOST_TEST(loaded.whole("depth") == saved.whole("depth"));
}

BOOST_AUTO_TEST_SUITE_END()
