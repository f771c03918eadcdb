#include "model/barriers.hpp"

#include "scheme/method.hpp"
#include "structures/weir_law.hpp"

namespace shoal {

std::vector<Structure> weirs_of(MeshFile& whole, double gravity, const Comm& comm) {
  whole.barriers.resize(comm.reduced<int64_t>(std::ssize(whole.barriers), MPI_MAX));
  std::vector<Structure> weirs;
  for (Barrier& barrier : whole.barriers) {
    Structure& weir = weirs.emplace_back(
        Structure{barrier.name, Structure::Kind::weir, {}, "", {{}, barrier.crests}, {}, barrier.pairs});
    for (const auto& [front, back] : barrier.pairs) {
      const int64_t other = back < 0 ? front : back;
      weir.line.push_back({(whole.x[front] + whole.x[other]) / 2, (whole.y[front] + whole.y[other]) / 2});
    }
    // A coefficient of 0 would stand for the ideal one.
    for (const double efficiency : barrier.efficiencies)
      weir.coefficients.push_back(max(efficiency * ideal_weir_coefficient(gravity), tiny));
    comm.broadcast(weir.name);
    comm.broadcast(weir.line);
    comm.broadcast(weir.crest.values);
    comm.broadcast(weir.coefficients);
    comm.broadcast(weir.pairs);
  }
  return weirs;
}

}  // namespace shoal
