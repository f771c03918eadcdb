#include "casefile/client/own_cells.hpp"

#include <algorithm>

namespace shoal::cases {

OwnCells::OwnCells(const Solver& solver, const Names& field_names)
    : width_(solver.mesh_size().nodes_per_cell) {
  int64_t count = 0;
  check(shoal_cell_count(solver.handle(), &count));
  corners_.resize(count * width_);
  check(shoal_cell_nodes(solver.handle(), std::ssize(corners_), corners_.data()));
  ids = corners_;
  std::erase(ids, -1);
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  for (int64_t& corner : corners_) {
    if (corner >= 0) corner = std::ranges::lower_bound(ids, corner) - ids.begin();
  }
  shoal_view* view = nullptr;
  check(shoal_view_nodes(solver.handle(), std::ssize(ids), ids.data(), &view));
  for (const std::string& name : field_names)
    check(shoal_view_get(view, name.c_str(), std::ssize(ids), fields.emplace_back(ids.size()).data()));
  check(shoal_view_destroy(&view));
}

std::span<const int64_t> OwnCells::corners(std::size_t cell) const {
  const auto padded = std::span(corners_).subspan(cell * width_, width_);
  return padded.first(width_ - (padded.back() < 0));
}

}  // namespace shoal::cases
