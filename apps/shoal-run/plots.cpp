#include "plots.hpp"

#include <fstream>

#include "canvas.hpp"
#include "draft.hpp"
#include "support/text_input.hpp"

namespace shoal::driver {
namespace {

constexpr std::array<Colour, 8> curve_colours{{{0.00, 0.45, 0.70},
                                               {0.84, 0.37, 0.00},
                                               {0.00, 0.62, 0.45},
                                               {0.80, 0.47, 0.65},
                                               {0.90, 0.62, 0.00},
                                               {0.34, 0.71, 0.91},
                                               {0.45, 0.30, 0.15},
                                               {0.40, 0.40, 0.40}}};
/// Each colour is drawn whole and dashed.
constexpr std::size_t curves_in_a_panel = 2 * curve_colours.size(), most_panels = 24;
constexpr double plot_left = 84, plot_width = 760, plot_height = 260, panel_height = 330,
                 plot_title_height = 56, names_width = 250;

struct Curve {
  std::string name;
  std::vector<double> values;
};

struct Panel {
  std::string title;
  std::vector<const Curve*> curves = {};
};

/// A CSV file of the library's, whose first column is the time.
std::vector<Curve> read_curves(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<Curve> columns(1);
  bool quoted = false;
  for (char letter = 0; file.get(letter) && (quoted || letter != '\n');) {
    if (letter == '"' && !(quoted && file.peek() == '"' && file.get(letter))) {
      quoted = !quoted;
    } else if (letter == ',' && !quoted) {
      columns.emplace_back();
    } else {
      columns.back().name += letter;
    }
  }
  for (std::string line; std::getline(file, line);) {
    std::string_view rest = line;
    for (Curve& column : columns) {
      const std::size_t length = std::min(rest.find(','), rest.size());
      column.values.push_back(parse_number(rest.substr(0, length)).value_or(NAN));
      rest.remove_prefix(std::min(length + 1, rest.size()));
    }
  }
  if (columns[0].values.empty()) fail(Status::file, path.string(), " holds no records");
  return columns;
}

/// From round numbers to pixels.
struct PlotAxis {
  PlotAxis(double least, double greatest, double first_pixel, double pixel_count)
      : start(first_pixel), length(pixel_count) {
    step = round_number_below(std::max({greatest - least, 1e-6 * std::abs(greatest), 1e-6}) / 4);
    low = std::floor(least / step + 1e-6);
    count = std::max(1, static_cast<int>(std::ceil(greatest / step - low - 1e-6)));
  }
  double tick(int k) const { return (low + k) * step; }
  double pixel(double value) const { return start + length * (value / step - low) / count; }

  double start, length, step, low;
  int count;
};

void draw_panel(const Canvas& canvas, double top, const Panel& panel, const std::vector<double>& times) {
  double least = HUGE_VAL, greatest = -HUGE_VAL;
  for (const Curve* curve : panel.curves) {
    for (const double value : curve->values) {
      least = std::fmin(least, value);
      greatest = std::fmax(greatest, value);
    }
  }
  if (least > greatest) return;
  const TimeUnit unit = time_unit_for(times.back() - times.front());
  const double bottom = top + 24 + plot_height;
  const PlotAxis x(times.front() / unit.seconds, times.back() / unit.seconds, plot_left, plot_width),
      y(least, greatest, bottom, -plot_height);
  canvas.set_colour({0.87, 0.87, 0.87});
  for (int k = 0; k <= x.count; ++k) canvas.fill_box(std::round(x.pixel(x.tick(k))), bottom, 1, -plot_height);
  for (int k = 0; k <= y.count; ++k)
    canvas.fill_box(plot_left, std::round(y.pixel(y.tick(k))), plot_width, 1);
  canvas.set_colour(ink);
  for (int k = 0; k <= x.count; ++k)
    canvas.label(x.pixel(x.tick(k)), bottom + 18, cases::rounded_text(x.tick(k) + 0.0, 8), 13, 0.5);
  for (int k = 0; k <= y.count; ++k)
    canvas.label(plot_left - 8, y.pixel(y.tick(k)) + 5, cases::rounded_text(y.tick(k) + 0.0, 8), 13, 1);
  canvas.label(plot_left, top + 14, panel.title, 15);
  canvas.label(plot_left + plot_width, bottom + 36, text("time (", unit.name, ")"), 13, 1);

  cairo_t* pen = canvas.pen();
  cairo_set_line_width(pen, 1.8);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  for (std::size_t k = 0; k < panel.curves.size(); ++k) {
    const Curve& curve = *panel.curves[k];
    constexpr double dash = 6, left = plot_left + plot_width + 20;
    const double level = top + 30 + 16.0 * static_cast<double>(k);
    canvas.set_colour(curve_colours[k % curve_colours.size()]);
    cairo_set_dash(pen, &dash, k >= curve_colours.size(), 0);
    for (std::size_t row = 0; row < times.size(); ++row) {
      if (!std::isnan(curve.values[row]))
        cairo_line_to(pen, x.pixel(times[row] / unit.seconds), y.pixel(curve.values[row]));
    }
    cairo_move_to(pen, left, level);
    cairo_rel_line_to(pen, 22, 0);
    cairo_stroke(pen);
    canvas.set_colour(ink);
    canvas.label(left + 28, level + 4, curve.name, 13);
  }
}

/// The title of the panel for a column's start and ending, or nothing if it is not drawn.
using PanelTitle = std::function<std::string(const std::string&, const std::string&)>;

void plot_file(const cases::Simulation& simulation, const std::string& stem, const PanelTitle& title_of) {
  std::vector<Curve> columns = read_curves(simulation.output_folder() / (stem + ".csv"));
  std::vector<Panel> panels;
  std::size_t left_out = 0;
  for (Curve& column : std::span(columns).subspan(1)) {
    const std::size_t colon = column.name.rfind(':');
    const std::string title =
        colon == std::string::npos
            ? ""
            : title_of(column.name.substr(0, column.name.find(':')), column.name.substr(colon + 1));
    if (title.empty()) continue;
    column.name = replace_all(column.name.substr(0, colon), ":", ": ");
    auto panel = std::ranges::find_if(panels, [&](const Panel& one) {
      return one.title == title && one.curves.size() < curves_in_a_panel;
    });
    if (panel == panels.end() && panels.size() < most_panels) panel = panels.insert(panel, {title});
    if (panel == panels.end()) ++left_out;
    if (panel != panels.end()) panel->curves.push_back(&column);
  }
  const Canvas canvas(plot_left + plot_width + names_width,
                      plot_title_height + panel_height * static_cast<double>(panels.size()));
  canvas.label(plot_left, 38,
               left_out == 0 ? simulation.title()
                             : text(simulation.title(), " (", left_out, " more in ", stem, ".csv)"),
               21);
  for (std::size_t k = 0; k < panels.size(); ++k)
    draw_panel(canvas, plot_title_height + panel_height * static_cast<double>(k), panels[k],
               columns[0].values);
  const Draft draft(simulation.output_folder() / (stem + ".png"));
  draft.attempt([&] { canvas.write_png(draft.path()); });
  draft.commit();
}

}  // namespace

cases::Names write_plots(const cases::Simulation& simulation) {
  const cases::Solver& solver = simulation.solver();
  cases::Names written;
  const auto plot = [&](const std::string& stem, const PanelTitle& title_of) {
    if (std::ranges::count(simulation.records().file_names(), stem + ".csv") == 0) return;
    simulation.context().team.on_leader([&] { plot_file(simulation, stem, title_of); });
    written.push_back(stem + ".png");
  };
  plot("gauges", [&](const std::string& /*gauge*/, const std::string& field) {
    return text(field, " (", solver.attribute("fields", field, "units"), ")");
  });
  const char* discharge =
      solver.mesh_size().nodes_per_cell == 2 ? "discharge (m2 s-1)" : "discharge (m3 s-1)";
  // A culvert's flow would vanish beside a river's.
  plot("flows", [&](const std::string& kind, const std::string& ending) {
    return ending == "rate" ? text(kind, "s: ", discharge) : "";
  });
  return written;
}

}  // namespace shoal::driver
