#include "structures/structure_flow.hpp"

#include <algorithm>

#include "structures/root.hpp"
#include "structures/weir_law.hpp"

namespace shoal {
namespace {

/// Above any water.
constexpr float closed_height = 1e6;

/// Levels this close differ by rounding alone.
bool are_level(double one, double other) { return abs(one - other) <= 1e-10 + 1e-14 * abs(one); }

double weir_opening(const Passage& passage, double by_lowness, double upper_head, double lower_head) {
  return passage.most_opening * (1 - (1 - by_lowness) * (1 - opening_by_drowning(upper_head, lower_head)));
}

}  // namespace

template <class Item>
void StructureFlow::share(const StarForest& forest, std::vector<Item>& items) const {
  if (mesh_.comm().size() == 1) return;
  std::vector<Item> received(foreign_places_.size());
  forest.broadcast(items.data(), received.data());
  for (std::size_t k = 0; k < received.size(); ++k) items[foreign_places_[k]] = received[k];
}

void StructureFlow::gather_columns() {
  for (const std::size_t index : own_places_) {
    const Place& place = places_[index];
    const Node<double> node = sweeper_.node(place.row);
    columns_[index] = {node.h, node.bed - place.bed, node.v, place.uptake.water,
                       sweeper_.spare_depth(place.row, place.uptake)};
    demands_[index] = 0;
    changes_[index] = {0, {0, 0}};
  }
  share(column_forest_, columns_);
}

/// A node takes part by the share of the first node's depth that joins the two.
void StructureFlow::weigh(std::vector<Contact>& end) const {
  if (end.size() < 2) return;
  const double depth = columns_[end[0].place].depth, level = places_[end[0].place].bed + depth;
  double area = 0;
  for (Contact& contact : end) {
    const double own_level = places_[contact.place].bed + columns_[contact.place].depth;
    const double joined = depth > 0 ? clamp((min(level, own_level) - contact.sill) / depth, 0.0, 1.0) : 0;
    area += contact.weight = places_[contact.place].area * (&contact == end.data() ? 1 : joined);
  }
  for (Contact& contact : end) contact.weight /= area;
}

void StructureFlow::find_levels(Active& active) const {
  const auto level_of = [&](const Contact& contact) {
    return places_[contact.place].bed + columns_[contact.place].depth;
  };
  for (int end = 0; end < 2; ++end) {
    const std::vector<Contact>& contacts = active.ends[end];
    double excess = 0;
    for (const Contact& contact : contacts)
      excess += contact.weight * (level_of(contact) - level_of(contacts[0]));
    active.levels[end] = contacts.empty() ? -largest_value : level_of(contacts[0]) + excess;
  }
  if (active.ends[1].empty() || std::holds_alternative<PumpSettings>(settings_[active.passage->structure]))
    return;
  // The air presses on both levels, but the head over a crest is the upper water's own.
  const double air = columns_[active.ends[1][0].place].air_load - columns_[active.ends[0][0].place].air_load;
  active.from = active.levels[1] + air > active.levels[0];
  double& lower = active.levels[1 - active.from];
  lower += active.from == 0 ? air : -air;
  if (are_level(active.levels[active.from], lower)) lower = active.levels[active.from];
}

/// All that the water at a substep's start decides.
void StructureFlow::begin_substep(Active& active, double seconds) {
  const Passage& passage = *active.passage;
  for (auto& end : active.ends) weigh(end);
  find_levels(active);
  if (const auto* pump = std::get_if<PumpSettings>(&settings_[passage.structure]))
    active.is_running =
        active.is_running ? active.levels[0] > pump->stop_level : active.levels[0] >= pump->start_level;
  if (structures_.list[passage.structure].kind == Structure::Kind::weir) {
    const auto [low_bed, high_bed] = std::minmax(places_[active.ends[0][0].place].bed,
                                                 places_[active.ends[!active.ends[1].empty()][0].place].bed);
    active.crest = max(value_at_station(crests_now_[passage.structure], passage.station), high_bed);
    active.openness = opening_by_lowness(active.levels[active.from] - active.crest, active.crest - low_bed);
    open_edge(active);
  }
  const Contact& giver = active.ends[active.from][0];
  const double most = columns_[giver.place].depth * places_[giver.place].area / (giver.weight * seconds);
  active.at_start = (active.from == 0 ? 1 : -1) * discharge_of(active, {0, 0, most});
  for (int end = 0; end < 2; ++end) {
    for (const Contact& contact : active.ends[end])
      changes_[contact.place].h += (end == 0 ? -1 : 1) * contact.weight * active.at_start;
  }
}

StructureFlow::Response StructureFlow::response_of(const Active& active, double seconds) const {
  Response response;
  for (int end = 0; end < 2; ++end) {
    for (const Contact& contact : active.ends[end]) {
      if (contact.weight == 0) continue;
      // The node's change of depth for each m^3/s, if all of its passages keep their proportions.
      const double change = seconds * (demands_[contact.place] / active.claim) / places_[contact.place].area;
      const Column& column = columns_[contact.place];
      (end == active.from ? response.drawdown : response.rise) += contact.weight * column.uptake * change;
      if (end == active.from) response.most = min(response.most, column.spare_depth / change);
    }
  }
  return response;
}

double StructureFlow::discharge_of(const Active& active, const Response& response) const {
  const Passage& passage = *active.passage;
  const double gravity = sweeper_.physics().method.gravity;
  const double upper = active.levels[active.from], lower = active.levels[1 - active.from];
  const auto& settings = settings_[passage.structure];
  if (const auto* pump = std::get_if<PumpSettings>(&settings))
    return active.is_running ? min(pump->discharge, response.most) : 0;
  if (upper == lower) return 0;
  if (const auto* culvert = std::get_if<CulvertSettings>(&settings)) {
    if (culvert->has_flap && active.from == 1) return 0;
    const auto invert = [&](int end) {
      return culvert->inverts[end].value_or(places_[active.ends[end][0].place].bed);
    };
    Barrel barrel = culvert->barrel;
    barrel.fall = invert(active.from) - invert(1 - active.from);
    barrel.gravity = gravity;
    const double count = culvert->barrels;
    return count * barrel.discharge(upper - invert(active.from), lower - invert(1 - active.from),
                                    count * response.drawdown, count * response.rise, response.most / count);
  }
  if (upper <= active.crest || are_level(upper, active.crest)) return 0;
  const double given = value_at_station(structures_.list[passage.structure].coefficients, passage.station);
  const double capacity =
      passage.length / active.map_factor * (given > 0 ? given : ideal_weir_coefficient(gravity));
  const auto by_law = [&](double discharge) {
    const double upper_head = (upper - active.crest) - response.drawdown * discharge,
                 lower_head = (lower - active.crest) + response.rise * discharge;
    return capacity * weir_flow(upper_head, lower_head) *
           (1 - weir_opening(passage, active.openness, upper_head, lower_head));
  };
  if (response.drawdown == 0) return by_law(0);
  const double most =
      std::min({by_law(0), response.most, (upper - lower) / (response.drawdown + response.rise)});
  return root_of_rising([&](double discharge) { return discharge - by_law(discharge); }, 0, most);
}

/// As the law hands over to ordinary flow, the edge's sill sinks from the upper level to the crest.
void StructureFlow::open_edge(const Active& active) {
  if (active.edges.empty()) return;
  const double upper_head = active.levels[active.from] - active.crest,
               lower_head = active.levels[1 - active.from] - active.crest;
  const double opening = weir_opening(*active.passage, active.openness, upper_head, lower_head);
  const double crest_height =
      active.crest - max(places_[active.ends[0][0].place].bed, places_[active.ends[1][0].place].bed);
  const double height = opening > 0 ? crest_height + (1 - opening) * max(upper_head, 0.0) : closed_height;
  for (const OwnEdge& edge : active.edges)
    sweeper_.set_crest(edge.row, edge.link, static_cast<float>(height));
}

/// Water leaves with its own velocity. Over a weir it keeps the part across the crest, and in a pipe none.
void StructureFlow::move(Active& active, double volume, double share) {
  const Vec2<double>& normal = active.passage->normal;
  const Vec2<double> arriving = dot(columns_[active.ends[active.from][0].place].velocity, normal) * normal;
  active.passed += (active.from == 0 ? share : -share) * volume;
  for (int end = 0; end < 2; ++end) {
    for (Contact& contact : active.ends[end]) {
      const double part = contact.weight * (end == active.from ? -volume : volume);
      const Vec2<double> velocity = end == active.from ? columns_[contact.place].velocity : arriving;
      contact.gained += share * part;
      changes_[contact.place] = changes_[contact.place] + Conserved<double>{part, part * velocity};
    }
  }
}

void StructureFlow::begin_step(Sweeper& sweeper, const Tick& tick) {
  period_ = passages_.list.empty() ? 1 : sweeper.share_period(rows_, tick);
  for (Active& active : active_) {
    active.passed = 0;
    active.is_running = structures_.list[active.passage->structure].is_running;
    for (auto& end : active.ends) {
      for (Contact& contact : end) contact.gained = 0;
    }
  }
}

void StructureFlow::act(Sweeper& sweeper, const Tick& tick) {
  if (passages_.list.empty()) return;
  if (period_ <= tick.due_period()) {
    for (const std::size_t place : own_places_)
      places_[place].uptake = sweeper.uptake(places_[place].row, tick);
  }
  if (!tick.begins(period_)) return;
  for (std::size_t index = 0; index < crests_now_.size(); ++index) {
    const Series& crest = structures_.list[index].crest;
    if (!crest.times.empty() || crests_now_[index].empty())
      crest.at(tick.substep(period_).time, crests_now_[index]);
  }
  gather_columns();
  for (Active& active : active_) begin_substep(active, tick.substep(period_).length);
  for (const std::size_t place : own_places_)
    sweeper.set_exchange_rate(places_[place].row, changes_[place].h / places_[place].area);
}

void StructureFlow::act_after(Sweeper& sweeper, const Tick& tick) {
  if (passages_.list.empty() || period_ > tick.due_period()) return;
  const Substep substep = tick.substep(period_);
  gather_columns();
  for (Active& active : active_) {
    find_levels(active);
    // In steady flow the claims are the flows themselves, which makes each passage's answer exact.
    const double unhindered = discharge_of(active, {});
    active.claim = unhindered > 1e-100 ? max(abs(active.at_start), 1e-3 * unhindered) : 0;
    for (const auto& end : active.ends) {
      for (const Contact& contact : end) demands_[contact.place] += contact.weight * active.claim;
    }
  }
  share(demand_forest_, demands_);
  for (Active& active : active_) {
    if (active.claim > 0)
      move(active, substep.length * discharge_of(active, response_of(active, substep.length)), substep.share);
  }
  for (const std::size_t index : own_places_) {
    const Place& place = places_[index];
    if (demands_[index] > 0)
      sweeper.add_to_euler_step(place.row, place.uptake, (1 / place.area) * changes_[index]);
  }
}

/// Between steps the sweeps must hold nothing that a restart would lack.
void StructureFlow::come_to_rest() {
  for (const int32_t row : rows_) sweeper_.set_exchange_rate(row, 0);
  for (const Active& active : active_) {
    for (const OwnEdge& edge : active.edges) sweeper_.set_crest(edge.row, edge.link, closed_height);
  }
}

void StructureFlow::finish_step() {
  come_to_rest();
  for (const Meter& meter : meters_) {
    meter.tally->begin_step();
    for (const auto& [link, sign] : meter.edges) meter.tally->add(sign * sweeper_.passed(link));
    for (const auto& [volume, sign] : meter.volumes) meter.tally->add(sign * *volume);
  }
  if (std::ranges::count(structures_.list, Structure::Kind::pump, &Structure::kind) == 0) return;
  std::vector<int64_t> running(structures_.list.size());
  for (const Active& active : active_) running[active.passage->structure] = active.is_running;
  mesh_.comm().reduce(running, MPI_MAX);
  for (std::size_t index = 0; index < running.size(); ++index)
    structures_.list[index].is_running = running[index] != 0;
}

}  // namespace shoal
