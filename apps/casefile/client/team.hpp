// The ranks that run one case. Members are collective.
#pragma once

#include <mpi.h>

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "casefile/text/words.hpp"

namespace shoal::cases {

class Team {
 public:
  /// This process alone, which calls no MPI.
  Team() = default;
  explicit Team(MPI_Comm comm);

  bool alone() const { return comm_ == MPI_COMM_NULL; }
  bool leads() const { return rank_ == 0; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  MPI_Comm comm() const { return comm_; }

  int size_on_this_machine() const;

  /// Runs work that does not communicate. If it throws on any rank, this throws on all.
  void together(const std::function<void()>& work) const;
  /// The same, for work that only the first rank does.
  void on_leader(const std::function<void()>& work) const;

  double max(double value) const;
  double sum(double value) const;
  /// The least and greatest of all ranks' values, NaN aside. The least is infinite if there are none.
  std::array<double, 2> range(std::span<const double> values) const;
  bool any(bool flag) const { return max(flag) > 0; }
  /// Each rank's text, in the order of the ranks.
  Names gather(const std::string& own) const;
  int64_t sum_of_lower_ranks(int64_t value) const;
  /// The ranks' `shares` make up one list, in their order. Returns its values at the ascending `positions`.
  std::vector<double> look_up(std::span<const double> share, std::span<const int64_t> positions) const;

 private:
  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0, size_ = 1;
};

}  // namespace shoal::cases
