// A Highway vector with the arithmetic of scheme/real.hpp. Included once for each target.
#if defined(SHOAL_KERNELS_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_KERNELS_PACK_INL
#undef SHOAL_KERNELS_PACK_INL
#else
#define SHOAL_KERNELS_PACK_INL
#endif

#include <hwy/highway.h>

#include "kernels/twin.hpp"
#include "mesh/blocks.hpp"

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
HWY_BEFORE_NAMESPACE();
namespace shoal {
namespace HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class Number>
using Tag = hn::ScalableTag<Number>;

template <class Number>
struct Pack {
  using Scalar = Number;
  Pack() = default;
  // A copy of its own keeps the compiler from moving structs of packs in pieces narrower than a pack.
  Pack(const Pack& other) : lanes(other.lanes) {}
  Pack& operator=(const Pack& other) {  // NOLINT(bugprone-unhandled-self-assignment): one plain value.
    lanes = other.lanes;
    return *this;
  }
  Pack(double value) : lanes(hn::Set(Tag<Number>(), static_cast<Number>(value))) {}
  explicit Pack(hn::Vec<Tag<Number>> vector) : lanes(vector) {}
  hn::Vec<Tag<Number>> lanes;
};

template <class Number>
struct PackMask {
  hn::Mask<Tag<Number>> lanes;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.
#define SHOAL_PACK_OPERATION(Result, name, operation)                                       \
  template <class Number>                                                                   \
  Result<Number> name(const Pack<Number>& a, const std::type_identity_t<Pack<Number>>& b) { \
    return Result<Number>{hn::operation(a.lanes, b.lanes)};                                 \
  }                                                                                         \
  template <class Number>                                                                   \
  Result<Number> name(double a, const Pack<Number>& b) {                                    \
    return name(Pack<Number>(a), b);                                                        \
  }
// NOLINTEND(bugprone-macro-parentheses)
SHOAL_PACK_OPERATION(Pack, operator+, Add)
SHOAL_PACK_OPERATION(Pack, operator-, Sub)
SHOAL_PACK_OPERATION(Pack, operator*, Mul)
SHOAL_PACK_OPERATION(Pack, operator/, Div)
SHOAL_PACK_OPERATION(Pack, min, Min)
SHOAL_PACK_OPERATION(Pack, max, Max)
SHOAL_PACK_OPERATION(PackMask, operator<, Lt)
SHOAL_PACK_OPERATION(PackMask, operator>, Gt)
SHOAL_PACK_OPERATION(PackMask, operator>=, Ge)
#undef SHOAL_PACK_OPERATION

template <class Number>
PackMask<Number> operator==(const Pack<Number>& a, const std::type_identity_t<Pack<Number>>& b) {
  return {hn::Eq(a.lanes, b.lanes)};
}
template <class Number>
Pack<Number> abs(const Pack<Number>& a) {
  return Pack<Number>(hn::Abs(a.lanes));
}
template <class Number>
Pack<Number> sqrt(const Pack<Number>& a) {
  return Pack<Number>(hn::Sqrt(a.lanes));
}
template <class Number>
PackMask<Number> operator&(const PackMask<Number>& a, const PackMask<Number>& b) {
  return {hn::And(a.lanes, b.lanes)};
}
template <class Number>
bool any(const PackMask<Number>& mask) {
  return !hn::AllFalse(Tag<Number>(), mask.lanes);
}
template <class Number>
unsigned lane_bits(const PackMask<Number>& mask) {
#if HWY_TARGET == HWY_AVX3
  return mask.lanes.raw;
#else
  std::array<uint8_t, 8> bits{};
  hn::StoreMaskBits(Tag<Number>(), mask.lanes, bits.data());
  return bits[0];
#endif
}
template <class Number>
Pack<Number> choose(const PackMask<Number>& mask, const Pack<Number>& yes, const Pack<Number>& no) {
  return Pack<Number>(hn::IfThenElse(mask.lanes, yes.lanes, no.lanes));
}

// Adding 2^52 moves an integer into the low bits of a double, with no conversion instruction.
inline Pack<double> high_word(const Pack<double>& a) {
  const auto word = hn::BitCast(Tag<double>(), hn::ShiftRight<32>(hn::BitCast(Tag<uint64_t>(), a.lanes)));
  return Pack<double>(hn::Or(word, Pack<double>(0x1p52).lanes)) - 0x1p52;
}
inline Pack<double> from_high_word(const Pack<double>& word) {
  return Pack<double>(
      hn::BitCast(Tag<double>(), hn::ShiftLeft<32>(hn::BitCast(Tag<uint64_t>(), (word + 0x1p52).lanes))));
}
inline Pack<float> high_word(const Pack<float>& a) {
  return Pack<float>(hn::ConvertTo(Tag<float>(), hn::BitCast(Tag<int32_t>(), a.lanes)));
}
inline Pack<float> from_high_word(const Pack<float>& word) {
  return Pack<float>(hn::BitCast(Tag<float>(), hn::ConvertTo(Tag<int32_t>(), word.lanes)));
}

/// 16 bytes from each of the records that are a chunk's length apart, side by side.
template <class D>
hn::Vec<D> load_spaced(D tag, const std::byte* const* records, int offset) {
  if constexpr (hn::MaxLanes(D()) * sizeof(hn::TFromD<D>) == 16) {
    return hn::LoadU(tag, reinterpret_cast<const hn::TFromD<D>*>(records[0] + offset));
  } else {
    const hn::Half<D> half;
    return hn::Combine(tag, load_spaced(half, records + hn::MaxLanes(half), offset),
                       load_spaced(half, records, offset));
  }
}

template <class D>
void store_spaced(D tag, hn::Vec<D> chunks, std::byte* first, int stride) {
  if constexpr (hn::MaxLanes(D()) * sizeof(hn::TFromD<D>) == 16) {
    hn::StoreU(chunks, tag, reinterpret_cast<hn::TFromD<D>*>(first));
  } else {
    const hn::Half<D> half;
    store_spaced(half, hn::LowerHalf(half, chunks), first, stride);
    store_spaced(half, hn::UpperHalf(half, chunks), first + hn::MaxLanes(half) * stride, stride);
  }
}

/// Within each 16 bytes.
inline std::array<Pack<double>, 2> transposed(const std::array<Pack<double>, 2>& in) {
  const Tag<double> tag;
  return {Pack<double>(hn::InterleaveLower(tag, in[0].lanes, in[1].lanes)),
          Pack<double>(hn::InterleaveUpper(tag, in[0].lanes, in[1].lanes))};
}
inline Pack<double> as_doubles(hn::Vec<Tag<float>> floats) {
  return Pack<double>(hn::BitCast(Tag<double>(), floats));
}
inline Pack<float> as_floats(const Pack<double>& doubles) {
  return Pack<float>(hn::BitCast(Tag<float>(), doubles.lanes));
}
inline std::array<Pack<float>, 4> transposed(const std::array<Pack<float>, 4>& in) {
  const Tag<float> tag;
  const auto low = transposed(std::array{as_doubles(hn::InterleaveLower(tag, in[0].lanes, in[1].lanes)),
                                         as_doubles(hn::InterleaveLower(tag, in[2].lanes, in[3].lanes))});
  const auto high = transposed(std::array{as_doubles(hn::InterleaveUpper(tag, in[0].lanes, in[1].lanes)),
                                          as_doubles(hn::InterleaveUpper(tag, in[2].lanes, in[3].lanes))});
  return {as_floats(low[0]), as_floats(low[1]), as_floats(high[0]), as_floats(high[1])};
}

/// One vector from so many bytes into the two, as they would lie side by side.
template <int bytes, class Number>
Pack<Number> window(const Pack<Number>& low, const Pack<Number>& high) {
  const Tag<Number> tag;
#if HWY_TARGET == HWY_AVX3
  const Tag<int32_t> words;
  const hn::Vec<Tag<int32_t>> joined{_mm512_maskz_alignr_epi32(0xffff, hn::BitCast(words, high.lanes).raw,
                                                               hn::BitCast(words, low.lanes).raw, bytes / 4)};
  return Pack<Number>(hn::BitCast(tag, joined));
#else
  const auto middle = hn::ConcatLowerUpper(tag, high.lanes, low.lanes);
  if constexpr (bytes < 16) {
    return Pack<Number>(hn::CombineShiftRightBytes<bytes>(tag, middle, low.lanes));
  } else {
    return Pack<Number>(hn::CombineShiftRightBytes<bytes - 16>(tag, high.lanes, middle));
  }
#endif
}

/// What does not depend on the precision; see OneLane.
template <class Number>
struct PackLanes {
  using Scalar = Number;
  using Real = Pack<Number>;
  static constexpr int count = hn::MaxLanes(Tag<Number>()), chunk = 16 / sizeof(Number);
  using Values = std::array<Real, chunk>;

  static Real load(const Number* from) { return Real(hn::LoadU(Tag<Number>(), from)); }
  static void store(const Real& value, Number* to) { hn::StoreU(value.lanes, Tag<Number>(), to); }
  static PackMask<Number> mask(unsigned bits) {
#if HWY_TARGET == HWY_AVX3
    return {hn::Mask<Tag<Number>>{static_cast<typename hn::Mask<Tag<Number>>::Raw>(bits)}};
#else
    const std::array<uint8_t, 8> bytes{static_cast<uint8_t>(bits)};
    return {hn::LoadMaskBits(Tag<Number>(), bytes.data())};
#endif
  }
  static Real ahead(const Real& here, const Real& next) { return window<sizeof(Number)>(here, next); }
  static Real behind(const Real& previous, const Real& here) {
    return window<(count - 1) * sizeof(Number)>(previous, here);
  }

  static Values gather(const std::byte* const* records, int offset) {
    Values chunks;
#pragma GCC unroll 4
    for (int k = 0; k < chunk; ++k) chunks[k] = Real(load_spaced(Tag<Number>(), records + k, offset));
    return transposed(chunks);
  }
  static void scatter(const Values& values, std::byte* first, int stride) {
    const Values chunks = transposed(values);
#pragma GCC unroll 4
    for (int k = 0; k < chunk; ++k) store_spaced(Tag<Number>(), chunks[k].lanes, first + k * stride, stride);
  }
  static void scatter_in_block(const Values& values, std::byte* first) {
    const Values chunks = transposed(values);
#pragma GCC unroll 4
    for (int k = 0; k < chunk; ++k) store(chunks[k], reinterpret_cast<Number*>(first) + k * block_size);
  }
};

using HalfFloats = hn::Half<Tag<float>>;

struct DoubleLanes : PackLanes<double> {
  using Wide = Real;
  using PackLanes::load;
  using PackLanes::store;
  static Real load(const float* from) {
    return Real(hn::PromoteTo(Tag<double>(), hn::LoadU(HalfFloats(), from)));
  }
  static void store(const Real& value, float* to) {
    hn::StoreU(hn::DemoteTo(HalfFloats(), value.lanes), HalfFloats(), to);
  }
  static void store_lanes(unsigned bits, const Real& value, double* to) {
    if constexpr (HWY_TARGET == HWY_AVX3) {
      hn::BlendedStore(value.lanes, mask(bits).lanes, Tag<double>(), to);
    } else {
      store(choose(mask(bits), value, load(to)), to);
    }
  }
  static Real widen(const Real& value) { return value; }
  static Real narrow(const Real& value) { return value; }
};

struct FloatLanes : PackLanes<float> {
  using Wide = Twin<Pack<double>>;
  using PackLanes::load;
  using PackLanes::store;
  static Real load(const double* from) {
    return narrow({DoubleLanes::load(from), DoubleLanes::load(from + count / 2)});
  }
  static void store(const Real& value, double* to) {
    const Wide wide = widen(value);
    DoubleLanes::store(wide.low, to);
    DoubleLanes::store(wide.high, to + count / 2);
  }
  static Wide widen(const Real& value) {
    return {Pack<double>(hn::PromoteTo(Tag<double>(), hn::LowerHalf(HalfFloats(), value.lanes))),
            Pack<double>(hn::PromoteTo(Tag<double>(), hn::UpperHalf(HalfFloats(), value.lanes)))};
  }
  static Real narrow(const Wide& value) {
    return Real(hn::Combine(Tag<float>(), hn::DemoteTo(HalfFloats(), value.high.lanes),
                            hn::DemoteTo(HalfFloats(), value.low.lanes)));
  }
};

}  // namespace HWY_NAMESPACE

template <>
struct Lanes<HWY_NAMESPACE::Pack<double>> : HWY_NAMESPACE::DoubleLanes {};
template <>
struct Lanes<HWY_NAMESPACE::Pack<float>> : HWY_NAMESPACE::FloatLanes {};

}  // namespace shoal
HWY_AFTER_NAMESPACE();
#endif
#endif
