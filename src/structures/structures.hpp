// Weirs, culverts, pumps, sections and crests as the host gave them, and the volumes that have passed them.
// All but those volumes is the same on all ranks.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "forcing/series.hpp"
#include "geometry/line_crossings.hpp"
#include "structures/culvert_law.hpp"
#include "support/exact_sum.hpp"

namespace shoal {

struct Structure {
  enum class Kind { weir, culvert, pump };

  std::string name;
  Kind kind = Kind::weir;
  Line line;
  std::string settings = {};  ///< Of a culvert or pump.

  /// Of a weir, for all of the line or for each of its points.
  Series crest = {};
  std::vector<double> coefficients = {};  ///< The same. 0 is the ideal one.
  /// A barrier from a mesh file has no edges. It joins a pair of nodes at each point, or with -1 as the
  /// second it spills out of the mesh.
  std::vector<EdgeIds> pairs = {};

  bool is_running = false;  ///< Of a pump.
  Tally passed = {};

  std::string_view kind_name() const;
  std::string title() const { return text(kind_name(), " '", name, "'"); }
};

struct StructureKindInfo {
  std::string_view name;
  Structure::Kind kind;
};
inline constexpr std::array structure_kinds{StructureKindInfo{"weir", Structure::Kind::weir},
                                            StructureKindInfo{"culvert", Structure::Kind::culvert},
                                            StructureKindInfo{"pump", Structure::Kind::pump}};

struct Section {
  std::string name;
  Line line;
  Tally passed = {};
};

/// A level that the ground reaches between two nodes.
struct EdgeCrest {
  EdgeIds ids;  ///< Ascending.
  double level;
};

/// Members that are not const are collective, and change nothing if they fail.
struct Structures {
  /// Adds one, or replaces the one of its name, which keeps its turn, its volume and whether it runs. Returns
  /// whether the edges that weirs close may have changed.
  bool set(Structure structure, const MeshSearch& search);
  void set_section(Section section, const MeshSearch& search);
  /// Any rank may give any edge; of several crests for one, the highest holds.
  void set_crests(std::vector<EdgeCrest> given, const Mesh& mesh, const Graph& graph);

  bool empty() const { return list.empty() && sections.empty(); }
  /// Minus infinity if the edge has none.
  double crest_between(int64_t one, int64_t other) const;

  std::vector<Structure> list;
  std::vector<Section> sections;
  std::vector<EdgeCrest> crests;  ///< By ids.
  Tally outflow;                  ///< Through those that lead out of the mesh.
};

}  // namespace shoal
