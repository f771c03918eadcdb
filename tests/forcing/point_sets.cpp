// Sets of points against the laws of weirs and orifices, and what else a host trades by.
#include "forcing/checks.hpp"
#include "helpers/files.hpp"

BOOST_AUTO_TEST_SUITE(point_sets)
using namespace testing;

const double root_2g = std::sqrt(2 * 9.81);

struct Manholes {
  Manholes(Model& owner, const Values& x, const Values& y, const Values& radii = {}) : model(owner) {
    ok(shoal_name_points(model, "manholes", std::ssize(x), x.data(), y.data(),
                         radii.empty() ? nullptr : radii.data()));
  }
  int64_t size() const {
    int64_t n = 0;
    ok(shoal_point_count(model, "manholes", &n));
    return n;
  }
  void set(const char* quantity, const Values& values) const {
    ok(shoal_set_points(model, "manholes", quantity, std::ssize(values), values.data()));
  }
  void set_all(std::initializer_list<std::pair<const char*, double>> settings) const {
    for (const auto& [quantity, value] : settings) set(quantity, Values(size(), value));
  }
  Values get(const char* quantity) const {
    Values values(size());
    ok(shoal_get_points(model, "manholes", quantity, size(), values.data()));
    return values;
  }

  Model& model;
};

/// 100 m², whose level a point of this radius moves as a whole.
constexpr double whole_tank = 20;
Model tank(double depth, const OptionList& options = {}) {
  Model model(rectangle(2, 2, {0, 10, 0, 10}), options, MPI_COMM_SELF);
  model.set("bed", 3.0);
  model.set("depth", depth);
  return model;
}

BOOST_AUTO_TEST_CASE(each_regime_has_the_discharge_of_its_law) {
  OpenWater lake(0.5);
  lake.set("bed", 3.0);
  // So little water is under the rounding of a node this large, and the laws are scaled up to it.
  const double scale = 1e12;
  const Manholes holes(lake, Values(6, 5e8), Values(6, 5e8));
  holes.set("weir_length", {2 * scale, 2 * scale, 2 * scale, 2 * scale, 2 * scale, 0});
  holes.set("orifice_area", {0, 0.1 * scale, 0, 0.1 * scale, scale, scale});
  holes.set("crest", {3.2, 0, 0, 0, 3.6, 0});
  holes.set("head", {0, 1, 3.4, 4.5, 3.55, 3.5});
  lake.advance_to(0.01);
  const Values exact{-2.0 / 3 * 0.58 * 2 * root_2g * std::pow(0.3, 1.5),
                     -0.6 * 0.1 * root_2g * std::sqrt(0.5),
                     -2.0 / 3 * 0.58 * 2 * 0.5 * root_2g * std::sqrt(0.1),
                     0.6 * 0.1 * root_2g,
                     0,
                     0};
  const Values rates = holes.get("rate");
  for (std::size_t k = 0; k < exact.size(); ++k) BOOST_CHECK_SMALL(rates[k] / scale - exact[k], 2e-3);
  BOOST_TEST(holes.get("crest")[1] == 3);
}

BOOST_AUTO_TEST_CASE(a_tank_empties_as_torricelli_has_it_with_every_time_scheme) {
  for (const char* time_scheme : {"ssp1", "ssp2", "ssp3", "ssp4"}) {
    Model model = tank(1, {{"time_scheme", time_scheme}});
    const Manholes hole(model, {5}, {5}, {whole_tank});
    hole.set_all({{"orifice_area", 0.5}});
    model.advance_to(60);
    BOOST_TEST(hole.get("depth")[0] == std::pow(1 - 0.6 * 0.5 * root_2g * 60 / 200, 2), tolerance(0.01));
    BOOST_TEST(hole.get("volume")[0] == model.scalar("volume") - 100, tolerance(1e-13));
    BOOST_TEST(unexplained_share(model) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(levels_meet_and_stay_however_wide_or_many_the_openings) {
  Model filled = tank(0), shared = tank(1);
  const Manholes many(filled, Values(20, 5), Values(20, 5), Values(20, whole_tank));
  many.set_all({{"orifice_area", 50}, {"head", 3.25}});
  filled.advance_to(60);
  BOOST_TEST(departure(filled, "depth", 0.25) < 1e-9);
  BOOST_TEST(largest_size(filled.whole("max_depth")) < 0.25 + 1e-9);

  const Manholes shaft(shared, {5}, {5}, {whole_tank});
  shaft.set_all({{"orifice_area", 5}, {"head", 1}, {"storage_area", 4}});
  shared.advance_to(60);
  BOOST_TEST(shaft.get("head")[0] == (100 * 4 + 4 * 1) / 104.0, tolerance(1e-9));
  BOOST_TEST(shaft.get("surface")[0] == shaft.get("head")[0], tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_shaft_passes_its_supply_on_at_the_head_that_this_takes) {
  Model model = tank(0);
  const Manholes shaft(model, {5}, {5}, {whole_tank});
  shaft.set_all({{"orifice_area", 0.02}, {"crest", 5}, {"head", 4}, {"storage_area", 0.1}, {"supply", 0.05}});
  model.advance_to(1);
  BOOST_TEST(shaft.get("volume")[0] == 0);
  model.advance_to(100);
  const double head = 5 + std::pow(0.05 / (0.6 * 0.02 * root_2g), 2);
  BOOST_TEST(shaft.get("head")[0] == head, tolerance(1e-6));
  BOOST_TEST(model.scalar("volume") == 100 * 0.05 - 0.1 * (head - 4), tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(a_sink_takes_only_what_is_there) {
  Model model = tank(0.01);
  const Manholes pump(model, {5}, {5}, {whole_tank});
  pump.set_all({{"discharge", -0.19}});
  model.advance_to(5);
  BOOST_TEST(pump.get("volume")[0] == -0.95, tolerance(1e-12));
  model.advance_to(50);
  BOOST_TEST(pump.get("volume")[0] == -1, tolerance(1e-12));
  BOOST_TEST(std::ranges::min(model.whole("depth")) >= 0);
}

/// A rough slope that falls into a deep pool, so that the nodes' steps differ. Each rank gives every few of
/// 60 points, or if `alone` all.
struct Town : Model {
  explicit Town(bool alone)
      : Model(rectangle(40, 30, {0, 80, 0, 60}, Cells::mixed, 0.2), {},
              alone ? MPI_COMM_SELF : MPI_COMM_WORLD) {
    set("bed", [](double x, double y) {
      return x > 76 && y < 4 ? -90 : 0.05 * std::sin(x) * std::cos(y) - x / 100;
    });
    set("surface", -0.6);
    set("manning", 0.03);
    for (int k = alone ? 0 : world_rank(); k < 60; k += alone ? 1 : world_size()) mine.push_back(59 - k);
  }
  Values each(const std::function<double(int)>& formula) const {
    Values values;
    for (const int k : mine) values.push_back(formula(k));
    return values;
  }
  Manholes name() {
    return {*this, each([](int k) { return 1.3 * k; }),
            each([](int k) { return 30 + 25 * std::sin(k / 4.0); }),
            each([](int k) { return 2.0 * (k % 3); })};
  }
  void open(const Manholes& holes) const {
    holes.set_all({{"weir_length", 2}, {"orifice_area", 0.2}, {"supply", 0.02}});
    holes.set("head", each([](int k) { return 0.4 * std::cos(k) - k / 100.0; }));
    holes.set("storage_area", each([](int k) { return k % 2; }));
    holes.set("discharge", each([](int k) { return k % 5 == 0 ? 0.01 * (k % 3 - 1) : 0; }));
  }

  std::vector<int> mine;
};

BOOST_AUTO_TEST_CASE(any_ranks_give_the_points_with_the_same_bits_also_after_a_restart) {
  const Scratch folder;
  Town alone(true), spread(false), resumed(true);
  const Manholes all = alone.name(), some = spread.name();
  alone.open(all);
  spread.open(some);
  for (Town* town : {&alone, &spread}) town->advance_to(2);
  ok(shoal_save_checkpoint(spread, (folder / "town.h5").c_str()));
  ok(shoal_load_checkpoint(resumed, (folder / "town.h5").c_str()));
  const Manholes again = resumed.name();
  const Values weights = spread.get("x");
  ok(shoal_repartition(spread, std::ssize(weights), weights.data()));
  for (Town* town : {&alone, &spread, &resumed}) town->advance_to(4);

  BOOST_TEST(spread.state() == alone.state());
  BOOST_TEST(resumed.state() == alone.state());
  for (const char* quantity : {"volume", "head", "rate", "surface"}) {
    const Values values = all.get(quantity);
    BOOST_TEST(some.get(quantity) == spread.each([&](int k) { return values[59 - k]; }));
    BOOST_TEST(again.get(quantity) == values);
  }
  const Values volumes = all.get("volume");
  BOOST_TEST((std::ranges::min(volumes) < -0.01 && std::ranges::max(volumes) > 0.01));
  BOOST_TEST(std::accumulate(volumes.begin(), volumes.end(), 0.0) == spread.scalar("exchange_volume"),
             tolerance(1e-12));
  BOOST_TEST(unexplained_share(spread) < 1e-13);
  // Its steps were local: the pool alone allows no longer Euler step than this.
  BOOST_TEST(4 / alone.scalar("steps") > 5 / largest_size(alone.whole("cfl_rate")));
}

BOOST_AUTO_TEST_CASE(faults_are_refused_on_all_ranks_and_change_nothing) {
  Model model(rectangle(4, 4, {0, 10, 0, 10}));
  const Manholes holes(model, {1, 2}, {1, 2});
  holes.set_all({{"orifice_area", 1}});
  const bool is_last = world_rank() == world_size() - 1;
  const Values places{1, is_last ? 11.0 : 2.0}, areas{2, is_last ? -1.0 : 2.0};
  const auto set = [&](const char* name, const char* quantity, int64_t n) {
    return shoal_set_points(model, name, quantity, n, areas.data());
  };
  BOOST_TEST(refused(shoal_name_points(model, "manholes", 2, places.data(), places.data(), nullptr),
                     SHOAL_ERROR_ARGUMENT, "point 1 of 'manholes', at (11, 11), lies outside"));
  BOOST_TEST(refused(shoal_name_points(model, "manholes", 2, places.data(), places.data(), areas.data()),
                     SHOAL_ERROR_ARGUMENT, "radii[1]"));
  BOOST_TEST(refused(set("manholes", "orifice_area", 2), SHOAL_ERROR_ARGUMENT, "negative"));
  BOOST_TEST(refused(set("manholes", "head", 1), SHOAL_ERROR_ARGUMENT, "length 2"));
  BOOST_TEST(refused(set("manholes", "volume", 2), SHOAL_ERROR_ARGUMENT, "read only"));
  BOOST_TEST(refused(set("manholes", "level", 2), SHOAL_ERROR_NAME, "head"));
  BOOST_TEST(refused(set("gullies", "head", 2), SHOAL_ERROR_NAME, "manholes"));
  BOOST_TEST(holes.get("orifice_area") == (Values{1, 1}));
}

BOOST_AUTO_TEST_CASE(seepage_has_its_own_term) {
  Model model = tank(0);
  model.set("rain", 1e-3);
  model.set("mass_source", 2e-3);
  model.advance_to(10);
  BOOST_TEST(model.scalar("mass_source_volume") == 2, tolerance(1e-13));
  model.set("rain", 0.0);
  model.set("mass_source", -1e-2);
  model.advance_to(20);
  BOOST_TEST(departure(model, "mass_source_depth", -0.01) < 1e-15);
  BOOST_TEST(model.scalar("rain_volume") == 1, tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(the_next_step_is_foretold_and_asking_changes_nothing) {
  Model asked = tank(0), unasked = tank(0);
  for (Model* model : {&asked, &unasked}) {
    // Treating the dry ground now would lose the discharge, and the deep water would leave a maximum.
    model->set("discharge_x", 0.1);
    if (model == &asked) BOOST_TEST(model->scalar("next_time_step") > 0);
    model->set("depth", 9.0);
    if (model == &asked) BOOST_TEST(model->scalar("next_time_step") < 1);
    model->set("depth", 1.0);
  }
  for (int k = 0; k < 3; ++k) {
    const double foretold = asked.scalar("next_time_step");
    asked.step();
    unasked.step();
    BOOST_TEST(asked.scalar("time_step") == foretold);
  }
  BOOST_TEST(asked.state() == unasked.state());
  BOOST_TEST(asked.whole("max_depth") == unasked.whole("max_depth"));
}

BOOST_AUTO_TEST_SUITE_END()
