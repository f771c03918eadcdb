#include "finite_volumes.hpp"

#include <algorithm>
#include <cmath>

namespace {

struct FaceFlux {
  double mass;
  double momentum_left, momentum_right;  ///< Less the pressure of each side's reconstructed depth.
  double speed;
};

/// `rise` is the right cell's bed less the left one's.
FaceFlux face_flux(const Water& left, const Water& right, double rise, double g) {
  const double hl = left.depth - std::max(rise, 0.0), hr = right.depth + std::min(rise, 0.0);
  const double ul = left.discharge / left.depth, ur = right.discharge / right.depth;
  const double cl = std::sqrt(g * hl), cr = std::sqrt(g * hr), pl = g * hl * hl / 2, pr = g * hr * hr / 2;
  const double slow = std::min({ul - cl, ur - cr, 0.0}), fast = std::max({ul + cl, ur + cr, 0.0});
  const auto hll = [&](double flux_left, double flux_right, double jump) {
    return (fast * flux_left - slow * flux_right + slow * fast * jump) / (fast - slow);
  };
  const double momentum = hll(hl * ul * ul + pl, hr * ur * ur + pr, hr * ur - hl * ul);
  return {hll(hl * ul, hr * ur, hr - hl), momentum - pl, momentum - pr, std::max(fast, -slow)};
}

Water mirrored(const Water& water) { return {water.depth, -water.discharge}; }

}  // namespace

std::vector<Water> solve_by_finite_volumes(const Problem& problem, int cells, double end_time) {
  const double width = (problem.right - problem.left) / cells, g = problem.gravity;
  std::vector<Water> water(cells);
  std::vector<double> bed(cells);
  for (int k = 0; k < cells; ++k) {
    const double centre = problem.left + (k + 0.5) * width;
    water[k] = problem.initial(centre);
    bed[k] = problem.bed(centre);
  }
  std::vector<FaceFlux> faces(cells + 1);
  for (double left_to_go = end_time; left_to_go > 0;) {
    faces.front() = face_flux(mirrored(water.front()), water.front(), 0, g);
    faces.back() = face_flux(water.back(), mirrored(water.back()), 0, g);
    for (int k = 1; k < cells; ++k) faces[k] = face_flux(water[k - 1], water[k], bed[k] - bed[k - 1], g);
    double step = left_to_go;
    for (const FaceFlux& face : faces) step = std::min(step, 0.9 * width / face.speed);
    for (int k = 0; k < cells; ++k) {
      water[k].depth -= step / width * (faces[k + 1].mass - faces[k].mass);
      water[k].discharge -= step / width * (faces[k + 1].momentum_left - faces[k].momentum_right);
    }
    left_to_go -= step;
  }
  return water;
}
