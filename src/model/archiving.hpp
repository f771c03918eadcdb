// A run's way into an archive and back.
#pragma once

#include "registry/options.hpp"
#include "state/archive.hpp"
#include "stepping/run.hpp"

namespace shoal {

/// An archive has this entry if the areas of its run were corrected by a map factor.
inline constexpr const char* true_areas_key = "mesh.has_map_factor";

/// Collective.
Archive archive_of(const Run& run, const Options& options);

/// Collective. Nothing changes if it fails.
void restore_from(const Archive& archive, Run& run, Options& options);

/// Local, as is all below. Fails if the entry is missing, or not of the `size` given.
template <class Map>
const typename Map::mapped_type& entry(const Map& entries, const std::string& key, std::size_t size = 0) {
  const auto found = entries.find(key);
  if (found == entries.end() || (size > 0 && found->second.size() != size)) {
    fail(Status::file, "the saved state lacks a whole entry '", key, "'");
  }
  return found->second;
}

std::vector<NamedEdges> stored_boundaries(const Archive& archive);

struct StoredSource {
  std::string key, name;
  Disc place;
  double volume;
};
std::vector<StoredSource> stored_sources(const Archive& archive);
void move_source(Archive& archive, const StoredSource& source, const Disc& place);

}  // namespace shoal
