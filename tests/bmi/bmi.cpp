// The BMI library through dlopen, as a framework uses it.
#include <bit>
#include <cfenv>
#include <cfloat>
#include <regex>

#include "instance.hpp"

BOOST_AUTO_TEST_SUITE(bmi)
using namespace framework;

BOOST_AUTO_TEST_CASE(all_41_functions_stand_where_the_specification_has_them) {
  Instance b;
  const auto slots = std::bit_cast<std::array<void*, 42>>(static_cast<Bmi&>(b));
  BOOST_TEST(std::count(slots.begin() + 1, slots.end(), nullptr) == 0);
  const std::array firsts{
      offsetof(Bmi, initialize),       offsetof(Bmi, get_component_name), offsetof(Bmi, get_var_grid),
      offsetof(Bmi, get_current_time), offsetof(Bmi, get_value),          offsetof(Bmi, set_value),
      offsetof(Bmi, get_grid_rank),    offsetof(Bmi, get_grid_x),         offsetof(Bmi, get_grid_node_count)};
  const std::array<std::size_t, 9> places{1, 5, 10, 16, 21, 24, 26, 32, 35};
  for (std::size_t k = 0; k < places.size(); ++k) BOOST_TEST(firsts[k] == places[k] * sizeof(void*));
  BOOST_TEST(b.ask<std::string>(b.get_component_name) == "Shoal");
}

BOOST_AUTO_TEST_CASE(only_the_inputs_asked_for_are_published_and_none_is_an_output) {
  BOOST_TEST(Instance(basin).names(true).empty());
  Instance b(basin + "[sources.'Mill Creek']\npoint = [1, 1]\ndischarge = 0\n[bmi]\ninputs = ['rain', '" +
             bed + "']\n");
  BOOST_TEST(b.names(true) == (Names{rain, bed}));
  Names all = b.names(false);
  BOOST_TEST(all.contains("model_source~mill-creek_water__volume_flow_rate"));
  BOOST_TEST(all.insert(rain).second);
  BOOST_TEST(all.insert(bed).second);
  const std::regex object_and_quantity("[a-z]+([_~-][a-z0-9]+)*__[a-z]+([_~-][a-z0-9]+)*");
  for (const std::string& name : all) {
    BOOST_TEST(std::regex_match(name, object_and_quantity), name);
    BOOST_TEST(b.ask<std::string>(b.get_var_type, name.c_str()) == "double");
    BOOST_TEST(b.ask<std::string>(b.get_var_location, name.c_str()) == "node");
    BOOST_TEST(b.ask<int>(b.get_var_itemsize, name.c_str()) == 8);
    const Reals values = b.get(name.c_str());
    BOOST_TEST(std::ssize(values) == b.ask<int>(b.get_grid_size, b.ask<int>(b.get_var_grid, name.c_str())));
    BOOST_TEST(std::isfinite(values.back()), name);
  }
  BOOST_TEST(b.ask<std::string>(b.get_var_units, rain) == "m s-1");
  BOOST_TEST(Instance().start(basin + "[bmi]\ninputs = ['rian']\n") == BMI_FAILURE);
}

BOOST_AUTO_TEST_CASE(time_is_absolute_seconds_from_zero) {
  Instance b(basin + "[time]\nstart = 100\nend = 125\n[bmi]\ntime_step = 10\nuniform_inputs = ['rain']\n");
  BOOST_TEST(b.ask<double>(b.get_start_time) == 0);
  BOOST_TEST(b.ask<double>(b.get_end_time) == 25);
  BOOST_TEST(b.ask<double>(b.get_time_step) == 10);
  BOOST_TEST(b.ask<std::string>(b.get_time_units) == "seconds");
  BOOST_TEST(b.set(rain, {1e-3}) == BMI_SUCCESS);
  for (const double time : {3.0, 7.5, 7.5}) {
    BOOST_TEST(b.update_until(&b, time) == BMI_SUCCESS);
    BOOST_TEST(b.ask<double>(b.get_current_time) == time);
    BOOST_TEST(b.get(volume)[0] == 40 * 1e-3 * time, tt::tolerance(1e-12));
  }
  BOOST_TEST(b.update_until(&b, 5) == BMI_FAILURE);
  for (const double time : {17.5, 25.0}) {
    BOOST_TEST(b.update(&b) == BMI_SUCCESS);
    BOOST_TEST(b.ask<double>(b.get_current_time) == time);
  }
  Instance open_ended(basin);
  BOOST_TEST(open_ended.ask<double>(b.get_end_time) == DBL_MAX);
}

BOOST_AUTO_TEST_CASE(time_steps_that_do_not_add_up_exactly_still_meet_the_frameworks_clock) {
  Instance b(basin + "[time]\nend = 1\n[bmi]\ntime_step = 0.1\n");
  for (int k = 1; k <= 10; ++k) {
    BOOST_TEST(b.update(&b) == BMI_SUCCESS);
    if (k != 3) continue;
    BOOST_TEST(b.update_until(&b, 0.3) == BMI_SUCCESS);
    BOOST_TEST(b.ask<double>(b.get_current_time) == 0.3);
  }
  BOOST_TEST(b.ask<double>(b.get_current_time) == 1);
}

BOOST_AUTO_TEST_CASE(the_flows_of_the_example_add_up_to_its_volume) {
  Instance b;
  BOOST_REQUIRE(b.initialize(&b, SHOAL_SOURCE_DIR "/examples/cases/coupled/coupled.toml") == BMI_SUCCESS);
  double gained = 0;
  for (int k = 1; k <= 4; ++k) {
    BOOST_TEST(b.set("model_boundary~river_water__prescribed_volume_flow_rate", {2.0 * k}) == BMI_SUCCESS);
    BOOST_TEST(b.update(&b) == BMI_SUCCESS);
    const double in = b.get("model_boundary~river_water__volume_flow_rate")[0];
    BOOST_TEST(in == 2.0 * k, tt::tolerance(1e-12));
    gained += 60 * (in + b.get("model_boundary~outlet_water__volume_flow_rate")[0]);
  }
  BOOST_TEST(b.get("model_boundary_water~outgoing__volume_flow_rate")[0] > 1);
  BOOST_TEST(b.get(volume)[0] == gained, tt::tolerance(1e-11));
}

BOOST_AUTO_TEST_CASE(pointers_stay_current_both_ways) {
  Instance b(basin + "[bmi]\ninputs = ['rain']\n");
  auto* rates = static_cast<double*>(b.ask<void*>(b.get_value_ptr, rain));
  const auto* depths = static_cast<double*>(b.ask<void*>(b.get_value_ptr, depth));
  std::fill_n(rates, 55, 1e-3);
  BOOST_TEST(b.update_until(&b, 10) == BMI_SUCCESS);
  BOOST_TEST(depths[54] == 0.01, tt::tolerance(1e-12));
  std::array indices{7, 3};
  Reals values{5e-3, 6e-3};
  BOOST_TEST(b.set_value_at_indices(&b, rain, indices.data(), 2, values.data()) == BMI_SUCCESS);
  BOOST_TEST(rates[3] == 6e-3);
  indices = {4, 7};
  BOOST_TEST(b.get_value_at_indices(&b, rain, values.data(), indices.data(), 2) == BMI_SUCCESS);
  BOOST_TEST(values == (Reals{1e-3, 5e-3}));
  BOOST_TEST(b.ask<void*>(b.get_value_ptr, depth) == depths);
}

BOOST_AUTO_TEST_CASE(the_grid_is_a_consistent_unstructured_mesh) {
  for (const int corners : {3, 4}) {
    Instance b(basin + (corners == 3 ? "cells = 'triangles'\n" : ""));
    BOOST_TEST(b.ask<std::string>(b.get_grid_type, 0) == "unstructured");
    BOOST_TEST(b.ask<int>(b.get_grid_rank, 0) == 2);
    BOOST_TEST(b.ask<int>(b.get_grid_rank, 1) == 0);
    const int faces = b.ask<int>(b.get_grid_face_count, 0), edges = b.ask<int>(b.get_grid_edge_count, 0);
    BOOST_TEST(b.ask<int>(b.get_grid_node_count, 0) - edges + faces == 1);
    BOOST_TEST(b.list(b.get_grid_nodes_per_face, faces) == std::vector(faces, corners));
    const auto nodes = b.list(b.get_grid_face_nodes, corners * faces),
               ends = b.list(b.get_grid_edge_nodes, 2 * edges),
               sides = b.list(b.get_grid_face_edges, corners * faces);
    Reals x(55), y(55);
    BOOST_REQUIRE(b.get_grid_x(&b, 0, x.data()) + b.get_grid_y(&b, 0, y.data()) == BMI_SUCCESS);
    double area = 0;
    for (int k = 0; k < corners * faces; ++k) {
      const int from = nodes[k], to = nodes[k - k % corners + (k + 1) % corners];
      BOOST_REQUIRE(std::minmax(from, to) == std::minmax(ends[2 * sides[k]], ends[2 * sides[k] + 1]));
      area += (x[from] * y[to] - x[to] * y[from]) / 2;
    }
    BOOST_TEST(area == 40, tt::tolerance(1e-13));
    BOOST_TEST(b.get_grid_spacing(&b, 0, x.data()) == BMI_FAILURE);
    BOOST_TEST(b.get_grid_x(&b, 2, x.data()) == BMI_FAILURE);
  }
}

BOOST_AUTO_TEST_CASE(faulty_calls_fail_and_change_nothing) {
  Instance b;
  BOOST_TEST(b.update(&b) == BMI_FAILURE);
  BOOST_TEST(b.initialize(&b, "no such file") == BMI_FAILURE);
  BOOST_TEST(b.initialize(&b, nullptr) == BMI_FAILURE);
  BOOST_REQUIRE(b.start(basin + "[fields]\ndepth = 1\n[bmi]\ninputs = ['rain']\n") == BMI_SUCCESS);
  BOOST_TEST(b.start(basin) == BMI_FAILURE);
  double value = 7;
  int beyond = 55;
  void* pointer = nullptr;
  for (const int status : {b.get_value(&b, "unknown", &value), b.set_value(&b, "unknown", &value),
                           b.get_value_ptr(&b, "unknown", &pointer), b.get_var_nbytes(&b, "unknown", &beyond),
                           b.get_value(&b, nullptr, &value), b.get_value(&b, depth, nullptr),
                           b.update(nullptr), b.set(depth, Reals(55, 2)), b.set(rain, Reals(55, NAN)),
                           b.update_until(&b, NAN), b.get_value_at_indices(&b, depth, &value, &beyond, 1),
                           b.set_value_at_indices(&b, rain, &beyond, 1, &value)}) {
    BOOST_TEST(status == BMI_FAILURE);
  }
  BOOST_TEST((value == 7 && beyond == 55 && pointer == nullptr));
  BOOST_TEST(b.update_until(&b, 1) == BMI_SUCCESS);
  BOOST_TEST(b.get(depth) == Reals(55, 1));
  BOOST_TEST(b.finalize(&b) == BMI_SUCCESS);
  BOOST_TEST(b.get_value(&b, volume, &value) == BMI_FAILURE);
}

BOOST_AUTO_TEST_CASE(many_instances_live_apart_under_a_hosts_traps) {
  std::vector<std::unique_ptr<Instance>> all(50);
  constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  feenableexcept(traps);
  for (auto& b : all) b = std::make_unique<Instance>(basin + "[bmi]\nuniform_inputs = ['rain']\n");
  for (int k = 0; k < 50; ++k) all[k]->set(rain, {1e-4 * k});
  all[0].reset();
  for (int k = 1; k < 50; ++k) all[k]->update_until(all[k].get(), 2);
  BOOST_TEST(fedisableexcept(traps) == traps);
  for (int k = 1; k < 50; ++k) BOOST_TEST(all[k]->get(depth)[0] == 2e-4 * k, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(files_are_written_on_request_by_one_instance_at_a_time) {
  Instance silent(basin), first(basin + "[bmi]\nwrite_output = true\n"), second;
  BOOST_TEST(!std::filesystem::exists(silent.folder / "case-output"));
  BOOST_TEST(std::filesystem::exists(first.folder / "case-output/budget.csv"));
  BOOST_TEST(second.initialize(&second, (first.folder / "case.toml").c_str()) == BMI_FAILURE);
  BOOST_TEST(first.finalize(&first) == BMI_SUCCESS);
  BOOST_TEST(second.initialize(&second, (first.folder / "case.toml").c_str()) == BMI_SUCCESS);
  second.finalize(&second);
}

BOOST_AUTO_TEST_SUITE_END()
