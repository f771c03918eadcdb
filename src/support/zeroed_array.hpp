// An array of plain values that costs no memory where it is never written.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>

namespace shoal {

/// All its bytes start as 0. The system backs large ones page by page, as they are written.
template <class Item>
class ZeroedArray {
 public:
  ZeroedArray() = default;
  explicit ZeroedArray(std::size_t count) : memory_(std::calloc(count + 1, sizeof(Item))) {
    if (!memory_) throw std::bad_alloc();
    void* first = memory_.get();
    std::size_t room = (count + 1) * sizeof(Item);
    items_ = static_cast<Item*>(std::align(alignof(Item), count * sizeof(Item), first, room));
  }

  Item& operator[](std::size_t index) const { return items_[index]; }
  Item* data() const { return items_; }

 private:
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };
  std::unique_ptr<void, Free> memory_;
  Item* items_ = nullptr;
};

}  // namespace shoal
