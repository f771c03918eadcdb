// A white picture to draw on with Cairo, and the round numbers of its scales.
#pragma once

#include <cairo.h>

#include <array>
#include <memory>
#include <string>

namespace shoal::driver {

using Colour = std::array<double, 3>;
inline constexpr Colour ink{0.15, 0.15, 0.15};

class Canvas {
 public:
  Canvas(double width, double height);

  cairo_surface_t* surface() const { return surface_.get(); }
  cairo_t* pen() const { return pen_.get(); }
  void set_colour(const Colour& colour) const {
    cairo_set_source_rgb(pen(), colour[0], colour[1], colour[2]);
  }
  void fill_box(double x, double y, double width, double height) const;
  /// `align` is 0 for words that start at x, and 1 for words that end there.
  void label(double x, double y, const std::string& words, double size = 14, double align = 0) const;
  void write_png(const std::string& path) const;

 private:
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> pen_;
};

/// The largest of 1, 2 or 5 times a power of ten that is at most `value`.
double round_number_below(double value);

struct TimeUnit {
  const char* name;
  double seconds;
};
/// The one that suits a span of time.
TimeUnit time_unit_for(double seconds);

}  // namespace shoal::driver
