// From classes, such as those of a map of land use or soils, to the values of a field.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "casefile/layers/context.hpp"

namespace shoal::cases {

class ClassTable {
 public:
  /// From the keys `classes`, `class_column`, `column` and `other` of a layer of `field`.
  ClassTable(const Entry& spec, const std::string& field, Measure measure, Context& context);

  /// In SI; NaN where the field keeps its value. A class is a number, or a name in any letter case.
  std::optional<double> find(std::string_view written) const;
  /// Fails for a class that has no value.
  double at(std::string_view written) const;

 private:
  void read_file(const std::string& field, Measure measure, Context& context);

  const Entry* spec_;
  std::map<std::string, double> values_;
  std::optional<double> other_;
};

}  // namespace shoal::cases
