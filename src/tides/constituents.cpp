// The numbers of formulas are those of Schureman's Manual of Harmonic Analysis and Prediction of Tides.
#include "tides/constituents.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "support/error.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

constexpr double radians_a_degree = std::numbers::pi / 180;

/// A mean angle of the sun or moon, in degrees.
struct MeanAngle {
  double at_2000, in_a_century;

  static constexpr double noon_of_2000 = 946728000, seconds_a_century = 36525 * 86400.0;
  double at(double date) const {
    return std::fmod(at_2000 + in_a_century * ((date - noon_of_2000) / seconds_a_century), 360);
  }
};

/// The sun's hour angle T, and the longitudes s, h, p and p1 of the moon, the sun and their perigees.
constexpr std::array<MeanAngle, 5> mean_angles{{{0, 360 * 36525.0},
                                                {218.3164, 481267.8812},
                                                {280.4665, 36000.7698},
                                                {83.3532, 4069.0137},
                                                {282.9373, 1.7195}}};
constexpr MeanAngle lunar_perigee = mean_angles[3], lunar_node{125.0445, -1934.1363};

/// The constituents whose nodal corrections serve for all others.
enum class NodalKind { none, mm, mf, o1, j1, oo1, m1, k1, m2, l2, k2, m3 };

struct NodalCorrection {
  double factor, angle;  ///< f, and u in radians.
};

NodalCorrection nodal_correction(NodalKind kind, double date) {
  using std::sin, std::cos, std::pow;
  constexpr double obliquity = 23.452 * radians_a_degree, to_ecliptic = 5.145 * radians_a_degree;
  const double node = lunar_node.at(date) * radians_a_degree;
  // The moon's orbit meets the equator at the angle I, at the right ascension nu and the longitude xi.
  const double tilt =
      std::acos(cos(obliquity) * cos(to_ecliptic) - sin(obliquity) * sin(to_ecliptic) * cos(node));
  const double nu = std::asin(sin(to_ecliptic) * sin(node) / sin(tilt));
  const double xi = node - std::atan2(sin(obliquity) * sin(node) / sin(tilt),
                                      cos(node) * cos(nu) + sin(node) * sin(nu) * cos(obliquity));
  const double perigee = lunar_perigee.at(date) * radians_a_degree - xi;
  const double s1 = sin(tilt), s2 = sin(2 * tilt), half_cos = cos(tilt / 2), half_sin = sin(tilt / 2);
  const NodalCorrection o1{s1 * pow(half_cos, 2) / 0.38, 2 * xi - nu},
      m2{pow(half_cos, 4) / 0.9154, 2 * xi - 2 * nu};
  switch (kind) {
    case NodalKind::mm:  // 73
      return {(2.0 / 3 - s1 * s1) / 0.5021, 0};
    case NodalKind::mf:  // 74
      return {s1 * s1 / 0.1578, -2 * xi};
    case NodalKind::o1:  // 75
      return o1;
    case NodalKind::j1:  // 76
      return {s2 / 0.7214, -nu};
    case NodalKind::oo1:  // 77
      return {s1 * pow(half_sin, 2) / 0.0164, -2 * xi - nu};
    case NodalKind::m1:  // 197, 203 and 207
      return {o1.factor * std::sqrt(2.31 + 1.435 * cos(2 * perigee)),
              std::atan2(0.483 * sin(perigee), cos(perigee)) - perigee - nu};
    case NodalKind::k1:  // 224 and 227
      return {std::sqrt(0.8965 * s2 * s2 + 0.6001 * s2 * cos(nu) + 0.1006),
              -std::atan2(s2 * sin(nu), s2 * cos(nu) + 0.3347)};
    case NodalKind::m2:  // 78
      return m2;
    case NodalKind::l2: {  // 213 to 215
      const double size = 6 * pow(half_sin / half_cos, 2), x = 1 - size * cos(2 * perigee),
                   y = size * sin(2 * perigee);
      return {m2.factor * std::hypot(x, y), m2.angle - std::atan2(y, x)};
    }
    case NodalKind::k2:  // 232 and 235
      return {std::sqrt(19.0444 * pow(s1, 4) + 2.7702 * s1 * s1 * cos(2 * nu) + 0.0981),
              -std::atan2(s1 * s1 * sin(2 * nu), s1 * s1 * cos(2 * nu) + 0.0727)};
    case NodalKind::m3:  // 149
      return {pow(half_cos, 6) / 0.8758, 3 * xi - 3 * nu};
    default:
      return {1, 0};
  }
}

struct ConstituentRow {
  struct Parent {
    NodalKind kind = NodalKind::none;
    int multiple = 1;
  };
  std::string_view name;
  std::array<int, 5> multiples;  ///< Of the mean angles.
  int offset;
  Parent first{}, second{};
  std::string_view other_names{};
};

using enum NodalKind;

constexpr auto constituent_rows = std::to_array<ConstituentRow>({
    {"SA", {0, 0, 1, 0, 0}, 0},
    {"SSA", {0, 0, 2, 0, 0}, 0},
    {"MM", {0, 1, 0, -1, 0}, 0, {mm}},
    {"MSF", {0, 2, -2, 0, 0}, 0, {m2, -1}},
    {"MF", {0, 2, 0, 0, 0}, 0, {mf}},
    {"MTM", {0, 3, 0, -1, 0}, 0, {mf}, {}, "mfm"},
    {"MSQM", {0, 4, -2, 0, 0}, 0, {mf}},
    {"2Q1", {1, -4, 1, 2, 0}, 90, {o1}},
    {"SIGMA1", {1, -4, 3, 0, 0}, 90, {o1}, {}, "sig1"},
    {"Q1", {1, -3, 1, 1, 0}, 90, {o1}},
    {"RHO1", {1, -3, 3, -1, 0}, 90, {o1}, {}, "rho"},
    {"O1", {1, -2, 1, 0, 0}, 90, {o1}},
    {"M1", {1, -1, 1, 1, 0}, -90, {m1}},
    {"P1", {1, 0, -1, 0, 0}, 90},
    {"S1", {1, 0, 0, 0, 0}, 0},
    {"K1", {1, 0, 1, 0, 0}, -90, {k1}},
    {"J1", {1, 1, 1, -1, 0}, -90, {j1}},
    {"OO1", {1, 2, 1, 0, 0}, -90, {oo1}},
    {"EPS2", {2, -5, 4, 1, 0}, 0, {m2}},
    {"2N2", {2, -4, 2, 2, 0}, 0, {m2}},
    {"MU2", {2, -4, 4, 0, 0}, 0, {m2}},
    {"N2", {2, -3, 2, 1, 0}, 0, {m2}},
    {"NU2", {2, -3, 4, -1, 0}, 0, {m2}},
    {"M2", {2, -2, 2, 0, 0}, 0, {m2}},
    {"MKS2", {2, -2, 4, 0, 0}, 0, {m2}, {k2}},
    {"LAM2", {2, -1, 0, 1, 0}, 180, {m2}, {}, "lambda2 la2 lda2"},
    {"L2", {2, -1, 2, -1, 0}, 180, {l2}},
    {"T2", {2, 0, -1, 0, 1}, 0},
    {"S2", {2, 0, 0, 0, 0}, 0},
    {"R2", {2, 0, 1, 0, -1}, 180},
    {"K2", {2, 0, 2, 0, 0}, 0, {k2}},
    {"2SM2", {2, 2, -2, 0, 0}, 0, {m2, -1}},
    {"2MK3", {3, -4, 3, 0, 0}, 90, {m2, 2}, {k1, -1}},
    {"MO3", {3, -4, 3, 0, 0}, 90, {m2}, {o1}},
    {"M3", {3, -3, 3, 0, 0}, 0, {m3}},
    {"MK3", {3, -2, 3, 0, 0}, -90, {m2}, {k1}},
    {"N4", {4, -6, 4, 2, 0}, 0, {m2, 2}},
    {"MN4", {4, -5, 4, 1, 0}, 0, {m2, 2}},
    {"M4", {4, -4, 4, 0, 0}, 0, {m2, 2}},
    {"MS4", {4, -2, 2, 0, 0}, 0, {m2}},
    {"MK4", {4, -2, 4, 0, 0}, 0, {m2}, {k2}},
    {"S4", {4, 0, 0, 0, 0}, 0},
    {"2MN6", {6, -7, 6, 1, 0}, 0, {m2, 3}},
    {"M6", {6, -6, 6, 0, 0}, 0, {m2, 3}},
    {"2MS6", {6, -4, 4, 0, 0}, 0, {m2, 2}},
    {"S6", {6, 0, 0, 0, 0}, 0},
    {"M8", {8, -8, 8, 0, 0}, 0, {m2, 4}},
});

}  // namespace

Constituent::Constituent(std::string_view name) {
  for (row_ = 0; row_ < constituent_rows.size(); ++row_) {
    const ConstituentRow& row = constituent_rows[row_];
    if (equal_ignoring_case(name, row.name) ||
        (!name.empty() && is_listed(lower_case(name), row.other_names)))
      return;
  }
  fail_unknown("constituent", name, names_in(constituent_rows));
}

std::string_view Constituent::name() const { return constituent_rows[row_].name; }

double Constituent::period() const {
  double in_a_century = 0;
  for (std::size_t k = 0; k < mean_angles.size(); ++k)
    in_a_century += constituent_rows[row_].multiples[k] * mean_angles[k].in_a_century;
  return 360 * MeanAngle::seconds_a_century / in_a_century;
}

TidalState Constituent::at(double date) const {
  const ConstituentRow& row = constituent_rows[row_];
  TidalState state{1, static_cast<double>(row.offset)};
  for (std::size_t k = 0; k < mean_angles.size(); ++k)
    state.argument += row.multiples[k] * mean_angles[k].at(date);
  for (const auto& [kind, multiple] : {row.first, row.second}) {
    const NodalCorrection correction = nodal_correction(kind, date);
    state.factor *= std::pow(correction.factor, std::abs(multiple));
    state.argument += multiple * correction.angle / radians_a_degree;
  }
  return state;
}

}  // namespace shoal
