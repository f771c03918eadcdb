// What all parts of a case need while it is read.
#pragma once

#include <array>
#include <string>

#include "casefile/client/team.hpp"
#include "casefile/config/entry.hpp"
#include "casefile/config/files.hpp"
#include "casefile/gis/crs.hpp"
#include "casefile/tables/series.hpp"

namespace shoal::cases {

/// How the cells of a resumed run differ from those that a new run would get from the same raster or box.
struct StoredCells {
  bool triangles = false;    ///< Where the case does not name their shape.
  bool cover_holes = false;  ///< Nodes lie where a raster has no data; the checkpoint has their values.
  bool unscaled = false;     ///< The resolution counts in the unit of a local grid, not in metres.
};

/// In the order in which a resumed run tries them.
inline constexpr std::array<StoredCells, 6> all_stored_cells{
    {{}, {true}, {false, true}, {true, true}, {false, false, true}, {true, false, true}}};

struct Context {
  Team team;
  Files files;
  Period period;
  Crs plane;   ///< The model's coordinates, in metres.
  Crs own;     ///< Those of the mesh's file or raster, and so of any coordinates that name no system.
  Box extent;  ///< Of the whole mesh in the plane, once there is one.
  double own_middle_x = 0;  ///< Tells on which side of 180 degrees the user counts longitudes.
  /// The case has `places = mesh`, on the sphere. Its model keeps to the plane all the same, but for writing
  /// records.
  bool vectors_point_east = false;
  Names notes;
  StoredCells stored_cells;

  /// Something that was assumed or converted, which the user should know.
  void note(const std::string& message);

  /// The system of `what`, which lies in `box`: by the key `crs` in `spec`, else as it is `declared` in its
  /// file, else the mesh's own; and so for its vertical part. A mesh without a system takes the first that it
  /// meets.
  Crs crs_of(const Entry& spec, const Crs& declared, const Box& box, const std::string& what);

  /// Fails for a point that has no place in the plane.
  void to_plane(Points& points, const Crs& from) const;

  /// "(x, y)" in the mesh's own coordinates, for a point of the plane.
  std::string place_text(double x, double y) const;

 private:
  /// Whether a box lies on a mesh in feet only if its numbers are metres.
  bool fits_only_in_metres(const Box& box) const;
};

}  // namespace shoal::cases
