// The tide's constituents by name, with their astronomical arguments and nodal corrections after Schureman.
#pragma once

#include <string>
#include <string_view>

namespace shoal {

/// At a date, a constituent of amplitude A and Greenwich phase lag g is factor A cos(argument - g).
struct TidalState {
  double factor;
  double argument;  ///< V + u, in degrees.
};

class Constituent {
 public:
  /// In any letter case. Fails with the names that are known.
  explicit Constituent(std::string_view name);

  std::string_view name() const;
  double period() const;
  /// `date` is in seconds since 1970, UTC.
  TidalState at(double date) const;

 private:
  std::size_t row_;
};

}  // namespace shoal
