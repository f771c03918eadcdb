#include <algorithm>

#include "places.hpp"

BOOST_AUTO_TEST_SUITE(region_views)
using namespace coupling;
using testing::world_rank;
using testing::world_size;

const auto within_1e12 = boost::test_tools::tolerance(1e-12);

/// A grid that matches no edge and reaches beyond the square. In 1D it has one row of height 1.
Places grid_over(const Basin& basin, const Square& square, double size) {
  const auto n = static_cast<int64_t>(14 / size) + 1;
  const bool line = square.is_line();
  return grid(basin, square.x0 - 0.7, square.y0 - 1.3, size, line ? 1 : 1.1 * size, n, line ? 1 : n);
}

/// Three polygons that tile the square: two interlocking saws of many corners, and a clockwise L.
std::vector<Outline> tiling(const Square& square) {
  Outline lower{{0, 10}, {0, 0}}, upper{{0, 10}, {10, 10}};
  const Values teeth = random_values(201, 10, 1, 9);
  for (int k = 200; k >= 0; --k) {
    for (Outline* saw : {&lower, &upper}) {
      saw->x.push_back(k / 20.0);
      saw->y.push_back(teeth[k]);
    }
  }
  std::vector<Outline> outlines{lower, upper, {{0, 0, 12, 12, 10, 10, 0}, {10, 12, 12, 0, 0, 10, 10}}};
  for (Outline& outline : outlines) {
    for (double& x : outline.x) x += square.x0;
    for (double& y : outline.y) y += square.y0;
  }
  return outlines;
}

void check_conservation(Basin& basin, const Square& square, const Places& places) {
  const double whole = square.is_line() ? 12 : 144;
  BOOST_TEST(places.total(Values(places.size, 1)) == whole, within_1e12);

  basin.set_whole("depth", random_values(square.x.size(), 11));
  BOOST_TEST(places.total(places.get("depth")) == integral(basin, "depth"), within_1e12);
  for (const char* field : {"rain", "depth", "bed"}) {
    Values given = random_values(places.size, 12, -1, 1);
    for (double& value : given) value = std::max(value, 0.0);
    given[given.size() / 2] = 1;
    ok(places.set(field, given));
    BOOST_TEST(integral(basin, field) == places.total(given), within_1e12);
    BOOST_TEST(std::ranges::min(basin.whole(field)) >= 0);

    ok(places.set(field, Values(places.size, 2000.1)));
    BOOST_TEST(basin.whole(field) == Values(square.x.size(), 2000.1));
    for (const double value : places.get(field)) BOOST_REQUIRE(value == 2000.1 || value == untouched);
  }
}

BOOST_AUTO_TEST_CASE(grids_and_polygons_conserve_both_ways) {
  for (const Square& square : all_squares()) {
    Basin basin(square, MPI_COMM_SELF);
    for (const double size : {0.1, 1.0, 5.3, 1e5}) {
      BOOST_TEST_CONTEXT(square.nodes_per_cell << " corners at " << square.x0 << ", cells of " << size)
      check_conservation(basin, square, grid_over(basin, square, size));
    }
    if (square.is_line()) continue;
    const Places tiles = polygons(basin, tiling(square));
    BOOST_TEST(tiles.coverage() == Values(3, 1));
    check_conservation(basin, square, tiles);
  }
}

BOOST_AUTO_TEST_CASE(cells_read_the_exact_mean_of_a_plane_over_their_covered_part) {
  for (const Square& square : all_squares()) {
    const bool line = square.is_line();
    const auto plane = [=](double x, double y) { return 30 + x - (line ? 0 : 2 * y); };
    Basin basin(square);
    basin.set("bed", [&](double east, double north) { return plane(east - square.x0, north - square.y0); });
    const Places places = grid(basin, square.x0 - 1.25, square.y0 - 0.5, 0.7, 0.9, 20, line ? 1 : 15);
    const Values read = places.get("bed"), coverage = places.coverage();
    for (int k = 0; k < places.size; ++k) {
      const auto inside = [](double position) { return std::clamp(position, 0.0, 12.0); };
      const int i = k % 20, j = k / 20;
      const double west = inside(0.7 * i - 1.25), east = inside(0.7 * (i + 1) - 1.25);
      const double south = inside(0.9 * j - 0.5), north = inside(0.9 * (j + 1) - 0.5);
      const double fraction = (east - west) / 0.7 * (line ? 1 : (north - south) / 0.9);
      BOOST_TEST(std::abs(coverage[k] - fraction) < 1e-13);
      BOOST_TEST(read[k] == (fraction > 0 ? plane((west + east) / 2, (south + north) / 2) : untouched),
                 within_1e12);
    }
  }
}

BOOST_AUTO_TEST_CASE(neither_partition_changes_a_bit) {
  for (const Square& square : {Square(Cells::mixed, 5e5, 6e6), Square(Cells::triangles, 0, 0, 1)}) {
    Basin basin = square.x0 > 0 ? Basin::in_parts(square) : Basin(square), alone(square, MPI_COMM_SELF);
    const auto compare = [&](const Places& part, const Places& whole, const auto& part_of) {
      const Values given = random_values(whole.size, 13);
      ok(part.set("rain", part_of(given)));
      ok(whole.set("rain", given));
      BOOST_TEST(basin.whole("rain") == alone.whole("rain"));
      BOOST_TEST(part.get("rain") == part_of(whole.get("rain")));
      BOOST_TEST(part.coverage() == part_of(whole.coverage()));
    };
    // Bands of rows, the first band on the last rank.
    const int rows = 36 / world_size(), first = rows * (world_size() - 1 - world_rank());
    compare(grid(basin, square.x0 - 0.3, square.y0 - 1 + 0.375 * first, 0.45, 0.375, 30, rows),
            grid(alone, square.x0 - 0.3, square.y0 - 1, 0.45, 0.375, 30, rows * world_size()),
            [&](const Values& all) {
              return Values(all.begin() + 30 * first, all.begin() + 30 * (first + rows));
            });
    compare(polygons(basin, my_share(tiling(square))), polygons(alone, tiling(square)), my_share<double>);
  }
}

BOOST_AUTO_TEST_CASE(a_view_of_part_of_the_mesh) {
  const Square square(Cells::mixed, 5e5, 6e6);
  Basin basin(square, MPI_COMM_SELF);
  const Places patch = grid(basin, 5e5 + 2.2, 6e6 + 3.1, 0.3, 0.3, 10, 10);
  const Values given = random_values(100, 14);
  for (int repeat = 0; repeat < 2; ++repeat) {
    ok(patch.set("rain", given));
    BOOST_TEST(integral(basin, "rain") == patch.total(given), within_1e12);
  }
  ok(patch.set("rain", Values(100, 0)));
  BOOST_TEST(integral(basin, "rain") == 0);

  basin.set_whole("depth", random_values(100, 15));
  const double expected = integral(basin, "depth") - patch.total(patch.get("depth")) + patch.total(given);
  ok(patch.set("depth", given));
  BOOST_TEST(integral(basin, "depth") == expected, within_1e12);
  BOOST_TEST(basin.scalar("set_volume") == expected, within_1e12);

  basin.set_whole("depth", Values(100, 2));
  ok(patch.set("surface", Values(100, 2)));
  BOOST_TEST(basin.whole("depth") == Values(100, 2));
}

BOOST_AUTO_TEST_CASE(tiles_whose_seam_is_rounded_still_conserve) {
  const Square square(Cells::triangles, 5e5, 6e6);
  Basin basin(square);
  const int rows = 120 / world_size();
  const Places band = grid(basin, 5e5, 6e6 - 0.13 + 0.11 * rows * world_rank(), 4, 0.11, 3, rows);
  const Values given = random_values(band.size, 16 + world_rank());
  double total = band.total(given);
  MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  for (const char* field : {"rain", "depth"}) {
    ok(band.set(field, given));
    BOOST_TEST(integral(basin, field) == total, within_1e12);
  }
  ok(band.set("bed", Values(band.size, 2000.1)));
  BOOST_TEST(basin.whole("bed") == Values(100, 2000.1));
}

BOOST_AUTO_TEST_CASE(a_cell_that_only_touches_the_mesh_is_outside) {
  Basin basin(Square(Cells::mixed, 5e5, 6e6), MPI_COMM_SELF);
  const Places row = grid(basin, 5e5 - 12, 6e6, 12, 12, 3, 1);
  BOOST_TEST(row.coverage() == (Values{0, 1, 0}));
  ok(row.set("depth", {NAN, 1, -1}));
  BOOST_TEST(row.get("depth") == (Values{untouched, 1, untouched}));
}

BOOST_AUTO_TEST_CASE(overlapping_places_are_read_but_not_set) {
  Basin basin(Square{Cells::triangles});
  basin.set_whole("depth", Values(100, 1));
  const Outline speck{{1, 1.01, 1}, {1, 1, 1.01}};
  const Outline left{{0, 8, 8, 0}, {0, 0, 12, 12}}, right{{7, 12, 12, 7}, {0, 0, 12, 12}};
  for (const auto& outlines : {std::vector{speck, speck}, std::vector{left, right}}) {
    const Places places = polygons(basin, my_share(outlines));
    BOOST_TEST(places.get("depth") == Values(places.size, 1));
    BOOST_TEST(refused(places.set("rain", Values(places.size, 1)), SHOAL_ERROR_ARGUMENT, "overlap"));
  }
  BOOST_TEST(integral(basin, "rain") == 0);
}

BOOST_AUTO_TEST_CASE(bad_regions_and_values_are_refused) {
  Basin basin(Square{Cells::triangles}, MPI_COMM_SELF), channel(Square::line(), MPI_COMM_SELF);
  const auto bad = [](int status, const char* words) { return refused(status, SHOAL_ERROR_ARGUMENT, words); };
  Places none{};
  BOOST_TEST(bad(shoal_view_grid(basin, 0, 0, 1, 0, 2, 2, &none.view), "dy is 0"));
  BOOST_TEST(bad(shoal_view_grid(basin, NAN, 0, 1, 1, 2, 2, &none.view), "x0"));
  BOOST_TEST(bad(shoal_view_grid(basin, 0, 0, INFINITY, 1, 2, 2, &none.view), "end in x"));
  BOOST_TEST(bad(shoal_view_grid(basin, 0, 0, 1, 1, -2, 2, &none.view), "negative"));
  BOOST_TEST(
      bad(shoal_view_grid(basin, 0, 0, 1, 1, int64_t{1} << 32, int64_t{1} << 32, &none.view), "at most"));
  BOOST_TEST(bad(shoal_view_grid(channel, 0, 0, 1, 1, 2, 2, &none.view), "one row"));
  BOOST_TEST(bad(try_polygons(channel, {{{0, 1, 0}, {0, 0, 1}}}, none), "2D"));
  BOOST_TEST(bad(try_polygons(basin, {{{0, 1}, {0, 0}}}, none), "at least 3"));
  BOOST_TEST(bad(try_polygons(basin, {{{0, 1, 2}, {0, 1, 2}}}, none), "no area"));
  BOOST_TEST(bad(try_polygons(basin, {{{0, 1, NAN}, {0, 1, 2}}}, none), "polygon 0"));
  BOOST_TEST(bad(try_polygons(basin, {{{0, 3, 0, 1}, {0, 0, 2, 2}}}, none), "crosses itself"));
  const Values corners{0, 1, 2, 3};
  for (const int64_t count : {3, 5}) {
    const Values y{0, 1, 0, 5};
    BOOST_TEST(
        bad(shoal_view_polygons(basin, 1, &count, 4, corners.data(), y.data(), &none.view), "corners"));
  }
  BOOST_TEST(!none.view);

  Values depths(144, 1);
  depths[70] = -1e-3;  // Its neighbours would hide it in every node's mean.
  BOOST_TEST(bad(grid(basin, 0, 0, 1, 1, 12, 12).set("depth", depths), "values[70]"));
  BOOST_TEST(integral(basin, "depth") == 0);
}

BOOST_AUTO_TEST_SUITE_END()
