// Books the water that a term gave or took to the places that asked for it. A mean over the nodes would
// smear it: a node under a sealed and an open place would credit both.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "registry/fields.hpp"
#include "remap/weighted_means.hpp"
#include "state/archive.hpp"

namespace shoal {

/// An accumulated field, and the rates that drive it.
struct Account {
  std::string_view total;
  std::array<std::string_view, 2> rates;
};

/// The account that has this field as its total or as a rate, or null.
const Account* account_of(std::string_view field);

/// The two directions of a view.
struct ViewWeights {
  WeightedMeans &of_nodes, &of_places;
};

/// While the rates stand still, each node's change is shared as the places asked. What a node owes to a rate
/// that came from elsewhere is shared by area. Members are collective, and only close() and tell() change it.
class Ledger {
 public:
  /// Opens with the means of the total so far.
  Ledger(const Account& account, const Run& run, ViewWeights weights);
  /// Nothing unless the archive's entries under `key` are for these very places.
  static std::optional<Ledger> stored(const Archive& archive, const std::string& key, const Run& run,
                                      ViewWeights weights);
  /// In a form that depends on no partition, the host's included.
  void store(Archive& archive, const std::string& key, const Run& run, ViewWeights weights) const;

  const Account& account() const { return *account_; }
  /// All that it keeps for the owned nodes, which must move along with them.
  std::vector<double>& at_nodes() { return baseline_; }
  /// The accumulated depth of each place.
  std::vector<double> totals(const Run& run, ViewWeights weights) const;
  /// The places' own values of a rate, or null if it has been set from elsewhere since.
  const std::vector<double>* told(std::string_view rate, const Run& run, ViewWeights weights) const;

  /// Before a rate or the clock changes. The next period begins at `time`.
  void close(const Run& run, ViewWeights weights, double time);
  void tell(std::string_view rate, std::span<const double> values);

 private:
  /// A rate at a node, in its positive and its negative part.
  struct Parts {
    double up = 0, down = 0;
    bool is_ours = false;
  };
  explicit Ledger(const Account& account) : account_(&account) {}
  std::vector<Parts> parts_of(std::size_t rate, const Run& run, ViewWeights weights) const;

  const Account* account_;
  double since_ = 0;
  std::vector<double> baseline_;  ///< The total at each node, at that time.
  std::vector<double> booked_;    ///< The total of each place, at that time.
  std::array<std::optional<std::vector<double>>, 2> told_;
};

}  // namespace shoal
