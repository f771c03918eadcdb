#include "io/read_mesh.hpp"

#include "io/mesh_formats.hpp"
#include "io/text_input.hpp"
#include "runtime/error.hpp"

namespace shoal {
namespace {

/// The format is told from the first bytes, so that a large foreign file is never loaded.
MeshDraft read_draft(const std::string& path) {
  const std::string start = read_bytes(path, 1 << 16);
  if (start.empty()) fail(Status::file, path, ": the file is empty");
  if (is_binary_gmsh(start)) return read_gmsh(read_bytes(path), path);

  const std::string lines = decode_text(start, path);
  if (is_gmsh(lines)) return read_gmsh(read_text(path), path);
  fail(Status::file, path, ": not a Gmsh mesh; it starts with ", excerpt(lines));
}

}  // namespace

MeshData read_mesh(const std::string& path, Coordinates coordinates) {
  return finish(read_draft(path), coordinates, path);
}

}  // namespace shoal
