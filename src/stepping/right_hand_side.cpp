#include "stepping/right_hand_side.hpp"

namespace shoal {

void right_hand_side(Run& run, double time, std::span<const Conserved<double>> water,
                     std::span<Conserved<double>> rates) {
  run.catch_up();
  Sweeper& sweeper = run.sweeper;
  const std::vector<int32_t>& row_of = run.graph.row_of;
  std::vector<Conserved<double>> own;
  run.comm().together([&] { own.resize(row_of.size()); });
  for (std::size_t node = 0; node < row_of.size(); ++node) {
    own[node] = sweeper.water(row_of[node]);
    sweeper.set_water(row_of[node], water[node]);
  }
  const std::vector<Sweeper::Rates> found = sweeper.find_rates(run.boundary_flow->at_time(time));
  const double g = run.settings.physics.method.gravity;
  for (std::size_t node = 0; node < row_of.size(); ++node) {
    const int32_t row = row_of[node];
    sweeper.set_water(row, own[node]);
    rates[node] = {};
    if (row >= run.graph.swept_rows) continue;
    const BedFriction<double> laws = friction_at(run.data, row);
    const Conserved<double>& here = water[node];
    const double decay =
        found[row].friction_share * (laws.linear + laws.quadratic(here.h, g) * length(here.q));
    const double gain = run.sources.rate_of_fields(row),
                 drain = here.h > negligible ? positive_part(-gain) / here.h : 0;
    rates[node] = found[row].of_water +
                  Conserved<double>{here.h > 0 ? gain : positive_part(gain), -(decay + drain) * here.q};
  }
}

}  // namespace shoal
