// The one-dimensional problems of Hajduk and Kuzmin's paper, each with a solution that owes nothing to Shoal.
#pragma once

#include <functional>
#include <string>
#include <vector>

struct Water {
  double depth, discharge;
};

struct Boundary {
  std::string kind = "wall";
  std::vector<double> values{};
};

struct Problem {
  double left, right, gravity;
  std::function<double(double x)> bed;
  std::function<Water(double x)> initial;
  std::function<Water(double x, double time)> solution;
  Boundary left_end{}, right_end{};
};

/// Two pools on either side of an island, at the given levels.
Problem lake_at_rest(double left_level, double right_level);
double island(double x);

/// Flows over a bump; the solution is the steady one.
Problem subcritical_flow();
Problem transcritical_flow();
Problem flow_with_shock();
Problem supercritical_flow();

/// Depth 1 against `right_depth`, which may be 0. The solution holds until a wave meets a wall.
Problem dam_break(double right_depth);
/// The solution is a fine finite volume one, for `end_time` only.
Problem dam_break_over_bump(double end_time);

Problem parabolic_lake();
