// Meshes in degrees: true areas and curvature, and hosts that speak in longitude and latitude.
#include "forcing/checks.hpp"
#include "helpers/files.hpp"
#include "helpers/notes.hpp"
#include "validation/oceans.hpp"

BOOST_AUTO_TEST_SUITE(sphere)
using namespace testing;

constexpr double radius = SteadyZonalFlow::radius, radians = SteadyZonalFlow::radians;
const OptionList in_degrees{{"mesh_crs", "+proj=longlat +R=6371220"}, {"places", "mesh"}};

double area_between(const Box& box) {
  return radius * radius * (box.right - box.left) * radians *
         (std::sin(box.top * radians) - std::sin(box.bottom * radians));
}

double total_area(Model& model) {
  model.set("depth", 1.0);
  return model.scalar("volume");
}

BOOST_AUTO_TEST_CASE(basins_have_their_true_area) {
  for (const Box& box : {Box{-120, -60, -60, 0}, {110, 290, -60, 60}, {-10, 30, 60, 88}}) {
    Model model(rectangle(60, 40, box, Cells::mixed), in_degrees);
    BOOST_TEST(total_area(model) == area_between(box), tolerance(1e-3));
  }
  // The cell of one degree at the equator of WGS 84 has 12308.46 km2.
  Model ellipsoid(rectangle(8, 8, {0, 1, 0, 1}), {{"coordinates", "degrees"}});
  BOOST_TEST(total_area(ellipsoid) == 12308.46e6, tolerance(5e-6));
}

BOOST_AUTO_TEST_CASE(a_conformal_map_of_the_hosts_may_stand_for_the_sphere) {
  const MeshArrays sheet = rectangle(20, 20, {0, radius, 0, radius}, Cells::quadrilaterals);
  Model model(sheet, {{"crs", "+proj=merc +R=6371220"}, {"map_factor", "true"}});
  BOOST_TEST(total_area(model) == radius * radius * std::tanh(1), tolerance(1e-3));
  Model other;
  other.option("map_factor", "true");
  BOOST_TEST(refused(set_mesh(other, sheet), SHOAL_ERROR_ARGUMENT, "'crs'"));
  other.option("crs", "+proj=laea +R=6371220");
  BOOST_TEST(refused(set_mesh(other, sheet), SHOAL_ERROR_MESH, "conformal"));
  other.option("map_factor", "auto");
  other.option("coordinates", "degrees");
  BOOST_TEST(
      refused(set_mesh(other, rectangle(30, 10, {-170, 170, -60, 60})), SHOAL_ERROR_MESH, "135 degrees"));
}

BOOST_AUTO_TEST_CASE(an_ocean_stays_at_rest_and_keeps_its_water) {
  Model model(rectangle(16, 16, {150, 230, -20, 60}, Cells::mixed, 0.2), in_degrees);
  model.set("bed", [](double x, double y) { return 3000 * (std::sin(x / 1e6) + std::cos(y / 7e5)) - 3000; });
  model.set("surface", 0.0);
  model.step(10);
  BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-10);
  model.set("surface", [](double x, double) { return x / 1e6; });
  model.step(20);
  BOOST_TEST(largest_size(model.whole("speed")) > 0.01);
  BOOST_TEST(unexplained_share(model) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_steady_flow_converges_at_second_order) {
  for (const Cells cells : {Cells::quadrilaterals, Cells::triangles}) {
    const auto errors = [=](int n) {
      SteadyZonalFlow flow(n, 0, cells, MPI_COMM_SELF);
      flow.model.advance_to(86400);
      return flow.errors();
    };
    const auto coarse = errors(12), fine = errors(24);
    for (const int k : {0, 2}) BOOST_TEST(coarse[k] / fine[k] > 3.3);
  }
}

BOOST_AUTO_TEST_CASE(a_mesh_in_parts_on_any_ranks_gives_the_same_bits) {
  const MeshArrays mesh = rectangle(10, 10, {170, 200, 20, 50}, Cells::mixed, 0.2);
  Model whole(mesh, in_degrees, MPI_COMM_SELF), parts;
  for (const auto& [key, value] : in_degrees) parts.option(key, value);
  std::vector<int64_t> ids;
  Values x, y;
  for (int64_t id = mesh.node_count(); id-- > 0;) {
    if (id * world_size() / mesh.node_count() != world_size() - 1 - world_rank()) continue;
    ids.push_back(id);
    x.push_back(mesh.x[id]);
    y.push_back(mesh.y[id]);
  }
  ok(shoal_set_mesh_part(parts, std::ssize(ids), ids.data(), x.data(), y.data(),
                         world_rank() == 0 ? mesh.cell_count() : 0, mesh.nodes_per_cell, mesh.cells.data()));
  for (Model* model : {&whole, &parts}) {
    model->set("depth", 1000.0);
    model->set("velocity_x", 10.0);
    model->step(5);
  }
  BOOST_CHECK(whole.state() == parts.state());
  const Values longitudes = parts.whole("longitude"), latitudes = parts.whole("latitude");
  for (std::size_t k = 0; k < longitudes.size(); ++k)
    BOOST_TEST(std::hypot(longitudes[k] - mesh.x[k], latitudes[k] - mesh.y[k]) < 1e-9);
}

BOOST_AUTO_TEST_CASE(places_are_in_degrees_on_request) {
  Model model(rectangle(20, 20, {170, 190, 40, 60}, Cells::quadrilaterals), in_degrees);
  const double longitude = -173, latitude = 44;
  shoal_view* view = nullptr;
  double value = 0;
  ok(shoal_view_points(model, 1, &longitude, &latitude, &view));
  ok(shoal_view_get(view, "longitude", 1, &value));
  BOOST_TEST(value == 187, tolerance(1e-9));
  ok(shoal_set_source(model, "river", longitude, latitude, 0, 1e3));
  model.advance_to(10);
  ok(shoal_view_get(view, "source_depth", 1, &value));
  BOOST_TEST(value > 0);
  BOOST_TEST(refused(shoal_set_source(model, "lost", 20, 44, 0, 1), SHOAL_ERROR_ARGUMENT, "(20, 44)"));

  BOOST_TEST(!has_note(model, "places"));
  model.option("places", "plane");
  ok(shoal_set_source(model, "river", longitude, latitude, 0, 1e3));
  BOOST_TEST(has_note(model, "places = mesh"));
}

BOOST_AUTO_TEST_CASE(a_global_grid_rains_the_volume_of_its_true_areas) {
  const Box basin{160, 220, 0, 60}, storm{170, 200, 40, 50};
  Model model(rectangle(40, 40, basin, Cells::irregular), in_degrees);
  const int64_t rows = world_rank() == 0 ? 18 : 0;
  shoal_view* grid = nullptr;
  ok(shoal_view_grid(model, -180, -90, 10, 10, 36, rows, &grid));
  Values rain(36 * rows), covered(rain.size()), back(rain.size());
  for (int64_t column = 0; column < 36 && rows > 0; ++column)
    rain[13 * 36 + column] = column < 2 || column == 35 ? 1e-6 : 0;
  ok(shoal_view_set(grid, "rain", std::ssize(rain), rain.data()));
  BOOST_TEST(integral(model, "rain") == 1e-6 * area_between(storm), tolerance(1e-3));
  ok(shoal_view_coverage(grid, std::ssize(covered), covered.data()));
  if (rows > 0) BOOST_TEST((covered[13 * 36] == 1 && covered[4 * 36 + 18] == 0 && covered[17 * 36] == 0));

  // A polygon takes the short way round.
  const Values x{170, -160, -160, 170}, y{40, 40, 50, 50};
  const int64_t corners = 4, count = rows > 0;
  shoal_view* polygon = nullptr;
  ok(shoal_view_polygons(model, count, &corners, 4 * count, x.data(), y.data(), &polygon));
  model.set("rain", 0.0);
  const double rate = 2e-6;
  ok(shoal_view_set(polygon, "rain", count, &rate));
  BOOST_TEST(integral(model, "rain") == rate * area_between(storm), tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(vectors_point_east_and_north_on_request) {
  Model model(rectangle(20, 20, {0, 60, 40, 70}), in_degrees);
  model.set("wind_y", 7.0);
  model.set("wind_x", 3.0);
  model.set("wind_x", 0.0);
  BOOST_TEST(departure(model, "wind_y", 7) < 1e-12);
  model.option("places", "plane");
  // From one row of nodes to the next but one is north.
  const Values x = model.whole("x"), y = model.whole("y"), u = model.whole("wind_x"),
               v = model.whole("wind_y");
  for (const int node : {21, 41, 220}) {
    const double dx = x[node + 21] - x[node - 21], dy = y[node + 21] - y[node - 21];
    BOOST_TEST(std::hypot(u[node] - 7 * dx / std::hypot(dx, dy), v[node] - 7 * dy / std::hypot(dx, dy)) <
               0.01);
  }
  BOOST_TEST(u[21] > 2);
}

BOOST_AUTO_TEST_CASE(places_may_be_in_feet) {
  Model model(rectangle(4, 4, {1e6, 1.004e6, 2e5, 2.04e5}), {{"mesh_crs", "EPSG:2263"}, {"places", "mesh"}});
  shoal_view* grid = nullptr;
  double middle = 0;
  ok(shoal_view_grid(model, 1.001e6, 2e5, 2e3, 4e3, 1, 1, &grid));
  ok(shoal_view_get(grid, "x", 1, &middle));
  BOOST_TEST(middle == 1.002e6 * 1200 / 3937, tolerance(1e-12));
  BOOST_TEST(departure(model, "longitude", -73.936) < 0.01);
}

BOOST_AUTO_TEST_CASE(a_run_that_was_stored_with_the_planes_areas_resumes_in_balance) {
  const Scratch folder;
  const MeshArrays mesh = rectangle(6, 6, {0, 60, 0, 60});
  Model flat(mesh, {{"coordinates", "degrees"}, {"map_factor", "false"}}),
      round(mesh, {{"coordinates", "degrees"}});
  flat.set("depth", 10.0);
  flat.set("rain", 1e-5);
  ok(shoal_set_source(flat, "river", 0, 0, 0, 1e8));
  flat.step(3);
  ok(shoal_save_checkpoint(flat, (folder / "flat.h5").c_str()));
  ok(shoal_load_checkpoint(round, (folder / "flat.h5").c_str()));
  BOOST_CHECK(round.state() == flat.state());
  BOOST_TEST(has_note(round, "areas"));
  round.step(3);
  BOOST_TEST(unexplained_share(round) < 1e-12);
  BOOST_TEST(round.scalar("source_volume") == 1e8 * round.scalar("time"), tolerance(1e-9));
}

BOOST_AUTO_TEST_SUITE_END()
