#include "casefile/layers/sampling.hpp"

#include <map>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// In cells. A point this near a centre gets that cell's value exactly.
constexpr double cell_tolerance = 1e-6;

/// The largest floats mark holes even where a file does not say so.
bool has_data(double value) { return std::abs(value) < 1e30; }

bool covers(const Raster& raster, double column, double row) {
  const auto within = [](double index, int64_t count) {
    return index >= -0.5 - cell_tolerance && index <= static_cast<double>(count) - 0.5 + cell_tolerance;
  };
  return within(column, raster.width) && within(row, raster.height);
}

/// A place between two neighbouring centres.
struct Between {
  Between(double index, int64_t count, bool nearest) {
    index = std::clamp(index, 0.0, static_cast<double>(count - 1));
    const double closest = std::floor(index + 0.5);
    if (nearest || std::abs(index - closest) < cell_tolerance) index = closest;
    low = static_cast<int64_t>(index);
    high = std::min(low + 1, count - 1);
    weight = index - static_cast<double>(low);
  }
  int64_t low, high;
  double weight;
};

/// Bilinear over the corners that have data. NaN if the point's own cell has none.
double blend(const std::array<double, 4>& corners, double across, double down) {
  const double own = corners[(across >= 0.5) + 2 * (down >= 0.5)];
  if (!has_data(own)) return NAN;
  double sum = 0, weights = 0;
  for (int k = 0; k < 4; ++k) {
    if (!has_data(corners[k])) continue;
    const double weight = (k % 2 ? across : 1 - across) * (k / 2 ? down : 1 - down);
    sum += weight * (corners[k] - own);
    weights += weight;
  }
  return own + sum / weights;
}

bool looks_like_nodata(double value) {
  return value == -9999 || value == -99999 || value == -999999 || value == -32767 || value == -32768 ||
         value == INT32_MIN;
}

/// Reads only the rows that are needed, two at a time. `suspect` gets a value in use that looks like NODATA.
std::vector<double> interpolate(const Raster& raster, const Points& cells, bool nearest, double& suspect) {
  auto order = indices_where(cells.size(), [&](auto k) { return covers(raster, cells.x[k], cells.y[k]); });
  std::ranges::sort(order, {}, [&](std::size_t k) { return cells.y[k]; });
  std::vector<double> values(cells.size(), NAN);
  if (order.empty()) return values;
  const Box box = box_around(cells.subset(order));
  const int64_t first = Between(box.west, raster.width, nearest).low;
  std::vector<double> upper(Between(box.east, raster.width, nearest).high - first + 1), lower(upper.size());
  int64_t loaded = -1;
  for (const std::size_t k : order) {
    const Between column(cells.x[k], raster.width, nearest), row(cells.y[k], raster.height, nearest);
    if (row.low != loaded) {
      raster.read(row.low, first, upper);
      raster.read(row.high, first, lower);
      loaded = row.low;
    }
    const int64_t left = column.low - first, right = column.high - first;
    const std::array corners{upper[left], upper[right], lower[left], lower[right]};
    if (const auto odd = std::ranges::find_if(corners, looks_like_nodata); odd != corners.end())
      suspect = *odd;
    values[k] = blend(corners, column.weight, row.weight);
  }
  return values;
}

/// Finds the nearest cell with data. It keeps of each row only where its runs of data start and end.
class NearestData {
 public:
  explicit NearestData(const Raster& raster) : raster_(raster) {}

  double at(double column, double row) {
    const int64_t start_column = Between(column, raster_.width, true).low;
    const int64_t start_row = Between(row, raster_.height, true).low;
    int64_t least = INT64_MAX, best_row = -1, best_column = -1;
    const auto consider = [&](int64_t other_row, int64_t other_column) {
      const int64_t across = other_column - start_column, down = other_row - start_row;
      if (across * across + down * down >= least) return;
      least = across * across + down * down;
      best_row = other_row;
      best_column = other_column;
    };
    for (int64_t away = 0; away < raster_.height && away * away < least; ++away) {
      for (const int64_t other : {start_row - away, start_row + away}) {
        if (other < 0 || other >= raster_.height) continue;
        const auto& runs = runs_of(other);
        const auto next = std::ranges::lower_bound(runs, start_column, {}, &Run::last);
        if (next != runs.end()) consider(other, std::max(next->first, start_column));
        if (next != runs.begin()) consider(other, std::prev(next)->last);
      }
    }
    if (best_row < 0) fail(Status::file, raster_.path, " has no data at all");
    double value = 0;
    raster_.read(best_row, best_column, {&value, 1});
    return value;
  }

 private:
  struct Run {
    int64_t first, last;
  };

  const std::vector<Run>& runs_of(int64_t row) {
    const auto [place, is_new] = rows_.try_emplace(row);
    auto& runs = place->second;
    if (!is_new) return runs;
    std::vector<double> values(raster_.width);
    raster_.read(row, 0, values);
    for (int64_t k = 0; k < raster_.width; ++k) {
      if (!has_data(values[k])) continue;
      if (runs.empty() || runs.back().last != k - 1) runs.push_back({k, k});
      runs.back().last = k;
    }
    return runs;
  }

  const Raster& raster_;
  std::map<int64_t, std::vector<Run>> rows_;
};

}  // namespace

RasterReading reading_of(const Raster& raster, const Entry& spec, Quantity quantity, Context& context) {
  return {conversion_of(raster, spec, quantity, context),
          spec.choice_at("sampling", {"bilinear", "nearest"}) == "nearest"};
}

std::vector<double> sample_data(const Raster& raster, const Points& cells, const RasterReading& reading) {
  double suspect = 0;
  auto values = interpolate(raster, cells, reading.nearest, suspect);
  for (double& value : values) value = std::isnan(value) ? value : reading.to_si(value);
  return values;
}

std::array<double, 2> cell_size(const Raster& raster, const Crs& plane) {
  const double column = (raster.width - 1.0) / 2, row = (raster.height - 1.0) / 2;
  Points p{{column, column + 1, column}, {row, row, row + 1}};
  raster.from_cells(p);
  transform(p, raster.crs, plane);
  wrap_near(p, plane, p.x[0]);
  return {std::hypot(p.x[1] - p.x[0], p.y[1] - p.y[0]), std::hypot(p.x[2] - p.x[0], p.y[2] - p.y[0])};
}

std::vector<double> sample(const Raster& raster, const Points& cells, const Points& in_plane,
                           const Entry& spec, Quantity quantity, const std::string& leave_out,
                           Context& context, const std::optional<RasterReading>& reading) {
  for (const std::string& note : raster.notes) context.note(note);
  const Measure measure = quantity.measure;
  const auto [to_si, is_nearest] = reading ? *reading : reading_of(raster, spec, quantity, context);
  const Entry* fill = spec.find("fill");
  const bool by_word = fill && fill->is(Entry::Kind::text) &&
                       !fill->blame([&] { return parse_quantity(fill->written, measure); });
  const bool from_nearest = by_word && fill->choice({"nearest", leave_out}) == "nearest";
  const double fill_value = fill && !by_word ? fill->number(measure) : NAN;
  double suspect = 0;
  auto values = interpolate(raster, cells, is_nearest, suspect);
  NearestData nearest(raster);
  const bool excludes = by_word && !from_nearest && leave_out == "exclude";
  const bool covers_holes = context.stored_cells.cover_holes && (!fill || excludes);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const bool has_place = std::isfinite(cells.x[k] + cells.y[k]);
    if (std::isnan(values[k]) && has_place && covers_holes) {
      context.note(raster.path + " has no data for some nodes; the resumed run keeps its own values there");
      values[k] = nearest.at(cells.x[k], cells.y[k]);
    }
    if (std::isnan(values[k]) && (!fill || (from_nearest && !has_place))) {
      const Box box = raster.extent();
      const std::string where = "the node at " + context.place_text(in_plane.x[k], in_plane.y[k]);
      spec.refuse(raster.path,
                  covers(raster, cells.x[k], cells.y[k])
                      ? " has NODATA for " + where + raster.about_nodata
                      : text(" misses ", where, ": it spans x = ", rounded_text(box.west, 10), " to ",
                             rounded_text(box.east, 10), ", y = ", rounded_text(box.south, 10), " to ",
                             rounded_text(box.north, 10)),
                  R"(; give fill = "nearest", ")", leave_out, R"(" or a number)");
    }
    if (std::isnan(values[k]) && from_nearest) values[k] = nearest.at(cells.x[k], cells.y[k]);
    values[k] = std::isnan(values[k]) ? fill_value : to_si(values[k]);
  }
  if (suspect != 0)
    context.note(text(raster.path, " holds ", suspect, ", not declared as NODATA; it is used as it is"));
  return values;
}

}  // namespace shoal::cases
