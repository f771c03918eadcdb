// The plane on which a domain is solved. Meshes, boxes and rasters all choose it here.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geodesy/crs.hpp"

namespace shoal {

inline constexpr double degree = std::numbers::pi / 180;

/// In metres. A line on the plane is moved by far more than rounding moves a point off it, so that the mesh
/// and the maps both count points on it as west or south of it.
inline constexpr struct { double x, y; } line_shift{1e-6, 3.7e-7};

inline double coriolis_parameter(double latitude) {
  constexpr double earth_rotation = 7.292115e-5;  // rad/s
  return 2 * earth_rotation * std::sin(latitude * degree);
}

/// The domain's own projection or local grid in metres, if its lengths are true within 1% at the domain's
/// middle (x, y). Empty if it takes a LocalPlane instead, as degrees and most of Web Mercator do.
std::optional<Crs> own_plane(const Crs& own, double x, double y);

/// The oblique stereographic projection of WGS 84, or of a sphere. It is conformal, so cells keep their
/// shape, and it has no seam at the date line or at a pole.
struct LocalPlane {
  double longitude, latitude;  ///< Of the centre.
  double scale = 1;            ///< At the centre.
  double radius = 0;           ///< Of the sphere; 0 for WGS 84.

  /// The scale 135 degrees from the centre, over that at the centre. Farther out, straight cells will not do.
  static constexpr double greatest_stretch = 6.83;

  /// The sphere of a system that has its degrees on one, as the models of oceans and the weather do; else 0.
  static double radius_for(const Crs& own);
  std::string proj_string() const;
  Crs crs() const { return Crs::parse(proj_string()); }
  /// Length on the plane over length on the ground, at each place; infinite at the antipode.
  std::vector<double> scales_at(std::span<const double> longitudes, std::span<const double> latitudes) const;
};

/// A point of a plane, as it lies on the Earth.
struct MapPoint {
  double longitude, latitude;
  double factor;               ///< Length on the plane over length on the ground, along the meridian.
  std::array<double, 2> east;  ///< A unit vector of the plane, at right angles to the meridian.
};

/// How a projection in metres stretches and turns the ground. Off its map the results are not finite.
class MapMetric {
 public:
  explicit MapMetric(const Crs& plane);
  MapPoint at(double x, double y) const;
  /// Whether it stretches all directions alike there.
  bool is_conformal_at(double x, double y) const;

 private:
  /// The image of a metre on the ground, northwards or else eastwards.
  std::array<double, 2> metre_at(double longitude, double latitude, bool northwards) const;

  Crs angles_;
  Reprojection to_angles_, from_angles_;
  double prime_meridian_;
  std::pair<double, double> ellipsoid_;
};

}  // namespace shoal
