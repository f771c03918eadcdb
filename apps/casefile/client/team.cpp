#include "casefile/client/team.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "casefile/config/entry.hpp"

namespace shoal::cases {

Team::Team(MPI_Comm comm) : comm_(comm) {
  MPI_Comm_rank(comm, &rank_);
  MPI_Comm_size(comm, &size_);
}

int Team::size_on_this_machine() const {
  if (size_ == 1) return 1;
  MPI_Comm machine = MPI_COMM_NULL;
  int count = 1;
  MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &count);
  MPI_Comm_free(&machine);
  return count;
}

void Team::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  // The first letter says whether the message has its place already.
  std::string failure;
  try {
    work();
  } catch (const PlacedError& error) {
    failure = text('+', error.what());
  } catch (...) {
    failure = text('-', current_error().what());
  }
  if (!any(!failure.empty())) return;
  for (const std::string& other : gather(failure)) {
    if (other.starts_with('+')) throw PlacedError(Status::argument, other.substr(1));
    if (!other.empty()) throw Error(Status::argument, other.substr(1));
  }
}

void Team::on_leader(const std::function<void()>& work) const {
  together([&] {
    if (leads()) work();
  });
}

double Team::max(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm_);
  return value;
}

double Team::sum(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, comm_);
  return value;
}

std::array<double, 2> Team::range(std::span<const double> values) const {
  double least = HUGE_VAL, greatest = -HUGE_VAL;
  for (const double value : values) {
    least = std::fmin(least, value);
    greatest = std::fmax(greatest, value);
  }
  return {-max(-least), max(greatest)};
}

Names Team::gather(const std::string& own) const {
  if (size_ == 1) return {own};
  const int length = static_cast<int>(own.size());
  std::vector<int> lengths(size_), starts(size_);
  MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, comm_);
  std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
  std::string all(starts.back() + lengths.back(), ' ');
  MPI_Allgatherv(own.data(), length, MPI_CHAR, all.data(), lengths.data(), starts.data(), MPI_CHAR, comm_);
  Names texts(size_);
  for (int rank = 0; rank < size_; ++rank) texts[rank] = all.substr(starts[rank], lengths[rank]);
  return texts;
}

int64_t Team::sum_of_lower_ranks(int64_t value) const {
  int64_t sum = value;
  if (size_ > 1) MPI_Scan(&value, &sum, 1, MPI_INT64_T, MPI_SUM, comm_);
  return sum - value;
}

std::vector<double> Team::look_up(std::span<const double> share, std::span<const int64_t> positions) const {
  std::vector<double> values(positions.size());
  if (size_ == 1) {
    std::ranges::transform(positions, values.begin(), [&](int64_t position) { return share[position]; });
    return values;
  }
  const int64_t first = sum_of_lower_ranks(std::ssize(share));
  std::vector<int64_t> firsts(size_);
  MPI_Allgather(&first, 1, MPI_INT64_T, firsts.data(), 1, MPI_INT64_T, comm_);
  std::vector<int> asked(size_), asked_from(size_), given(size_), given_from(size_);
  for (const int64_t position : positions)
    ++asked[std::ranges::upper_bound(firsts, position) - firsts.begin() - 1];
  MPI_Alltoall(asked.data(), 1, MPI_INT, given.data(), 1, MPI_INT, comm_);
  std::exclusive_scan(asked.begin(), asked.end(), asked_from.begin(), 0);
  std::exclusive_scan(given.begin(), given.end(), given_from.begin(), 0);

  std::vector<int64_t> wanted(given_from.back() + given.back());
  MPI_Alltoallv(positions.data(), asked.data(), asked_from.data(), MPI_INT64_T, wanted.data(), given.data(),
                given_from.data(), MPI_INT64_T, comm_);
  std::vector<double> answers(wanted.size());
  std::ranges::transform(wanted, answers.begin(), [&](int64_t position) { return share[position - first]; });
  MPI_Alltoallv(answers.data(), given.data(), given_from.data(), MPI_DOUBLE, values.data(), asked.data(),
                asked_from.data(), MPI_DOUBLE, comm_);
  return values;
}

}  // namespace shoal::cases
