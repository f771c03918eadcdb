// A table of the tide's constituents: for the whole boundary, by node, or at points along it.
#pragma once

#include "casefile/layers/context.hpp"

namespace shoal::cases {

struct TabledConstituent {
  std::string name;  ///< For the library: a name, or a period in seconds if the astronomy is in the values.
  std::vector<double> amplitudes, phases;  ///< At each of this rank's nodes, or a single one for all.
};

struct TideTable {
  std::vector<TabledConstituent> constituents;
  bool is_by_node = false;
};

/// A boundary's nodes. Ids rise.
struct BoundaryNodes {
  std::vector<int64_t> all_ids, ids;
  Points places;  ///< Of this rank's, as are `ids`.
};

/// Local. From a file's name, or a table of the kind "constituent" with the key `table`.
TideTable read_tide_table(const Entry& spec, const BoundaryNodes& nodes, Context& context);

}  // namespace shoal::cases
