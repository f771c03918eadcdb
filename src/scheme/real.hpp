// Arithmetic for formulas that are written once, for a double and for a SIMD vector of either precision.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

/// A formula takes on its caller's instruction set only by being inlined there.
#define SHOAL_INLINE [[gnu::always_inline]] inline

namespace shoal {

/// Whether the number type holds floats.
template <class Real>
constexpr bool is_single = requires {
  requires sizeof(typename Real::Scalar) == sizeof(float);
};

SHOAL_INLINE double min(double a, double b) { return a < b ? a : b; }
SHOAL_INLINE double max(double a, double b) { return a > b ? a : b; }
SHOAL_INLINE double abs(double a) { return std::fabs(a); }
SHOAL_INLINE double sqrt(double a) { return std::sqrt(a); }
SHOAL_INLINE double choose(bool condition, double yes, double no) { return condition ? yes : no; }
SHOAL_INLINE bool any(bool condition) { return condition; }
SHOAL_INLINE bool all(bool condition) { return condition; }
SHOAL_INLINE unsigned lane_bits(bool condition) { return condition; }

/// The upper 32 bits of a positive number as a number, which is nearly linear in its logarithm; and back.
SHOAL_INLINE double high_word(double a) { return static_cast<double>(std::bit_cast<uint64_t>(a) >> 32U); }
SHOAL_INLINE double from_high_word(double word) {
  return std::bit_cast<double>(std::bit_cast<uint64_t>(word + 0x1p52) << 32U);
}

template <class Real>
SHOAL_INLINE Real clamp(const Real& value, const Real& lower, const Real& upper) {
  return max(min(value, upper), lower);
}

template <class Real>
SHOAL_INLINE Real positive_part(const Real& a) {
  return max(a, Real(0));
}

template <class Real>
SHOAL_INLINE Real square(const Real& a) {
  return a * a;
}

/// a^(-1/3) to round-off for a positive a, by Newton's method from a guess within 4%.
template <class Real>
SHOAL_INLINE Real inverse_cube_root(const Real& a) {
  constexpr double word_of_guess_for_zero = is_single<Real> ? 0x54a2fa8c : 0x553ef0ff;
  const Real third = a * (1.0 / 3);
  Real root = from_high_word(word_of_guess_for_zero - high_word(a) * (1.0 / 3));
  for (int k = 0; k < (is_single<Real> ? 3 : 4); ++k) root = root * (4.0 / 3 - third * root * square(root));
  return root;
}

template <class Real>
SHOAL_INLINE Real inverse_power_of_two(const Real& power) {
  constexpr double word_of_one = is_single<Real> ? 0x3f800000 : 0x3ff00000;
  return from_high_word(2 * word_of_one - high_word(power));
}

template <class Real>
struct Vec2 {
  Real x, y;
};

template <class Real>
SHOAL_INLINE Vec2<Real> operator+(const Vec2<Real>& a, const Vec2<Real>& b) {
  return {a.x + b.x, a.y + b.y};
}
template <class Real>
SHOAL_INLINE Vec2<Real> operator-(const Vec2<Real>& a, const Vec2<Real>& b) {
  return {a.x - b.x, a.y - b.y};
}
template <class Scale, class Real>
SHOAL_INLINE Vec2<Real> operator*(const Scale& scale, const Vec2<Real>& a) {
  return {scale * a.x, scale * a.y};
}
template <class Real>
SHOAL_INLINE Real dot(const Vec2<Real>& a, const Vec2<Real>& b) {
  return a.x * b.x + a.y * b.y;
}
template <class Real>
SHOAL_INLINE Real cross(const Vec2<Real>& a, const Vec2<Real>& b) {
  return a.x * b.y - a.y * b.x;
}
template <class Real>
SHOAL_INLINE Real length(const Vec2<Real>& a) {
  return sqrt(dot(a, a));
}
template <class Real>
SHOAL_INLINE Vec2<Real> min(const Vec2<Real>& a, const Vec2<Real>& b) {
  return {min(a.x, b.x), min(a.y, b.y)};
}
template <class Real>
SHOAL_INLINE Vec2<Real> max(const Vec2<Real>& a, const Vec2<Real>& b) {
  return {max(a.x, b.x), max(a.y, b.y)};
}

/// By its columns.
template <class Real>
struct Matrix2 {
  Vec2<Real> x, y;
};

template <class Real>
SHOAL_INLINE Vec2<Real> operator*(const Matrix2<Real>& matrix, const Vec2<Real>& a) {
  return a.x * matrix.x + a.y * matrix.y;
}

template <class Mask, class Real>
SHOAL_INLINE Vec2<Real> choose(const Mask& condition, const Vec2<Real>& yes, const Vec2<Real>& no) {
  return {choose(condition, yes.x, no.x), choose(condition, yes.y, no.y)};
}

}  // namespace shoal
