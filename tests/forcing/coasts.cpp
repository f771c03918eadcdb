// The boundaries of coasts: surface, tide and wave, also node by node.
#include "forcing/checks.hpp"

BOOST_AUTO_TEST_SUITE(coasts)
using namespace testing;

BOOST_AUTO_TEST_CASE(still_water_stays_still_at_every_open_boundary_that_meets_a_shore) {
  const std::pair<const char*, Values> conditions[] = {{"outflow", {}},
                                                       {"surface", {0.3}},
                                                       {"wave", {0.3, 0.3}},
                                                       {"tide", {0.3, 0, 600, 0}},
                                                       {"discharge", {0}}};
  for (const auto& [kind, values] : conditions) {
    Model model(rectangle(8, 8, {0, 80, 0, 80}, Cells::mixed, 0.2));
    model.set("bed", [](double x, double y) { return std::sin(x / 11) + std::cos(y / 7); });
    model.set("surface", 0.3);
    model.set("manning", 0.03);
    model.boundary(
        "rim", [](double, double) { return true; }, kind, values);
    model.step(100);
    BOOST_TEST(largest_size(model.whole("max_speed")) < 1e-12,
               kind << ": " << largest_size(model.whole("max_speed")));
  }
}

BOOST_AUTO_TEST_CASE(a_short_harbour_follows_the_sum_of_the_constituents) {
  const auto level = [](double t) {
    constexpr double turn = 2 * std::numbers::pi;
    return 0.2 + std::cos(turn * (t / 44714 - 0.25)) + 0.3 * std::cos(turn * t / 86164 + turn / 12);
  };
  constexpr double start = 1.7e9;  // A clock in Unix time.
  Model model(line(2, 0, 300));
  ok(shoal_set_time(model, start));
  model.set("bed", -5.0);
  model.set("surface", level(start));
  model.set("linear_friction", 0.02);
  model.boundary("sea", at_x(0), "tide", {0.2, 1, 44714, 90, 0.3, 86164, -30});
  for (const double time : {start + 5000, start + 12000, start + 20000}) {
    model.advance_to(time);
    BOOST_TEST(departure(model, "surface", level(time)) < 5e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_rising_sea_floods_a_dry_beach_in_one_call) {
  for (const char* scheme : {"ssp1", "ssp2", "ssp3"}) {
    for (const bool is_tide : {false, true}) {
      Model model(line(10, 0, 200), {{"time_scheme", scheme}});
      model.set("bed", [](double x, double) { return x / 200; });
      model.set("manning", 0.02);
      if (is_tide) model.boundary("sea", at_x(0), "tide", {-0.25, 0.8, 20000, 180});
      if (!is_tide) model.boundary_series("sea", at_x(0), "surface", {0, 10000, 20000}, {-1, 0.55, -1});
      model.advance_to(20000);
      BOOST_TEST(departure(model, "max_depth",
                           [](double x, double) { return std::max(0.55 - x / 200, 0.0); }) < 0.02);
      BOOST_TEST(model.scalar("volume") < 0.01 * model.scalar("inflow_volume"));
      BOOST_TEST(unexplained_share(model) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_level_below_the_bed_is_a_free_overfall) {
  Model model(line(200, 0, 100));
  model.set("depth", 1.0);
  model.boundary("brink", at_x(100), "surface", {-5});
  model.advance_to(25);
  BOOST_TEST(model.boundary_flow("brink").rate == -8.0 / 27 * std::sqrt(g), tolerance(0.01));  // Ritter's.
}

BOOST_AUTO_TEST_CASE(a_wave_enters_at_its_height_and_its_echo_leaves) {
  constexpr double height = 0.01, depth = 10, duration = 100;
  Values times, rows;
  for (int k = 0; k <= 100; ++k) {
    times.push_back(k * duration / 100);
    rows.insert(rows.end(), {height * std::pow(std::sin(k * std::numbers::pi / 100), 2), 0});
  }
  times.push_back(1000);
  rows.insert(rows.end(), {0, 0});
  Model model(line(150, 0, 1500));
  model.set("bed", -depth);
  model.set("surface", 0.0);
  model.boundary_series("sea", at_x(0), "wave", times, rows);
  model.advance_to(120);
  BOOST_TEST(largest_size(model.whole("surface")) == height, tolerance(0.02));
  model.advance_to(450);
  BOOST_TEST(model.whole("max_depth").back() - depth == 2 * height, tolerance(0.03));
  BOOST_TEST(largest_size(model.whole("surface")) < 0.005 * height);
}

/// Sets the whole rim, each rank giving its own nodes in reverse order.
int set_rim(Model& model, const char* kind, const std::function<Values(double x, double y)>& row_at) {
  int64_t count = 0;
  ok(shoal_boundary_node_count(model, "rim", &count));
  std::vector<int64_t> rim(count), ids;
  ok(shoal_boundary_node_ids(model, "rim", count, rim.data()));
  const std::vector<int64_t> owned = model.ids();
  const Values x = model.get("x"), y = model.get("y");
  Values rows;
  for (std::size_t k = owned.size(); k-- > 0;) {
    const Values row = row_at(x[k], y[k]);
    if (row.empty() || !std::binary_search(rim.begin(), rim.end(), owned[k])) continue;
    ids.push_back(owned[k]);
    rows.insert(rows.end(), row.begin(), row.end());
  }
  return shoal_set_boundary_nodes(model, "rim", kind, std::ssize(ids), ids.data(), std::ssize(rows),
                                  rows.data());
}

BOOST_AUTO_TEST_CASE(a_nest_carries_the_oblique_wave_of_its_parent) {
  constexpr double height = 0.01, depth = 10, period = 600, turn = 2 * std::numbers::pi;
  const double celerity = std::sqrt(g * depth);
  const auto delay = [=](double x, double y) { return (0.8 * x + 0.6 * y) / celerity; };
  double time = 0;
  const Formula surface = [&](double x, double y) {
    return height * std::cos(turn * (time - delay(x, y)) / period);
  };
  for (const bool is_tide : {false, true}) {
    time = 0;
    Model model(rectangle(16, 16, {0, 2000, 0, 2000}, Cells::irregular, 0.2));
    model.set("bed", -depth);
    model.set("surface", surface);
    model.set("discharge_x", [&](double x, double y) { return 0.8 * celerity * surface(x, y); });
    model.set("discharge_y", [&](double x, double y) { return 0.6 * celerity * surface(x, y); });
    model.name_boundary("rim", [](double, double) { return true; });
    if (is_tide)
      ok(set_rim(model, "tide", [&](double x, double y) {
        return Values{0, height, period, 360 * delay(x, y) / period};
      }));
    for (int exchange = 0; exchange < 100; ++exchange) {
      time = 4 * exchange + 2;
      const auto parent = [&](double x, double y) {
        return Values{depth + surface(x, y), 0.8 * celerity * surface(x, y), 0.6 * celerity * surface(x, y)};
      };
      if (!is_tide) ok(set_rim(model, "state", parent));
      model.advance_to(time += 2);
    }
    BOOST_TEST(mean_error(model, "surface", surface) < 0.02);
  }
}

BOOST_AUTO_TEST_CASE(values_by_node_must_cover_the_boundary) {
  Model model(rectangle(3, 3, {0, 3, 0, 3}));
  model.name_boundary("rim", at_x(0));
  check_refused(set_rim(model, "surface", [](double, double y) { return y == 2 ? Values{} : Values{1}; }),
                SHOAL_ERROR_ARGUMENT, {"rim", "node 8"});
  check_refused(set_rim(model, "discharge", [](double, double) { return Values{1}; }), SHOAL_ERROR_ARGUMENT,
                {"rim", "whole"});
  model.advance_to(10);
  BOOST_TEST(model.scalar("volume") == 0);
}

BOOST_AUTO_TEST_SUITE_END()
