// Which nodes a point source feeds or drains: the low ground that is connected to its place. The rule is
// ours.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "forcing/source_patch.hpp"
#include "state/nodal_data.hpp"

namespace shoal {

/// Each node of the patch has a barrier, the height that water must climb to get there from the outlet, which
/// is the node at the source's place. A node takes part once the water at the outlet is well above that.
class Footprint {
 public:
  /// The depth that a row gains from one unit of volume given, and loses to one unit taken.
  struct Share {
    int32_t row;
    double giving, taking;
  };

  Footprint() = default;
  Footprint(SourcePatch patch, double radius);
  /// Along a line across a stream, of which each vertex has a width. Its outlet is its lowest node, and its
  /// barriers are the heights above that.
  Footprint(SourcePatch patch, std::vector<double> widths);

  const std::vector<SourcePatch::Vertex>& vertices() const { return patch_.vertices; }
  /// Takes the level of the crest between two nodes, or minus infinity, by their ids. set_beds() must follow.
  void set_crests(const std::function<double(int64_t, int64_t)>& crest_between);
  /// Finds the outlet and the barriers, from the bed at each vertex.
  void set_beds(std::span<const double> beds);
  /// -1 on the ranks that do not own it.
  int32_t outlet_row() const { return patch_.vertices[outlet_].row; }
  /// Whether the shares depend on the depth at the outlet. The same on all ranks.
  bool has_barriers() const { return has_barriers_; }
  void set_outlet_depth(double depth);
  /// For this rank's rows, which never change. Weighted by area, either kind adds up to 1 over all ranks.
  const std::vector<Share>& shares() const { return shares_; }

 private:
  SourcePatch patch_;
  double radius_ = 0, outlet_depth_ = -1;
  int32_t outlet_ = 0;
  bool has_barriers_ = false;
  std::vector<double> beds_, barriers_;
  std::vector<double> crests_;  ///< For each side of the patch.
  std::vector<double> widths_;  ///< Empty unless it is a line.
  std::vector<Share> shares_;
};

/// Collective. Gives the footprints their beds, which one reduction brings to all ranks.
void follow_bed(std::span<Footprint* const> footprints, const RowArray& bed, const Comm& comm);

}  // namespace shoal
