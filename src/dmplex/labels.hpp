// What the labels of a host's DMPlex mark.
#pragma once

#include "dmplex/host_plex.hpp"

namespace shoal {

/// One value of one label.
struct Stratum {
  std::string name;
  /// Of all ranks, and perhaps not all on the outline.
  std::vector<EdgeIds> edges;
  /// This rank's, and only where the stratum has no edges.
  std::vector<int64_t> node_ids;
  bool has_edges = false;
};

/// Collective. Those that mark edges or vertices, by label and value. Labels that are left out add a note.
std::vector<Stratum> strata_of(const HostPlex& plex, std::vector<std::string>& notes);

}  // namespace shoal
