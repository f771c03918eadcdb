// Coordinate reference systems, through PROJ. x is east and y north in all of them. Any thread may call.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "geodesy/vertical.hpp"

struct PJconsts;

namespace shoal {

/// A horizontal and a vertical part, either of which may be missing. A local grid, which is not tied to the
/// Earth, has only its unit.
class Crs {
 public:
  Crs() = default;
  /// From WKT of any dialect, PROJJSON, a PROJ string, an exact name, or codes such as EPSG:n and EPSG:n+m.
  static std::optional<Crs> try_parse(std::string_view definition);
  static Crs parse(std::string_view definition);
  static Crs wgs84();
  static Crs local_grid(double unit);

  /// Whether the horizontal part is tied to the Earth.
  bool known() const { return horizontal_ != nullptr; }
  /// Whether there is anything to say of x and y: a place on the Earth, or another unit than the metre.
  bool has_horizontal() const { return known() || unit_ != 1; }
  /// Angles of any unit, grads too.
  bool in_degrees() const { return is_angular_; }
  bool in_metres() const { return known() && !is_angular_ && unit_ == 1; }
  /// Of x and y, in metres or degrees.
  double unit() const { return unit_; }
  const Vertical& vertical() const { return vertical_; }
  /// Compares the horizontal parts.
  bool same_as(const Crs& other) const;
  /// Whether the two lie on different ellipsoids, and PROJ knows no shift between their datums.
  bool lacks_datum_shift_to(const Crs& other) const;

  /// With each missing part taken from `other`.
  Crs or_else(const Crs& other) const;
  Crs with_vertical(const Vertical& vertical) const;
  /// The same projection with metres for its unit.
  Crs with_metres() const;

  /// The longitudes and latitudes beneath a projection or a rotated pole; empty off the Earth.
  Crs geographic() const;
  /// In degrees east of Greenwich.
  double prime_meridian() const;
  /// The semi-major axis, and the inverse flattening or 0 for a sphere.
  std::pair<double, double> ellipsoid() const;
  /// Longitude from Greenwich and latitude on this system's datum, in degrees. Empty off the Earth.
  std::optional<std::array<double, 2>> longitude_latitude(double x, double y) const;
  /// The length in x after which the Earth repeats, as it does in longitudes and on Mercator's map; else 0.
  double period() const;

  /// Of the horizontal part.
  std::string name() const;
  std::string wkt() const;

  /// Parameters go by EPSG's names in lower case, and are in degrees and metres.
  struct Projection {
    std::string method;
    std::map<std::string, double> parameters;
    double semi_major_axis = 0, inverse_flattening = 0;
  };
  /// Only for a system in metres east and north whose longitudes count from Greenwich.
  std::optional<Projection> projection() const;

  friend class Reprojection;

 private:
  static Crs from_object(const std::shared_ptr<PJconsts>& object);

  std::shared_ptr<PJconsts> horizontal_;
  double unit_ = 1;
  bool is_angular_ = false;
  Vertical vertical_;
};

/// A point that has no place in `to` becomes infinite. Unless both systems are tied to the Earth, only the
/// unit of length changes.
class Reprojection {
 public:
  Reprojection(const Crs& from, const Crs& to);
  void operator()(std::span<double> x, std::span<double> y) const;

 private:
  std::shared_ptr<PJconsts> way_;
  double scale_ = 1;
};

inline void reproject(std::span<double> x, std::span<double> y, const Crs& from, const Crs& to) {
  if (!x.empty()) Reprojection(from, to)(x, y);
}

}  // namespace shoal
