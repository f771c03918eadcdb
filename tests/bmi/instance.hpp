// An instance of the BMI library, through dlopen.
#pragma once

#include <dlfcn.h>
#include <shoal/bmi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <set>

#include "helpers/files.hpp"

namespace framework {

namespace tt = boost::test_tools;
using Reals = std::vector<double>;
using Names = std::set<std::string>;

constexpr const char *depth = "land_surface_water__depth", *volume = "land_surface_water__volume",
                     *rain = "atmosphere_water__rainfall_volume_flux", *bed = "land_surface__elevation";
inline const std::string basin = "[mesh]\nbox = [0, 0, 10, 4]\nresolution = 1\n";

struct Instance : Bmi {
  Instance() : Bmi{} {
    void* library = dlopen(SHOAL_BMI_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    BOOST_REQUIRE(library);
    BOOST_REQUIRE(reinterpret_cast<decltype(&register_bmi)>(dlsym(library, "register_bmi"))(this) == this);
    dlclose(library);
  }
  explicit Instance(const std::string& content) : Instance() { BOOST_REQUIRE(start(content) == BMI_SUCCESS); }
  Instance(const Instance&) = delete;
  ~Instance() { finalize(this); }

  int start(const std::string& content) {
    std::ofstream(folder / "case.toml") << content;
    return initialize(this, (folder / "case.toml").c_str());
  }
  template <class Value, class... Arguments>
  Value ask(int (*function)(Bmi*, Arguments...), auto... arguments) {
    Value value{};
    if constexpr (std::is_same_v<Value, std::string>) {
      std::array<char, BMI_MAX_VAR_NAME> buffer{};
      BOOST_REQUIRE(function(this, arguments..., buffer.data()) == BMI_SUCCESS);
      value = buffer.data();
    } else {
      BOOST_REQUIRE(function(this, arguments..., &value) == BMI_SUCCESS);
    }
    return value;
  }
  Names names(bool inputs) {
    std::vector<std::array<char, BMI_MAX_VAR_NAME>> buffers(
        ask<int>(inputs ? get_input_item_count : get_output_item_count));
    std::vector<char*> pointers(buffers.size());
    std::ranges::transform(buffers, pointers.begin(), [](auto& buffer) { return buffer.data(); });
    BOOST_REQUIRE((inputs ? get_input_var_names : get_output_var_names)(this, pointers.data()) ==
                  BMI_SUCCESS);
    return {pointers.begin(), pointers.end()};
  }
  Reals get(const char* name) {
    Reals values(ask<int>(get_var_nbytes, name) / sizeof(double), NAN);
    BOOST_REQUIRE(get_value(this, name, values.data()) == BMI_SUCCESS);
    return values;
  }
  int set(const char* name, Reals values) { return set_value(this, name, values.data()); }
  std::vector<int> list(int (*function)(Bmi*, int, int*), int length) {
    std::vector<int> values(length, -1);
    BOOST_REQUIRE(function(this, 0, values.data()) == BMI_SUCCESS);
    return values;
  }

  testing::Scratch folder;
};

}  // namespace framework
