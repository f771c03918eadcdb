// Entry point of every Boost.Test program: MPI runs for its whole length.
#include <mpi.h>

#include <boost/test/results_collector.hpp>
#include <boost/test/unit_test.hpp>
#include <cstdlib>

namespace {
bool everything_skipped = false;

struct SkipWatcher : boost::unit_test::test_observer {
  /// Boost 1.74 reads an unset flag if an observer starts before its own first one, whose priority is 0.
  int priority() override { return 1; }
  void test_finish() override {
    namespace test = boost::unit_test;
    const auto& results = test::results_collector.results(test::framework::master_test_suite().p_id);
    everything_skipped = results.p_test_cases_passed == 0 && results.p_test_cases_failed == 0 &&
                         results.p_test_cases_skipped > 0;
  }
};

bool initialise() {
  static SkipWatcher watcher;
  boost::unit_test::framework::register_observer(watcher);
  return true;
}
}  // namespace

int main(int argc, char** argv) {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
  const int status = boost::unit_test::unit_test_main(initialise, argc, argv);
  MPI_Finalize();
  constexpr int skipped = 77;
  return everything_skipped ? skipped : status;
}
