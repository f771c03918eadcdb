// Keeps two instances in a process from writing the same files.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <set>

#include "support/error.hpp"

namespace shoal::bmi {

/// The claim holds for as long as the result lives.
inline std::shared_ptr<void> claim_folder(const std::filesystem::path& folder) {
  static std::mutex mutex;
  static std::set<std::filesystem::path> claimed;
  const auto path = weakly_canonical(absolute(folder) / "");
  const std::lock_guard lock(mutex);
  if (!claimed.insert(path / "").second) {
    fail(Status::file, "another instance writes to '", folder.string(), "'; give each its own output.folder");
  }
  return {nullptr, [path](void*) {
            const std::lock_guard release(mutex);
            claimed.erase(path / "");
          }};
}

}  // namespace shoal::bmi
