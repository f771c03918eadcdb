#include <fstream>
#include <set>

#include "host.hpp"

BOOST_AUTO_TEST_SUITE(partitions)
using namespace testing;

#ifdef PETSC_HAVE_PTSCOTCH
const std::vector<std::string> partitioners{"bisection", "ptscotch"};
#else
const std::vector<std::string> partitioners{"bisection"};
#endif

int repartition(const Model& model, const Formula& weight) {
  Values weights = model.get("x");
  const Values y = model.get("y");
  for (std::size_t k = 0; k < y.size(); ++k) weights[k] = weight(weights[k], y[k]);
  return shoal_repartition(model, std::ssize(weights), weights.data());
}

std::vector<int> owners_in(const Model& model, const MeshArrays& mesh) {
  std::vector<int> owners(mesh.node_count());
  for (const int64_t id : model.ids()) owners[id] = world_rank();
  MPI_Allreduce(MPI_IN_PLACE, owners.data(), static_cast<int>(owners.size()), MPI_INT, MPI_SUM,
                MPI_COMM_WORLD);
  return owners;
}

double counted_cut(const Model& model, const MeshArrays& mesh) {
  const std::vector<int> owners = owners_in(model, mesh);
  std::set<std::pair<int64_t, int64_t>> cut;
  for (auto cell = mesh.cells.begin(); cell != mesh.cells.end(); cell += mesh.nodes_per_cell) {
    const int size = mesh.nodes_per_cell - (cell[mesh.nodes_per_cell - 1] < 0);
    for (int k = 0; k < size; ++k) {
      if (owners[cell[k]] != owners[cell[(k + 1) % size]])
        cut.insert(std::minmax(cell[k], cell[(k + 1) % size]));
    }
  }
  return static_cast<double>(cut.size());
}

double counted_imbalance(const Model& model, const MeshArrays& mesh, const Formula& weight) {
  const std::vector<int> owners = owners_in(model, mesh);
  Values sums(world_size());
  for (std::size_t id = 0; id < owners.size(); ++id) sums[owners[id]] += weight(mesh.x[id], mesh.y[id]);
  return std::ranges::max(sums) * world_size() / std::accumulate(sums.begin(), sums.end(), 0.0);
}

double in_a_corner(double x, double y) { return x + y < 200 ? 20 : 1; }

BOOST_AUTO_TEST_CASE(each_partitioner_balances_the_weights_and_reports_it) {
  const MeshArrays mesh = shuffled(rectangle(40, 30, {0, 500, 0, 400}, Cells::mixed, 0.2), 5);
  for (const std::string& partitioner : partitioners) {
    const Model model(mesh, {{"partitioner", partitioner}});
    const double by_nodes = counted_imbalance(model, mesh, [](double, double) { return 1; });
    BOOST_TEST(by_nodes < 1.03);
    BOOST_TEST(std::abs(model.scalar("partition_imbalance") - by_nodes) < 1e-12);
    BOOST_TEST((world_size() == 1 || counted_imbalance(model, mesh, in_a_corner) > 1.3));
    ok(repartition(model, in_a_corner));
    const double by_weights = counted_imbalance(model, mesh, in_a_corner);
    BOOST_TEST(by_weights < 1.03);
    BOOST_TEST(std::abs(model.scalar("partition_imbalance") - by_weights) < 1e-4);
    BOOST_TEST(model.scalar("partition_cut") == counted_cut(model, mesh));
  }
}

BOOST_AUTO_TEST_CASE(a_lattice_is_cut_along_its_columns) {
  const Model model(rectangle(700, 4, {0, 700, 0, 4}, Cells::quadrilaterals));
  BOOST_TEST(model.owned_count() % 5 == 0);
  BOOST_TEST(model.scalar("partition_cut") == 5 * (world_size() - 1));
}

boost::test_tools::assertion_result can_partition_graphs(boost::unit_test::test_unit_id /*test*/) {
  return partitioners.size() > 1 && world_size() > 1;
}

/// A channel that winds to and fro, so that each straight cut crosses it five times.
BOOST_AUTO_TEST_CASE(the_graph_is_partitioned_where_that_cuts_less,
                     *boost::unit_test::precondition(can_partition_graphs)) {
  const MeshArrays mesh = squares_within(rectangle(120, 29, {0, 120, 0, 29}), [](double x, double y) {
    const int row = static_cast<int>(y);
    return row % 6 < 5 || (row / 6 % 2 ? x < 5 : x > 115);
  });
  const Model chosen(mesh), again(mesh), bisected(mesh, {{"partitioner", "bisection"}});
  BOOST_TEST(chosen.scalar("partition_cut") < 0.4 * bisected.scalar("partition_cut"));
  BOOST_TEST(chosen.ids() == again.ids());
}

BOOST_AUTO_TEST_CASE(parts_are_kept_unless_a_partitioner_is_named) {
  const MeshArrays mesh = rectangle(20, 10, {0, 2, 0, 1});
  std::vector<int64_t> ids(world_rank() == 0 ? mesh.node_count() : 0);
  std::iota(ids.begin(), ids.end(), 0);
  for (const char* partitioner : {"auto", "bisection"}) {
    Model model;
    model.option("partitioner", partitioner);
    ok(shoal_set_mesh_part(model, std::ssize(ids), ids.data(), mesh.x.data(), mesh.y.data(),
                           world_rank() == world_size() - 1 ? mesh.cell_count() : 0, 3, mesh.cells.data()));
    BOOST_TEST(model.scalar("partition_imbalance") == (partitioner[0] == 'a' ? world_size() : 1));
    BOOST_TEST(model.whole("x") == mesh.x);
  }
}

/// All that a host can get from a flood with views, a snapshot and outputs that are older than its partition.
std::string flood_record(const std::string& partitioner, bool repartitions) {
  const Scratch folder;
  Model model = rough_terrain(shuffled(rectangle(16, 12, {0, 500, 0, 400}, Cells::mixed, 0.2), 3),
                              {{"partitioner", partitioner}});
  model.set("manning", 0.03);
  model.boundary("west", [](double x, double) { return x < 1; }, "discharge", {50});
  ok(shoal_set_source(model, "spring", 100, 100, 40, 5));
  const char* const name = "gauge";
  const double x = 380, y = 200;
  const int64_t id = 17 + world_rank();
  std::array<shoal_output*, 4> outputs{};
  std::array<shoal_view*, 3> views{};
  shoal_snapshot* snapshot = nullptr;
  ok(shoal_output_fields(model, (folder / "a.nc").c_str(), "depth,max_depth", 0, &outputs[0]));
  ok(shoal_output_fields(model, (folder / "a.pvd").c_str(), "depth", 0, &outputs[1]));
  ok(shoal_output_gauges(model, (folder / "gauges.csv").c_str(), "depth", 1, &name, &x, &y, 0, &outputs[2]));
  ok(shoal_output_budget(model, (folder / "budget.csv").c_str(), 0, &outputs[3]));
  ok(shoal_view_grid(model, 100.0 * world_rank(), 0, 100, 400, 1, 1, &views[0]));
  ok(shoal_view_points(model, 1, &x, &y, &views[1]));
  ok(shoal_view_nodes(model, 1, &id, &views[2]));
  const auto set_rain = [&](double rain) {
    ok(shoal_view_set(views[0], "rain", 1, &(rain *= world_rank() + 1)));
  };
  set_rain(1e-3);
  model.advance_to(1);
  ok(shoal_snapshot_create(model, &snapshot));

  Values seen;
  for (int round = 0; round < 2; ++round) {
    if (repartitions)
      ok(repartition(model,
                     [&](double at_x, double at_y) { return round ? at_x : in_a_corner(at_x, at_y); }));
    if (round == 1) ok(shoal_snapshot_restore(snapshot));
    set_rain(2e-3);
    model.advance_to(3 + round);
    for (shoal_view* view : views) ok(shoal_view_get(view, "surface", 1, &seen.emplace_back()));
    ok(shoal_view_get(views[0], "rain_depth", 1, &seen.emplace_back()));
    for (shoal_output* output : outputs) ok(shoal_output_write(output));
    std::ranges::copy(model.state(), std::back_inserter(seen));
  }
  std::string record(reinterpret_cast<const char*>(seen.data()), seen.size() * sizeof(double));
  for (const char* file : {"a.nc", "a_vtu/000000.vtu", "gauges.csv", "budget.csv"}) {
    std::ifstream stream(folder / file);
    BOOST_REQUIRE(stream.is_open());
    record.append(std::istreambuf_iterator<char>(stream), {});
  }
  return record;
}

BOOST_AUTO_TEST_CASE(a_repartition_changes_no_bit_of_a_run) {
  const std::string undisturbed = flood_record("bisection", false);
  for (const std::string& partitioner : partitioners)
    BOOST_TEST((flood_record(partitioner, true) == undisturbed));
}

BOOST_AUTO_TEST_CASE(weights_may_be_0_but_not_negative) {
  const MeshArrays mesh = line(29, 0, 29);
  const Model model(mesh);
  const std::vector<int64_t> before = model.ids();
  BOOST_TEST(
      refused(repartition(model, [](double x, double) { return x - 0.5; }), SHOAL_ERROR_ARGUMENT, "node 0"));
  BOOST_TEST(refused(repartition(model, [](double x, double) { return 1 / (29 - x); }), SHOAL_ERROR_ARGUMENT,
                     "node 29"));
  BOOST_TEST(refused(shoal_repartition(model, 0, nullptr), SHOAL_ERROR_ARGUMENT, "length"));
  BOOST_TEST(refused(shoal_set_option(model, "partitioner", "metis"), SHOAL_ERROR_NAME, "bisection"));
  BOOST_TEST(model.ids() == before);
  ok(repartition(model, [](double x, double) { return x == 7 ? 1e300 : 0; }));
  BOOST_TEST(model.whole("x") == mesh.x);
  ok(repartition(model, [](double, double) { return 0; }));
  BOOST_TEST(model.ids() == before);
}

BOOST_AUTO_TEST_SUITE_END()
