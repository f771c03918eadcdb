#include "downscaling.hpp"

#include <cstring>

#include "casefile/client/own_cells.hpp"
#include "casefile/gis/geotiff.hpp"
#include "casefile/layers/passes.hpp"
#include "geodesy/plane.hpp"

namespace shoal::driver {
namespace {

/// A crest at each pixel's border that a straight piece of a weir crosses. `along` and `across` are its ends'
/// coordinates, and `raise` takes the pixel before the border.
template <class Raise>
void for_crossed_borders(std::array<double, 2> along, std::array<double, 2> across,
                         std::array<double, 2> crest, int first, int end, const Raise& raise) {
  const auto [low, high] = std::minmax(across[0], across[1]);
  for (int line = static_cast<int>(std::clamp<double>(std::ceil(low), first, end)); line < end && line < high;
       ++line) {
    const double part = (line - across[0]) / (across[1] - across[0]);
    raise(std::floor(std::lerp(along[0], along[1], part)), line, std::lerp(crest[0], crest[1], part));
  }
}

}  // namespace

struct Downscaling::Terrain {
  Window window;
  std::vector<double> ground, wall_in_row, wall_in_column;

  Terrain part(const Window& inner) const {
    Terrain piece{inner, {}, {}, {}};
    for (const auto values : {&Terrain::ground, &Terrain::wall_in_row, &Terrain::wall_in_column}) {
      for (int row = inner.row; row < inner.row + inner.height; ++row) {
        const auto first = (this->*values).begin() + window.index(inner.column, row);
        (piece.*values).insert((piece.*values).end(), first, first + inner.width);
      }
    }
    return piece;
  }
  double highest() const {
    return std::max(
        {std::ranges::max(ground), std::ranges::max(wall_in_row), std::ranges::max(wall_in_column)});
  }
};

Downscaling::Downscaling(const cases::Simulation& simulation, cases::Ground& ground, const Pixels& pixels,
                         double min_depth)
    : simulation_(simulation), ground_(ground), pixels_(pixels) {
  const cases::OwnCells own(simulation.solver(), {"x", "y", "bed", "max_depth"});
  const auto &x = own.fields[0], &y = own.fields[1], &bed = own.fields[2], &depth = own.fields[3];
  std::string packed;
  for (std::size_t index = 0; index < own.size(); ++index) {
    Cell cell{};
    for (const int64_t k : own.corners(index))
      cell.corners[cell.size++] = {pixels.column_of(x[k]), pixels.row_of(y[k]), bed[k] + depth[k],
                                   depth[k] >= min_depth};
    if (std::ranges::any_of(cell.corners, &Corner::is_wet))
      packed.append(reinterpret_cast<const char*>(&cell), sizeof cell);
  }
  packed = cases::joined(simulation.context().team.gather(packed), "");
  simulation.context().team.on_leader([&] {
    cells_.resize(packed.size() / sizeof(Cell));
    if (!packed.empty()) std::memcpy(cells_.data(), packed.data(), packed.size());
    constexpr int size = cases::GeoTiff::tile_size;
    for (std::size_t index = 0; index < cells_.size(); ++index) {
      const Window box = window_of(cells_[index], {0, 0, pixels.width, pixels.height});
      for (int row = box.row / size * size; row < box.row + box.height; row += size) {
        for (int column = box.column / size * size; column < box.column + box.width; column += size)
          tiles_[{column, row}].push_back(index);
      }
    }
  });
}

Window Downscaling::window_of(const Cell& cell, const Window& limits) const {
  const auto span_of = [&](double Corner::*axis, int first, int count) {
    const auto [low, high] = std::ranges::minmax(std::span(cell.corners).first(cell.size), {}, axis);
    const auto nearest = [&](double place) {
      return static_cast<int>(std::clamp(std::round(place), 1.0 * first, first + count - 1.0));
    };
    return std::pair(nearest(low.*axis), nearest(high.*axis) - nearest(low.*axis) + 1);
  };
  const auto [column, width] = span_of(&Corner::column, limits.column, limits.width);
  const auto [row, height] = span_of(&Corner::row, limits.row, limits.height);
  return {column, row, width, height};
}

Downscaling::Terrain Downscaling::terrain_in(const Window& window) const {
  cases::Points centres;
  for (int row = window.row; row < window.row + window.height; ++row) {
    for (int column = window.column; column < window.column + window.width; ++column)
      centres.add(pixels_.x_of(column), pixels_.y_of(row));
  }
  const std::vector<double> none(centres.size(), -HUGE_VAL);
  Terrain terrain{window, ground_.at(centres), none, none};
  const auto set = [&](std::vector<double>& walls, double column, double row, double crest) {
    if (std::abs(column) + std::abs(row) < 1e9 &&
        window.holds(static_cast<int>(column), static_cast<int>(row)))
      walls[window.index(static_cast<int>(column), static_cast<int>(row))] = crest;
  };
  for (const cases::Structure& weir : simulation_.structures()) {
    if (weir.kind != "weir") continue;
    const bool varies_along = weir.times.empty() && weir.crests.size() > 1;
    const double lowest = std::ranges::min(weir.crests);
    const auto column = [&](std::size_t k) { return pixels_.column_of(weir.line.x[k] + line_shift.x); };
    const auto row = [&](std::size_t k) { return pixels_.row_of(weir.line.y[k] + line_shift.y); };
    for (std::size_t k = 1; k < weir.line.size(); ++k) {
      std::array columns{column(k - 1), column(k)}, rows{row(k - 1), row(k)};
      // A line that ends on the outline must close the last pixels too.
      const double length = std::hypot(columns[1] - columns[0], rows[1] - rows[0]);
      if (length == 0) continue;
      const double before = k == 1 ? 0.5 / length : 0, beyond = k + 1 == weir.line.size() ? 0.5 / length : 0;
      for (auto* ends : {&columns, &rows})
        *ends = {std::lerp((*ends)[0], (*ends)[1], -before), std::lerp((*ends)[0], (*ends)[1], 1 + beyond)};
      const auto crest =
          varies_along ? std::array{weir.crests[k - 1], weir.crests[k]} : std::array{lowest, lowest};
      for_crossed_borders(
          columns, rows, crest, window.row, window.row + window.height,
          [&](double pixel, int line, double level) { set(terrain.wall_in_row, pixel, line, level); });
      for_crossed_borders(
          rows, columns, crest, window.column, window.column + window.width,
          [&](double pixel, int line, double level) { set(terrain.wall_in_column, line, pixel, level); });
    }
  }
  return terrain;
}

void Downscaling::flood(const Cell& cell, const Terrain& around, const Window& tile,
                        std::span<float> depths) const {
  const Window box = window_of(cell, around.window);
  const Terrain terrain = around.part(box);
  const auto corners = std::span(cell.corners).first(cell.size);
  const bool is_drowned = std::ranges::all_of(corners, &Corner::is_wet) &&
                          terrain.highest() < std::ranges::min(corners, {}, &Corner::level).level;
  std::array<std::vector<double>, 4> passes;
  for (std::size_t k = 0; k < cell.size; ++k) {
    const Window start = window_of({{corners[k]}, 1}, box);
    passes[k] = is_drowned ? terrain.ground
                           : cases::lowest_passes({static_cast<std::size_t>(box.width), terrain.ground,
                                                   terrain.wall_in_row, terrain.wall_in_column},
                                                  box.index(start.column, start.row));
  }
  // Twice the area between a point and side k, which is positive inside, as rows run southwards.
  const auto area = [&](std::size_t k, double column, double row) {
    const Corner &from = corners[k % cell.size], &to = corners[(k + 1) % cell.size];
    return (to.row - from.row) * (column - from.column) - (to.column - from.column) * (row - from.row);
  };
  for (int row = box.row; row < box.row + box.height; ++row) {
    for (int column = box.column; column < box.column + box.width; ++column) {
      if (!tile.holds(column, row)) continue;
      const int at = box.index(column, row);
      double reaching = -HUGE_VAL, sum = 0, weights = 0;
      bool is_inside = true;
      for (std::size_t k = 0; k < cell.size; ++k) {
        is_inside = is_inside && area(k, column, row) > -1e-6;
        if (corners[k].is_wet && passes[k][at] < corners[k].level)
          reaching = std::max(reaching, corners[k].level);
      }
      for (std::size_t k = 0; is_inside && k < cell.size; ++k) {
        if (!(passes[k][at] < reaching)) continue;
        // Wachspress's coordinates, which are the finite element's on triangles and parallelograms.
        const Corner& before = corners[(k + cell.size - 1) % cell.size];
        double weight = area(k, before.column, before.row);
        for (std::size_t side = k + 1; side < k + cell.size - 1; ++side)
          weight *= std::max(area(side, column, row), 1e-9);
        sum += weight * corners[k].level;
        weights += weight;
      }
      float& depth = depths[tile.index(column, row)];
      if (weights > 0 && !std::isnan(depth))
        depth = std::max(depth, static_cast<float>(sum / weights - terrain.ground[at]));
    }
  }
}

void Downscaling::refine(const Window& tile, std::span<float> depths) const {
  const auto found = tiles_.find({tile.column, tile.row});
  if (found == tiles_.end()) {
    std::ranges::replace_if(
        depths, [](float depth) { return depth > 0; }, 0.0F);
    return;
  }
  // A cell far larger than a tile is searched near the tile alone.
  constexpr int margin = cases::GeoTiff::tile_size;
  const Window limits{tile.column - margin, tile.row - margin, tile.width + 2 * margin,
                      tile.height + 2 * margin};
  int west = tile.column, north = tile.row, east = west + tile.width, south = north + tile.height;
  for (const std::size_t index : found->second) {
    const Window box = window_of(cells_[index], limits);
    west = std::min(west, box.column);
    north = std::min(north, box.row);
    east = std::max(east, box.column + box.width);
    south = std::max(south, box.row + box.height);
  }
  const Terrain around = terrain_in({west, north, east - west, south - north});
  const std::vector<double> ground = around.part(tile).ground;
  for (std::size_t k = 0; k < depths.size(); ++k) {
    if (!std::isnan(depths[k] + ground[k])) depths[k] = 0;
  }
  for (const std::size_t index : found->second) flood(cells_[index], around, tile, depths);
}

}  // namespace shoal::driver
