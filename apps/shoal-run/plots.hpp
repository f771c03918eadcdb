// Pictures of the records at the gauges, the sections and the structures.
#pragma once

#include "casefile/setup/simulation.hpp"

namespace shoal::driver {

inline const cases::Names all_plot_files{"gauges.png", "flows.png"};

/// Collective. Draws the CSV files in the output folder, which hold a resumed run's earlier records too.
/// Returns the names of the pictures.
cases::Names write_plots(const cases::Simulation& simulation);

}  // namespace shoal::driver
