// What the sweeps offer for single edges and rows: a crest, the volume that passes, and an exchange.
#include <boost/test/unit_test.hpp>

#include "helpers/meshes.hpp"
#include "model/model.hpp"
#include "stepping/run.hpp"
#include "support/lifetime.hpp"

BOOST_AUTO_TEST_SUITE(edges)
using namespace shoal;

/// Water west of a line and none east of it. It is 1 m deep, but for a pit that asks for local steps.
struct Dam {
  Dam(bool is_lattice, const char* precision) {
    const testing::MeshArrays square = testing::rectangle(
        40, 30, {0, 40, 0, 30}, is_lattice ? testing::Cells::quadrilaterals : testing::Cells::mixed,
        is_lattice ? 0 : 0.2);
    MeshData mesh;
    mesh.x = square.x;
    mesh.y = square.y;
    mesh.nodes_per_cell = square.nodes_per_cell;
    mesh.cell_nodes = square.cells;
    model.set_option("precision", precision);
    model.set_mesh(mesh);
    std::vector<double> bed, surface;
    for (std::size_t k = 0; k < square.x.size(); ++k) {
      bed.push_back(std::hypot(square.x[k] - 9, square.y[k] - 4) < 2 ? -40 : 0);
      surface.push_back(is_east({square.x[k], square.y[k]}) ? 0 : 1);
    }
    model.set_field("bed", bed);
    model.set_field("surface", surface);
    places = model.run().graph.places(model.mesh());
    BOOST_TEST(model.run().graph.lattice.lines.empty() != is_lattice);
  }

  static bool is_east(const Vec2<double>& place) { return place.x > 12.1 + 0.3 * place.y; }
  /// Calls visit(row, link) for each edge across the line, from both its ends.
  template <class Visit>
  void for_each_crossing(Visit visit) const {
    const Graph& graph = model.run().graph;
    for (int32_t row = 0; row < graph.swept_rows; ++row) {
      graph.for_each_edge(row, [&](const Link& link) {
        if (is_east(places[row]) != is_east(places[link.other])) visit(row, link);
      });
    }
  }
  void set_crest(float height) {
    model.run().catch_up();
    for_each_crossing(
        [&](int32_t row, const Link& link) { model.run().sweeper.set_crest(row, link, height); });
  }
  double volume_in_east() const {
    const Run& run = model.run();
    double volume = 0;
    for (int32_t row = 0; row < run.graph.swept_rows; ++row)
      volume += is_east(places[row]) ? run.graph.mass[row] * run.sweeper.depth(row) : 0;
    return volume;
  }
  void advance(double until, bool one_step = false) {
    model.advance(until, [=] { return one_step; });
  }

  Model model{(start_runtime(), MPI_COMM_SELF)};
  std::vector<Vec2<double>> places;
};

const std::array<std::pair<bool, const char*>, 4> kernels{
    {{false, "double"}, {true, "double"}, {false, "mixed"}, {true, "mixed"}}};

BOOST_AUTO_TEST_CASE(a_crest_holds_a_lake_at_rest_and_spills_only_what_stands_above_it) {
  for (const auto& [is_lattice, precision] : kernels) {
    Dam high(is_lattice, precision), low(is_lattice, precision);
    high.set_crest(1.2F);
    high.advance(20);
    BOOST_TEST(high.volume_in_east() == 0);
    for (const int32_t row : high.model.run().graph.row_of)
      BOOST_TEST(length(high.model.run().sweeper.water(row).q) == 0);

    constexpr double area_in_west = 30 * (12.1 + 0.3 * 15);
    low.set_crest(0.8F);
    low.advance(150);
    // A fifth of a metre stands above the crest, and the seiche that its fall sets off spills a little more.
    BOOST_TEST(low.volume_in_east() > 0.18 * area_in_west);
    BOOST_TEST(low.volume_in_east() < 0.25 * area_in_west);
  }
}

BOOST_AUTO_TEST_CASE(the_fluxes_across_a_line_add_up_to_the_volume_that_passed) {
  for (const auto& [is_lattice, precision] : kernels) {
    Dam dam(is_lattice, precision);
    Sweeper& sweeper = dam.model.run().sweeper;
    dam.for_each_crossing([&](int32_t row, const Link& link) { sweeper.watch(row, link); });
    double sent = 0, received = 0;
    for (int step = 0; step < 10; ++step) {
      dam.advance(100, true);
      dam.for_each_crossing([&](int32_t row, const Link& link) {
        Dam::is_east(dam.places[row]) ? received -= sweeper.passed(link) : sent += sweeper.passed(link);
      });
    }
    BOOST_TEST(sent > 1);
    BOOST_TEST(sent == dam.volume_in_east(), boost::test_tools::tolerance(1e-13));
    BOOST_TEST(received == sent, boost::test_tools::tolerance(1e-13));
  }
}

/// Carries 0.01 m^3/s from one row to another.
struct Hose : Exchange {
  void begin_step(Sweeper& sweeper, const Tick& tick) override { period = sweeper.share_period(rows, tick); }
  void act(Sweeper& sweeper, const Tick& tick) override {
    if (!tick.begins(period)) return;
    for (std::size_t end = 0; end < 2; ++end) {
      Conserved<double> water = sweeper.water(rows[end]);
      water.h += (end == 0 ? -0.01 : 0.01) * tick.substep(period).length / masses[end];
      sweeper.set_water(rows[end], water);
    }
  }
  void finish_step() override {}

  std::array<int32_t, 2> rows{};
  std::array<double, 2> masses{};
  int32_t period = 0;
};

BOOST_AUTO_TEST_CASE(an_exchange_moves_its_discharge_with_every_time_scheme) {
  for (const char* time_scheme : {"ssp1", "ssp2", "ssp3", "ssp4"}) {
    Dam dam(true, "double");
    dam.model.set_option("time_scheme", time_scheme);
    dam.set_crest(2);
    Run& run = dam.model.run();
    Hose hose;
    hose.rows = {run.graph.row_of[20 * 41 + 5], run.graph.row_of[10 * 41 + 30]};
    hose.masses = {run.graph.mass[hose.rows[0]], run.graph.mass[hose.rows[1]]};
    run.exchanges.push_back(&hose);
    dam.advance(3);
    BOOST_TEST(dam.volume_in_east() == 0.03, boost::test_tools::tolerance(1e-12));
    BOOST_CHECK_SMALL(dam.model.scalar("budget_error"), 1e-11);
  }
}

BOOST_AUTO_TEST_SUITE_END()
