#include "casefile/weather/cyclone.hpp"

#include "casefile/text/dates.hpp"
#include "casefile/weather/timeline.hpp"
#include "support/text_input.hpp"
#include "tides/ramp.hpp"

namespace shoal::cases {
namespace {

bool is_calm(const Entry& spec, const char* key) {
  const Entry* given = spec.find(key);
  return given && given->choice({"calm"}) == "calm";
}

}  // namespace

const Names Cyclone::fields{"wind_x", "wind_y", "air_pressure"};

Cyclone::Cyclone(const Entry& spec, const Points& nodes, double air_density, Context& context)
    : spec_(&spec.section("cyclone")),
      period_(context.period),
      path_(context.files.input(spec.at("track"))),
      every_(spec.positive_at("every", 60, Measure::time)),
      ramp_(spec.positive_at("ramp", 0, Measure::time)),
      is_calm_after_(is_calm(spec, "after")) {
  if (!period_.origin) spec.refuse("a track has dates, so give time.start as a date");
  if (!context.plane.known()) spec.refuse("the mesh has no place on the Earth; give mesh.crs");
  settings_ = {spec.positive_at("ambient_pressure", settings_.ambient_pressure, Measure::pressure),
               spec.positive_at("boundary_layer", settings_.boundary_layer, Measure::ratio),
               spec.positive_at("wind_factor", settings_.wind_factor, Measure::ratio), air_density};
  if (std::abs(settings_.ambient_pressure - 1e5) > 1e4)
    spec.at("ambient_pressure").refuse(R"(give one such as "1010 hPa")");
  track_ = spec.blame([&] { return parse_best_track(read_text(path_), path_, context.notes); });
  for (TrackFix& fix : track_) fix.date -= period_.origin.value_or(0);
  require_track(is_calm(spec, "before"));
  const MapMetric metric(context.plane);
  for (std::size_t k = 0; k < nodes.size(); ++k) places_.push_back(metric.at(nodes.x[k], nodes.y[k]));
}

void Cyclone::require_track(bool is_calm_before) const {
  const double first = track_.front().date, last = track_.back().date;
  const bool misses_run = first >= period_.end || last <= period_.start;
  const bool starts_late = first > period_.start && !is_calm_before;
  if (misses_run || starts_late || (last < period_.end && std::isfinite(period_.end) && !is_calm_after_)) {
    spec_->refuse(path_, " runs from ", moment_text(first, period_), " to ", moment_text(last, period_),
                  ", but is needed from ", moment_text(period_.start, period_),
                  std::isfinite(period_.end) ? " to " + moment_text(period_.end, period_) : " on",
                  misses_run    ? ""
                  : starts_late ? R"(; give before = "calm")"
                                : R"(; give after = "calm")");
  }
  for (std::size_t k = 1; k < track_.size(); ++k) {
    const double from = track_[k - 1].date, to = track_[k].date;
    if (to - from <= seconds_a_day || to <= period_.start || from >= period_.end) continue;
    spec_->refuse(path_, " has a gap from ", moment_text(from, period_), " to ", moment_text(to, period_),
                  "; keep one storm, with a position at least once a day");
  }
}

std::size_t Cyclone::fix_before(double time) const {
  return std::ranges::upper_bound(track_.begin() + 1, track_.end() - 1, time, {}, &TrackFix::date) -
         track_.begin() - 1;
}

std::array<double, 2> Cyclone::interval_around(double time) const {
  const double first = track_.front().date, last = track_.back().date;
  if (time < first) return {-forever, first};
  if (time >= last && is_calm_after_) return {last, forever};
  if (time >= last) spec_->refuse(path_, " ends at ", moment_text(last, period_), R"(; give after = "calm")");
  const double from = track_[fix_before(time)].date, to = track_[fix_before(time) + 1].date;
  return part_around(time, from, to, std::min(std::ceil((to - from) / every_), 1e6));
}

Cyclone::Weather Cyclone::at(double time) const {
  Weather weather;
  weather.fill(std::vector<double>(places_.size()));
  if (time < track_.front().date || time > track_.back().date) return weather;
  const std::size_t k = fix_before(time);
  const double share = (time - track_[k].date) / (track_[k + 1].date - track_[k].date);
  TrackFix eye = track_[k];
  for (const auto value :
       {&TrackFix::longitude, &TrackFix::latitude, &TrackFix::wind, &TrackFix::pressure, &TrackFix::radius})
    eye.*value = std::lerp(track_[k].*value, track_[k + 1].*value, share);
  // Centred on each fix, so that the wind does not jump where the track bends.
  const auto motion_at = [&](std::size_t fix) {
    return motion_between(track_[fix - (fix > 0)], track_[std::min(fix + 1, track_.size() - 1)]);
  };
  const auto before = motion_at(k), after = motion_at(k + 1);
  const HollandVortex vortex(
      eye, {std::lerp(before[0], after[0], share), std::lerp(before[1], after[1], share)}, settings_);
  const double strength = smooth_ramp(time - period_.start, ramp_);
  for (std::size_t node = 0; node < places_.size(); ++node) {
    const MapPoint& place = places_[node];
    const auto [east, north, pressure] = vortex.at(place.longitude, place.latitude);
    weather[0][node] = strength * (east * place.east[0] - north * place.east[1]);
    weather[1][node] = strength * (east * place.east[1] + north * place.east[0]);
    weather[2][node] = strength * pressure;
  }
  return weather;
}

std::array<std::array<double, 2>, 3> Cyclone::ranges() const {
  std::array<std::array<double, 2>, 3> ranges{};
  ranges.fill({HUGE_VAL, -HUGE_VAL});
  const double first = std::max(period_.start, track_.front().date),
               last = std::min(period_.end, track_.back().date);
  for (int k = 0; first + 1800.0 * k <= last; ++k) {
    const Weather weather = at(first + 1800.0 * k);
    for (std::size_t field = 0; field < ranges.size(); ++field) {
      for (const double value : weather[field])
        ranges[field] = {std::min(ranges[field][0], value), std::max(ranges[field][1], value)};
    }
  }
  return ranges;
}

}  // namespace shoal::cases
