// Sums and series on their way into an archive and back.
#pragma once

#include <algorithm>

#include "model/archiving.hpp"

namespace shoal {

class ArchiveWriter {
 public:
  explicit ArchiveWriter(const Comm& comm) : comm_(comm) {}

  void put(const std::string& key, const ExactSum& sum) {
    const ExactSum total = sum.over(comm_);
    archive.integers[key].assign(total.limbs().begin(), total.limbs().end());
  }
  void put(const std::string& key, const Tally& tally) {
    put(key + ".total", tally.total);
    put(key + ".last_step", tally.last_step);
  }
  void put(const std::string& key, const Series& series) {
    archive.reals[key + ".times"] = series.times;
    archive.reals[key + ".values"] = series.values;
    if (!series.rates.empty()) archive.reals[key + ".rates"] = series.rates;
    if (series.holds) archive.integers[key + ".holds"] = {};
  }

  Archive archive;

 private:
  const Comm& comm_;
};

inline ExactSum whole_sum(const Archive& archive, const std::string& key) {
  ExactSum::Limbs limbs{};
  std::ranges::copy(entry(archive.integers, key, limbs.size()), limbs.begin());
  return ExactSum(limbs);
}

class ArchiveReader {
 public:
  ArchiveReader(const Archive& archive, const Comm& comm) : archive_(archive), comm_(comm) {}

  /// Rank 0 takes all of a sum.
  ExactSum sum(const std::string& key) const {
    const ExactSum stored = whole_sum(archive_, key);
    return comm_.is_root() ? stored : ExactSum();
  }
  Tally tally(const std::string& key) const { return {sum(key + ".total"), sum(key + ".last_step")}; }
  Series series(const std::string& key) const {
    return {entry(archive_.reals, key + ".times"), entry(archive_.reals, key + ".values"),
            reals_if_any(key + ".rates"), archive_.integers.contains(key + ".holds")};
  }
  std::vector<double> reals_if_any(const std::string& key) const {
    return archive_.reals.contains(key) ? archive_.reals.at(key) : std::vector<double>();
  }
  Adjustments adjustments(const std::string& key) const {
    Adjustments stored;
    if (archive_.reals.contains(key + ".tide_ramp")) {
      const std::vector<double>& ramp = entry(archive_.reals, key + ".tide_ramp", 2);
      stored = {ramp[0], ramp[1], {}};
    }
    if (archive_.reals.contains(key + ".reference_pressure"))
      stored.reference_pressure = real(key + ".reference_pressure");
    return stored;
  }
  double real(const std::string& key) const { return entry(archive_.reals, key, 1)[0]; }
  int64_t integer(const std::string& key) const { return entry(archive_.integers, key, 1)[0]; }

 private:
  const Archive& archive_;
  const Comm& comm_;
};

}  // namespace shoal
