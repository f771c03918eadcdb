// Meshes of every kind, whole or in the host's partition, and reading them back.
#include "checks.hpp"

BOOST_AUTO_TEST_SUITE(meshes)
using namespace testing;

Values flooded(Model&& model) {
  model.set("bed", [](double x, double y) { return 0.3 * std::sin(5 * x) * std::cos(4 * y); });
  model.set("surface", [](double x, double) { return x < 0.5 ? 0.5 : 0; });
  model.step(20);
  return model.state();
}

BOOST_AUTO_TEST_CASE(areas_add_up_and_integrate_a_plane) {
  for (const Cells cells : {Cells::irregular, Cells::quadrilaterals, Cells::mixed}) {
    Model model(shuffled(rectangle(9, 7, {0, 3, 1, 3}, cells, 0.2), 5));
    model.set("depth", [](double x, double y) { return 1 + 2 * x + 3 * y; });
    BOOST_CHECK_CLOSE_FRACTION(model.scalar("volume"), 6 * (1 + 3 + 6), 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(neither_the_turn_nor_the_order_of_cells_changes_a_bit) {
  for (const MeshArrays& mesh : {rectangle(8, 8, {0, 1, 0, 1}, Cells::mixed, 0.2), line(30, 0, 1)}) {
    Random random(2);
    MeshArrays turned = mesh;
    turned.cells.clear();
    for (int64_t c = mesh.cell_count() - 1; c >= 0; --c) {
      std::vector<int64_t> cell(mesh.cells.begin() + c * mesh.nodes_per_cell,
                                mesh.cells.begin() + (c + 1) * mesh.nodes_per_cell);
      const auto end = cell.end() - (cell.back() < 0);
      if (random.chance(0.5)) std::reverse(cell.begin(), end);
      std::rotate(cell.begin(), cell.begin() + 1, end);
      turned.cells.insert(turned.cells.end(), cell.begin(), cell.end());
    }
    BOOST_TEST(same_bits(flooded(Model(mesh)), flooded(Model(turned))));
  }
}

BOOST_AUTO_TEST_CASE(a_node_in_no_cell_keeps_its_id_and_takes_no_part) {
  Model model({{0, 7, 1, 0}, {0, 7, 0, 1}, 3, {0, 2, 3}});
  model.set("depth", [](double x, double) { return x == 7 ? 1e6 : 1; });
  model.set("rain", 0.5);
  model.advance_to(2);
  BOOST_TEST(model.whole("x")[1] == 7);
  BOOST_TEST(model.whole("area")[1] == 0);
  BOOST_TEST(model.whole("depth")[1] == 1e6);
  BOOST_CHECK_CLOSE_FRACTION(model.scalar("volume"), 1, 1e-14);
  BOOST_TEST(model.scalar("steps") < 200);
}

BOOST_AUTO_TEST_CASE(a_node_may_have_hundreds_of_neighbours_and_a_corner_be_sharp) {
  constexpr int blades = 300;
  MeshArrays fan{{0}, {0}, 3, {}};
  for (int k = 0; k <= blades; ++k) {
    fan.x.push_back(std::cos(0.1 * k / blades));
    fan.y.push_back(std::sin(0.1 * k / blades));
    if (k > 0) fan.cells.insert(fan.cells.end(), {0, k, k + 1});
  }
  for (const MeshArrays& mesh : {fan, MeshArrays{{0, 1, 1}, {0, 0, 0.02}, 3, {0, 1, 2}}}) {
    Model model(mesh);
    model.set("depth", 1.0);
    model.set("velocity_y", 0.01);
    const double energy = model.scalar("energy");
    model.step(300);
    BOOST_TEST(model.scalar("energy") < energy);
    BOOST_CHECK_SMALL(model.scalar("budget_error"), 1e-15);
  }
}

BOOST_AUTO_TEST_CASE(the_mesh_reads_back_anticlockwise_with_its_boundaries) {
  Model model({{0, 1, 1, 0, 2}, {0, 0, 1, 1, 0}, 4, {3, 2, 1, 0, 2, 4, 1, -1}}, {}, MPI_COMM_SELF);
  int64_t n = 0;
  ok(shoal_cell_count(model, &n));
  std::vector<int64_t> ids(4 * n);
  ok(shoal_cell_nodes(model, 4 * n, ids.data()));
  BOOST_TEST(ids == (std::vector<int64_t>{0, 1, 2, 3, 1, 4, 2, -1}));

  model.boundary("sea", [](double x, double) { return x >= 1; }, "surface", {1});
  ok(shoal_boundary_node_count(model, "sea", &n));
  ids.resize(n);
  ok(shoal_boundary_node_ids(model, "sea", n, ids.data()));
  BOOST_TEST(ids == (std::vector<int64_t>{1, 2, 4}));
  char text[32];
  ok(shoal_list_name(model, "boundaries", 0, sizeof text, text));
  BOOST_TEST(text == std::string("sea"));
  ok(shoal_list_attribute(model, "boundaries", "sea", "kind", sizeof text, text));
  BOOST_TEST(text == std::string("surface"));
  ok(shoal_list_attribute(model, "fields", "rain", "units", sizeof text, text));
  BOOST_TEST(text == std::string("m s-1"));
}

struct Part {
  std::vector<int64_t> ids;
  MeshArrays arrays;

  int give(shoal_model* model) const {
    return shoal_set_mesh_part(model, std::ssize(ids), ids.data(), arrays.x.data(), arrays.y.data(),
                               arrays.cell_count(), arrays.nodes_per_cell, arrays.cells.data());
  }
};

/// Cells dealt out in turn, each with all its nodes. Of three ranks, the middle one gets nothing.
Part dealt(const MeshArrays& mesh) {
  Part part{{}, {{}, {}, mesh.nodes_per_cell, {}}};
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    if (static_cast<int>(k / mesh.nodes_per_cell % 2) * (world_size() - 1) != world_rank()) continue;
    const int64_t id = part.arrays.cells.emplace_back(mesh.cells[k]);
    if (id < 0 || std::count(part.ids.begin(), part.ids.end(), id) > 0) continue;
    part.ids.push_back(id);
    part.arrays.x.push_back(mesh.x[id]);
    part.arrays.y.push_back(mesh.y[id]);
  }
  return part;
}

BOOST_AUTO_TEST_CASE(the_hosts_partition_is_kept_and_gives_the_same_bits) {
  const MeshArrays mesh = shuffled(rectangle(10, 9, {0, 1, 0, 1}, Cells::mixed, 0.2), 3);
  Part part = dealt(mesh);
  Model model;
  ok(part.give(model));
  std::sort(part.ids.begin(), part.ids.end());
  const std::vector<int64_t> owned = model.ids();
  BOOST_TEST(std::includes(part.ids.begin(), part.ids.end(), owned.begin(), owned.end()));
  if (world_rank() == 0) BOOST_TEST(owned == part.ids);
  int64_t cells = 0;
  ok(shoal_cell_count(model, &cells));
  MPI_Allreduce(MPI_IN_PLACE, &cells, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
  BOOST_TEST(cells == mesh.cell_count());
  const Values in_parts = flooded(std::move(model));
  BOOST_TEST(same_bits(in_parts, flooded(Model(mesh, {}, MPI_COMM_SELF))));
}

BOOST_AUTO_TEST_CASE(parts_that_do_not_fit_together_are_refused) {
  const Part good = dealt(rectangle(3, 3, {0, 1, 0, 1}));
  Model model;
  const auto with_node = [&](int64_t id) {
    Part part = good;
    for (int copies = 0; copies < 2 && is_last_rank(); ++copies) {
      part.ids.push_back(id);
      part.arrays.x.push_back(9);
      part.arrays.y.push_back(9);
    }
    return part.give(model);
  };
  BOOST_TEST(refused(with_node(5), SHOAL_ERROR_MESH, "same coordinates"));
  BOOST_TEST(refused(with_node(17), SHOAL_ERROR_MESH, "no rank lists node 16"));
  BOOST_TEST(refused(with_node(int64_t{1} << 50), SHOAL_ERROR_MESH, "out of range"));
  Part twice = good;
  if (is_last_rank()) twice.arrays.cells.insert(twice.arrays.cells.end(), {0, 1, 5});
  BOOST_TEST(refused(twice.give(model), SHOAL_ERROR_MESH, "repeats"));
  ok(good.give(model));
}

BOOST_AUTO_TEST_SUITE_END()
