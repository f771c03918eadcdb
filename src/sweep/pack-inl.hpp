// A Highway vector with the arithmetic of scheme/real.hpp. Included once for each target.
#if defined(SHOAL_SWEEP_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_SWEEP_PACK_INL
#undef SHOAL_SWEEP_PACK_INL
#else
#define SHOAL_SWEEP_PACK_INL
#endif

#include <hwy/highway.h>

#include "sweep/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal {
namespace HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, block_size>;
using WordTag = hn::RebindToUnsigned<Tag>;

struct Pack {
  Pack() = default;
  // A copy of its own keeps the compiler from moving structs of packs in pieces narrower than a pack.
  Pack(const Pack& other) : lanes(other.lanes) {}
  Pack& operator=(const Pack& other) {
    lanes = other.lanes;
    return *this;
  }
  Pack(double value) : lanes(hn::Set(Tag(), value)) {}
  explicit Pack(hn::Vec<Tag> vector) : lanes(vector) {}
  hn::Vec<Tag> lanes;
};

struct PackMask {
  hn::Mask<Tag> lanes;
};

inline Pack operator+(const Pack& a, const Pack& b) { return Pack(hn::Add(a.lanes, b.lanes)); }
inline Pack operator-(const Pack& a, const Pack& b) { return Pack(hn::Sub(a.lanes, b.lanes)); }
inline Pack operator*(const Pack& a, const Pack& b) { return Pack(hn::Mul(a.lanes, b.lanes)); }
inline Pack operator/(const Pack& a, const Pack& b) { return Pack(hn::Div(a.lanes, b.lanes)); }
inline Pack min(const Pack& a, const Pack& b) { return Pack(hn::Min(a.lanes, b.lanes)); }
inline Pack max(const Pack& a, const Pack& b) { return Pack(hn::Max(a.lanes, b.lanes)); }
inline Pack abs(const Pack& a) { return Pack(hn::Abs(a.lanes)); }
inline Pack sqrt(const Pack& a) { return Pack(hn::Sqrt(a.lanes)); }

inline PackMask operator<(const Pack& a, const Pack& b) { return {hn::Lt(a.lanes, b.lanes)}; }
inline PackMask operator>(const Pack& a, const Pack& b) { return {hn::Gt(a.lanes, b.lanes)}; }
inline PackMask operator>=(const Pack& a, const Pack& b) { return {hn::Ge(a.lanes, b.lanes)}; }
inline PackMask operator==(const Pack& a, const Pack& b) { return {hn::Eq(a.lanes, b.lanes)}; }
inline PackMask operator&(const PackMask& a, const PackMask& b) { return {hn::And(a.lanes, b.lanes)}; }
inline bool any(const PackMask& mask) { return !hn::AllFalse(Tag(), mask.lanes); }
inline bool all(const PackMask& mask) { return hn::AllTrue(Tag(), mask.lanes); }
inline uint8_t lane_bits(const PackMask& mask) {
  std::array<uint8_t, 8> bits{};
  hn::StoreMaskBits(Tag(), mask.lanes, bits.data());
  return bits[0];
}
inline Pack choose(const PackMask& mask, const Pack& yes, const Pack& no) {
  return Pack(hn::IfThenElse(mask.lanes, yes.lanes, no.lanes));
}

// Adding 2^52 moves an integer into the low bits of a double, with no conversion instruction.
inline Pack high_word(const Pack& a) {
  const auto word = hn::BitCast(Tag(), hn::ShiftRight<32>(hn::BitCast(WordTag(), a.lanes)));
  return Pack(hn::Or(word, Pack(0x1p52).lanes)) - 0x1p52;
}
inline Pack from_high_word(const Pack& word) {
  return Pack(hn::BitCast(Tag(), hn::ShiftLeft<32>(hn::BitCast(WordTag(), (word + 0x1p52).lanes))));
}

#if HWY_TARGET != HWY_SCALAR
/// A pair from every second record, side by side.
template <class D>
inline hn::Vec<D> load_alternate(D tag, const double* const* records, int offset) {
  if constexpr (hn::MaxLanes(D()) == 2) {
    return hn::LoadU(tag, records[0] + offset);
  } else {
    const hn::Half<D> half;
    return hn::Combine(tag, load_alternate(half, records + hn::MaxLanes(half), offset),
                       load_alternate(half, records, offset));
  }
}

template <class D>
inline void store_alternate(D tag, hn::Vec<D> pairs, double* first, int stride) {
  if constexpr (hn::MaxLanes(D()) == 2) {
    hn::StoreU(pairs, tag, first);
  } else {
    const hn::Half<D> half;
    store_alternate(half, hn::LowerHalf(half, pairs), first, stride);
    store_alternate(half, hn::UpperHalf(half, pairs), first + hn::MaxLanes(half) * stride, stride);
  }
}
#endif

}  // namespace HWY_NAMESPACE

template <>
struct Lanes<HWY_NAMESPACE::Pack> {
  using Pack = HWY_NAMESPACE::Pack;
  using Tag = HWY_NAMESPACE::Tag;
  static constexpr int count = hwy::HWY_NAMESPACE::MaxLanes(Tag());

  static Pack load(const double* from) { return Pack(hwy::HWY_NAMESPACE::LoadU(Tag(), from)); }
  static void store(const Pack& value, double* to) { hwy::HWY_NAMESPACE::StoreU(value.lanes, Tag(), to); }

  static Vec2<Pack> load_pair(const double* const* records, int offset) {
#if HWY_TARGET == HWY_SCALAR
    return {load(records[0] + offset), load(records[0] + offset + 1)};
#else
    const auto even = HWY_NAMESPACE::load_alternate(Tag(), records, offset);
    const auto odd = HWY_NAMESPACE::load_alternate(Tag(), records + 1, offset);
    return {Pack(InterleaveLower(Tag(), even, odd)), Pack(InterleaveUpper(Tag(), even, odd))};
#endif
  }

  static void store_even_and_odd(const Vec2<Pack>& pair, double* first) {
#if HWY_TARGET == HWY_SCALAR
    store_pair(pair, first, 0);
#else
    store(Pack(InterleaveLower(Tag(), pair.x.lanes, pair.y.lanes)), first);
    store(Pack(InterleaveUpper(Tag(), pair.x.lanes, pair.y.lanes)), first + block_size);
#endif
  }

  static void store_pair(const Vec2<Pack>& pair, double* first, [[maybe_unused]] int stride) {
#if HWY_TARGET == HWY_SCALAR
    store(pair.x, first);
    store(pair.y, first + 1);
#else
    HWY_NAMESPACE::store_alternate(Tag(), InterleaveLower(Tag(), pair.x.lanes, pair.y.lanes), first, stride);
    HWY_NAMESPACE::store_alternate(Tag(), InterleaveUpper(Tag(), pair.x.lanes, pair.y.lanes), first + stride,
                                   stride);
#endif
  }
};

}  // namespace shoal
HWY_AFTER_NAMESPACE();
#endif
