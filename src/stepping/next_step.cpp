#include "stepping/next_step.hpp"

#include "stepping/ssp.hpp"

namespace shoal {

double foreseen_step(Run& run) {
  if (!(run.changes & changed_water)) return next_step_length(run);
  run.catch_up();
  NodalData data;
  std::vector<Conserved<double>> water;
  run.comm().together([&] {
    data = run.data;
    for (const int32_t row : run.graph.row_of) water.push_back(run.sweeper.water(row));
  });
  // It refuses before it changes anything.
  const double length = next_step_length(run);
  run.data = data;
  for (std::size_t node = 0; node < water.size(); ++node)
    run.sweeper.set_water(run.graph.row_of[node], water[node]);
  run.changes |= changed_water;
  return length;
}

}  // namespace shoal
