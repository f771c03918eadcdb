#include "formats/meshes/read_mesh.hpp"

#include <filesystem>

#include "formats/meshes/mesh_formats.hpp"
#include "support/error.hpp"
#include "support/file_kind.hpp"
#include "support/memory.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

/// A file that is loaded whole needs as much again for the mesh in it.
void require_room_to_load(const std::string& path) {
  std::error_code unknown;
  const auto size = std::filesystem::file_size(path, unknown);
  if (!unknown) require_room_to_read(2 * static_cast<double>(size), path);
}

/// The format is told from the first bytes, so that a large foreign file is never loaded.
MeshDraft read_draft(const std::string& path) {
  const std::string start = read_bytes(path, 1 << 16);
  if (start.empty()) fail(Status::file, path, ": the file is empty");
  if (is_netcdf(start)) return read_ugrid(path);
  if (is_selafin(start)) return read_selafin(path);
  if (start.starts_with("\x1F\x8B") || start.starts_with("PK\x03\x04")) {
    fail(Status::file, path, ": the file is compressed; unpack it first");
  }
  if (is_binary_gmsh(start)) {
    require_room_to_load(path);
    return read_gmsh(read_bytes(path), path);
  }
  std::string lines;
  try {
    lines = decode_text(start, path);
  } catch (const Error&) {
    refuse_foreign_mesh(path);
    throw;
  }
  const auto reader = is_gmsh(lines)     ? read_gmsh
                      : is_2dm(lines)    ? read_2dm
                      : is_adcirc(lines) ? read_adcirc
                                         : nullptr;
  if (!reader) {
    refuse_foreign_mesh(path);
    fail(Status::file, path, ": not a Gmsh, UGRID, 2dm, ADCIRC or Selafin mesh, or its header is damaged; ",
         "it starts with ", excerpt(lines));
  }
  require_room_to_load(path);
  try {
    return reader(read_text(path), path);
  } catch (const Error&) {
    // ADCIRC's format has no mark, and others begin as it does.
    if (reader == read_adcirc) refuse_foreign_mesh(path);
    throw;
  }
}

}  // namespace

std::string companion_file(const std::string& path, std::string_view lower, std::string_view upper) {
  for (const std::string_view extension : {lower, upper}) {
    const auto other = std::filesystem::path(path).replace_extension(extension);
    std::error_code unreadable;
    if (other != path && is_regular_file(other, unreadable)) return other;
  }
  return {};
}

void refuse_foreign_mesh(const std::string& path) {
  const std::string_view kind = kind_of_file(path);
  if (kind.empty()) return;
  fail(Status::file, path, ": this is ", kind, ", which Shoal does not read as a mesh; ",
       kind.ends_with("raster") ? "a case file takes it as mesh.raster"
                                : "convert it to Gmsh, UGRID, 2dm, ADCIRC or Selafin");
}

void require_room_to_read(double bytes, const std::string& path) {
  constexpr double surely_there = 1e7;
  if (bytes > surely_there)
    require_memory(bytes, available_memory(), path + ": reading it", "use a coarser mesh");
}

MeshFile read_mesh(const std::string& path, Coordinates coordinates, const std::string& mesh_crs,
                   const std::string& crs) {
  MeshDraft draft = read_draft(path);
  if (const std::string projection = companion_file(path, ".prj", ".PRJ"); !projection.empty()) {
    const std::string written(trimmed(read_text(projection)));
    if (!written.empty()) draft.crs_texts.push_back(written);
  }
  return finish(std::move(draft), path, coordinates, mesh_crs, crs);
}

}  // namespace shoal
