// A reference solver that shares nothing with Shoal.
#pragma once

#include "problems.hpp"

/// Cell means at `end_time` for a problem that stays wet between walls: first-order finite volumes with the
/// HLL flux and hydrostatic reconstruction.
std::vector<Water> solve_by_finite_volumes(const Problem& problem, int cells, double end_time);
