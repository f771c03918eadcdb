#include "picture.hpp"

namespace shoal::driver {
namespace {

constexpr std::array<Colour, 4> land_colours{
    {{0.66, 0.76, 0.56}, {0.84, 0.84, 0.64}, {0.80, 0.70, 0.55}, {0.95, 0.93, 0.90}}};
constexpr int margin = 24, title_height = 56, legend_width = 140, scale_height = 52;

Colour mix(const Colour& a, const Colour& b, double part) {
  return {std::lerp(a[0], b[0], part), std::lerp(a[1], b[1], part), std::lerp(a[2], b[2], part)};
}

Colour along(std::span<const Colour> ramp, double part) {
  const double place = std::clamp(part, 0.0, 1.0) * static_cast<double>(ramp.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), ramp.size() - 2);
  return mix(ramp[below], ramp[below + 1], place - static_cast<double>(below));
}

/// Of the values above a floor; the floor if there are none.
double quantile(std::vector<float> values, double part, double floor) {
  std::erase_if(values, [floor](float value) { return !(value > floor); });
  if (values.empty()) return floor;
  const auto place = values.begin() + std::lround(part * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

/// A round number from which the few largest values are left out.
double top_of_scale(const std::vector<float>& values, double low) {
  const double large = std::max({quantile(values, 0.99, low), 2 * low, 1e-6}),
               step = round_number_below(large / 4);
  return std::ceil(large / step) * step;
}

struct ColourScale {
  double low, high;
  bool by_root;
  double unit = 1;
  std::string unit_name = {};

  double part(double value) const {
    const double share = std::max(0.0, value - low) / (high - low);
    return by_root ? std::sqrt(share) : share;
  }
  /// From the top down.
  std::vector<double> inner_ticks() const {
    std::vector<double> ticks;
    if (by_root) {
      for (double value = round_number_below(high); value > std::max(low, high / 1000);
           value = round_number_below(0.99 * value))
        ticks.push_back(value);
      return ticks;
    }
    const double step = unit * round_number_below((high - low) / unit / 4);
    for (int k = 1; high - k * step > low + step / 2; ++k) ticks.push_back(high - k * step);
    return ticks;
  }
};

ColourScale scale_of(const MapKind& kind, const std::vector<float>& values) {
  if (kind.values == MapKind::Values::amounts) return {0, top_of_scale(values, 0), true, 1, kind.units};
  constexpr double none = -1e30;
  double low = quantile(values, 0.005, none), high = quantile(values, 0.995, none);
  if (low == none) low = high = 0;
  const TimeUnit unit =
      kind.values == MapKind::Values::times ? time_unit_for(high - low) : TimeUnit{kind.units, 1};
  const double range = std::max({high - low, 1e-5 * std::abs(high), 0.01});
  const double step = unit.seconds * round_number_below(range / unit.seconds / 4);
  low = step * std::floor(low / step + 1e-3);
  return {low, std::max(step * std::ceil(high / step - 1e-3), low + step), false, unit.seconds, unit.name};
}

uint32_t packed(const Colour& colour, double shade = 1) {
  uint32_t bits = 0;
  for (const double channel : colour) bits = bits << 8 | std::lround(255 * std::min(1.0, channel * shade));
  return bits;
}

/// Light from the north-west: 1 on level ground. Slopes are scaled so that any terrain shows its relief.
std::vector<float> hillshade(const Pixels& p, const std::vector<float>& beds, double spacing) {
  // Differences across a whole cell hide the mesh's facets.
  const int reach = static_cast<int>(std::clamp(std::round(spacing / p.dx / 2), 1.0, 40.0));
  std::vector<float> east(beds.size()), north(east.size()), steepness(east.size());
  for (int row = 0; row < p.height; ++row) {
    for (int column = 0; column < p.width; ++column) {
      const int k = row * p.width + column;
      const auto bed = [&](int down, int right) {
        const float other = beds[std::clamp(row + down, 0, p.height - 1) * p.width +
                                 std::clamp(column + right, 0, p.width - 1)];
        return std::isnan(other) ? beds[k] : other;
      };
      for (int aside = -reach; aside <= reach; ++aside) {
        east[k] += bed(aside, reach) - bed(aside, -reach);
        north[k] += bed(-reach, aside) - bed(reach, aside);
      }
      steepness[k] = std::hypot(east[k], north[k]);
    }
  }
  const double gain = 0.6 / std::max(quantile(steepness, 0.9, 0), 1e-9);
  std::vector<float> light(east.size());
  for (std::size_t k = 0; k < light.size(); ++k) {
    const double x = gain * east[k], y = gain * north[k];
    light[k] =
        static_cast<float>(std::max(0.0, (1 + (x - y) * std::sqrt(0.5)) / std::sqrt(1 + x * x + y * y)));
  }
  return light;
}

void draw_legend(const Canvas& canvas, double left, double height, const MapKind& kind,
                 const ColourScale& scale) {
  constexpr double width = 20;
  const double top = title_height + 50;
  for (int k = 0; k < height; ++k) {
    canvas.set_colour(along(kind.ramp, 1 - (k + 0.5) / height));
    canvas.fill_box(left, top + k, width, 1);
  }
  canvas.set_colour(ink);
  canvas.label(left, title_height + 12, kind.legend[0]);
  canvas.label(left, title_height + 30, text(kind.legend[1], " (", scale.unit_name, ")"));
  const auto level = [&](double value) { return top + height * (1 - scale.part(value)); };
  const auto tick = [&](double value) {
    canvas.fill_box(left + width, std::round(level(value) - 0.5), 5, 1);
    const double shown = std::abs(value) < 1e-9 * (scale.high - scale.low) ? 0 : value / scale.unit;
    canvas.label(left + width + 9, level(value) + 5,
                 cases::rounded_text(shown, 7) + (scale.by_root && value == scale.high ? "+" : ""));
  };
  tick(scale.high);
  tick(scale.low);
  constexpr double least_gap = 24;
  double last = top;
  for (const double value : scale.inner_ticks()) {
    if (level(value) - last < least_gap || level(scale.low) - level(value) < least_gap) continue;
    tick(value);
    last = level(value);
  }
}

void draw_scale_bar(const Canvas& canvas, double y, const Pixels& pixels) {
  const double length = round_number_below(std::max(pixels.width / 4, 100) * pixels.dx),
               across = length / pixels.dx;
  canvas.fill_box(margin, y - 8, std::round(across), 5);
  canvas.label(
      margin + across + 8, y,
      length < 1000 ? cases::rounded_text(length, 3) + " m" : cases::rounded_text(length / 1000, 6) + " km");
}

}  // namespace

Picture::Picture(const cases::Simulation& simulation, const Pixels& pixels, const std::vector<float>& bed,
                 double spacing, std::vector<float> depths, double min_depth)
    : simulation_(simulation),
      pixels_(pixels),
      land_(bed.size(), packed({1, 1, 1})),
      depths_(std::move(depths)),
      min_depth_(min_depth),
      max_depth_(simulation.map().max_depth) {
  if (max_depth_ == 0) max_depth_ = top_of_scale(depths_, min_depth_);
  if (min_depth_ == 0) min_depth_ = std::min(0.05, round_number_below(max_depth_ / 100));
  const auto light = hillshade(pixels, bed, spacing);
  const double lowest = quantile(bed, 0.02, -1e30), highest = quantile(bed, 1, -1e30);
  for (std::size_t k = 0; k < bed.size(); ++k) {
    if (std::isnan(bed[k])) {
      depths_[k] = NAN;
    } else {
      land_[k] = packed(along(land_colours, (bed[k] - lowest) / std::max(highest - lowest, 1e-9)),
                        0.4 + 0.55 * light[k]);
    }
  }
}

/// Weirs are lines, culverts and pumps thick ones, and sections dashed.
void Picture::draw_structures(const Canvas& canvas) const {
  cairo_t* pen = canvas.pen();
  cairo_save(pen);
  cairo_translate(pen, margin, title_height);
  cairo_rectangle(pen, 0, 0, pixels_.width, pixels_.height);
  cairo_clip(pen);
  cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
  for (const cases::Structure& structure : simulation_.structures()) {
    constexpr double dash = 5;
    const bool is_section = structure.kind == "section";
    cairo_set_dash(pen, &dash, is_section, 0);
    cairo_set_line_width(pen, is_section ? 1 : structure.kind == "weir" ? 2 : 5);
    const cases::Points& line = structure.line;
    for (std::size_t k = 0; k < line.size(); ++k)
      cairo_line_to(pen, pixels_.column_of(line.x[k]) + 0.5, pixels_.row_of(line.y[k]) + 0.5);
    cairo_rel_line_to(pen, 0, 0);
    cairo_stroke(pen);
  }
  cairo_restore(pen);
}

void Picture::write_png(const std::string& path, const MapKind& kind,
                        const std::vector<float>& values) const {
  std::vector<float> flooded = values;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!(depths_[k] >= min_depth_)) flooded[k] = NAN;
  }
  const ColourScale scale = &kind == &depth_map ? ColourScale{min_depth_, max_depth_, true, 1, kind.units}
                                                : scale_of(kind, flooded);
  // Water is not shaded, so that its colours are those of the legend.
  std::array<uint32_t, 512> colours{};
  for (std::size_t k = 0; k < colours.size(); ++k)
    colours[k] = packed(along(kind.ramp, static_cast<double>(k) / (colours.size() - 1)));

  const double map_width = std::max(pixels_.width, 400), map_height = std::max(pixels_.height, 220);
  const Canvas canvas(margin + map_width + legend_width, title_height + map_height + scale_height);
  cairo_surface_t* surface = canvas.surface();
  cairo_surface_flush(surface);
  for (int row = 0, k = 0; row < pixels_.height; ++row) {
    auto* line = reinterpret_cast<uint32_t*>(cairo_image_surface_get_data(surface) +
                                             (row + title_height) * cairo_image_surface_get_stride(surface));
    for (int column = 0; column < pixels_.width; ++column, ++k) {
      line[column + margin] =
          std::isnan(flooded[k])
              ? land_[k]
              : colours[std::lround(std::min(scale.part(flooded[k]), 1.0) * (colours.size() - 1))];
    }
  }
  cairo_surface_mark_dirty(surface);
  draw_structures(canvas);
  draw_legend(canvas, margin + map_width + 22, std::min(map_height - 50, 320.0), kind, scale);
  draw_scale_bar(canvas, title_height + pixels_.height + 30, pixels_);
  canvas.label(margin, title_height - 18, simulation_.title(), 21);
  canvas.write_png(path);
}

}  // namespace shoal::driver
