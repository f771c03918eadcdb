// The nodes through which the end of a culvert or pump trades water. The rule is ours.
#pragma once

#include <functional>
#include <vector>

#include "state/nodal_data.hpp"
#include "structures/structures.hpp"

namespace shoal {

struct Port {
  int64_t id;
  double sill;  ///< The level above which its water joins that of the mouth's first node.
};

/// Collective. The first port is the lowest corner of the end's cell on the side that the line does not go
/// to, so it lies at the foot of whatever the line passes through. The others are the nodes around it, within
/// `radius` at least, that no crest cuts off. One node alone would be drawn down, or piled up, by the flow.
std::vector<Port> mouth_at(Point end, Point towards, double radius, const Structures& structures,
                           const std::function<bool(int64_t, int64_t)>& has_crest, const MeshSearch& search,
                           const RowArray& bed);

}  // namespace shoal
