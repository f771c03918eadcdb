// A steady flow on the sphere, and a tide that a host hands over by the hour.
#pragma once

#include "helpers/cases.hpp"

namespace testing {

/// Test 2 of Williamson and others (1992) on a sector of 60 by 60 degrees across the date line: the water
/// turns as a solid about an axis that leans by `tilt` degrees, in geostrophic balance.
struct SteadyZonalFlow {
  static constexpr double radius = 6371220, rotation = 7.292e-5, gravity = 9.80616;
  static constexpr double radians = std::numbers::pi / 180,
                          speed = 2 * std::numbers::pi * radius / (12 * 86400);

  SteadyZonalFlow(int n, double tilt, Cells cells, MPI_Comm comm = MPI_COMM_WORLD)
      : model(rectangle(n, n, {150, 210, 0, 60}, cells),
              {{"mesh_crs", "+proj=longlat +R=6371220"}, {"places", "mesh"}, {"gravity", "9.80616"}}, comm) {
    const Values longitudes = model.get("longitude"), latitudes = model.get("latitude");
    const double lean_cos = std::cos(tilt * radians), lean_sin = std::sin(tilt * radians);
    Values coriolis;
    for (std::size_t k = 0; k < longitudes.size(); ++k) {
      const double lon = longitudes[k] * radians, lat = latitudes[k] * radians;
      const double height = std::sin(lat) * lean_cos - std::cos(lon) * std::cos(lat) * lean_sin;
      depth.push_back((2.94e4 - (radius * rotation * speed + speed * speed / 2) * height * height) / gravity);
      east.push_back(speed * (std::cos(lat) * lean_cos + std::sin(lat) * std::cos(lon) * lean_sin));
      north.push_back(-speed * std::sin(lon) * lean_sin);
      coriolis.push_back(2 * rotation * height);
    }
    model.set("depth", depth);
    model.set("velocity_x", east);
    model.set("velocity_y", north);
    model.set("coriolis", coriolis);
    model.name_boundary("rim", [](double, double) { return true; });
    const std::vector<int64_t> owned = model.ids();
    std::vector<int64_t> ids;
    Values rows;
    for (std::size_t k = 0; k < owned.size(); ++k) {
      if (owned[k] % (n + 1) % n != 0 && owned[k] / (n + 1) % n != 0) continue;
      ids.push_back(owned[k]);
      rows.insert(rows.end(), {depth[k], depth[k] * east[k], depth[k] * north[k]});
    }
    ok(shoal_set_boundary_nodes(model, "rim", "state", std::ssize(ids), ids.data(), std::ssize(rows),
                                rows.data()));
  }

  /// Relative errors in the l2 norm, over this rank's nodes: of the depth, of the velocity, and of the
  /// velocity in the middle 30 by 30 degrees, away from the open boundary's error of first order.
  std::array<double, 3> errors() const {
    const Values area = model.get("area"), h = model.get("depth"), u = model.get("velocity_x"),
                 v = model.get("velocity_y");
    const Values longitudes = model.get("longitude"), latitudes = model.get("latitude");
    std::array<double, 6> sums{};
    for (std::size_t k = 0; k < area.size(); ++k) {
      const double miss = std::hypot(u[k] - east[k], v[k] - north[k]), exact = std::hypot(east[k], north[k]);
      const double inner = std::max(std::abs(longitudes[k] - 180), std::abs(latitudes[k] - 30)) < 15.1;
      const std::array terms{h[k] - depth[k], depth[k], miss, exact, inner * miss, inner * exact};
      for (int term = 0; term < 6; ++term) sums[term] += area[k] * terms[term] * terms[term];
    }
    return {std::sqrt(sums[0] / sums[1]), std::sqrt(sums[2] / sums[3]), std::sqrt(sums[4] / sums[5])};
  }

  Model model;
  Values depth, east, north;
};

/// A bay that is closed at its head, under a tide of 1 m that starts at high water.
struct NestedBay {
  double length, depth;
  static constexpr double frequency = 2 * std::numbers::pi / 44714;

  double level(double x, double time) const {
    return std::cos(wave_number() * (length - x)) / at_mouth() * std::cos(frequency * time);
  }
  /// At the mouth, by the linear theory without friction.
  double inflow(double time) const {
    return -std::sqrt(g * depth) * std::tan(wave_number() * length) * std::sin(frequency * time);
  }

  /// Over two tides. `exchange` is "tide" for no host at all, "held", or the shape of the ramps. The host of
  /// a "flather" boundary gives its inflow too.
  double peak_speed(const std::string& exchange, const std::string& kind = "surface") const {
    Model model(line(20, 0, length));
    model.set("bed", -depth);
    model.set("surface", [&](double x, double) { return level(x, 0); });
    model.set("manning", 0.025);
    const auto values_at = [&](double time) {
      return kind == "flather" ? Values{level(0, time), inflow(time)} : Values{level(0, time)};
    };
    const Region mouth = [](double x, double) { return x == 0; };
    const bool has_host = exchange != "tide";
    model.boundary("sea", mouth, has_host ? kind : "tide", has_host ? values_at(0) : Values{0, 1, 44714, 0});
    for (int hour = 1; hour <= 25; ++hour) {
      const double end = 3600.0 * hour;
      const Values values = values_at(end);
      if (exchange == "held") {
        model.boundary("sea", mouth, kind, values_at(end - 1800));
      } else if (has_host) {
        ok(shoal_ramp_boundary(model, "sea", exchange.c_str(), end, 0, nullptr, std::ssize(values),
                               values.data()));
      }
      model.advance_to(end);
    }
    return largest_size(model.whole("max_speed"));
  }

 private:
  double wave_number() const { return frequency / std::sqrt(g * depth); }
  double at_mouth() const { return std::cos(wave_number() * length); }
};

}  // namespace testing
