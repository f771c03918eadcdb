// A file under a name of its own until it is whole, so that an earlier one stays until then.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <functional>
#include <string>

#include "support/error.hpp"

namespace shoal::driver {

class Draft {
 public:
  explicit Draft(std::filesystem::path target)
      : target_(std::move(target)), path_(text(target_.string(), ".partial-", getpid())) {}
  Draft(const Draft&) = delete;
  ~Draft() {
    std::error_code ignored;
    for (const char* ending : {"", notes}) std::filesystem::remove(path_ + ending, ignored);
  }

  const std::string& path() const { return path_; }

  /// Runs a step of the writing, and names the file in its error.
  void attempt(const std::function<void()>& step) const {
    try {
      step();
    } catch (const std::exception& cause) {
      fail(Status::file, "cannot write '", target_.string(), "': ", cause.what());
    }
  }

  void commit() const {
    attempt([&] {
      std::filesystem::rename(path_, target_);
      // What a GIS has kept of the earlier file, such as its range or overviews, no longer holds.
      std::error_code ignored;
      for (const char* ending : {notes, ".ovr", ".msk"})
        std::filesystem::remove(target_.string() + ending, ignored);
      if (std::filesystem::exists(path_ + notes))
        std::filesystem::rename(path_ + notes, target_.string() + notes);
    });
  }

 private:
  /// GDAL keeps here what a format cannot hold, such as a rare projection.
  static constexpr const char* notes = ".aux.xml";
  std::filesystem::path target_;
  std::string path_;
};

}  // namespace shoal::driver
