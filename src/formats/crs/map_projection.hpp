// Brings a mesh from its own coordinates to the plane on which it is solved.
#pragma once

#include <string>

#include "geodesy/crs.hpp"
#include "mesh/mesh_data.hpp"

namespace shoal {

class Comm;

/// Converts x and y from `own` to metres that are true on the ground, unless they are so already. It then
/// sets `crs`, `mesh_crs`, `map_distortion`, `least_longitude` and a note.
void map_to_plane(MeshData& mesh, const Crs& own);

/// The same from the option `mesh_crs`, or from degrees of WGS 84 if that is empty.
void map_to_plane(MeshData& mesh, const std::string& mesh_crs = {});

/// Collective. The same for a mesh in parts, which gets the very plane that it would get whole.
void map_parts_to_plane(const Comm& comm, std::span<const int64_t> ids, MeshData& part,
                        const std::string& mesh_crs);

}  // namespace shoal
