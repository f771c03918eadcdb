#include "flood_map.hpp"

#include <deque>

#include "casefile/gis/geotiff.hpp"
#include "downscaling.hpp"
#include "draft.hpp"
#include "picture.hpp"
#include "support/text_input.hpp"

namespace shoal::driver {
namespace {

using cases::check;

constexpr int tile_size = cases::GeoTiff::tile_size;

/// A piece of a map, with each field's values at its pixels' centres, row by row; NaN outside the mesh.
struct Tile : Window {
  std::vector<std::vector<float>> fields;
};

/// Collective. Only the first rank gets values.
void sample_tiles(std::span<Tile> tiles, const Pixels& pixels, const cases::Names& fields,
                  const cases::Simulation& simulation) {
  const cases::Box& mesh = simulation.domain().extent;
  if (!simulation.context().team.leads()) tiles = {};
  cases::Points points;
  for (const Tile& tile : tiles) {
    for (int row = tile.row; row < tile.row + tile.height; ++row) {
      for (int column = tile.column; column < tile.column + tile.width; ++column) {
        points.add(std::clamp(pixels.x_of(column), mesh.west, mesh.east),
                   std::clamp(pixels.y_of(row), mesh.south, mesh.north));
      }
    }
  }
  const int64_t n = std::ssize(points.x);
  shoal_view* view = nullptr;
  check(shoal_view_points(simulation.solver().handle(), n, points.x.data(), points.y.data(), &view));
  std::vector<double> covered(n), values(n);
  check(shoal_view_coverage(view, n, covered.data()));
  for (const std::string& field : fields) {
    check(shoal_view_get(view, field.c_str(), n, values.data()));
    int64_t k = 0;
    for (Tile& tile : tiles) {
      for (float& value : tile.fields.emplace_back(tile.width * tile.height)) {
        value = covered[k] > 0 ? static_cast<float>(values[k]) : NAN;
        ++k;
      }
    }
  }
  check(shoal_view_destroy(&view));
}

/// Collective. Hands each tile to `take` on the first rank. False if it was stopped.
bool for_each_tile(const Pixels& pixels, const cases::Names& fields, const cases::Simulation& simulation,
                   const std::function<bool()>& stop, const std::function<void(Tile&)>& take) {
  // Each batch builds a search tree over the cells, so it takes about as many points as there are cells.
  const int64_t points_at_once = std::clamp<int64_t>(simulation.solver().mesh_size().cells, 1 << 18, 1 << 21);
  std::vector<Tile> batch;
  int64_t points = 0;
  for (int row = 0; row < pixels.height; row += tile_size) {
    for (int column = 0; column < pixels.width; column += tile_size) {
      const int width = std::min(tile_size, pixels.width - column),
                height = std::min(tile_size, pixels.height - row);
      batch.push_back({{column, row, width, height}, {}});
      points += width * height;
      if (points < points_at_once && (column + width < pixels.width || row + height < pixels.height))
        continue;
      if (stop && stop()) return false;
      sample_tiles(batch, pixels, fields, simulation);
      simulation.context().team.on_leader([&] { std::ranges::for_each(batch, take); });
      batch.clear();
      points = 0;
    }
  }
  return true;
}

Pixels picture_pixels(const cases::Box& box) {
  constexpr double widest = 1100, highest = 850;
  const double size = std::max(box.width() / widest, box.height() / highest);
  const auto count = [size](double length) {
    return std::max(1, static_cast<int>(std::lround(length / size)));
  };
  const int width = count(box.width()), height = count(box.height());
  return {box.west, box.north, box.width() / width, box.height() / height, width, height};
}

/// Over the box, with the first centre at (x, y) in its south-west.
Pixels pixels_from(double x, double y, double dx, double dy, const cases::Box& box) {
  const double width = std::max(std::floor((box.east - x) / dx + 1e-6), 0.0) + 1,
               height = std::max(std::floor((box.north - y) / dy + 1e-6), 0.0) + 1;
  if (width * height > 2.5e8) {
    fail(Status::argument, "the map would have ", width, " by ", height,
         " pixels; give a coarser map.resolution");
  }
  return {x - dx / 2, y + (height - 0.5) * dy, dx, dy, static_cast<int>(width), static_cast<int>(height)};
}

/// The first centre is the mesh's corner, so that a raster's nodes are centres.
Pixels geotiff_pixels(const cases::Simulation& simulation) {
  const cases::Box& box = simulation.domain().extent;
  auto [dx, dy] = simulation.domain().spacing;
  if (dx == 0) dx = dy = round_number_below(std::max(box.width(), box.height()) / 1000);
  if (simulation.map().resolution > 0) dx = dy = simulation.map().resolution;
  return pixels_from(box.west, box.south, dx, dy, box);
}

Pixels terrain_pixels(const cases::Ground::Cells& cells, const cases::Box& box) {
  const auto first = [](double centre, double size, double edge) {
    return centre + size * std::ceil((edge - centre) / size - 1e-6);
  };
  return pixels_from(first(cells.x, cells.dx, box.west), first(cells.y, cells.dy, box.south), cells.dx,
                     cells.dy, box);
}

/// Collective. Rain leaves a film everywhere, which is no flood. 0 if nothing is to be hidden.
double hidden_depth(const cases::Simulation& simulation) {
  if (simulation.map().min_depth > 0 || simulation.solver().scalar("rain_volume") <= 0)
    return simulation.map().min_depth;
  constexpr double film = 0.05;
  const double deepest = simulation.context().team.range(simulation.solver().field("max_depth"))[1];
  const double highest =
      simulation.map().max_depth > 0 ? std::min(deepest, simulation.map().max_depth) : deepest;
  return highest > 0 ? std::min(film, round_number_below(highest / 2)) : 0;
}

/// Gives land, and water under `min_depth`, the value that stands for dry. Depths stay as they are.
void clear_dry_land(const MapKind& kind, std::span<const float> depths, double min_depth,
                    std::span<float> values) {
  for (std::size_t k = 0; &kind != &depth_map && k < values.size(); ++k) {
    const bool never_reached = kind.values == MapKind::Values::times && values[k] == -1;
    if (depths[k] < min_depth || never_reached) values[k] = kind.values == MapKind::Values::amounts ? 0 : NAN;
  }
}

/// Each of the picture's pixels takes the depth of the tile's pixel that holds its centre.
void copy_to_picture(const Tile& tile, const Pixels& pixels, const Pixels& picture, std::span<float> depths) {
  const auto nearest = [](double place, int count) {
    return static_cast<int>(std::clamp(std::round(place), 0.0, count - 1.0));
  };
  for (int row = 0; row < picture.height; ++row) {
    const int from_row = nearest(pixels.row_of(picture.y_of(row)), pixels.height);
    for (int column = 0; tile.holds(tile.column, from_row) && column < picture.width; ++column) {
      const int from_column = nearest(pixels.column_of(picture.x_of(column)), pixels.width);
      if (tile.holds(from_column, from_row))
        depths[row * picture.width + column] = tile.fields[0][tile.index(from_column, from_row)];
    }
  }
}

cases::Names files_of(std::span<const MapKind* const> kinds) {
  cases::Names files;
  for (const MapKind* kind : kinds)
    files.insert(files.end(), {text(kind->name, ".tif"), text(kind->name, ".png")});
  return files;
}

}  // namespace

cases::Names all_map_files() {
  std::vector<const MapKind*> kinds(map_kinds.size());
  std::ranges::transform(map_kinds, kinds.begin(), [](const MapKind& kind) { return &kind; });
  return files_of(kinds);
}

struct FloodMaps::Drawing {
  const std::function<bool()>& stop;
  std::filesystem::path folder;
  double hidden_depth, wet_depth;
  Pixels picture;
  std::vector<float> fine_depths = {};  ///< At the picture's pixels, if they are downscaled.
};

FloodMaps::FloodMaps(const cases::Simulation& simulation) : simulation_(simulation) {
  if (simulation.solver().mesh_size().nodes_per_cell == 2) return;
  const cases::MapSettings& settings = simulation.map();
  for (const MapKind& kind : map_kinds) {
    const auto is_it = [&](const cases::Entry* item) {
      return item->choice(names_in(map_kinds), "map") == kind.name;
    };
    if (!settings.fields || std::ranges::count_if(*settings.fields, is_it) > 0) kinds_.push_back(&kind);
  }
  pixels_ = geotiff_pixels(simulation);
  if (!settings.downscale) return;
  simulation.context().team.together([&] {
    const auto cells = ground_.emplace(simulation.root(), simulation.context()).cells();
    if (!cells)
      settings.downscale->refuse("the bed comes from no raster, so there is no finer terrain to draw on");
    fine_pixels_ = settings.resolution > 0 ? pixels_ : terrain_pixels(*cells, simulation.domain().extent);
  });
}

cases::Names FloodMaps::file_names() const { return files_of(kinds_); }

bool FloodMaps::write_geotiffs(const std::vector<const MapKind*>& kinds, const Pixels& pixels,
                               cases::Ground* finer, Drawing& drawing) {
  if (kinds.empty()) return true;
  const cases::Context& context = simulation_.context();
  std::optional<Downscaling> downscaling;
  if (finer) downscaling.emplace(simulation_, *finer, pixels, drawing.wet_depth);
  std::deque<Draft> drafts;
  std::deque<cases::GeoTiff> files;
  context.team.on_leader([&] {
    if (finer) drawing.fine_depths.resize(drawing.picture.width * drawing.picture.height);
    const std::array placement{pixels.west, pixels.dx, 0.0, pixels.north, 0.0, -pixels.dy};
    for (const MapKind* kind : kinds) {
      drafts.emplace_back(drawing.folder / text(kind->name, ".tif")).attempt([&] {
        files.emplace_back(drafts.back().path(), pixels.width, pixels.height, placement, context.plane,
                           kind->name, kind->units);
      });
    }
  });
  cases::Names fields;
  for (const MapKind* kind : kinds) fields.emplace_back(kind->name);
  if (kinds[0] != &depth_map) fields.emplace_back(depth_map.name);
  const bool is_whole = for_each_tile(pixels, fields, simulation_, drawing.stop, [&](Tile& tile) {
    if (downscaling) {
      downscaling->refine(tile, tile.fields[0]);
      copy_to_picture(tile, pixels, drawing.picture, drawing.fine_depths);
    }
    const std::vector<float> depths = kinds[0] == &depth_map ? tile.fields[0] : tile.fields.back();
    for (std::size_t k = 0; k < kinds.size(); ++k) {
      clear_dry_land(*kinds[k], depths, drawing.wet_depth, tile.fields[k]);
      drafts[k].attempt([&] { files[k].write(tile.column, tile.row, tile.width, tile.fields[k]); });
    }
  });
  if (!is_whole) return false;
  context.team.on_leader([&] {
    for (std::size_t k = 0; k < kinds.size(); ++k) {
      drafts[k].attempt([&] { files[k].close(); });
      drafts[k].commit();
    }
  });
  return true;
}

bool FloodMaps::write_pictures(Drawing& drawing) {
  const Pixels& pixels = drawing.picture;
  const Window whole{0, 0, pixels.width, pixels.height};
  cases::Names fields{"bed", depth_map.name};
  for (const MapKind* kind : kinds_) {
    if (kind != &depth_map) fields.emplace_back(kind->name);
  }
  std::vector values(fields.size(), std::vector<float>(pixels.width * pixels.height));
  const bool is_whole = for_each_tile(pixels, fields, simulation_, drawing.stop, [&](const Tile& tile) {
    for (std::size_t k = 0; k < fields.size(); ++k) {
      for (int row = 0; row < tile.height; ++row)
        std::copy_n(&tile.fields[k][row * tile.width], tile.width,
                    &values[k][whole.index(tile.column, tile.row + row)]);
    }
  });
  if (!is_whole) return false;
  simulation_.context().team.on_leader([&] {
    double spacing = simulation_.domain().spacing[0];
    if (ground_ && !drawing.fine_depths.empty()) {
      cases::Points centres;
      for (int k = 0; k < std::ssize(values[0]); ++k)
        centres.add(pixels.x_of(k % pixels.width), pixels.y_of(std::floor(1.0 * k / pixels.width)));
      const std::vector<double> ground = ground_->at(centres);
      for (std::size_t k = 0; k < ground.size(); ++k) {
        if (!std::isnan(ground[k] + values[0][k])) values[0][k] = static_cast<float>(ground[k]);
      }
      values[1] = std::move(drawing.fine_depths);
      spacing = fine_pixels_.dx;
    }
    const Picture picture(simulation_, pixels, values[0], spacing, std::move(values[1]),
                          drawing.hidden_depth);
    auto next = values.begin() + 2;
    for (const MapKind* kind : kinds_) {
      if (kind != &depth_map) clear_dry_land(*kind, picture.depths(), 0, *next);
      const Draft draft(drawing.folder / text(kind->name, ".png"));
      draft.attempt(
          [&] { picture.write_png(draft.path(), *kind, kind == &depth_map ? picture.depths() : *next++); });
      draft.commit();
    }
  });
  return true;
}

bool FloodMaps::write(const std::function<bool()>& stop) {
  if (kinds_.empty()) return true;
  const cases::QuietGdal quiet;
  const double hidden = hidden_depth(simulation_);
  const double dry_depth = parse_number(simulation_.solver().option("dry_depth")).value_or(0);
  Drawing drawing{stop, std::filesystem::absolute(simulation_.output_folder()), hidden,
                  std::max(hidden, dry_depth), picture_pixels(simulation_.domain().extent)};
  std::vector<const MapKind*> on_the_mesh = kinds_;
  if (ground_ && std::erase(on_the_mesh, &depth_map) > 0 &&
      !write_geotiffs({&depth_map}, fine_pixels_, &*ground_, drawing))
    return false;
  return write_geotiffs(on_the_mesh, pixels_, nullptr, drawing) && write_pictures(drawing);
}

}  // namespace shoal::driver
