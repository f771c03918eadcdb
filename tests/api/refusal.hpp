#pragma once

#include <boost/test/unit_test.hpp>
#include <cstring>

#include "support/cases.hpp"
#include "support/files.hpp"

namespace testing {

/// Whether a call returned `expected`, with `words` in its message.
inline boost::test_tools::predicate_result refused(int status, int expected, const std::string& words) {
  boost::test_tools::predicate_result result =
      status == expected && std::strstr(shoal_last_error(), words.c_str());
  result.message() << "status " << status << ": " << shoal_last_error();
  return result;
}

inline bool same_bits(const Values& a, const Values& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

inline bool is_last_rank() { return world_rank() == world_size() - 1; }

}  // namespace testing
