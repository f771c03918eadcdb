#include "casefile/weather/grid_remap.hpp"

namespace shoal::cases {
namespace {

/// The first index and the count of those around all positions. A mesh's edges may bulge beyond its nodes.
std::array<int64_t, 2> indices_around(const std::vector<double>& positions, const Team& team) {
  const auto [least, greatest] = team.range(positions);
  const double margin = 0.5 + 0.02 * (greatest - least);
  const auto first = static_cast<int64_t>(std::floor(least - margin));
  return {first, static_cast<int64_t>(std::ceil(greatest + margin)) - first + 1};
}

std::array<int64_t, 2> cut_to(const std::array<int64_t, 2>& indices, int64_t count) {
  const int64_t first = std::max<int64_t>(indices[0], 0);
  return {first, std::min(indices[0] + indices[1], count) - first};
}

/// On a grid around the Earth, the columns may run past either end.
GridBlock window_around(const GridGeometry& grid, Points cells, const Context& context) {
  const int64_t turn = grid.columns_in_a_turn();
  if (turn > 0) {
    const Points middle{{context.extent.middle_x()}, {context.extent.middle_y()}};
    const double found = grid.cells_at(middle, context.plane, middle).x[0];
    const double centre = std::isnan(found) ? context.team.range(cells.x)[0] : found;
    for (double& column : cells.x)
      column = centre + std::remainder(column - centre, static_cast<double>(turn));
  }
  auto columns = indices_around(cells.x, context.team);
  columns = turn > 0 ? std::array{columns[0], std::min(columns[1], turn)} : cut_to(columns, grid.columns);
  const auto rows = cut_to(indices_around(cells.y, context.team), grid.rows);
  return {columns[0], rows[0], columns[1], rows[1]};
}

}  // namespace

GridRemap::GridRemap(const GridGeometry& grid, const Points& cells, std::optional<ConservedField> conserved,
                     const Context& context)
    : turn_(grid.columns_in_a_turn()), conserved_(std::move(conserved)) {
  const GridBlock window = block_ = window_around(grid, cells, context);
  if (turn_ > 0) {
    block_.column = (window.column % turn_ + turn_) % turn_;
    if (block_.column + block_.columns > turn_) block_ = {0, window.row, turn_, window.rows};
  }
  find_corners(cells);
  // Neither a line nor a row of points has cells to overlap.
  if (conserved_ &&
      (conserved_->solver->mesh_size().nodes_per_cell == 2 || std::min(grid.columns, grid.rows) < 2))
    conserved_.reset();
  if (conserved_) view_cells(grid, window, context);
}

std::size_t GridRemap::position_of(int64_t column, int64_t row) const {
  if (turn_ > 0) column = (column % turn_ + turn_) % turn_;
  return std::clamp<int64_t>(row - block_.row, 0, block_.rows - 1) * block_.columns +
         std::clamp<int64_t>(column - block_.column, 0, block_.columns - 1);
}

void GridRemap::find_corners(const Points& cells) {
  std::vector<bool> is_used(block_.columns * block_.rows);
  corners_.resize(cells.size());
  for (std::size_t node = 0; node < cells.size(); ++node) {
    if (std::isnan(cells.x[node])) continue;
    const double column = std::floor(cells.x[node]), row = std::floor(cells.y[node]);
    const double right = cells.x[node] - column, up = cells.y[node] - row;
    Corners& corners = corners_[node].emplace();
    for (int k = 0; k < 4; ++k) {
      corners.points[k] =
          position_of(static_cast<int64_t>(column) + k % 2, static_cast<int64_t>(row) + k / 2);
      corners.weights[k] = (k % 2 ? right : 1 - right) * (k / 2 ? up : 1 - up);
      if (corners.weights[k] > 0) is_used[corners.points[k]] = true;
    }
  }
  used_ = indices_where(is_used.size(), [&](std::size_t k) { return is_used[k]; });
}

void GridRemap::view_cells(const GridGeometry& grid, const GridBlock& window, const Context& context) {
  // The sides of a cell are curves of the plane, which a large cell follows in pieces.
  const Points unit = grid.places_of(
      {{static_cast<double>(block_.column), block_.column + 1.0, static_cast<double>(block_.column)},
       {block_.row + 0.5, block_.row + 0.5, block_.row + 1.5}},
      context.plane);
  const double side = std::max(box_around(unit).width(), box_around(unit).height());
  constexpr double longest_piece = 1e4;
  const int pieces = grid.crs.same_as(context.plane)
                         ? 1
                         : 1 << static_cast<int>(std::clamp(std::log2(side / longest_piece) + 1, 0.0, 4.0));
  Points outlines;
  context.team.on_leader([&] {
    constexpr std::array<double, 5> right{-0.5, 0.5, 0.5, -0.5, -0.5}, up{-0.5, -0.5, 0.5, 0.5, -0.5};
    for (int64_t row = window.row; row < window.row + window.rows; ++row) {
      for (int64_t column = window.column; column < window.column + window.columns; ++column) {
        viewed_.push_back(position_of(column, row));
        for (int k = 0; k < 4 * pieces; ++k) {
          const double share = static_cast<double>(k % pieces) / pieces;
          outlines.add(
              static_cast<double>(column) + std::lerp(right[k / pieces], right[k / pieces + 1], share),
              static_cast<double>(row) + std::lerp(up[k / pieces], up[k / pieces + 1], share));
        }
      }
    }
    outlines = grid.places_of(std::move(outlines), context.plane);
  });
  const std::vector<int64_t> counts(viewed_.size(), 4L * pieces);
  check(shoal_view_polygons(conserved_->solver->handle(), std::ssize(counts), counts.data(),
                            std::ssize(outlines.x), outlines.x.data(), outlines.y.data(), &view_));
  std::vector<double> covered(viewed_.size());
  check(shoal_view_coverage(view_, std::ssize(covered), covered.data()));
  used_.clear();
  for (std::size_t k = 0; k < covered.size(); ++k) {
    if (covered[k] > 0) used_.push_back(viewed_[k]);
  }
}

double GridRemap::Corners::mean(const std::vector<double>& values) const {
  double sum = 0, total_weight = 0;
  for (int k = 0; k < 4; ++k) {
    if (std::isnan(values[points[k]])) continue;
    sum += weights[k] * values[points[k]];
    total_weight += weights[k];
  }
  return sum / total_weight;
}

std::optional<std::size_t> GridRemap::hole_in(const std::vector<double>& values) const {
  const auto hole = std::ranges::find_if(used_, [&](std::size_t k) { return std::isnan(values[k]); });
  if (hole == used_.end()) return {};
  if (conserved_) return *hole;
  for (const auto& corners : corners_) {
    if (corners && std::isnan(corners->mean(values))) return corners->points[0];
  }
  return {};
}

std::vector<double> GridRemap::at_nodes(const std::vector<double>& values) const {
  std::vector<double> nodal(corners_.size(), NAN), field;
  if (conserved_) {
    // A field such as evaporation takes no negative values, so the two signs go apart.
    const Solver& solver = *conserved_->solver;
    for (const double sign : {1, -1}) {
      if (sign < 0 && std::ranges::none_of(values, [](double value) { return value < 0; })) break;
      std::vector<double> part(viewed_.size());
      for (std::size_t k = 0; k < part.size(); ++k) part[k] = std::fmax(sign * values[viewed_[k]], 0);
      check(shoal_view_set(view_, conserved_->name.c_str(), std::ssize(part), part.data()));
      const std::vector<double> remapped = solver.field(conserved_->name);
      field.resize(remapped.size());
      for (std::size_t k = 0; k < field.size(); ++k) field[k] += sign * remapped[k];
    }
  }
  for (std::size_t node = 0; node < nodal.size(); ++node) {
    if (const auto& corners = corners_[node])
      nodal[node] = conserved_ ? field[conserved_->positions[node]] : corners->mean(values);
  }
  return nodal;
}

}  // namespace shoal::cases
