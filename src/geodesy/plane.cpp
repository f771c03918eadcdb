#include "geodesy/plane.hpp"

#include <algorithm>

#include "geodesy/proj_session.hpp"
#include "support/error.hpp"

namespace shoal {

std::optional<Crs> own_plane(const Crs& own, double x, double y) {
  if (own.in_degrees()) return {};
  const auto middle = own.longitude_latitude(x, y);
  if (!middle) return own.with_metres();
  // A metre along each axis, measured on the ground.
  std::array east{x, x + 1 / own.unit(), x}, north{y, y, y + 1 / own.unit()};
  reproject(east, north, own, LocalPlane{(*middle)[0], (*middle)[1]}.crs());
  for (const int k : {1, 2}) {
    if (std::abs(1 / std::hypot(east[k] - east[0], north[k] - north[0]) - 1) > 0.01) return {};
  }
  return own.with_metres();
}

std::string LocalPlane::proj_string() const {
  return text("+proj=stere +lat_0=", latitude, " +lon_0=", longitude, " +k_0=", scale, " +x_0=0 +y_0=0 ",
              radius > 0 ? text("+R=", radius) : "+datum=WGS84", " +units=m +no_defs");
}

double LocalPlane::radius_for(const Crs& own) {
  const auto [semi_major_axis, inverse_flattening] = own.ellipsoid();
  return own.in_degrees() && inverse_flattening == 0 ? semi_major_axis : 0;
}

std::vector<double> LocalPlane::scales_at(std::span<const double> longitudes,
                                          std::span<const double> latitudes) const {
  const ProjSession proj;
  const ProjObject projection = owned(proj_create(proj, proj_string().c_str()));
  if (!projection) fail(Status::internal, "PROJ refuses the plane ", proj_string());
  std::vector<double> scales(longitudes.size());
  for (std::size_t k = 0; k < scales.size(); ++k) {
    const PJ_COORD place = proj_coord(proj_torad(longitudes[k]), proj_torad(latitudes[k]), 0, 0);
    const double found = proj_factors(projection.get(), place).meridional_scale;
    scales[k] = found > 0 ? found : HUGE_VAL;
  }
  return scales;
}

MapMetric::MapMetric(const Crs& plane)
    : angles_(plane.geographic()),
      to_angles_(plane, angles_),
      from_angles_(angles_, plane),
      prime_meridian_(angles_.prime_meridian()),
      ellipsoid_(plane.ellipsoid()) {}

std::array<double, 2> MapMetric::metre_at(double longitude, double latitude, bool northwards) const {
  // A central difference over 60 m each way is good to ten digits.
  constexpr double step = 5e-4;
  latitude = std::clamp(latitude, step - 90, 90 - step);
  const double east = northwards ? 0 : step, north = step - east, unit = angles_.unit();
  std::array x{(longitude - east) / unit, (longitude + east) / unit},
      y{(latitude - north) / unit, (latitude + north) / unit};
  from_angles_(x, y);
  const auto [axis, inverse_flattening] = ellipsoid_;
  const double flattening = inverse_flattening == 0 ? 0 : 1 / inverse_flattening,
               e2 = flattening * (2 - flattening);
  const double w2 = 1 - e2 * std::pow(std::sin(latitude * degree), 2);
  const double radius = axis / std::sqrt(w2) * (northwards ? (1 - e2) / w2 : std::cos(latitude * degree));
  const double ground = 2 * step * degree * radius;
  return {(x[1] - x[0]) / ground, (y[1] - y[0]) / ground};
}

MapPoint MapMetric::at(double x, double y) const {
  to_angles_({&x, 1}, {&y, 1});
  const double longitude = x * angles_.unit(), latitude = y * angles_.unit();
  const auto [north_x, north_y] = metre_at(longitude, latitude, true);
  const double factor = std::hypot(north_x, north_y);
  return {longitude + prime_meridian_, latitude, factor, {north_y / factor, -north_x / factor}};
}

bool MapMetric::is_conformal_at(double x, double y) const {
  const MapPoint point = at(x, y);
  const auto [east_x, east_y] = metre_at(point.longitude - prime_meridian_, point.latitude, false);
  return std::hypot(east_x / point.factor - point.east[0], east_y / point.factor - point.east[1]) < 1e-4;
}

}  // namespace shoal
