#include "points/point_set.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace shoal {
namespace {

using V = PointValues;

// clang-format off
constexpr auto quantity_table = std::to_array<PointQuantity>({
    {"discharge", "m3 s-1", "inflow that the host prescribes", &V::discharge},
    {"head", "m", "the host's water level", &V::head},
    {"crest", "m", "level of the opening, at least that of the bed", &V::crest, true,
     [](const PointSite& at) { return max(at.values.crest, at.bed); }},
    {"weir_length", "m", "length of the opening's rim, or 0 for no weir", &V::weir_length, false},
    {"orifice_area", "m2", "area of the opening, or 0 for no orifice", &V::orifice_area, false},
    {"weir_coefficient", "1", "discharge coefficient of the weir", &V::weir_coefficient, false},
    {"orifice_coefficient", "1", "discharge coefficient of the orifice", &V::orifice_coefficient, false},
    {"storage_area", "m2", "plan area of the host's water, or 0 for a head that holds still", &V::storage_area, false},
    {"supply", "m3 s-1", "net inflow to that storage from the host's side", &V::supply},
    {"volume", "m3", "accumulated net inflow", nullptr, true, [](const PointSite& at) { return at.values.volume; }},
    {"rate", "m3 s-1", "net inflow in the last step", nullptr, true,
     [](const PointSite& at) { return at.last_step > 0 ? at.values.last_volume / at.last_step : 0; }},
    {"bed", "m", "bed elevation at the outlet", nullptr, true, [](const PointSite& at) { return at.bed; }},
    {"depth", "m", "water depth at the outlet", nullptr, true, [](const PointSite& at) { return at.depth; }},
    {"surface", "m", "water surface elevation at the outlet", nullptr, true,
     [](const PointSite& at) { return at.bed + at.depth; }},
});
// clang-format on

auto order_of(const Disc& place) { return std::tuple(place.y, place.x, place.radius); }

/// Calls visit(name, member) for each of a point's values, under the name that archives give it.
template <class Visit>
void for_each_point_value(Visit visit) {
  for (const PointQuantity& quantity : quantity_table) {
    if (quantity.setting) visit(quantity.name, quantity.setting);
  }
  visit("volume", &V::volume);
  visit("volume.rounding", &V::rounding);
  visit("volume.last_step", &V::last_volume);
}

std::vector<PointValues> current_values(const PointSet& set, const Comm& comm) {
  std::vector<PointValues> all(set.points.size());
  for_each_point_value([&](std::string_view, double V::*member) {
    const auto values =
        from_outlets(set, comm, [=](const ExchangePoint& point) { return point.values.*member; });
    for (std::size_t k = 0; k < all.size(); ++k) all[k].*member = values[k];
  });
  return all;
}

/// Fills in the footprints of the points that have none.
void locate_points(PointSet& set, const Mesh& mesh, const Graph& graph, const NodeFinder& finder) {
  std::vector<Disc> places;
  std::vector<std::size_t> positions;
  for (std::size_t k = 0; k < set.points.size(); ++k) {
    if (!set.points[k].footprint.vertices().empty()) continue;
    places.push_back(set.points[k].place);
    positions.push_back(k);
  }
  std::vector<SourcePatch> patches = SourcePatch::around(places, mesh, graph, finder);
  std::vector<int64_t> ranks_with_rows(places.size());
  for (std::size_t k = 0; k < places.size(); ++k) {
    Footprint& footprint = set.points[positions[k]].footprint;
    footprint = Footprint(std::move(patches[k]), places[k].radius);
    ranks_with_rows[k] = !footprint.shares().empty();
  }
  mesh.comm().reduce(ranks_with_rows, MPI_SUM);
  for (std::size_t k = 0; k < places.size(); ++k)
    set.points[positions[k]].spans_ranks = ranks_with_rows[k] > 1;

  mesh.comm().together([&] {
    const auto is_outside = [&](int64_t k) { return set.points[k].footprint.vertices().empty(); };
    const auto first = std::ranges::find_if(set.listed, is_outside);
    if (first == set.listed.end()) return;
    const Disc& place = set.points[*first].place;
    fail(Status::argument, "point ", first - set.listed.begin(), " of '", set.name, "', at (", place.x, ", ",
         place.y, "), lies outside the mesh, as do ", std::count_if(first + 1, set.listed.end(), is_outside),
         " more; leave them out, or give their places in the mesh's coordinates");
  });
}

std::string point_set_key(int64_t number) { return text("points.", number); }

template <class Value>
const std::vector<Value>& point_entry(const std::map<std::string, std::vector<Value>>& entries,
                                      const std::string& key, std::size_t size) {
  const auto found = entries.find(key);
  if (found == entries.end() || found->second.size() != size)
    fail(Status::file, "the saved state lacks a whole entry '", key, "'");
  return found->second;
}

}  // namespace

std::span<const PointQuantity> point_quantities() { return quantity_table; }

PointSet make_point_set(const std::string& name, std::span<const Disc> places, const PointSet* former,
                        const Mesh& mesh, const Graph& graph, const NodeFinder& finder) {
  const Comm& comm = mesh.comm();
  const std::vector<Disc> all = comm.gather_all(std::vector(places.begin(), places.end()));
  const int64_t first = comm.sum_of_lower_ranks(std::ssize(places));
  std::vector<int64_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int64_t k) { return order_of(all[k]); });

  PointSet set{name, std::vector<ExchangePoint>(all.size()), std::vector<int64_t>(places.size())};
  const std::vector<PointValues> kept = former ? current_values(*former, comm) : std::vector<PointValues>();
  std::size_t old = 0;
  for (int64_t k = 0; k < std::ssize(all); ++k) {
    ExchangePoint& point = set.points[k];
    point.place = all[order[k]];
    if (order[k] >= first && order[k] < first + std::ssize(places)) set.listed[order[k] - first] = k;
    while (old < kept.size() && order_of(former->points[old].place) < order_of(point.place)) ++old;
    if (old == kept.size() || former->points[old].place != point.place) continue;
    point = former->points[old];
    point.values = kept[old++];
  }
  locate_points(set, mesh, graph, finder);
  return set;
}

void set_point_values(PointSet& set, const PointQuantity& quantity, std::span<const double> values,
                      const Comm& comm) {
  std::vector<std::pair<int64_t, double>> given;
  comm.together([&] {
    if (!quantity.setting) fail(Status::argument, "the ", quantity.name, " of points is read only");
    for (std::size_t k = 0; k < values.size(); ++k) {
      const char* fault = !(abs(values[k]) <= -V::far_below) ? "give a finite number of at most 1e15 in size"
                          : values[k] < 0 && !quantity.may_be_negative ? "it cannot be negative"
                                                                       : nullptr;
      if (fault) fail(Status::argument, quantity.name, " is ", values[k], " in values[", k, "]; ", fault);
      given.emplace_back(set.listed[k], values[k]);
    }
  });
  for (const auto& [position, value] : comm.gather_all(given))
    set.points[position].values.*quantity.setting = value;
}

std::vector<double> from_outlets(const PointSet& set, const Comm& comm,
                                 const std::function<double(const ExchangePoint&)>& value) {
  std::vector<int64_t> bits(set.points.size());
  for (std::size_t k = 0; k < bits.size(); ++k) {
    if (set.points[k].footprint.outlet_row() >= 0) bits[k] = std::bit_cast<int64_t>(value(set.points[k]));
  }
  comm.reduce(bits, MPI_BOR);
  std::vector<double> values(bits.size());
  std::ranges::transform(bits, values.begin(), [](int64_t one) { return std::bit_cast<double>(one); });
  return values;
}

void store_point_sets(std::span<const PointSet> sets, const Comm& comm, Archive& archive) {
  for (int64_t number = 0; number < std::ssize(sets); ++number) {
    const PointSet& set = sets[number];
    const std::string key = point_set_key(number);
    archive.texts[key + ".name"] = set.name;
    archive.integers[key + ".order"] = comm.gather_all(set.listed);
    std::vector<double>& places = archive.reals[key + ".places"];
    for (const ExchangePoint& point : set.points)
      places.insert(places.end(), {point.place.x, point.place.y, point.place.radius});
    for_each_point_value([&](std::string_view name, double V::*member) {
      archive.reals[text(key, ".", name)] =
          from_outlets(set, comm, [=](const ExchangePoint& point) { return point.values.*member; });
    });
  }
}

std::vector<PointSet> stored_point_sets(const Archive& archive, std::span<const PointSet> present,
                                        const Mesh& mesh, const Graph& graph,
                                        const std::function<const NodeFinder&()>& finder) {
  std::vector<PointSet> sets;
  while (archive.texts.contains(point_set_key(std::ssize(sets)) + ".name")) {
    const std::string key = point_set_key(std::ssize(sets));
    const std::string& name = archive.texts.at(key + ".name");
    const std::vector<int64_t>& order = archive.integers.at(key + ".order");
    const std::vector<double>& numbers = point_entry(archive.reals, key + ".places", 3 * order.size());
    std::vector<Disc> places;
    for (const double* at = numbers.data(); places.size() < order.size(); at += 3)
      places.push_back({at[0], at[1], at[2]});

    const auto known = std::ranges::find(present, name, &PointSet::name);
    if (known != present.end() && std::ranges::equal(known->points, places, {}, &ExchangePoint::place)) {
      sets.push_back(*known);
    } else {
      std::vector<Disc> as_given;
      as_given.reserve(order.size());
      for (const int64_t position : order) as_given.push_back(places.at(position));
      if (!mesh.comm().is_root()) as_given.clear();
      sets.push_back(make_point_set(name, as_given, nullptr, mesh, graph, finder()));
    }
    for_each_point_value([&](std::string_view quantity, double V::*member) {
      const std::vector<double>& values = point_entry(archive.reals, text(key, ".", quantity), places.size());
      require_finite(values, quantity);
      for (std::size_t k = 0; k < values.size(); ++k) sets.back().points[k].values.*member = values[k];
    });
  }
  return sets;
}

std::vector<std::string> drop_point_sets(Archive& archive) {
  std::vector<std::string> names;
  while (auto name = archive.texts.extract(point_set_key(std::ssize(names)) + ".name"))
    names.push_back(std::move(name.mapped()));
  return names;
}

}  // namespace shoal
