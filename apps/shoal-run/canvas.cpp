#include "canvas.hpp"

#include <cmath>

#include "support/error.hpp"

namespace shoal::driver {

Canvas::Canvas(double width, double height)
    : surface_(
          cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(width), static_cast<int>(height)),
          cairo_surface_destroy),
      pen_(cairo_create(surface()), cairo_destroy) {
  if (cairo_status(pen()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  set_colour({1, 1, 1});
  cairo_paint(pen());
  set_colour(ink);
  cairo_select_font_face(pen(), "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
}

void Canvas::fill_box(double x, double y, double width, double height) const {
  cairo_rectangle(pen(), x, y, width, height);
  cairo_fill(pen());
}

void Canvas::label(double x, double y, const std::string& words, double size, double align) const {
  cairo_set_font_size(pen(), size);
  cairo_text_extents_t extents{};
  cairo_text_extents(pen(), words.c_str(), &extents);
  cairo_move_to(pen(), x - align * extents.x_advance, y);
  cairo_show_text(pen(), words.c_str());
  cairo_new_path(pen());
}

void Canvas::write_png(const std::string& path) const {
  const cairo_status_t status = cairo_surface_write_to_png(surface(), path.c_str());
  if (status != CAIRO_STATUS_SUCCESS) fail(Status::file, cairo_status_to_string(status));
}

double round_number_below(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

TimeUnit time_unit_for(double seconds) {
  for (const TimeUnit unit : {TimeUnit{"days", 86400}, {"h", 3600}, {"min", 60}}) {
    if (seconds >= 4 * unit.seconds) return unit;
  }
  return {"s", 1};
}

}  // namespace shoal::driver
