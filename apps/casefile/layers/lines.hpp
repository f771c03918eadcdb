// Named lines as a case file gives them, and values along them.
#pragma once

#include <string>
#include <vector>

#include "casefile/layers/region.hpp"

namespace shoal::cases {

/// Collective. The lines of the key `line` in `spec`, or the points of its key `point`, each with one part.
/// One alone is named as `spec` is; several get "/" and their own name or number after that.
Region read_lines(const Entry& spec, Context& context, const std::string& attribute = "");

/// From values at the corners that were given to values at all of the line's points.
std::vector<double> at_all_points(const Shape& line, const std::vector<double>& at_corners);

/// The same line with points at most `spacing` apart.
Points subdivided(const Points& line, double spacing);

double length_of(const Points& line);

}  // namespace shoal::cases
