#include "forcing/condition.hpp"

#include <limits>
#include <utility>

#include "support/error.hpp"
#include "support/text_input.hpp"
#include "tides/ramp.hpp"

namespace shoal {
namespace {

struct ListedConstituent {
  std::optional<Constituent> named;
  double period;
};

std::vector<ListedConstituent> constituents_in(std::string_view list) {
  constexpr std::string_view separators = ", \t\r\n";
  std::vector<ListedConstituent> all;
  for (std::size_t start = 0; (start = list.find_first_not_of(separators, start)) != list.npos;) {
    const std::string_view word = list.substr(start, list.find_first_of(separators, start) - start);
    start += word.size();
    if (const auto period = parse_number(word)) {
      all.push_back({{}, *period});
      continue;
    }
    const Constituent named(word);
    const auto is_twin = [&](const ListedConstituent& other) {
      return other.named && other.named->name() == named.name();
    };
    if (std::ranges::any_of(all, is_twin))
      fail(Status::argument, "the constituent ", named.name(), " stands twice");
    all.push_back({named, named.period()});
  }
  return all;
}

}  // namespace

void Condition::validate(const std::string& owner, int dimension) const {
  series.validate(owner);
  const BoundaryKindInfo& its = info();
  const std::size_t width = row_width();
  if (!node_ids.empty() && (width == 0 || its.total)) {
    fail(Status::argument, owner, ": kind '", its.name,
         "' takes no values by node; set it for the whole boundary",
         kind == BoundaryKind::discharge ? ", or use the kind 'normal_discharge'" : "");
  }
  const bool fits =
      width == its.values || (its.more && width > its.values && (width - its.values) % its.more == 0);
  if (!fits) {
    fail(Status::argument, owner, " got ", width, " values, but kind '", its.name, "' takes ", its.values,
         its.more ? " or more" : "", ": ", its.description);
  }
  const bool is_whole = node_ids.empty() || series.width() % node_ids.size() == 0;
  if (!is_whole || (!constituents.empty() && width != 1 + 3 * constituents_in(constituents).size()))
    fail(Status::argument, "the values of ", owner, " do not fit its nodes or constituents");
  for (std::size_t first = 0; its.fault && first < series.values.size(); first += width) {
    const std::string fault = its.fault(std::span(series.values).subspan(first, width), dimension);
    if (!fault.empty()) fail(Status::argument, owner, ": ", fault);
  }
}

double Condition::longest_step() const {
  double step = std::numeric_limits<double>::infinity();
  for (std::size_t first = 0; info().longest_step && first < series.values.size(); first += row_width())
    step = min(step, info().longest_step(std::span(series.values).subspan(first, row_width())));
  return step;
}

void Condition::spread_over(const std::vector<int64_t>& ids) {
  if (!node_ids.empty()) return;
  const std::size_t width = series.width();
  for (std::vector<double>* rows : {&series.values, &series.rates}) {
    std::vector<double> spread;
    for (std::size_t first = 0; first < rows->size(); first += width) {
      for (std::size_t k = 0; k < ids.size(); ++k)
        std::copy_n(&(*rows)[first], width, std::back_inserter(spread));
    }
    *rows = std::move(spread);
  }
  node_ids = ids;
}

void name_constituents(Condition& tide, std::string_view constituents, const std::string& owner) {
  const std::vector<ListedConstituent> listed = constituents_in(constituents);
  if (listed.empty()) fail(Status::argument, owner, R"( has no constituents; give names such as "M2,S2,K1")");
  tide.series.validate(owner);
  const std::size_t width = 1 + 2 * listed.size();
  if (tide.row_width() != width) {
    fail(Status::argument, owner, " got ", tide.row_width(), " values, but its tide takes ", width,
         ": the mean level, then the amplitude and phase lag of each constituent");
  }
  std::vector<double> rows;
  for (std::size_t k = 0; k < tide.series.values.size(); ++k) {
    rows.push_back(tide.series.values[k]);
    if (k % width % 2 == 1) rows.push_back(listed[k % width / 2].period);
  }
  tide.series.values = std::move(rows);
  tide.constituents = constituents;
}

ConditionRows::ConditionRows(const Condition& condition, const Adjustments& adjustments, double time_origin)
    : condition_(&condition),
      adjustments_(adjustments),
      time_origin_(time_origin),
      row_(condition.row_width()) {
  for (const ListedConstituent& listed : constituents_in(condition.constituents))
    constituents_.push_back(listed.named);
  states_.assign(row_.size() / 3, {1, 0});
}

void ConditionRows::follow_date(double time) {
  constexpr double seconds_a_day = 86400;
  const double day = std::floor((time_origin_ + time) / seconds_a_day), noon = (day + 0.5) * seconds_a_day;
  if (std::exchange(day_, day) == day) return;
  for (std::size_t k = 0; k < constituents_.size(); ++k) {
    const std::optional<Constituent>& named = constituents_[k];
    if (!named) continue;
    states_[k] = named->at(noon);
    states_[k].argument -= 360 * std::fmod(noon - time_origin_, named->period()) / named->period();
  }
}

std::span<const double> ConditionRows::at(double time, int64_t node_id, const Vec2<double>& east,
                                          double rise) {
  const std::vector<int64_t>& ids = condition_->node_ids;
  condition_->series.at(time, (std::ranges::lower_bound(ids, node_id) - ids.begin()) * row_.size(), row_);
  for (std::size_t k = 0; rise != 0 && k < condition_->info().levels; ++k) row_[k] += rise;
  if (condition_->kind == BoundaryKind::state) {
    row_[0] = max(row_[0], 0.0);
    const Vec2<double> discharge = from_frame(east, {row_[1], row_[2]});
    if (condition_->points_east) row_ = {row_[0], discharge.x, discharge.y};
  } else if (condition_->kind == BoundaryKind::tide) {
    follow_date(time);
    const double strength = smooth_ramp(time - adjustments_.ramp_start, adjustments_.ramp_duration);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      row_[1 + 3 * k] *= strength * states_[k].factor;
      row_[3 + 3 * k] -= states_[k].argument;
    }
  }
  return row_;
}

}  // namespace shoal
