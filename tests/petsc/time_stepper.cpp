#include <optional>

#include "host.hpp"

BOOST_AUTO_TEST_SUITE(the_models_ts)
using namespace testing;

Values water_of(const Model& model) {
  const Values h = model.get("depth"), qx = model.get("discharge_x"), qy = model.get("discharge_y");
  Values water;
  for (std::size_t k = 0; k < h.size(); ++k) water.insert(water.end(), {h[k], qx[k], qy[k]});
  return water;
}

PetscErrorCode compare_with_model(TS /*ts*/, PetscInt step, PetscReal time, Vec solution, void* context) {
  auto& [model, calls] = *static_cast<std::pair<Model*, int>*>(context);
  BOOST_TEST((step == model->scalar("steps") && time == model->scalar("time")));
  BOOST_TEST(values_in(solution) == water_of(*model));
  BOOST_TEST(refused(shoal_set_time(*model, 0), SHOAL_ERROR_ORDER, "not change"));
  ++calls;
  return static_cast<PetscErrorCode>(0);
}

BOOST_AUTO_TEST_CASE(a_monitor_sees_each_step_on_the_models_dm) {
  Model model = vortex(8).model;
  TS ts = nullptr;
  ok(shoal_get_ts(model, &ts));
  std::pair<Model*, int> watch{&model, 0};
  petsc(TSMonitorSet(ts, compare_with_model, &watch, nullptr));
  model.step(2);
  const Values weights = model.get("depth");
  ok(shoal_repartition(model, std::ssize(weights), weights.data()));
  model.advance_to(1);
  BOOST_TEST(watch.second == model.scalar("steps") + 1);

  DM dm = nullptr;
  Vec places = nullptr;
  petsc(TSGetDM(ts, &dm));
  petsc(DMGetCoordinates(dm, &places));
  const Values xy = values_in(places), x = model.get("x"), y = model.get("y");
  BOOST_REQUIRE(xy.size() == 2 * x.size());
  for (std::size_t k = 0; k < x.size(); ++k) BOOST_TEST((xy[2 * k] == x[k] && xy[2 * k + 1] == y[k]));
}

/// PETSc's own TSSSP, on the model's DM.
Held<TS> ssp_on(const Model& model) {
  TS models = nullptr;
  DM dm = nullptr;
  Held<TS> own;
  ok(shoal_get_ts(model, &models));
  petsc(TSGetDM(models, &dm));
  petsc(TSCreate(PETSC_COMM_WORLD, &own.handle));
  petsc(TSSetDM(own, dm));
  petsc(TSSetType(own, TSSSP));
  Vec water = nullptr;
  Held<Vec> copy;
  petsc(TSGetSolution(models, &water));
  petsc(VecDuplicate(water, &copy.handle));
  petsc(VecCopy(water, copy));
  petsc(TSSetSolution(own, copy));
  return own;
}

Model wave_over_a_bump(Cells cells, const std::string& petsc_options) {
  Model model(rectangle(20, 16, {-5, 5, -4, 4}, cells),
              {{"petsc_options", petsc_options}, {"local_steps", "false"}, {"max_step", "0.0078125"}});
  model.set("bed", [](double x, double y) { return 0.3 * std::exp(-(x - 1) * (x - 1) - y * y); });
  model.set("surface", [](double x, double y) { return 1 + 0.2 * std::exp(-x * x - y * y); });
  model.set("velocity_x", 0.3);
  model.boundary("far", [](double, double) { return true; }, "state", {1, 0.3, 0});
  return model;
}

BOOST_AUTO_TEST_CASE(petscs_own_ssp_methods_agree_with_the_fused_stages) {
  constexpr double step = 0.0078125;
  constexpr int steps = 4;
  for (const Cells cells : {Cells::irregular, Cells::quadrilaterals}) {
    std::vector<Values> results;
    for (const auto& [family, stages] :
         {std::pair{TSSSPRKS2, 2}, {TSSSPRKS2, 5}, {TSSSPRKS3, 4}, {TSSSPRKS3, 9}, {TSSSPRK104, 10}}) {
      Model model = wave_over_a_bump(cells, std::string("-ts_type ssp -ts_ssp_type ") + family +
                                                " -ts_ssp_nstages " + std::to_string(stages));
      const Values before = water_of(model);
      const Held<TS> own = ssp_on(model);
      petsc(TSSSPSetType(own, family));
      petsc(TSSSPSetNumStages(own, stages));
      petsc(TSSetTimeStep(own, step));
      petsc(TSSetMaxSteps(own, steps));
      petsc(TSSetExactFinalTime(own, TS_EXACTFINALTIME_STEPOVER));
      petsc(TSSolve(own, nullptr));
      BOOST_TEST(water_of(model) == before);

      model.step(steps);
      BOOST_REQUIRE(model.scalar("time") == steps * step);
      Vec theirs = nullptr;
      petsc(TSGetSolution(own, &theirs));
      const auto distance = [&](Values other) {
        std::ranges::transform(other, water_of(model), other.begin(), std::minus());
        return largest_size(other);
      };
      BOOST_TEST_INFO(family << " of " << stages);
      BOOST_TEST(distance(values_in(theirs)) < 1e-13);
      for (const Values& of_another_method : results) BOOST_TEST(distance(of_another_method) > 1e-11);
      results.push_back(values_in(theirs));
    }
  }
}

BOOST_AUTO_TEST_CASE(petscs_options_for_ssp_set_ours_or_nothing) {
  Model model;
  const auto method = [&] {
    char scheme[16], stages[16];
    ok(shoal_get_option(model, "time_scheme", sizeof scheme, scheme));
    ok(shoal_get_option(model, "stages", sizeof stages, stages));
    return scheme + std::string(" ") + stages;
  };
  model.option("petsc_options", "-ts_ssp_type rks3 -ts_ssp_nstages 16");
  const auto set = [&](const char* options) { return shoal_set_option(model, "petsc_options", options); };
  BOOST_TEST(refused(set("-ts_type rk"), SHOAL_ERROR_ARGUMENT, "-ts_type ssp"));
  BOOST_TEST(refused(set("-ts_type ssp -ts_ssp_type rk4"), SHOAL_ERROR_NAME, "rk104"));
  BOOST_TEST(
      refused(set("-ts_type ssp -ts_ssp_type rks3 -ts_ssp_nstages 5"), SHOAL_ERROR_ARGUMENT, "a square"));
  BOOST_TEST(refused(set("-ts_type ssp -ts_ssp_nstages"), SHOAL_ERROR_ARGUMENT, "whole number"));
  BOOST_TEST(method() == "ssp3 16");
}

BOOST_AUTO_TEST_CASE(the_right_hand_side_refuses_negative_depths_and_a_model_that_is_gone) {
  std::optional<Model> model = vortex(4).model;
  const Held<TS> own = ssp_on(*model);
  Vec water = nullptr;
  Held<Vec> rates, negative;  // PETSc leaves a Vec locked after an error.
  petsc(TSGetSolution(own, &water));
  petsc(VecDuplicate(water, &rates.handle));
  petsc(VecDuplicate(water, &negative.handle));
  petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  petsc(VecSet(negative, -1));
  BOOST_TEST(TSComputeRHSFunction(own, 0, negative, rates) == PETSC_ERR_LIB);
  petsc(VecSet(water, 1));
  BOOST_TEST(TSComputeRHSFunction(own, 0, water, rates) == 0);
  model.reset();
  BOOST_TEST(TSComputeRHSFunction(own, 0, water, rates) == PETSC_ERR_LIB);
  petsc(PetscPopErrorHandler());
}

BOOST_AUTO_TEST_CASE(a_host_that_takes_it_over_gets_errors) {
  Model model = vortex(4).model;
  TS ts = nullptr;
  ok(shoal_get_ts(model, &ts));
  petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  BOOST_TEST(TSSolve(ts, nullptr) == PETSC_ERR_ORDER);
  petsc(PetscPopErrorHandler());
  model.step();
  petsc(TSSetType(ts, TSEULER));
  BOOST_TEST(refused(shoal_step(model), SHOAL_ERROR_ORDER, "a TS of your own"));
}

BOOST_AUTO_TEST_SUITE_END()
