// Structures laid on the mesh, as passages between nodes. Every rank has all of them, in one order.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "structures/mouth.hpp"

namespace shoal {

/// A culvert, a pump, or the piece of a weir on one edge.
struct Passage {
  std::size_t structure;
  /// From the left of a weir, or the start of a line. The second is empty if it leads out of the mesh.
  std::array<std::vector<Port>, 2> ends;

  /// Of a weir.
  double station = 0, length = 0;
  /// How far its edge may open to ordinary flow: 0 if it has none, or if the weir is far narrower.
  double most_opening = 0;
  bool is_on_edge = false;
  Vec2<double> normal = {};  ///< Of its line, of length 1.
  int direction = 1;  ///< Of its flow in the structure's: 0 if the line crosses the edge and comes back.
};

/// The value at a station, from one for all of a line or one for each of its points.
double value_at_station(std::span<const double> values, double station);

struct Passages {
  /// Collective.
  Passages(const Structures& structures, const MeshSearch& search, const RowArray& bed);

  /// The highest that a weir, or else the ground, stands between two nodes; minus infinity if nothing does.
  double crest_between(const Structures& structures, int64_t one, int64_t other) const;

  std::vector<Passage> list;

 private:
  void add_weir(std::size_t index, const Structure& weir, const MeshSearch& search);
  void add_barrier(std::size_t index, const Structure& barrier);

  std::map<EdgeIds, std::size_t> on_edge_;  ///< By ascending ids.
};

}  // namespace shoal
