// The coarse end of the studies in docs/validation.md.
#include <boost/test/unit_test.hpp>

#include "validation/long_run.hpp"
#include "validation/solutions.hpp"

BOOST_AUTO_TEST_SUITE(exact)
using namespace testing;

BOOST_AUTO_TEST_CASE(smooth_flows_converge_at_second_order_and_shores_and_jumps_at_first) {
  for (const Study& study : studies()) {
    const bool is_smooth = !study.name.ends_with("bowl") && !study.name.ends_with("jump");
    const double coarse = study.set_up(study.coarsest).error(),
                 fine = study.set_up(2 * study.coarsest).error();
    BOOST_TEST_CONTEXT(study.name << ": " << coarse << ", then " << fine) {
      BOOST_TEST(std::log2(coarse / fine) > (is_smooth ? 1.7 : 0.85));
      BOOST_TEST(fine < (is_smooth ? 0.003 : 0.1));
    }
  }
}

BOOST_AUTO_TEST_CASE(an_outlet_just_below_critical_flow_holds_its_level) {
  const Channel channel{Channel::subcritical, 1, 0.033, 1e-3};  // It ends at a Froude number of 0.99.
  Solution run = macdonald(200, channel);
  run.model.advance_to(run.end_time);
  BOOST_TEST(run.model.whole("depth").back() == channel.depth(1000), boost::test_tools::tolerance(0.005));
}

BOOST_AUTO_TEST_CASE(sheet_flow_is_within_three_percent_from_a_dry_start) {
  for (const auto& [name, mesh] : hillsides()) {
    for (const double slope : {0.01, 0.3}) {
      const double error = sheet_flow(mesh, slope).run();
      BOOST_TEST(error < 0.03, name << " at a slope of " << slope << ": " << error);
    }
  }
}

BOOST_AUTO_TEST_CASE(tides_and_showers_keep_the_budget_closed_and_the_heap_flat) {
  const LongRun result = long_run(20000);
  BOOST_TEST(result.most_wet - result.least_wet > 0.3);
  BOOST_TEST(result.least_depth == 0);
  BOOST_TEST(result.top_speed < 3);
  BOOST_TEST(result.budget_error < 1e-12);
  BOOST_TEST(result.heap_growth < 4096);
}

BOOST_AUTO_TEST_SUITE_END()
