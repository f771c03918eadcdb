// The two CSV files of an experiment, as docs/paper.md describes them.
#pragma once

#include <filesystem>
#include <fstream>
#include <set>

#include "channel.hpp"

class Results {
 public:
  Results(const std::filesystem::path& folder, const std::string& experiment);

  /// Records a run as it stands. A variant's first run also brings the solution to compare with.
  void add(const std::string& variant, const Channel& run);
  /// Throws if anything could not be written.
  void close();

 private:
  std::filesystem::path stem_;
  std::ofstream runs_, profiles_;
  std::set<std::string> variants_;
};
