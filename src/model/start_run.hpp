// Starts a run from a whole mesh on rank 0, with the bed and the boundaries that came with it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/charting.hpp"
#include "stepping/run.hpp"

namespace shoal {

struct StartedRun {
  std::unique_ptr<Run> run;
  /// The same on all ranks.
  std::vector<std::string> notes, open_boundaries;
};

/// Collective.
StartedRun start_run(const Comm& comm, MeshData whole, const ChartRequest& request, const Settings& settings,
                     std::string_view partitioner);

}  // namespace shoal
