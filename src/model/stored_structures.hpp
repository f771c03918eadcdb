// Structures, sections, crests and lines in an archive.
#pragma once

#include "model/archive_access.hpp"

namespace shoal {

/// Collective.
void put_structures(ArchiveWriter& write, const Structures& structures);
/// Collective. An archive that is older than structures has none.
Structures stored_structures(const Archive& archive, Run& run);

/// Every entry whose key ends in this holds the x and y of one point after the other.
inline constexpr std::string_view line_ending = ".line";
std::vector<double> coordinates_of(const Line& line);
Line stored_line(const Archive& archive, const std::string& key);

}  // namespace shoal
