// Channels with structures in them, and the calls of those in brief.
#pragma once

#include "checks.hpp"

namespace testing {

struct Path {
  Values x, y;
  int64_t size() const { return std::ssize(x); }
};

/// The other ways in which a run may step.
inline const std::vector<OptionList> other_steppings{{{"time_scheme", "ssp3"}},
                                                     {{"time_scheme", "ssp4"}},
                                                     {{"time_scheme", "ssp1"}, {"scheme", "low"}},
                                                     {{"precision", "mixed"}}};

/// 80 m long and 20 m wide, in cells of 2 m.
struct Reach : Model {
  explicit Reach(const OptionList& options = {}, Cells cells = Cells::quadrilaterals,
                 MPI_Comm comm = MPI_COMM_WORLD)
      : Model(rectangle(40, 10, {0, 80, 0, 20}, cells, cells == Cells::quadrilaterals ? 0 : 0.2), options,
              comm) {}

  /// From bank to bank through the middle, so many degrees off the square.
  static Path across(double degrees = 0) {
    const double shift = 10 * std::tan(degrees * std::acos(-1.0) / 180);
    return {{41 - shift, 41 + shift}, {0, 20}};
  }
  static bool is_left_of(const Path& line, double x, double y) {
    return x <= line.x[0] + (line.x[1] - line.x[0]) * y / 20 + 1e-9;
  }

  void weir(const char* name, const Path& line, const Values& crests, double coefficient = 0) {
    ok(shoal_set_weir(*this, name, line.size(), line.x.data(), line.y.data(), std::ssize(crests),
                      crests.data(), coefficient));
  }
  void gate(const char* name, const Path& line, const Values& times, const Values& crests) {
    ok(shoal_set_weir_series(*this, name, line.size(), line.x.data(), line.y.data(), std::ssize(times),
                             times.data(), std::ssize(crests), crests.data(), 0));
  }
  void culvert(const char* name, const Path& line, const std::string& settings) {
    ok(shoal_set_culvert(*this, name, line.size(), line.x.data(), line.y.data(), settings.c_str()));
  }
  void pump(const char* name, const Path& line, const std::string& settings) {
    ok(shoal_set_pump(*this, name, line.size(), line.x.data(), line.y.data(), settings.c_str()));
  }
  void section(const char* name, const Path& line) {
    ok(shoal_set_section(*this, name, line.size(), line.x.data(), line.y.data()));
  }
  Flow structure_flow(const char* name) const {
    Flow flow{};
    ok(shoal_get_structure_flow(*this, name, &flow.rate, &flow.volume));
    return flow;
  }
  Flow section_flow(const char* name) const {
    Flow flow{};
    ok(shoal_get_section_flow(*this, name, &flow.rate, &flow.volume));
    return flow;
  }

  /// Two pools on either side of a line.
  void fill(const Path& line, double left, double right) {
    set("surface", [&](double x, double y) { return is_left_of(line, x, y) ? left : right; });
  }
  /// The mean over the nodes between two values of x.
  double mean(const char* field, double from, double to) const {
    const Values values = whole(field), x = whole("x");
    double sum = 0, count = 0;
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (x[k] >= from && x[k] <= to) sum += values[k], ++count;
    }
    return sum / count;
  }
  double volume_right_of(const Path& line) const {
    const Values depth = whole("depth"), area = whole("area"), x = whole("x"), y = whole("y");
    double volume = 0;
    for (std::size_t k = 0; k < x.size(); ++k)
      volume += is_left_of(line, x[k], y[k]) ? 0 : area[k] * depth[k];
    return volume;
  }

  struct Steady {
    double discharge, upper, lower;
  };
  /// Means over the last 40 s of a run, which leave out the pools' seiches.
  Steady settle(const char* structure, double seconds) {
    const double start = scalar("time") + seconds - 40;
    advance_to(start);
    Steady means{-structure_flow(structure).volume / 40, 0, 0};
    for (int k = 1; k <= 20; ++k) {
      advance_to(start + 2 * k);
      means.upper += mean("surface", 10, 24) / 20;
      means.lower += mean("surface", 58, 72) / 20;
    }
    means.discharge += structure_flow(structure).volume / 40;
    return means;
  }
};

}  // namespace testing
