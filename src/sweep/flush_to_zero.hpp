// Floats underflow in thin water, and subnormal numbers take a hundred times as long.
#pragma once

#include <cstdint>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace shoal {

/// While it lives, this thread rounds subnormal numbers to 0, on processors that can.
class FlushToZero {
 public:
  explicit FlushToZero(bool is_wanted) : is_wanted_(is_wanted), before_(is_wanted ? control() : 0) {
    if (is_wanted_) set_control(before_ | flushing);
  }
  FlushToZero(const FlushToZero&) = delete;
  ~FlushToZero() {
    if (is_wanted_) set_control(before_);
  }

 private:
#if defined(__SSE2__)
  static constexpr uint64_t flushing = 0x8040;
  static uint64_t control() { return _mm_getcsr(); }
  static void set_control(uint64_t word) { _mm_setcsr(static_cast<unsigned>(word)); }
#elif defined(__aarch64__)
  static constexpr uint64_t flushing = 1U << 24U;
  static uint64_t control() {
    uint64_t word = 0;
    asm volatile("mrs %0, fpcr" : "=r"(word));
    return word;
  }
  static void set_control(uint64_t word) { asm volatile("msr fpcr, %0" : : "r"(word)); }
#else
  static constexpr uint64_t flushing = 0;
  static uint64_t control() { return 0; }
  static void set_control(uint64_t) {}
#endif
  bool is_wanted_;
  uint64_t before_;
};

}  // namespace shoal
