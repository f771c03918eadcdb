// Bad input gets a status and a message on every rank, and changes nothing.
#include "checks.hpp"

BOOST_AUTO_TEST_SUITE(bad_input)
using namespace testing;

BOOST_AUTO_TEST_CASE(a_bad_mesh_is_refused_and_a_good_one_can_follow) {
  const Values x{0, 1, 1, 0, 2, 0.5, 0.3}, y{0, 0, 1, 1, 0, -1, 0.3};
  const std::vector<std::pair<MeshArrays, std::string>> faults{
      {{x, y, 3, {0, 1, 7}}, "cell 0 names node 7"},
      {{x, y, 3, {0, 1, 2, 0, 2, -1}}, "cell 1 names node -1"},
      {{x, y, 4, {0, -1, 1, 2}}, "cell 0 names node -1"},
      {{x, y, 3, {0, 1, 2, 0, 1, 4}}, "cell 1 is flat"},
      {{x, y, 3, {0, 1, 1}}, "cell 0 is flat"},
      {{x, y, 4, {0, 1, 2, 2}}, "cell 0 is flat"},
      {{{5e5, 5e5 + 0.1, 5e5 + 0.3}, {6e6, 6e6 + 0.1, 6e6 + 0.3}, 3, {0, 1, 2}}, "cell 0 is flat"},
      {{x, y, 3, {0, 1, 2, 2, 1, 0}}, "cell 1 repeats cell 0"},
      {{x, y, 4, {0, 1, 6, 3}}, "cell 0 is not convex"},
      {{x, y, 4, {0, 1, 3, 2}}, "cell 0 is not convex"},
      {{x, y, 3, {0, 1, 2, 0, 1, 5, 0, 1, 3}}, "two cells at most"},
      {{x, y, 3, {0, 1, 2, 0, 1, 3}}, "overlap"},
      {{{0, 1, NAN}, {0, 0, 1}, 3, {0, 1, 2}}, "node 2"},
      {{x, y, 3, {}}, "no cells"},
      {{{0, 1, 2}, {}, 2, {0, 1, 0, 2}}, "overlap"},
      {{{0, 1, 1}, {}, 2, {0, 1, 1, 2}}, "cell 1 is flat"},
      {{{0, 1}, {}, 2, {0, 1, 1, 0}}, "repeats"},
  };
  Model model;
  for (const auto& [mesh, words] : faults)
    BOOST_TEST(refused(set_mesh(model, mesh), SHOAL_ERROR_MESH, words));
  BOOST_TEST(refused(set_mesh(model, {x, y, 5, {0, 1, 2, 3, 4}}), SHOAL_ERROR_ARGUMENT, "nodes_per_cell"));
  BOOST_TEST(refused(set_mesh(model, {x, {}, 3, {0, 1, 2}}), SHOAL_ERROR_ARGUMENT, "y is NULL"));
  BOOST_TEST(refused(shoal_set_mesh(model, -1, x.data(), y.data(), 0, 3, nullptr), SHOAL_ERROR_ARGUMENT,
                     "negative"));
  BOOST_TEST(refused(shoal_read_mesh(model, "no/such.msh"), SHOAL_ERROR_FILE, "no/such.msh"));

  ok(set_mesh(model, {x, y, 4, {0, 1, 2, 3}}));
  model.set("depth", 2.0);
  BOOST_CHECK_CLOSE_FRACTION(model.scalar("volume"), 2, 1e-15);
}

BOOST_AUTO_TEST_CASE(calls_out_of_order_are_refused) {
  Model model;
  int64_t n = 0;
  double value = 0;
  for (const int status :
       {shoal_step(model), shoal_advance_to(model, 1), shoal_node_count(model, &n),
        shoal_get_scalar(model, "volume", &value), shoal_set_field(model, "depth", 1, &value),
        shoal_name_boundary(model, "rim", 1, &n), shoal_set_boundary(model, "rim", "wall", 0, nullptr)}) {
    BOOST_TEST(refused(status, SHOAL_ERROR_ORDER, "no mesh"));
  }
  ok(set_mesh(model, line(4, 0, 1)));
  BOOST_TEST(refused(set_mesh(model, line(4, 0, 1)), SHOAL_ERROR_ORDER, "mesh already"));
  BOOST_TEST(
      refused(shoal_set_option(model, "coordinates", "degrees"), SHOAL_ERROR_ORDER, "before the mesh"));
  model.advance_to(1);
  BOOST_TEST(refused(shoal_advance_to(model, 0.5), SHOAL_ERROR_ARGUMENT, "at 1 s already"));
}

BOOST_AUTO_TEST_CASE(refused_calls_leave_the_run_as_it_would_have_been) {
  Case disturbed = dam(12), quiet = dam(12);
  Model& model = disturbed.model;
  model.name_boundary("left", [](double x, double) { return x == 0; });
  const int64_t n = model.owned_count(), far_id = 1000, lone_id = 0;
  for (const double bad : {-1e-9, double(NAN), double(INFINITY), 9.97e36}) {
    Values depth(n, 5);
    if (is_last_rank()) depth.back() = bad;
    BOOST_TEST(refused(shoal_set_field(model, "depth", n, depth.data()), SHOAL_ERROR_ARGUMENT, "at node"));
    BOOST_TEST(
        refused(shoal_set_field(model, "manning", n, depth.data()), SHOAL_ERROR_ARGUMENT, "manning is"));
  }
  Values ones(n + 1, 1);
  BOOST_TEST(refused(shoal_set_field(model, "depth", n + is_last_rank(), ones.data()), SHOAL_ERROR_ARGUMENT,
                     "length"));
  BOOST_TEST(refused(shoal_get_field(model, "depth", n - is_last_rank(), ones.data()), SHOAL_ERROR_ARGUMENT,
                     "length"));
  BOOST_TEST(refused(shoal_set_field(model, "depth", n, is_last_rank() ? nullptr : ones.data()),
                     SHOAL_ERROR_ARGUMENT, "NULL"));
  BOOST_TEST(refused(shoal_set_field(model, "area", n, ones.data()), SHOAL_ERROR_ARGUMENT, "read only"));
  BOOST_TEST(refused(shoal_set_field(model, "deph", n, ones.data()), SHOAL_ERROR_NAME, "depth, discharge_x"));
  BOOST_TEST(refused(shoal_get_scalar(model, "mass", ones.data()), SHOAL_ERROR_NAME, "volume"));
  BOOST_TEST(refused(shoal_set_option(model, "gravty", "1"), SHOAL_ERROR_NAME, "gravity"));
  BOOST_TEST(refused(shoal_set_option(model, "scheme", "high"), SHOAL_ERROR_NAME, "mcl-sde, mcl, low"));
  for (const char* value : {"0", "1.5", "0,5", "0.5x", "nan", ""}) {
    BOOST_TEST(refused(shoal_set_option(model, "cfl", value), SHOAL_ERROR_ARGUMENT, "cfl"));
  }
  BOOST_TEST(refused(shoal_set_option(model, "time_origin", "2023-02-29"), SHOAL_ERROR_ARGUMENT, "date"));
  BOOST_TEST(
      refused(shoal_set_option(model, "petsc_options", "-ts_type rk"), SHOAL_ERROR_ARGUMENT, "time_scheme"));
  BOOST_TEST(
      refused(shoal_set_option(model, "petsc_options", "-ts_moniter"), SHOAL_ERROR_NAME, "-ts_moniter"));
  BOOST_TEST(refused(shoal_set_boundary(model, "lft", "wall", 0, nullptr), SHOAL_ERROR_NAME, "left"));
  BOOST_TEST(refused(shoal_set_boundary(model, "left", "open", 0, nullptr), SHOAL_ERROR_NAME, "outflow"));
  BOOST_TEST(
      refused(shoal_set_boundary(model, "left", "state", 2, ones.data()), SHOAL_ERROR_ARGUMENT, "takes 3"));
  BOOST_TEST(refused(shoal_name_boundary(model, "far", 1, &far_id), SHOAL_ERROR_ARGUMENT, "node 1000"));
  BOOST_TEST(refused(shoal_name_boundary(model, "left", 1, &lone_id), SHOAL_ERROR_ARGUMENT, "no edges"));
  BOOST_TEST(refused(shoal_advance_to(model, NAN), SHOAL_ERROR_ARGUMENT, "finite"));
  if (world_size() > 1) {
    BOOST_TEST(refused(shoal_advance_to(model, 1 + world_rank()), SHOAL_ERROR_ARGUMENT, "ranks differ"));
    BOOST_TEST(refused(shoal_set_option(model, "cfl", is_last_rank() ? "0.1" : "0.2"), SHOAL_ERROR_ARGUMENT,
                       "ranks differ"));
    BOOST_TEST(refused(is_last_rank() ? shoal_step(model) : shoal_advance_to(model, 1), SHOAL_ERROR_ARGUMENT,
                       "ranks differ"));
  }
  disturbed.run();
  quiet.run();
  BOOST_TEST(same_bits(model.state(), quiet.model.state()));
}

BOOST_AUTO_TEST_CASE(null_and_dead_handles_are_refused) {
  Model model(line(4, 0, 1));
  char text[4];
  for (const int status :
       {shoal_create(nullptr), shoal_destroy(nullptr), shoal_step(nullptr),
        shoal_set_option(model, nullptr, "1"), shoal_set_option(model, "cfl", nullptr),
        shoal_node_count(model, nullptr), shoal_read_mesh(model, nullptr),
        shoal_get_scalar(model, "time", nullptr), shoal_get_field(model, nullptr, 0, nullptr),
        shoal_set_boundary(model, nullptr, "wall", 0, nullptr), shoal_get_option(model, nullptr, 4, text),
        shoal_snapshot_restore(nullptr), shoal_version(nullptr, nullptr, nullptr)}) {
    BOOST_TEST(refused(status, SHOAL_ERROR_ARGUMENT, "NULL"));
  }
  BOOST_TEST(refused(shoal_get_option(model, "scheme", 4, text), SHOAL_ERROR_ARGUMENT, "needs 8 bytes"));

  shoal_model* other = nullptr;
  BOOST_TEST(refused(shoal_create_parallel(MPI_Comm_c2f(MPI_COMM_NULL), &other), SHOAL_ERROR_ARGUMENT,
                     "fortran_comm"));
  ok(shoal_create(&other));
  shoal_model* const dead = other;
  ok(shoal_destroy(&other));
  BOOST_TEST(other == nullptr);
  BOOST_TEST(shoal_destroy(&other) == SHOAL_OK);
  BOOST_TEST(refused(shoal_step(dead), SHOAL_ERROR_ARGUMENT, "destroyed"));
}

BOOST_AUTO_TEST_CASE(a_failed_step_names_the_place_and_time_and_leaves_a_state_that_can_be_mended) {
  Case flood = dam(12);
  flood.model.advance_to(0.01);
  const Values discharge = flood.model.get("discharge_x");
  flood.model.set("discharge_x", [](double x, double y) { return x == 0.5 && y == 0.5 ? 1e12 : 0; });
  const Values before = flood.model.state();
  const int status = shoal_advance_to(flood.model, 0.1);
  BOOST_TEST(refused(status, SHOAL_ERROR_STEP, "at time 0.01 s"));
  BOOST_TEST(refused(status, SHOAL_ERROR_STEP, "node 84 at (0.5, 0.5)"));
  BOOST_TEST(same_bits(flood.model.state(), before));

  flood.model.set("discharge_x", discharge);
  Case quiet = dam(12);
  quiet.model.advance_to(0.01);
  BOOST_TEST(flood.run() == quiet.run());
}

BOOST_AUTO_TEST_SUITE_END()
