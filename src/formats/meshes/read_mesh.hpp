// Mesh files of every supported format. Serial: no MPI and no PETSc.
#pragma once

#include <string>

#include "mesh/mesh_data.hpp"

namespace shoal {

/// The option `coordinates`. Any value but `automatic` overrides what a file declares.
enum class Coordinates { automatic, metres, degrees };

/// A weir that the mesh leaves a slit for, or that lies on its outline.
struct Barrier {
  std::string name;
  std::vector<EdgeIds> pairs = {};  ///< The nodes on its two sides; the second is -1 on the outline.
  std::vector<double> crests = {},
                      efficiencies = {};  ///< For each pair: a level, and a share of the ideal flow.
};

struct MeshFile : MeshData {
  std::vector<Barrier> barriers;
};

/// Knows the format by the content. The result is in metres, and its cells name existing nodes; whether
/// they make a valid mesh is not checked here. The other arguments are the options of those names.
MeshFile read_mesh(const std::string& path, Coordinates coordinates, const std::string& mesh_crs = {},
                   const std::string& crs = {});

}  // namespace shoal
