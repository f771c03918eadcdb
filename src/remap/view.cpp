#include "remap/view.hpp"

#include <cmath>

#include "remap/locate.hpp"
#include "remap/overlaps.hpp"
#include "remap/water_level.hpp"
#include "stepping/run.hpp"

namespace shoal {
namespace {

/// A fraction this near to 1 is 1, at a cost to conservation well under 1e-12.
constexpr double round_off = 2e-13;
/// Gaps and overlaps up to this part of a node's area come from the rounding of the host's coordinates.
constexpr double seam = 1e-6;

/// The value of a node of which places cover a `share`.
double merged(Remapping kind, double old, double given, double share) {
  if (share == 1 || (kind == Remapping::intensive && std::abs(share - 1) <= seam)) return given;
  if (kind == Remapping::flux) return share * given;
  const double mixed = old + share * (given - old);
  return old >= 0 && given >= 0 ? std::max(mixed, 0.0) : mixed;
}

}  // namespace

View View::of_nodes(const Mesh& mesh, std::span<const double> areas, std::span<const int64_t> ids) {
  const Comm& comm = mesh.comm();
  int32_t count = 0;
  comm.together([&] {
    count = checked_place_count(static_cast<double>(ids.size()));
    for (int32_t k = 0; k < count; ++k) {
      if (ids[k] >= 0 && ids[k] < mesh.global_node_count()) continue;
      fail(Status::argument, "ids[", k, "] is ", ids[k], ", but the mesh's ids run from 0 to ",
           mesh.global_node_count() - 1);
    }
  });
  const std::vector<Owner> owners = mesh.owners_of(ids);
  std::vector<WeightedMeans::Term> terms;
  std::vector<std::vector<WeightedMeans::Term>> claims(comm.size());
  comm.together([&] {
    for (int32_t k = 0; k < count; ++k) {
      terms.push_back({k, owners[k], 1});
      claims[owners[k].rank].push_back({owners[k].index, {comm.rank(), k}, 1});
    }
  });
  View view(mesh);
  view.of_nodes_ = WeightedMeans(comm, mesh.owned_count(), count, terms);

  claims = comm.exchange(std::move(claims));
  comm.together([&] {
    terms.clear();
    for (const auto& of_rank : claims) terms.insert(terms.end(), of_rank.begin(), of_rank.end());
  });
  view.of_places_ = WeightedMeans(comm, count, mesh.owned_count(), terms);

  view.fetch([&](std::span<double> nodal) { std::ranges::copy(areas, nodal.begin()); });
  comm.together([&] {
    for (int32_t k = 0; k < count; ++k) view.coverage_.push_back(view.of_nodes_.mean(k) > 0 ? 1 : 0);
    for (int32_t node = 0; node < mesh.owned_count(); ++node) {
      view.shares_.push_back(view.of_places_.total_weight(node));
      if (view.shares_[node] <= 1 || !view.why_read_only_.empty()) continue;
      view.why_read_only_ =
          text("it lists ", mesh.describe(node), " more than once, counting all ranks; set through a view ",
               "that lists each node once");
    }
  });
  return view;
}

View View::of_points(const Mesh& mesh, std::span<const Point> points) {
  const Comm& comm = mesh.comm();
  int32_t count = 0;
  comm.together([&] { count = checked_place_count(static_cast<double>(points.size())); });
  View view(mesh);
  view.of_nodes_ = WeightedMeans(comm, mesh.owned_count(), count, locate(mesh, points));
  comm.together([&] {
    for (int32_t k = 0; k < count; ++k) view.coverage_.push_back(view.touches_mesh(k) ? 1 : 0);
    view.why_read_only_ = "points have no area; set through a view of nodes, a grid or polygons";
  });
  return view;
}

View View::of_regions(const Mesh& mesh, std::span<const double> areas, Regions regions) {
  View view(mesh);
  view.has_areas_ = true;
  mesh.comm().together([&] { view.coverage_ = regions.areas; });
  Overlaps overlaps(mesh, std::move(regions));
  view.of_nodes_ = std::move(overlaps.of_nodes);
  view.of_places_ = std::move(overlaps.of_places);
  // The weights are areas on the ground, and those of the places are on the plane.
  if (mesh.chart.has_factors) {
    view.fetch([&](std::span<double> nodal) {
      for (int32_t node = 0; node < mesh.owned_count(); ++node) nodal[node] = square(mesh.map_factor(node));
    });
  }
  mesh.comm().together([&] {
    for (int32_t place = 0; place < view.size(); ++place) {
      const double stretch =
          mesh.chart.has_factors && view.touches_mesh(place) ? view.of_nodes_.mean(place) : 1;
      const double fraction = stretch * view.of_nodes_.total_weight(place) / view.coverage_[place];
      view.coverage_[place] = fraction > 1 - round_off ? 1 : fraction;
    }
    int32_t covered_twice = overlaps.node_under_twins;
    for (int32_t node = 0; node < mesh.owned_count(); ++node) {
      const double share = areas[node] > 0 ? view.of_places_.total_weight(node) / areas[node] : 0;
      view.shares_.push_back(std::abs(share - 1) < round_off ? 1 : share);
      if (share > 1 + seam && covered_twice < 0) covered_twice = node;
    }
    if (covered_twice < 0) return;
    view.why_read_only_ = text("its places overlap near ", mesh.describe(covered_twice),
                               ", counting all ranks; set through a view that has each place once, no halos");
  });
  return view;
}

void View::fetch(const FieldReader& read) {
  mesh_->comm().together([&] { read(of_nodes_.sources()); });
  of_nodes_.fetch();
}

Ledger* View::ledger_of(const Account* account) {
  const auto found = std::ranges::find(ledgers_, account, [](const Ledger& one) { return &one.account(); });
  return found == ledgers_.end() ? nullptr : &*found;
}

void View::remember(const Run& run, const FieldInfo& field, std::span<const double> values) {
  const Account* account = account_of(field.name);
  if (!account || !has_areas_) return;
  Ledger* ledger = ledger_of(account);
  (ledger ? *ledger : ledgers_.emplace_back(*account, run, weights())).tell(field.name, values);
}

void View::close_ledgers(const Run& run, const Account* account, double time) {
  for (Ledger& ledger : ledgers_) {
    if (!account || &ledger.account() == account) ledger.close(run, weights(), time);
  }
}

bool View::take_ledger(const Archive& archive, const std::string& key, const Run& run) {
  std::optional<Ledger> ledger = has_areas_ ? Ledger::stored(archive, key, run, weights()) : std::nullopt;
  if (!ledger || ledger_of(&ledger->account())) return false;
  ledgers_.push_back(std::move(*ledger));
  return true;
}

bool View::get_from_ledger(const Run& run, const FieldInfo& field, std::span<double> values) {
  const Ledger* ledger = ledger_of(account_of(field.name));
  if (!ledger) return false;
  std::vector<double> totals;
  const std::vector<double>* own = &totals;
  if (field.name == ledger->account().total) {
    totals = ledger->totals(run, weights());
  } else {
    own = ledger->told(field.name, run, weights());
  }
  for (int32_t place = 0; own && place < size(); ++place) {
    if (touches_mesh(place)) values[place] = (*own)[place];
  }
  return own != nullptr;
}

void View::get(const Run& run, const FieldInfo& field, std::span<double> values) {
  if (get_from_ledger(run, field, values)) return;
  const FieldReader read = [&](std::span<double> nodal) { read_field(run, field, nodal); };
  if (field.remapping == Remapping::over_reached_nodes) return get_arrival_times(read, values);
  if (field.remapping == Remapping::over_wet_nodes) return get_water_levels(run, "depth", read, values);
  if (field.remapping == Remapping::over_flooded_nodes)
    return get_water_levels(run, "max_depth", read, values);
  fetch(read);
  for (int32_t place = 0; place < size(); ++place) {
    if (touches_mesh(place)) values[place] = of_nodes_.mean(place);
  }
}

/// The mean over the nodes that the water has reached: the others' mark is no time.
void View::get_arrival_times(const FieldReader& read, std::span<double> values) {
  constexpr double never = -1;
  fetch([&](std::span<double> nodal) {
    read(nodal);
    for (double& time : nodal) time = time == never ? 0 : 1;
  });
  for (int32_t place = 0; place < size(); ++place) {
    if (touches_mesh(place)) values[place] = of_nodes_.mean(place);
  }
  fetch([&](std::span<double> nodal) {
    read(nodal);
    std::ranges::replace(nodal, never, 0.0);
  });
  for (int32_t place = 0; place < size(); ++place) {
    if (touches_mesh(place))
      values[place] = values[place] > 0 ? of_nodes_.mean(place) / values[place] : never;
  }
}

void View::get_water_levels(const Run& run, std::string_view depth_field, const FieldReader& read,
                            std::span<double> values) {
  fetch([&](std::span<double> nodal) { field_named(depth_field).read(run, nodal); });
  const std::vector<double> depths = of_nodes_.values();
  fetch(read);
  const double dry_depth = run.dry_depth();
  std::vector<WaterColumn> nodes;
  for (int32_t place = 0; place < size(); ++place) {
    nodes.clear();
    of_nodes_.for_each_term(place, [&](double weight, int32_t node) {
      nodes.push_back({weight, depths[node], of_nodes_.values()[node]});
    });
    if (touches_mesh(place)) values[place] = water_level(nodes, dry_depth);
  }
}

void View::merge(const FieldInfo& field, std::span<const double> values, std::span<double> nodal) {
  mesh_->comm().together([&] {
    if (!field.settable) fail(Status::argument, "field ", field.name, " is read only");
    if (!why_read_only_.empty()) fail(Status::argument, "this view can only be read: ", why_read_only_);
    // A mean would hide a bad value, or blame a node that the host never named.
    for (int32_t place = 0; place < size(); ++place) {
      const char* fault = fault_of(values[place], field.range, mesh_->dimension());
      if (fault && touches_mesh(place)) {
        fail(Status::argument, field.name, " is ", values[place], " in values[", place, "]; ", fault);
      }
    }
    std::ranges::copy(values, of_places_.sources().begin());
  });
  of_places_.fetch();
  for (int32_t node = 0; node < of_places_.row_count(); ++node) {
    if (shares_[node] > 0)
      nodal[node] = merged(field.remapping, nodal[node], of_places_.mean(node), shares_[node]);
  }
}

}  // namespace shoal
