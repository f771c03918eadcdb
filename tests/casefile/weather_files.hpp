// Small weather files, and the cases that follow them.
#pragma once

#include <numeric>

#include "folder.hpp"
#include "helpers/netcdf_builder.hpp"

namespace testing {

using WeatherFormula = std::function<double(double hour, double x, double y)>;

inline Reals spaced(double first, double step, int count) {
  Reals values(count);
  for (int k = 0; k < count; ++k) values[k] = first + k * step;
  return values;
}

/// On a grid in degrees, with hours since the start of `dated_run`.
struct WeatherFile : NetcdfBuilder {
  WeatherFile(const Reals& hours, const Reals& x, const Reals& y) {
    dimensions = {{"time", hours.size()}, {"x", x.size()}, {"y", y.size()}};
    variables["time"] = {NC_DOUBLE, {"time"}, hours, {{"units", "hours since 2024-03-05"}}};
    variables["x"] = {NC_DOUBLE, {"x"}, x, {{"units", "degrees_east"}}};
    variables["y"] = {NC_DOUBLE, {"y"}, y, {{"units", "degrees_north"}}};
  }
  Variable& add(const std::string& name, const std::string& units, const WeatherFormula& formula) {
    Reals values;
    for (const double hour : variables["time"].values) {
      for (const double y : variables["y"].values) {
        for (const double x : variables["x"].values) values.push_back(formula(hour, x, y));
      }
    }
    return variables[name] = {NC_DOUBLE, {"time", "y", "x"}, values, {{"units", units}}};
  }
};

inline std::string dated_run(const std::string& end) {
  return "[time]\nstart = 2024-03-05\nend = '" + end + "'\n";
}

/// Dry and level, with a node about every half degree.
inline std::string box_in_degrees(const std::string& sides, const std::string& resolution = "50 km") {
  return "[mesh]\ncrs = 'EPSG:4326'\nbox = [" + sides + "]\nresolution = '" + resolution + "'\n";
}

struct WeatherFolder : CaseFolder {
  /// The largest difference between a field and a formula of longitude and latitude, with vectors east and
  /// north.
  double departure(const char* name, const std::function<double(double, double)>& exact) const {
    loaded->solver().set_option("places", "mesh");
    const Reals values = field(name), x = field("longitude"), y = field("latitude");
    loaded->solver().set_option("places", "plane");
    double largest = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double error = std::abs(values[k] - exact(x[k], y[k]));
      if (!(error <= largest)) largest = error;
    }
    return largest;
  }
  double departure(const char* name, double exact) const {
    return departure(name, [=](double, double) { return exact; });
  }

  /// The mean over the mesh, in mm.
  double rain_until(double hour) const {
    loaded->advance_to(3600 * hour);
    const Reals area = field("area");
    return 1000 * loaded->solver().scalar("rain_volume") / std::reduce(area.begin(), area.end());
  }
};

}  // namespace testing
