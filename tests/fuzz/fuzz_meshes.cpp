// libFuzzer's entry: any bytes give either an error that names the file, or a mesh that is consistent.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "formats/meshes/read_mesh.hpp"
#include "fuzz/companion.hpp"
#include "support/error.hpp"

namespace {

bool is_consistent(const shoal::MeshData& mesh) {
  const auto is_node = [&mesh](int64_t id) { return id >= 0 && id < std::ssize(mesh.x); };
  for (const auto* values : {&mesh.x, &mesh.y, &mesh.bed}) {
    if (!values->empty() && values->size() != mesh.x.size()) return false;
    if (!std::ranges::all_of(*values, [](double value) { return std::isfinite(value); })) return false;
  }
  for (std::size_t k = 0; k < mesh.cell_nodes.size(); ++k) {
    if (!is_node(mesh.cell_nodes[k]) && !(mesh.cell_nodes[k] == -1 && k % mesh.nodes_per_cell == 3))
      return false;
  }
  for (const auto& boundary : mesh.boundaries) {
    for (const auto& edge : boundary.edges) {
      if (boundary.name.empty() || !std::ranges::all_of(edge, is_node)) return false;
    }
  }
  return !mesh.cell_nodes.empty() && mesh.cell_nodes.size() % mesh.nodes_per_cell == 0 &&
         mesh.y.empty() == (mesh.nodes_per_cell == 2);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (input.starts_with("\x89HDF")) return 0;  // HDF5 parses those bytes, not Shoal.
  static const std::string path =
      std::filesystem::temp_directory_path() / shoal::text("shoal-fuzz-", getpid());
  const std::size_t mark = input.find(companion_mark);
  std::ofstream(path, std::ios::binary) << input.substr(0, mark);
  if (mark != std::string_view::npos) {
    for (const char* extension : {".cli", ".prj"}) {
      std::ofstream(path + extension, std::ios::binary) << input.substr(mark + companion_mark.size());
    }
  }
  try {
    if (!is_consistent(read_mesh(path, shoal::Coordinates::automatic))) std::abort();
  } catch (const shoal::Error& error) {
    if (std::string_view(error.what()).find(path) == std::string_view::npos) std::abort();
  }
  for (const char* extension : {"", ".cli", ".prj"}) std::filesystem::remove(path + extension);
  return 0;
}
