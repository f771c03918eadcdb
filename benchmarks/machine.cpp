// The cost of a halo and a reduction between the ranks, printed as JSON.
#include <cstdio>

#include "mesh/star_forest.hpp"
#include "stopwatch.hpp"
#include "sweep/stage.hpp"

namespace {
using testing::median_seconds;

template <class Work>
double seconds_each(Work work) {
  constexpr int batch = 100;
  return median_seconds(21,
                        [&] {
                          for (int k = 0; k < batch; ++k) work();
                        }) /
         batch;
}

/// Each rank reads scattered records of the next.
double halo_seconds(const shoal::Comm& comm, int32_t ghosts) {
  std::vector<shoal::Owner> owners(ghosts);
  for (int32_t k = 0; k < ghosts; ++k) owners[k] = {(comm.rank() + 1) % comm.size(), 3 * k + k % 2};
  std::vector<shoal::Record> roots(3 * ghosts), leaves(ghosts);
  const shoal::StarForest halo(comm, 3 * ghosts, owners, sizeof(shoal::Record) / sizeof(double));
  return seconds_each([&] { halo.broadcast(roots.data(), leaves.data()); });
}

void measure() {
  shoal::start_runtime();
  const shoal::Comm comm(MPI_COMM_WORLD);
  const double small_halo = halo_seconds(comm, 100), large_halo = halo_seconds(comm, 2000);
  const double reduction = seconds_each([&] { comm.reduced(1.0, MPI_MAX); });
  if (!comm.is_root()) return;
  std::printf(R"({"halo_100": %g, "halo_2000": %g, "reduction": %g})", small_halo, large_halo, reduction);
}

}  // namespace

int main() {
  try {
    measure();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
