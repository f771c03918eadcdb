// A host's cell reads back what it was told to give or take, and nothing of its neighbours'.
#include <algorithm>

#include "places.hpp"

BOOST_AUTO_TEST_SUITE(ledgers)
using namespace coupling;
namespace tt = boost::test_tools;

/// This rank's rows of a grid of 8 by 8 cells on the square, or all of them.
Places rows_of_grid(const Basin& basin, bool all = false) {
  const int64_t ranks = all ? 1 : testing::world_size(), rank = all ? 0 : testing::world_rank();
  const int64_t first = 8 * rank / ranks, rows = 8 * (rank + 1) / ranks - first;
  return grid(basin, 0, 1.5 * static_cast<double>(first), 1.5, 1.5, 8, rows);
}

Values stripes(const Places& places, double even, double odd) {
  Values values(places.size);
  for (int64_t k = 0; k < places.size; ++k) values[k] = k % 2 == 0 ? even : odd;
  return values;
}

double over_ranks(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

void check_stripes(const Places& places, const char* field, double even, double odd) {
  const Values read = places.get(field), exact = stripes(places, even, odd);
  for (int64_t k = 0; k < places.size; ++k) BOOST_TEST(std::abs(read[k] - exact[k]) < 1e-15, field);
}

BOOST_AUTO_TEST_CASE(under_deep_water_each_cell_moves_its_own_rate_times_the_time) {
  Basin basin(Square{Cells::mixed});
  basin.set("depth", 0.2);
  const Places cells = rows_of_grid(basin);
  ok(cells.set("infiltration", stripes(cells, 1e-3, 0)));
  ok(cells.set("rain", stripes(cells, 2e-3, -2e-3)));
  BOOST_TEST(cells.get("infiltration") == stripes(cells, 1e-3, 0));
  basin.advance_to(1);
  check_stripes(cells, "infiltration_depth", 1e-3, 0);
  check_stripes(cells, "rain_depth", 2e-3, -2e-3);

  ok(cells.set("infiltration", stripes(cells, 0, 3e-3)));
  ok(shoal_set_time(basin, -1));
  basin.advance_to(0);
  check_stripes(cells, "infiltration_depth", 1e-3, 3e-3);
  check_stripes(cells, "rain_depth", 4e-3, -4e-3);

  // A rate from elsewhere holds for all.
  basin.set("infiltration", 5e-3);
  basin.advance_to(1);
  check_stripes(cells, "infiltration", 5e-3, 5e-3);
  check_stripes(cells, "infiltration_depth", 6e-3, 8e-3);
}

BOOST_AUTO_TEST_CASE(where_water_runs_short_sealed_cells_still_take_none_and_the_sum_holds) {
  for (const char* rate : {"infiltration", "soil_conductivity"}) {
    Basin basin(Square{Cells::irregular});
    basin.set("bed", [](double x, double) { return x / 100; });
    basin.set("surface", 0.05);
    basin.set("soil_suction", 0.1);
    basin.set("soil_deficit", 0.3);
    const Places cells = rows_of_grid(basin);
    ok(cells.set(rate, stripes(cells, 0.02, 0)));
    basin.advance_to(2);
    const Values taken = cells.get("infiltration_depth");
    BOOST_TEST(over_ranks(cells.total(taken)) == basin.scalar("infiltration_volume"), tt::tolerance(1e-12));
    BOOST_TEST(taken[0] > 0.01);
    BOOST_TEST(taken[6] < 1e-6);
    for (int64_t k = 1; k < cells.size; k += 2) BOOST_TEST(taken[k] == 0);
  }
}

BOOST_AUTO_TEST_CASE(the_books_come_back_from_a_snapshot_and_from_a_checkpoint_in_another_partition) {
  const Square square(Cells::mixed);
  const testing::Scratch folder;
  const std::string path = folder / "books.h5";
  const auto go_on = [](Basin& basin, const Places& cells) {
    basin.advance_to(0.6);
    ok(cells.set("infiltration", stripes(cells, 0.01, 0.03)));
    basin.advance_to(0.8);
    return cells.get("infiltration_depth");
  };
  Basin basin(square);
  start_flood(basin, square);
  const Places onlooker = rows_of_grid(basin), cells = rows_of_grid(basin);
  ok(cells.set("infiltration", stripes(cells, 0, 0.02)));
  basin.advance_to(0.2);
  ok(cells.set("infiltration", stripes(cells, 0.05, 0)));
  basin.advance_to(0.4);
  shoal_snapshot* snapshot = nullptr;
  ok(shoal_snapshot_create(basin, &snapshot));
  ok(shoal_save_checkpoint(basin, path.c_str()));
  const Values straight = go_on(basin, cells), means = onlooker.get("infiltration_depth");
  BOOST_TEST(straight != means);

  ok(shoal_snapshot_restore(snapshot));
  BOOST_TEST(go_on(basin, cells) == straight);
  BOOST_TEST(onlooker.get("infiltration_depth") == means);

  Basin alone(square, MPI_COMM_SELF);
  ok(shoal_load_checkpoint(alone, path.c_str()));
  const Values all = go_on(alone, rows_of_grid(alone, true));
  const auto mine = all.begin() + 8 * (8 * testing::world_rank() / testing::world_size());
  BOOST_TEST(Values(mine, mine + cells.size) == straight);
}

BOOST_AUTO_TEST_CASE(a_grid_may_run_south_and_west) {
  Basin basin(Square{Cells::quadrilaterals}, MPI_COMM_SELF);
  basin.set("bed", [](double x, double y) { return x + 100 * y; });
  const Places southward = grid(basin, 0, 12, 6, -4, 2, 3), both = grid(basin, 12, 12, -6, -4, 2, 3);
  BOOST_TEST(southward.get("bed") == (Values{1003, 1009, 603, 609, 203, 209}), tt::tolerance(1e-12)
                                                                                   << tt::per_element());
  BOOST_TEST(both.get("bed") == (Values{1009, 1003, 609, 603, 209, 203}), tt::tolerance(1e-12)
                                                                              << tt::per_element());
  BOOST_TEST(both.coverage() == Values(6, 1));
  ok(southward.set("depth", {1, 0, 0, 0, 0, 0}));
  BOOST_TEST(basin.scalar("volume") == 24, tt::tolerance(1e-12));
  BOOST_TEST(points(basin, {1, 1}, {11, 1}).get("depth") == (Values{1, 0}));
}

BOOST_AUTO_TEST_SUITE_END()
