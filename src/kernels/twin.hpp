// Two vectors of doubles as one number, with as many lanes as a vector of floats.
#pragma once

#include "kernels/lanes.hpp"

namespace shoal {

template <class Half>
struct Twin {
  Twin() = default;
  SHOAL_INLINE Twin(double value) : low(value), high(value) {}
  SHOAL_INLINE Twin(const Half& first, const Half& second) : low(first), high(second) {}
  Half low, high;
};

template <class Mask, int half>
struct TwinMask {
  Mask low, high;
};

#define SHOAL_TWIN_ARITHMETIC(name)                                        \
  template <class Half>                                                    \
  SHOAL_INLINE Twin<Half> name(const Twin<Half>& a, const Twin<Half>& b) { \
    return {name(a.low, b.low), name(a.high, b.high)};                     \
  }
SHOAL_TWIN_ARITHMETIC(operator+)
SHOAL_TWIN_ARITHMETIC(operator-)
SHOAL_TWIN_ARITHMETIC(operator*)
SHOAL_TWIN_ARITHMETIC(max)
#undef SHOAL_TWIN_ARITHMETIC

template <class Half>
SHOAL_INLINE Twin<Half> operator*(double a, const Twin<Half>& b) {
  return Twin<Half>(a) * b;
}
template <class Half>
SHOAL_INLINE Twin<Half> abs(const Twin<Half>& a) {
  return {abs(a.low), abs(a.high)};
}
template <class Half>
SHOAL_INLINE auto operator>(const Twin<Half>& a, const std::type_identity_t<Twin<Half>>& b) {
  return TwinMask<decltype(a.low > b.low), Lanes<Half>::count>{a.low > b.low, a.high > b.high};
}
template <class Mask, int half>
SHOAL_INLINE unsigned lane_bits(const TwinMask<Mask, half>& mask) {
  return lane_bits(mask.low) | lane_bits(mask.high) << half;
}
template <class Mask, int half, class Half>
SHOAL_INLINE Twin<Half> choose(const TwinMask<Mask, half>& mask, const Twin<Half>& yes,
                               const Twin<Half>& no) {
  return {choose(mask.low, yes.low, no.low), choose(mask.high, yes.high, no.high)};
}

template <class Half>
struct Lanes<Twin<Half>> {
  using Of = Lanes<Half>;
  using Scalar = double;
  using Wide = Twin<Half>;
  static constexpr int count = 2 * Of::count;

  SHOAL_INLINE static Wide load(const double* from) { return {Of::load(from), Of::load(from + Of::count)}; }
  SHOAL_INLINE static void store(const Wide& value, double* to) {
    Of::store(value.low, to);
    Of::store(value.high, to + Of::count);
  }
  SHOAL_INLINE static void store_lanes(unsigned bits, const Wide& value, double* to) {
    Of::store_lanes(bits, value.low, to);
    Of::store_lanes(bits >> Of::count, value.high, to + Of::count);
  }
  SHOAL_INLINE static auto mask(unsigned bits) {
    return TwinMask<decltype(Of::mask(0)), Of::count>{Of::mask(bits), Of::mask(bits >> Of::count)};
  }
  SHOAL_INLINE static Wide ahead(const Wide& here, const Wide& next) {
    return {Of::ahead(here.low, here.high), Of::ahead(here.high, next.low)};
  }
  SHOAL_INLINE static std::array<Wide, 2> gather(const std::byte* const* records, int offset) {
    const std::array<Half, 2> low = Of::gather(records, offset),
                              high = Of::gather(records + Of::count, offset);
    return {Wide(low[0], high[0]), Wide(low[1], high[1])};
  }
  SHOAL_INLINE static void scatter(const std::array<Wide, 2>& values, std::byte* first, int stride) {
    Of::scatter({values[0].low, values[1].low}, first, stride);
    Of::scatter({values[0].high, values[1].high}, first + Of::count * stride, stride);
  }
};

}  // namespace shoal
