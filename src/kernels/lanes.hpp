// Number types for the kernels. Each has the arithmetic of scheme/real.hpp and a `Lanes` that moves it to and
// from memory. pack-inl.hpp has those of the SIMD targets.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstring>

#include "scheme/method.hpp"

namespace shoal {

template <class Real>
struct Lanes;

/// The same lanes in double precision.
template <class Real>
using Wide = typename Lanes<Real>::Wide;

template <class Real>
constexpr unsigned all_lanes = (1U << Lanes<Real>::count) - 1;

/// Gathers and scatters move 16 bytes of each lane at a time.
template <class Real>
using Chunk = std::array<Real, 16 / sizeof(typename Lanes<Real>::Scalar)>;

/// The `Lanes` of a type that holds one number.
template <class Real, class Number>
struct OneLane {
  using Scalar = Number;
  using Wide = double;
  using Values = std::array<Real, 16 / sizeof(Number)>;
  static constexpr int count = 1;

  template <class Stored>
  SHOAL_INLINE static Real load(const Stored* from) {
    return static_cast<double>(*from);
  }
  template <class Stored>
  SHOAL_INLINE static void store(const Real& value, Stored* to) {
    *to = static_cast<Stored>(widen(value));
  }
  /// Only the lanes whose bits are set. The widest vectors need not wait for what is there.
  SHOAL_INLINE static void store_lanes(unsigned bits, const Real& value, double* to) {
    if (mask(bits)) store(value, to);
  }
  SHOAL_INLINE static double widen(const Real& value) { return static_cast<double>(value); }
  SHOAL_INLINE static Real narrow(double value) { return value; }
  SHOAL_INLINE static bool mask(unsigned bits) { return (bits & 1U) != 0; }
  /// The lanes one on from `here`, and one back.
  SHOAL_INLINE static Real ahead(const Real& /*here*/, const Real& next) { return next; }
  SHOAL_INLINE static Real behind(const Real& previous, const Real& /*here*/) { return previous; }

  /// From so many bytes into each lane's record.
  SHOAL_INLINE static Values gather(const std::byte* const* records, int offset) {
    Values values;
    for (std::size_t k = 0; k < values.size(); ++k) {
      Number number;
      std::memcpy(&number, records[0] + offset + k * sizeof number, sizeof number);
      values[k] = load(&number);
    }
    return values;
  }
  /// To records that follow each other `stride` bytes apart.
  SHOAL_INLINE static void scatter(const Values& values, std::byte* first, int /*stride*/) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto number = static_cast<Number>(widen(values[k]));
      std::memcpy(first + k * sizeof number, &number, sizeof number);
    }
  }
  /// To the places that EdgeEnd::lane_offset gives, from that of the first lane on.
  SHOAL_INLINE static void scatter_in_block(const Values& values, std::byte* first) {
    scatter(values, first, 0);
  }
};

template <>
struct Lanes<double> : OneLane<double, double> {};

/// A float that the doubles in a formula do not promote.
struct Single {
  using Scalar = float;
  Single() = default;
  SHOAL_INLINE Single(double number) : value(static_cast<float>(number)) {}
  template <std::same_as<float> Float>
  SHOAL_INLINE explicit Single(Float number) : value(number) {}
  SHOAL_INLINE explicit operator double() const { return value; }
  float value;
};

SHOAL_INLINE Single operator+(Single a, Single b) { return Single(a.value + b.value); }
SHOAL_INLINE Single operator-(Single a, Single b) { return Single(a.value - b.value); }
SHOAL_INLINE Single operator*(Single a, Single b) { return Single(a.value * b.value); }
SHOAL_INLINE Single operator/(Single a, Single b) { return Single(a.value / b.value); }
SHOAL_INLINE bool operator<(Single a, Single b) { return a.value < b.value; }
SHOAL_INLINE bool operator>(Single a, Single b) { return a.value > b.value; }
SHOAL_INLINE bool operator>=(Single a, Single b) { return a.value >= b.value; }
SHOAL_INLINE bool operator==(Single a, Single b) { return a.value == b.value; }
SHOAL_INLINE Single min(Single a, Single b) { return a < b ? a : b; }
SHOAL_INLINE Single max(Single a, Single b) { return a > b ? a : b; }
SHOAL_INLINE Single abs(Single a) { return Single(std::fabs(a.value)); }
SHOAL_INLINE Single sqrt(Single a) { return Single(std::sqrt(a.value)); }
SHOAL_INLINE Single choose(bool condition, Single yes, Single no) { return condition ? yes : no; }
SHOAL_INLINE Single high_word(Single a) {
  return Single(static_cast<float>(std::bit_cast<int32_t>(a.value)));
}
SHOAL_INLINE Single from_high_word(Single word) {
  return Single(std::bit_cast<float>(static_cast<int32_t>(word.value)));
}

template <>
struct Lanes<Single> : OneLane<Single, float> {};

template <class Real>
SHOAL_INLINE Wide<Real> widen(const Real& value) {
  return Lanes<Real>::widen(value);
}
template <class Real>
SHOAL_INLINE Vec2<Wide<Real>> widen(const Vec2<Real>& value) {
  return {widen(value.x), widen(value.y)};
}
template <class Real>
SHOAL_INLINE Real narrow(const Wide<Real>& value) {
  return Lanes<Real>::narrow(value);
}
template <class Real>
SHOAL_INLINE Conserved<Real> narrow(const Conserved<Wide<Real>>& water) {
  return {narrow<Real>(water.h), {narrow<Real>(water.q.x), narrow<Real>(water.q.y)}};
}

/// `yes` in the lanes whose bits are set.
template <class Real>
SHOAL_INLINE Real in_lanes(unsigned bits, const Real& yes, const Real& no) {
  return choose(Lanes<Real>::mask(bits), yes, no);
}
template <class Real>
SHOAL_INLINE Vec2<Real> in_lanes(unsigned bits, const Vec2<Real>& yes, const Vec2<Real>& no) {
  return choose(Lanes<Real>::mask(bits), yes, no);
}
template <class Real>
SHOAL_INLINE Conserved<Real> in_lanes(unsigned bits, const Conserved<Real>& yes, const Conserved<Real>& no) {
  return {in_lanes(bits, yes.h, no.h), in_lanes(bits, yes.q, no.q)};
}

template <class Real>
SHOAL_INLINE std::array<double, Lanes<Real>::count> lanes_of(const Real& value) {
  std::array<double, Lanes<Real>::count> lanes;
  Lanes<Real>::store(value, lanes.data());
  return lanes;
}

/// The multiple of a power of two that is nearest to a number, which must be under a million times as large.
template <class Real>
SHOAL_INLINE Real nearest_multiple(const Real& number, const Real& power_of_two) {
  const Real shift = (is_single<Real> ? 0x1.8p23 : 0x1.8p52) * power_of_two;
  return (number + shift) - shift;
}

}  // namespace shoal
