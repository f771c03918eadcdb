// A mesh as a file has it, before it is mapped to metres and its faces are split.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/meshes/read_mesh.hpp"
#include "geodesy/vertical.hpp"
#include "support/error.hpp"

namespace shoal {

/// A node's position in the file.
using NodeId = int32_t;
constexpr int64_t most_nodes = std::numeric_limits<NodeId>::max();
constexpr std::size_t most_face_nodes = 100;

struct MeshDraft {
  MeshFile mesh;  ///< All but the cells. `y` is filled in 1D too.
  std::vector<NodeId> corners;
  std::vector<uint8_t> corner_counts;          ///< For each cell; all 2, or all at least 3.
  Coordinates units = Coordinates::automatic;  ///< What the file declares of x and y themselves.
  std::optional<double> axis_unit;             ///< Their unit in metres, if that is a length.
  std::vector<std::string> crs_texts;          ///< The coordinate systems that it states, the surest first.
  Vertical vertical;                           ///< What it declares of the bed itself.
  bool seems_to_count_down = false;            ///< Of the bed, where nothing declares its direction.
  bool splits_quadrilaterals = true;           ///< Whether the format allows ones that are not convex.

  bool is_1d() const { return corner_counts.front() == 2; }

  template <class... Parts>
  void note(const Parts&... parts) {
    mesh.notes.push_back(text(parts...));
  }
  /// Notes the first few of `names`, if there are any. `what` is a plural noun.
  void note_skipped(std::string_view what, const std::vector<std::string>& names);

  void add_cell(std::span<const NodeId> nodes) {
    corners.insert(corners.end(), nodes.begin(), nodes.end());
    corner_counts.push_back(static_cast<uint8_t>(nodes.size()));
  }

  /// Some programs pad or close a face by repeating a node; this drops the repeats.
  void add_face(std::span<NodeId> nodes);

  /// Adds the edges between successive nodes.
  void add_boundary(std::string name, std::span<const NodeId> chain, bool is_open = false);

  /// At each node, the mean of the cells around it that have a value; NaN where there is none.
  std::vector<double> node_means(std::span<const double> cell_values) const;

  /// Calls `visit` with the nodes of each cell in turn.
  template <class Visit>
  void for_each_cell(Visit visit) const {
    const NodeId* first = corners.data();
    for (const uint8_t count : corner_counts) {
      visit(std::span(first, count));
      first += count;
    }
  }
};

/// Converts x, y and the bed to metres, with the bed positive up. The arguments are the host's options.
void settle_coordinates(MeshDraft& draft, Coordinates coordinates, const std::string& mesh_crs,
                        const std::string& crs);

/// `path` is for messages.
MeshFile finish(MeshDraft draft, const std::string& path, Coordinates coordinates,
                const std::string& mesh_crs, const std::string& crs);

/// For a file that does not declare its units. `automatic` if the evidence is not solid either way.
Coordinates guess_coordinates(const MeshDraft& draft);

}  // namespace shoal
