// The reader of each mesh format. An `is_` function looks only at the start of a file.
#pragma once

#include <string>
#include <string_view>

#include "io/mesh_draft.hpp"

namespace shoal {

bool is_gmsh(std::string_view start);
bool is_binary_gmsh(std::string_view start);
MeshDraft read_gmsh(std::string_view content, const std::string& path);

}  // namespace shoal
