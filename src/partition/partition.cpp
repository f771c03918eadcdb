#include "partition/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mesh/bisection.hpp"
#include "partition/petsc_partitioner.hpp"
#include "support/ask.hpp"

namespace shoal {
namespace {

/// Integers add up alike in any order. None is 0, so that nodes which cost nothing are shared out too.
std::vector<int32_t> whole_weights(const Comm& comm, std::span<const double> weights) {
  constexpr double finest = 1 << 20;
  const double heaviest = comm.reduced(weights.empty() ? 0 : std::ranges::max(weights), MPI_MAX);
  std::vector<int32_t> whole;
  comm.together([&] {
    whole.assign(weights.size(), 1);
    for (std::size_t k = 0; heaviest > 0 && k < whole.size(); ++k)
      whole[k] = std::max(1, static_cast<int32_t>(std::lround(weights[k] / heaviest * finest)));
  });
  return whole;
}

Partition weighed(const Comm& comm, std::vector<int32_t> ranks, std::span<const int32_t> weights) {
  std::vector<int64_t> sums(comm.size());
  for (std::size_t k = 0; k < ranks.size(); ++k) sums[ranks[k]] += weights[k];
  comm.reduce(sums, MPI_SUM);
  const auto total = static_cast<double>(std::accumulate(sums.begin(), sums.end(), int64_t{0}));
  return {std::move(ranks), static_cast<double>(std::ranges::max(sums)) * comm.size() / total};
}

struct SideCount {
  int64_t all, cut;
};

/// `ranks` holds the owner that each owned node would get.
SideCount count_sides(const Mesh& mesh, std::span<const int32_t> ranks) {
  const std::vector<Owner>& ghosts = mesh.ghost_owners();
  const std::vector<int32_t> of_ghosts = ask(
      mesh.comm(), ghosts, [&](std::size_t k) { return ghosts[k].rank; },
      [&](const Owner& owner) { return ranks[owner.index]; });
  std::array<int64_t, 2> ends{};
  for_each_neighbourhood(mesh, [&](int32_t node, std::span<const int32_t> neighbours) {
    ends[0] += std::ssize(neighbours);
    for (const int32_t other : neighbours)
      ends[1] +=
          ranks[node] != (other < mesh.owned_count() ? ranks[other] : of_ghosts[other - mesh.owned_count()]);
  });
  mesh.comm().reduce(ends, MPI_SUM);
  return {ends[0] / 2, ends[1] / 2};
}

/// Rows and columns are swept fastest between straight cuts.
bool has_only_parallelograms(const Mesh& mesh) {
  bool has_other = mesh.nodes_per_cell() != 4;
  for (int32_t index = 0; !has_other && index < mesh.cell_count(); ++index) {
    const auto [size, at] = mesh.corners(mesh.cell(index));
    has_other = size != 4 || length((at[1] - at[0]) + (at[3] - at[2])) > 1e-3 * length(at[2] - at[0]);
  }
  return !mesh.comm().any(has_other);
}

/// Replaces a bisection by the graph's partition, if that is asked for or is clearly better.
bool improve_on_bisection(Partition& partition, const Mesh& mesh, std::span<const int32_t> weights,
                          std::string_view partitioner) {
  const Comm& comm = mesh.comm();
  const int64_t nodes_a_rank = mesh.global_node_count() / comm.size();
  constexpr int64_t fewest_to_divide = 16, fewest_to_pay = 1000;
  if (partitioner == "bisection" || comm.size() == 1 || nodes_a_rank < fewest_to_divide) return false;
  if (partitioner != "auto") {
    partition = weighed(comm, partition_with_petsc(mesh, weights, partitioner), weights);
    return true;
  }
  if (!petsc_has_partitioner("ptscotch") || mesh.dimension() == 1 || nodes_a_rank < fewest_to_pay ||
      has_only_parallelograms(mesh))
    return false;
  const SideCount sides = count_sides(mesh, partition.ranks);
  // The halo of a cut of one side in 200 costs less than any other partitioner's imbalance.
  if (sides.cut * 200 <= sides.all || !fits_petsc_indices(mesh)) return false;
  Partition other = weighed(comm, partition_with_petsc(mesh, weights, "ptscotch"), weights);
  const bool is_better = count_sides(mesh, other.ranks).cut * 10 <= sides.cut * 9 &&
                         other.imbalance <= partition.imbalance + 0.03;
  if (is_better) partition = std::move(other);
  return is_better;
}

}  // namespace

void require_partitioner(std::string_view name) {
  if (name == "auto" || name == "bisection") return;
  if (name != "ptscotch" && name != "parmetis")
    fail_unknown("value", name, {"auto", "bisection", "ptscotch", "parmetis"});
  if (!petsc_has_partitioner(name))
    fail(Status::argument, "this PETSc was built without it; give auto or bisection");
}

Partition partition_by_weight(const Mesh& mesh, std::span<const double> weights,
                              std::string_view partitioner) {
  const Comm& comm = mesh.comm();
  const std::vector<int32_t> whole = whole_weights(comm, weights);
  std::vector<NodeRecord> nodes;
  comm.together([&] { nodes = mesh.owned_nodes(); });
  Partition partition = weighed(comm, bisect(comm, nodes, whole), whole);
  improve_on_bisection(partition, mesh, whole, partitioner);
  return partition;
}

Mesh with_partitioner(Mesh bisected, std::string_view partitioner) {
  const Comm& comm = bisected.comm();
  if (comm.size() == 1) return bisected;
  Partition partition{std::vector<int32_t>(bisected.owned_count(), comm.rank()), bisected.imbalance()};
  if (!improve_on_bisection(partition, bisected, std::vector<int32_t>(bisected.owned_count(), 1),
                            partitioner))
    return bisected;
  return bisected.moved(partition);
}

int64_t edge_cut(const Mesh& mesh) {
  if (mesh.comm().size() == 1) return 0;
  return count_sides(mesh, std::vector<int32_t>(mesh.owned_count(), mesh.comm().rank())).cut;
}

double imbalance_of(const Comm& comm, std::span<const double> weights) {
  const std::vector<double> sums =
      comm.gather_all(std::vector{std::accumulate(weights.begin(), weights.end(), 0.0)});
  const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
  return total > 0 ? std::ranges::max(sums) * comm.size() / total : 1;
}

}  // namespace shoal
