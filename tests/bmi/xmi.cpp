// The XMI entry points, called as xmipy calls them.
#include "instance.hpp"

BOOST_AUTO_TEST_SUITE(xmi)
using namespace framework;

void* exported(const char* name) {
  static void* const library = dlopen(SHOAL_XMI_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  void* symbol = dlsym(library, name);
  BOOST_REQUIRE_MESSAGE(symbol, name);
  return symbol;
}

template <class... Arguments>
int call(const char* name, Arguments... arguments) {
  return reinterpret_cast<int (*)(Arguments...)>(exported(name))(arguments...);
}

template <class... Arguments>
std::string text_of(const char* name, const char* room, Arguments... arguments) {
  std::string buffer(*static_cast<int*>(exported(room)), '?');
  BOOST_REQUIRE(call(name, arguments..., buffer.data()) == BMI_SUCCESS);
  return buffer.substr(0, buffer.find('\0'));
}

double* pointer_to(const char* name) {
  double* values = nullptr;
  BOOST_REQUIRE(call("get_value_ptr", name, &values) == BMI_SUCCESS);
  return values;
}

struct Started {
  Started() {
    std::ofstream(folder / "evaporation.csv") << "time,rate (m/s)\n0,0\n2,0.001\n100,0.001\n";
    std::ofstream(folder / "case.toml")
        << basin + "[fields]\ndepth = 0.1\nevaporation = { series = 'evaporation.csv' }\n"
        << "[bmi]\ninputs = ['rain']\ntime_step = 2\n";
    BOOST_REQUIRE(call("initialize", (folder / "case.toml").c_str()) == BMI_SUCCESS);
  }
  Started(const Started&) = delete;
  ~Started() { call("finalize"); }
  testing::Scratch folder;
};

BOOST_FIXTURE_TEST_CASE(variables_are_described_and_copied_as_modflow_does, Started) {
  BOOST_TEST(text_of("get_input_var_names", "BMI_LENVARADDRESS") == rain);
  BOOST_TEST(text_of("get_var_address", "BMI_LENVARADDRESS", +"SHOAL", +"", +"DEPTH") == depth);
  BOOST_TEST(text_of("get_var_type", "BMI_LENVARTYPE", depth) == "double");
  int rank = -1, shape = 0, grid = 0, faces = 0;
  BOOST_TEST((call("get_var_rank", volume, &rank) == BMI_SUCCESS && rank == 0));
  BOOST_TEST((call("get_var_rank", depth, &rank) == BMI_SUCCESS && rank == 1));
  BOOST_TEST((call("get_var_shape", depth, &shape) == BMI_SUCCESS && shape == 55));
  BOOST_TEST((call("get_grid_face_count", &grid, &faces) == BMI_SUCCESS && faces == 40));

  Reals values(55, 1e-3);
  double* first = values.data();
  BOOST_TEST(call("set_value", rain, &first) == BMI_SUCCESS);
  BOOST_TEST(call("update_until", 1.5) == BMI_SUCCESS);
  BOOST_TEST(call("get_value", depth, &first) == BMI_SUCCESS);
  BOOST_TEST(values[54] == 0.1015, tt::tolerance(1e-12));
  BOOST_TEST(call("get_value", +"dpeth", &first) == BMI_FAILURE);
  BOOST_TEST(text_of("get_last_bmi_error", "BMI_LENERRMESSAGE").find("dpeth") != std::string::npos);
}

BOOST_FIXTURE_TEST_CASE(each_solve_of_a_step_starts_from_its_beginning, Started) {
  double *rates = pointer_to(rain), *depths = pointer_to(depth), length = 0, time = 0;
  int solution = 1, converged = 0;
  BOOST_TEST(call("do_time_step") == BMI_FAILURE);
  BOOST_TEST(call("prepare_time_step", &length) == BMI_SUCCESS);
  BOOST_TEST(call("do_time_step") == BMI_SUCCESS);
  BOOST_TEST(call("finalize_time_step") == BMI_SUCCESS);
  length = 3;
  BOOST_TEST(call("prepare_time_step", &length) == BMI_SUCCESS);
  BOOST_TEST(call("prepare_solve", &solution) == BMI_SUCCESS);
  for (const double rate : {5e-3, 2e-3, 2e-3}) {
    std::fill_n(rates, 55, rate);
    BOOST_TEST((call("solve", &solution, &converged) == BMI_SUCCESS && converged == 1));
    BOOST_TEST(depths[7] == 0.1 + 3 * (rate - 1e-3), tt::tolerance(1e-12));
  }
  BOOST_TEST(call("finalize_solve", &solution) == BMI_SUCCESS);
  BOOST_TEST(call("finalize_time_step") == BMI_SUCCESS);
  BOOST_TEST(call("update") == BMI_SUCCESS);
  BOOST_TEST(call("get_current_time", &time) == BMI_SUCCESS);
  BOOST_TEST(time == 7);
  BOOST_TEST(*pointer_to(volume) == 40 * 0.105, tt::tolerance(1e-12));
}

BOOST_AUTO_TEST_SUITE_END()
