// What has been released stays: the stored lists may grow, and never shrink.
#include "bmi/names.hpp"
#include "casefile/config/keys.hpp"
#include "folder.hpp"
#include "shoal-run/command_line.hpp"
#include "support/text_input.hpp"

BOOST_AUTO_TEST_SUITE(released)
using namespace testing;

void compare(const std::string& list, const Names& present) {
  const std::string file = "tests/casefile/released_" + list + ".txt";
  const std::string content = shoal::read_text(SHOAL_SOURCE_DIR "/" + file);
  const auto stored = lines_of(content);
  for (const auto line : stored) {
    BOOST_TEST(std::ranges::count(present, line) == 1, "'" << line << "' is released, and must stay");
  }
  for (const std::string& line : present)
    BOOST_TEST(std::ranges::count(stored, line) == 1, "add '" << line << "' to " << file);
}

void check_documented(const Names& pages, const Names& words) {
  std::string content;
  for (const std::string& page : pages) content += shoal::read_text(SHOAL_SOURCE_DIR "/docs/" + page);
  for (const std::string& word : words) {
    const bool there = content.find("`" + word) != content.npos || content.find("`[" + word) != content.npos;
    BOOST_TEST(there, word << " is not in " << pages[0]);
  }
}

BOOST_AUTO_TEST_CASE(case_file_keys) {
  Names keys;
  for (const Section& section : sections()) {
    for (const std::string& key : keys_of(section.name)) keys.push_back(text(section.name, ".", key));
    check_documented({"case-files.md", "weather.md", "coasts.md", "gis.md", "structures.md", "maps.md"},
                     keys_of(section.name));
  }
  compare("keys", keys);
}

BOOST_AUTO_TEST_CASE(driver_flags) {
  compare("flags", shoal::names_in(shoal::driver::flags));
  check_documented({"case-files.md"}, shoal::names_in(shoal::driver::flags));
}

BOOST_AUTO_TEST_CASE(bmi_variables) {
  const Names roles{"output", "input", "either", "parameter", "check"};
  Names lines;
  for (const auto& row : shoal::bmi::standard_names) {
    lines.push_back(text(row.name, " ", roles[static_cast<int>(row.role)], " ", row.units));
  }
  compare("bmi_variables", lines);
  check_documented({"bmi.md"}, shoal::names_in(shoal::bmi::standard_names));
}

BOOST_AUTO_TEST_SUITE_END()
