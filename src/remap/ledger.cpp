#include "remap/ledger.hpp"

#include <algorithm>

#include "geometry/box_tree.hpp"
#include "stepping/run.hpp"

namespace shoal {
namespace {

constexpr std::array accounts{
    Account{"rain_depth", {"rain"}},
    Account{"evaporation_depth", {"evaporation"}},
    Account{"infiltration_depth", {"infiltration", "soil_conductivity"}},
    Account{"mass_source_depth", {"mass_source"}},
};

/// A place as an archive holds it: y and x of its centre, its total, and its two rates.
using LedgerRow = std::array<double, 5>;

std::vector<double> field_at_nodes(const Run& run, std::string_view field) {
  std::vector<double> values;
  run.comm().together([&] {
    values.resize(run.mesh.owned_count());
    field_named(field).read(run, values);
  });
  return values;
}

/// Calls visit(place, mean) for each place on the mesh.
template <class Visit>
void for_each_mean(WeightedMeans& of_nodes, std::span<const double> nodal, Visit visit) {
  std::ranges::copy(nodal, of_nodes.sources().begin());
  of_nodes.fetch();
  for (int32_t place = 0; place < of_nodes.row_count(); ++place) {
    if (of_nodes.term_count(place) > 0) visit(place, of_nodes.mean(place));
  }
}

std::vector<double> means_at_places(const Run& run, WeightedMeans& of_nodes, std::string_view field) {
  std::vector<double> means(of_nodes.row_count());
  for_each_mean(of_nodes, field_at_nodes(run, field),
                [&](int32_t place, double mean) { means[place] = mean; });
  return means;
}

}  // namespace

const Account* account_of(std::string_view field) {
  for (const Account& account : accounts) {
    if (field == account.total || (!field.empty() && std::ranges::count(account.rates, field) > 0))
      return &account;
  }
  return nullptr;
}

Ledger::Ledger(const Account& account, const Run& run, ViewWeights weights)
    : account_(&account),
      since_(run.clock.time),
      baseline_(field_at_nodes(run, account.total)),
      booked_(means_at_places(run, weights.of_nodes, account.total)) {}

std::vector<Ledger::Parts> Ledger::parts_of(std::size_t rate, const Run& run, ViewWeights weights) const {
  std::vector<Parts> parts(baseline_.size());
  if (account_->rates[rate].empty()) return parts;
  const std::vector<double> values = field_at_nodes(run, account_->rates[rate]);
  for (std::size_t node = 0; node < parts.size(); ++node)
    parts[node] = {max(values[node], 0.0), max(-values[node], 0.0)};
  const auto& told = told_[rate];
  if (!told) return parts;

  WeightedMeans& of_places = weights.of_places;
  std::ranges::copy(*told, of_places.sources().begin());
  of_places.fetch();
  for (int32_t node = 0; node < of_places.row_count(); ++node) {
    Parts ours{.is_ours = true};
    of_places.for_each_term(node, [&](double weight, int32_t place) {
      const double value = weight / run.graph.mass[run.graph.row_of[node]] * of_places.values()[place];
      (value > 0 ? ours.up : ours.down) += abs(value);
    });
    // A view closes the seams between its places, up to this part of a node.
    constexpr double seam = 2e-6;
    if (abs(ours.up - ours.down - values[node]) <= seam * (ours.up + ours.down)) parts[node] = ours;
  }
  return parts;
}

std::vector<double> Ledger::totals(const Run& run, ViewWeights weights) const {
  const std::array parts{parts_of(0, run, weights), parts_of(1, run, weights)};
  // For how long each node has, in effect, followed the positive and the negative rates.
  std::vector<double> rest = field_at_nodes(run, account_->total), time_up(rest.size()),
                      time_down(rest.size());
  for (std::size_t node = 0; node < rest.size(); ++node) {
    const double change = rest[node] - baseline_[node];
    const double up = parts[0][node].up + parts[1][node].up, down = parts[0][node].down + parts[1][node].down;
    // Where both act, the gain comes whole and the loss may fall short.
    if (up > 0) time_up[node] = down > 0 ? run.clock.time - since_ : change / up;
    if (down > 0) time_down[node] = (up * time_up[node] - change) / down;
    rest[node] = up + down > 0 ? 0 : change;
    for (const auto& of_rate : parts) {
      const Parts& part = of_rate[node];
      if (!part.is_ours) rest[node] += part.up * time_up[node] - part.down * time_down[node];
    }
  }

  std::vector<double> totals = booked_, times(rest.size());
  for_each_mean(weights.of_nodes, rest, [&](int32_t place, double mean) { totals[place] += mean; });
  for (std::size_t rate = 0; rate < told_.size(); ++rate) {
    const auto& told = told_[rate];
    if (!told) continue;
    for (const bool up : {true, false}) {
      if (!up && field_named(account_->rates[rate]).range != Range::any) continue;
      for (std::size_t node = 0; node < times.size(); ++node)
        times[node] = parts[rate][node].is_ours ? (up ? time_up : time_down)[node] : 0;
      for_each_mean(weights.of_nodes, times, [&](int32_t place, double time) {
        if (((*told)[place] > 0) == up) totals[place] += (*told)[place] * time;
      });
    }
  }
  return totals;
}

const std::vector<double>* Ledger::told(std::string_view rate, const Run& run, ViewWeights weights) const {
  const std::size_t index = rate == account_->rates[0] ? 0 : 1;
  const auto& values = told_[index];
  if (!values) return nullptr;
  const std::vector<Parts> parts = parts_of(index, run, weights);
  bool is_replaced = false;
  for (int32_t node = 0; node < std::ssize(parts); ++node)
    is_replaced = is_replaced || (weights.of_places.term_count(node) > 0 && !parts[node].is_ours);
  return run.comm().any(is_replaced) ? nullptr : &*values;
}

void Ledger::close(const Run& run, ViewWeights weights, double time) {
  booked_ = totals(run, weights);
  baseline_ = field_at_nodes(run, account_->total);
  since_ = time;
}

void Ledger::tell(std::string_view rate, std::span<const double> values) {
  told_[rate == account_->rates[0] ? 0 : 1].emplace(values.begin(), values.end());
}

void Ledger::store(Archive& archive, const std::string& key, const Run& run, ViewWeights weights) const {
  const std::vector<double> x = means_at_places(run, weights.of_nodes, "x"),
                            y = means_at_places(run, weights.of_nodes, "y");
  std::vector<LedgerRow> rows;
  for (int32_t place = 0; place < weights.of_nodes.row_count(); ++place) {
    if (weights.of_nodes.term_count(place) == 0) continue;
    const auto rate = [&](const std::optional<std::vector<double>>& told) {
      return told ? (*told)[place] : 0;
    };
    rows.push_back({y[place], x[place], booked_[place], rate(told_[0]), rate(told_[1])});
  }
  rows = run.comm().gather_all(rows);
  std::ranges::sort(rows);
  std::vector<double>& flat = archive.reals[key + ".places"];
  for (const LedgerRow& row : rows) flat.insert(flat.end(), row.begin(), row.end());
  archive.texts[key + ".total"] = account_->total;
  archive.reals[key + ".since"] = {since_};
  archive.integers[key + ".is_told"] = {told_[0].has_value(), told_[1].has_value()};
  archive.nodal[key + ".baseline"] = baseline_;
}

std::optional<Ledger> Ledger::stored(const Archive& archive, const std::string& key, const Run& run,
                                     ViewWeights weights) {
  constexpr std::size_t width = std::tuple_size_v<LedgerRow>;
  WeightedMeans& of_nodes = weights.of_nodes;
  const Account* account = account_of(archive.texts.at(key + ".total"));
  const std::vector<double>& flat = archive.reals.at(key + ".places");
  int64_t count = 0;
  for (int32_t place = 0; place < of_nodes.row_count(); ++place) count += of_nodes.term_count(place) > 0;
  if (!account || width * run.comm().reduced(count, MPI_SUM) != flat.size()) return {};

  Ledger ledger(*account);
  const std::vector<double> x = means_at_places(run, of_nodes, "x"), y = means_at_places(run, of_nodes, "y");
  bool is_complete = true;
  run.comm().together([&] {
    ledger.since_ = archive.reals.at(key + ".since").at(0);
    ledger.baseline_ = archive.nodal.at(key + ".baseline");
    ledger.baseline_.resize(run.mesh.owned_count());
    ledger.booked_.resize(x.size());
    for (std::size_t rate = 0; rate < ledger.told_.size(); ++rate) {
      if (archive.integers.at(key + ".is_told").at(rate) != 0) ledger.told_[rate].emplace(x.size());
    }
    std::vector<Box> centres(flat.size() / width);
    for (std::size_t k = 0; k < centres.size(); ++k)
      centres[k].add(Point{flat[width * k + 1], flat[width * k]});
    const BoxTree tree(centres);
    std::vector<int32_t> found;
    for (int32_t place = 0; place < of_nodes.row_count() && is_complete; ++place) {
      if (of_nodes.term_count(place) == 0) continue;
      // Another tiling of the host's grid may round a corner differently.
      const double slack =
          1e-6 * sqrt(of_nodes.total_weight(place)) + 1e-13 * (abs(x[place]) + abs(y[place]));
      const Point centre{x[place], y[place]};
      tree.find(Box{centre, centre}.widened(slack), found);
      is_complete = !found.empty();
      if (!is_complete) break;
      const auto miss = [&](int32_t k) {
        return abs(centres[k].low.x - centre.x) + abs(centres[k].low.y - centre.y);
      };
      const double* row = &flat[width * std::ranges::min(found, {}, miss)];
      ledger.booked_[place] = row[2];
      for (std::size_t rate = 0; rate < ledger.told_.size(); ++rate) {
        if (auto& told = ledger.told_[rate]) (*told)[place] = row[3 + rate];
      }
    }
  });
  if (run.comm().any(!is_complete)) return {};
  return ledger;
}

}  // namespace shoal
