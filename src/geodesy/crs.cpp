#include "geodesy/crs.hpp"

#include <proj_experimental.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <vector>

#include "geodesy/proj_session.hpp"
#include "support/error.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

/// Exactly 1 for the degree, whose size WKT gives to 15 digits or fewer.
double degrees_in(double radians) {
  const double degrees = radians * 180 / std::numbers::pi;
  return std::abs(degrees - 1) > 1e-9 ? degrees : 1;
}

/// Without the datum shift that may be attached to it, as by TOWGS84.
ProjObject unbound(const ProjSession& proj, const ProjObject& crs) {
  return proj_get_type(crs.get()) == PJ_TYPE_BOUND_CRS ? owned(proj_get_source_crs(proj, crs.get())) : crs;
}

struct CrsAxis {
  std::string direction;
  double unit;  ///< In metres or degrees.
  bool is_angular;

  bool is_vertical() const { return direction == "up" || direction == "down"; }
};

/// Those of all parts, for a compound system.
std::vector<CrsAxis> axes_of(const ProjSession& proj, const ProjObject& given) {
  const ProjObject crs = unbound(proj, given);
  std::vector<CrsAxis> axes;
  if (proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS) {
    for (int k = 0; const ProjObject part = owned(proj_crs_get_sub_crs(proj, crs.get(), k)); ++k) {
      const auto more = axes_of(proj, part);
      axes.insert(axes.end(), more.begin(), more.end());
    }
    return axes;
  }
  const ProjObject system = owned(proj_crs_get_coordinate_system(proj, crs.get()));
  for (int k = 0; system && k < proj_cs_get_axis_count(proj, system.get()); ++k) {
    const char* direction = "";
    double unit = 1;
    proj_cs_get_axis_info(proj, system.get(), k, nullptr, nullptr, &direction, &unit, nullptr, nullptr,
                          nullptr);
    const bool is_angular = k < 2 && proj_cs_get_type(proj, system.get()) == PJ_CS_TYPE_ELLIPSOIDAL;
    if (!(unit > 0 && std::isfinite(unit))) unit = 1;  // PROJ's "unknown"
    axes.push_back({direction, is_angular ? degrees_in(unit) : unit, is_angular});
  }
  return axes;
}

double prime_meridian_of(const ProjSession& proj, const ProjObject& crs) {
  const ProjObject meridian = owned(proj_get_prime_meridian(proj, crs.get()));
  double longitude = 0, unit = 0;
  if (meridian) proj_prime_meridian_get_parameters(proj, meridian.get(), &longitude, &unit, nullptr);
  return longitude * degrees_in(unit);
}

/// The semi-major axis and the inverse flattening.
std::pair<double, double> ellipsoid_of(const ProjSession& proj, const ProjObject& crs) {
  const ProjObject ellipsoid = owned(proj_get_ellipsoid(proj, crs.get()));
  std::pair shape{0.0, 0.0};
  if (ellipsoid)
    proj_ellipsoid_get_parameters(proj, ellipsoid.get(), &shape.first, nullptr, nullptr, &shape.second);
  return shape;
}

/// The longitudes and latitudes beneath a projection or a rotated pole.
ProjObject geographic_base(const ProjSession& proj, const ProjObject& crs) {
  ProjObject base = owned(proj_crs_get_geodetic_crs(proj, crs.get()));
  while (base && proj_is_derived_crs(proj, base.get())) base = owned(proj_get_source_crs(proj, base.get()));
  return base;
}

ProjObject conversion_of(const ProjSession& proj, const ProjObject& crs) {
  const ProjObject projected = crs ? unbound(proj, crs) : nullptr;
  if (proj_get_type(projected.get()) != PJ_TYPE_PROJECTED_CRS) return nullptr;
  return owned(proj_crs_get_coordoperation(proj, projected.get()));
}

std::string method_of(const ProjSession& proj, const ProjObject& conversion) {
  const char* name = nullptr;
  if (conversion) proj_coordoperation_get_method_info(proj, conversion.get(), &name, nullptr, nullptr);
  return name ? name : "";
}

std::string letters_and_digits(std::string_view words) {
  std::string plain = lower_case(words);
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return plain;
}

}  // namespace

Crs Crs::from_object(const ProjObject& object) {
  const ProjSession proj;
  const std::vector<CrsAxis> axes = axes_of(proj, object);
  Crs crs;
  if (const auto up = std::ranges::find_if(axes, &CrsAxis::is_vertical); up != axes.end()) {
    crs.vertical_ = {up->unit, up->direction == "down"};
  }
  if (axes.size() < 2 || axes[0].is_vertical() || axes[0].direction.starts_with("geocentric")) return crs;
  crs.unit_ = axes[0].unit;
  if (!owned(proj_crs_get_geodetic_crs(proj, object.get()))) return crs;
  crs.is_angular_ = axes[0].is_angular;
  crs.horizontal_ = axes.size() > 2 ? owned(proj_crs_demote_to_2D(proj, nullptr, object.get())) : object;
  return crs;
}

std::optional<Crs> Crs::try_parse(std::string_view definition) {
  std::string written(trimmed(definition));
  if (written.empty()) return {};
  const bool is_name = written.find_first_of(":=[{") == written.npos;
  const bool is_proj_string =
      written.find('=') != written.npos && written.find_first_of("[{") == written.npos;
  if (is_proj_string && written.find("type=crs") == written.npos) written += " +type=crs";
  const ProjSession proj;
  const ProjObject object = owned(proj_create(proj, written.c_str()));
  if (!object || !proj_is_crs(object.get())) return {};
  // PROJ takes any scrap of a name for the first system that contains it.
  if (is_name && letters_and_digits(written) != letters_and_digits(proj_get_name(object.get()))) return {};
  return from_object(object);
}

Crs Crs::parse(std::string_view definition) {
  if (const auto crs = try_parse(definition)) return *crs;
  fail(Status::argument, excerpt(definition), " is no coordinate system; give EPSG:n, a PROJ string or WKT");
}

Crs Crs::wgs84() { return parse("+proj=longlat +datum=WGS84"); }

Crs Crs::local_grid(double unit) {
  Crs crs;
  crs.unit_ = unit;
  return crs;
}

bool Crs::same_as(const Crs& other) const {
  if (!known() || !other.known()) return known() == other.known() && unit_ == other.unit_;
  const ProjSession proj;
  return horizontal_ == other.horizontal_ ||
         proj_is_equivalent_to_with_ctx(proj, horizontal_.get(), other.horizontal_.get(),
                                        PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
}

bool Crs::lacks_datum_shift_to(const Crs& other) const {
  if (!known() || !other.known()) return false;
  const ProjSession proj;
  // Datums on the ellipsoid of the satellites agree within a metre or two.
  if (std::abs(ellipsoid_of(proj, horizontal_).first - ellipsoid_of(proj, other.horizontal_).first) < 1)
    return false;
  const ProjObject way = owned(
      proj_create_crs_to_crs_from_pj(proj, horizontal_.get(), other.horizontal_.get(), nullptr, nullptr));
  return way && proj_coordoperation_has_ballpark_transformation(proj, way.get());
}

Crs Crs::or_else(const Crs& other) const {
  return (has_horizontal() ? *this : other).with_vertical(vertical_.or_else(other.vertical_));
}

Crs Crs::with_vertical(const Vertical& vertical) const {
  Crs crs = *this;
  crs.vertical_ = vertical;
  return crs;
}

Crs Crs::with_metres() const {
  if (!known()) return Crs().with_vertical(vertical_);
  if (unit_ == 1) return *this;
  const ProjSession proj;
  ProjObject crs = unbound(proj, horizontal_);
  const bool is_bound = crs != horizontal_;
  const auto alter = [&](PJ* altered) {
    if (!altered) fail(Status::file, name(), " cannot be put in metres; reproject the file");
    crs = owned(altered);
  };
  alter(proj_crs_alter_parameters_linear_unit(proj, crs.get(), "metre", 1, nullptr, nullptr, 1));
  alter(proj_crs_alter_cs_linear_unit(proj, crs.get(), "metre", 1, nullptr, nullptr));
  // Under its old name, other programs would take it for the system in feet.
  const std::string old_name = proj_get_name(crs.get());
  if (old_name == name()) alter(proj_alter_name(proj, crs.get(), (old_name + " in metres").c_str()));
  if (is_bound) {
    alter(proj_crs_create_bound_crs(proj, crs.get(),
                                    owned(proj_get_target_crs(proj, horizontal_.get())).get(),
                                    owned(proj_crs_get_coordoperation(proj, horizontal_.get())).get()));
  }
  return from_object(crs).with_vertical(vertical_);
}

Crs Crs::geographic() const {
  const ProjSession proj;
  const ProjObject base = known() ? geographic_base(proj, horizontal_) : nullptr;
  return base ? from_object(base) : Crs();
}

double Crs::prime_meridian() const { return prime_meridian_of(ProjSession(), horizontal_); }

std::pair<double, double> Crs::ellipsoid() const { return ellipsoid_of(ProjSession(), horizontal_); }

std::optional<std::array<double, 2>> Crs::longitude_latitude(double x, double y) const {
  const Crs angles = geographic();
  if (!angles.known()) return {};
  reproject({&x, 1}, {&y, 1}, *this, angles);
  x = x * angles.unit_ + angles.prime_meridian();
  y *= angles.unit_;
  if (!angles.is_angular_ || !(std::abs(x) <= 540 && std::abs(y) <= 90)) return {};
  return std::array{x, y};
}

double Crs::period() const {
  if (is_angular_) return 360 / unit_;
  const ProjSession proj;
  const std::string method = method_of(proj, conversion_of(proj, horizontal_));
  if (!method.starts_with("Mercator") && !method.ends_with("Pseudo Mercator") &&
      method.find("Cylindrical") == method.npos) {
    return 0;
  }
  // Of two steps along the equator, at most one crosses the map's seam.
  const Crs angles = geographic();
  std::array x{0.0, 90 / angles.unit_, -90 / angles.unit_}, y{0.0, 0.0, 0.0};
  reproject(x, y, angles, *this);
  const double quarter = std::min(std::abs(x[1] - x[0]), std::abs(x[2] - x[0]));
  return std::isfinite(quarter) ? 4 * quarter : 0;
}

std::string Crs::name() const {
  if (!known()) return unit_ == 1 ? "a local grid" : text("a local grid with a unit of ", unit_, " m");
  const ProjSession proj;
  std::string given = proj_get_name(horizontal_.get());
  if (!equal_ignoring_case(given, "unknown") && !equal_ignoring_case(given, "unnamed")) return given;
  const char* written = proj_as_proj_string(proj, horizontal_.get(), PJ_PROJ_4, nullptr);
  const std::string definition = written ? written : "an unnamed system";
  return definition.substr(0, definition.rfind(" +type=crs"));
}

std::string Crs::wkt() const {
  if (!known()) return unit_ == 1 ? "" : text(R"(LOCAL_CS["local grid",UNIT["unit",)", unit_, "]]");
  const ProjSession proj;
  const char* const options[] = {"MULTILINE=NO", nullptr};
  const char* written = proj_as_wkt(proj, horizontal_.get(), PJ_WKT2_2019, options);
  return written ? written : "";
}

std::optional<Crs::Projection> Crs::projection() const {
  const ProjSession proj;
  const ProjObject conversion = in_metres() ? conversion_of(proj, horizontal_) : nullptr;
  if (!conversion || prime_meridian_of(proj, horizontal_) != 0) return {};
  for (const CrsAxis& axis : axes_of(proj, horizontal_)) {
    if (axis.direction != "east" && axis.direction != "north") return {};
  }
  Projection found{method_of(proj, conversion), {}};
  for (int k = 0; k < proj_coordoperation_get_param_count(proj, conversion.get()); ++k) {
    const char *name = "", *category = "";
    double value = 0, unit = 1;
    proj_coordoperation_get_param(proj, conversion.get(), k, &name, nullptr, nullptr, &value, nullptr, &unit,
                                  nullptr, nullptr, nullptr, &category);
    const bool is_angle = std::string_view(category) == "angular";
    found.parameters[lower_case(name)] = value * (is_angle ? degrees_in(unit) : unit);
  }
  std::tie(found.semi_major_axis, found.inverse_flattening) = ellipsoid_of(proj, horizontal_);
  return found;
}

Reprojection::Reprojection(const Crs& from, const Crs& to) {
  if (from.same_as(to)) return;
  if (!from.known() || !to.known()) {
    if (!from.is_angular_ && !to.is_angular_) scale_ = from.unit_ / to.unit_;
    return;
  }
  const ProjSession proj;
  way_ = owned(
      proj_create_crs_to_crs_from_pj(proj, from.horizontal_.get(), to.horizontal_.get(), nullptr, nullptr));
  if (way_) way_ = owned(proj_normalize_for_visualization(proj, way_.get()));
  if (!way_) fail(Status::file, "no transformation is known from ", from.name(), " to ", to.name());
}

void Reprojection::operator()(std::span<double> x, std::span<double> y) const {
  if (!way_) {
    for (const auto values : {x, y}) {
      for (double& value : values) value *= scale_;
    }
    return;
  }
  const ProjSession proj;
  for (std::size_t k = 0; k < x.size(); ++k) {
    proj_errno_reset(way_.get());
    const PJ_XY moved = proj_trans(way_.get(), PJ_FWD, proj_coord(x[k], y[k], 0, HUGE_VAL)).xy;
    const bool has_place = std::isfinite(moved.x) && std::isfinite(moved.y);
    x[k] = has_place ? moved.x : HUGE_VAL;
    y[k] = has_place ? moved.y : HUGE_VAL;
  }
}

}  // namespace shoal
