// A list of ascending ids, stored as runs of consecutive ones. A lattice has one run a row, or one in all.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace shoal {

class RisingIds {
 public:
  void push_back(int64_t id) {
    if (runs_.empty() || id != runs_.back().id + (size_ - runs_.back().index)) runs_.push_back({id, size_});
    ++size_;
  }
  int32_t size() const { return size_; }
  int64_t operator[](int32_t index) const {
    const Start& run = std::ranges::upper_bound(runs_, index, {}, &Start::index)[-1];
    return run.id + (index - run.index);
  }
  /// Of an id that is in the list.
  int32_t index_of(int64_t id) const {
    const Start& run = std::ranges::upper_bound(runs_, id, {}, &Start::id)[-1];
    return run.index + static_cast<int32_t>(id - run.id);
  }

 private:
  struct Start {
    int64_t id;
    int32_t index;
  };
  std::vector<Start> runs_;
  int32_t size_ = 0;
};

}  // namespace shoal
