#include "casefile/setup/lattice.hpp"

#include <functional>
#include <numeric>

#include "casefile/layers/outline.hpp"
#include "casefile/layers/sampling.hpp"
#include "geodesy/plane.hpp"
#include "support/memory.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// Node k of a row or column stands at the index start + k * step of the raster's cells.
struct Axis {
  double start, step;
  int64_t count;

  double at(double k) const { return start + k * step; }
  /// The same span with at most that many nodes.
  Axis thinned(int64_t most) const {
    return count <= most ? *this : Axis{start, step * (count - 1.0) / (most - 1.0), most};
  }
  /// Drops the nodes that lie well beyond two indices.
  void cut_to(double one, double other) {
    const auto [low, high] = std::minmax({(one - start) / step, (other - start) / step});
    const double first = std::clamp(std::floor(low) - 2, 0.0, count - 1.0);
    const double last = std::clamp(std::ceil(high) + 2, 0.0, count - 1.0);
    start = at(first);
    count = static_cast<int64_t>(last - first) + 1;
  }
};

/// A map around the middle of the globe would not serve a part that is cut from it.
Box mapped_part(const Raster& raster, const Entry& spec, const Context& context) {
  const Entry* inside = spec.find("inside");
  constexpr double wide = 60;
  if (!inside || !raster.crs.in_degrees() || raster.extent().width() <= wide) return raster.extent();
  Context in_degrees = context;
  in_degrees.plane = in_degrees.own = raster.crs;
  in_degrees.extent = raster.extent();
  Box part;
  for (const Shape& shape : read_region(*inside, in_degrees)) part.include(box_around(shape).corners());
  return part.could_be_degrees() ? part : raster.extent();
}

Crs plane_for(const Raster& raster, const Entry& spec, const Context& context) {
  const Box box = mapped_part(raster, spec, context);
  const auto middle = raster.crs.longitude_latitude(box.middle_x(), box.middle_y());
  if (!middle) spec.refuse(raster.path, " cannot lie in ", raster.crs.name());
  if (const auto own = own_plane(raster.crs, box.middle_x(), box.middle_y())) return *own;
  const auto rounded = [](double angle) { return parse_number(rounded_text(angle, 6)).value_or(angle); };
  return LocalPlane{rounded((*middle)[0]), rounded((*middle)[1]), 1, LocalPlane::radius_for(raster.crs)}
      .crs();
}

void settle_systems(Raster& raster, const Entry& spec, bool surely_metres, Context& context) {
  const Crs given = crs_key(spec);
  raster.crs = given.or_else(raster.crs);
  const Box box = raster.extent();
  // A flume has coordinates as small as degrees, but it lies at its origin.
  const double from_origin = std::max({box.west, -box.east, box.south, -box.north});
  const bool like_degrees = box.could_be_degrees() && from_origin > std::max(box.width(), box.height()) &&
                            std::abs(raster.placement[1]) < 0.1;
  if (!raster.crs.has_horizontal() && !context.plane.known() && like_degrees && !surely_metres &&
      spec.find("raster")) {
    spec.refuse(raster.path, " names no coordinate system and could be in degrees; ",
                R"(give crs = "EPSG:4326" here, or the option coordinates = "metres")");
  }
  raster.crs = raster.crs.or_else(context.plane.with_vertical({}));
  if (raster.crs.known() && !context.plane.known()) context.plane = plane_for(raster, spec, context);
  // Only what the case says of the heights holds for its other files too.
  context.own = raster.crs.with_vertical(given.vertical());
  context.own_middle_x = box.middle_x();
  Points middle{{box.middle_x()}, {box.middle_y()}};
  transform(middle, raster.crs, context.plane);
  context.extent = box_around(middle);
}

/// A box is a raster without values whose first and last centres are its corners.
Raster raster_of_box(const Entry& given, bool in_degrees) {
  const Box box = read_box(given, in_degrees);
  const double width = box.width(), height = box.height();
  if (width == 0 || height == 0) given.refuse("give [west, south, east, north]");
  Raster raster;
  raster.path = "the box";
  raster.width = raster.height = 2;
  raster.placement = {box.west - width / 2, width, 0, box.south - height / 2, 0, height};
  return raster;
}

/// Runs from west to east or from south to north. A step near a whole number of cells is rounded, so that
/// nodes fall on the raster's own values; a box is divided evenly.
Axis axis_over(int64_t cells, double step, bool ascends, bool is_box) {
  const double whole = std::max(1.0, std::round(step));
  if (is_box) step = 1 / std::max(1.0, std::round(1 / step));
  if (!is_box && std::abs(step / whole - 1) < 0.01) step = whole;
  const double count = std::min(std::floor((cells - 1.0) / step + 1e-6) + 1, 1e15);
  return {ascends ? 0 : cells - 1.0, ascends ? step : -step, static_cast<int64_t>(count)};
}

void cut_to_region(Axis& across, Axis& up, const Region& region, const Raster& raster, const Crs& plane) {
  Points corners;
  for (const Shape& shape : region) {
    const Points box = box_around(shape).corners();
    for (std::size_t k = 0; k < box.size(); ++k) corners.add(box.x[k], box.y[k]);
  }
  const Box box = box_around(raster.cells_at(corners, plane));
  if (!std::isfinite(box.width() + box.height())) return;
  across.cut_to(box.west, box.east);
  up.cut_to(box.south, box.north);
}

/// The rows from `first` up to, but without, `end`.
struct LatticeRows {
  int64_t first, end;
};

/// Nodes, row by row, and the squares between them, each known by its south-west node.
struct Grid {
  std::size_t row_length;
  int64_t first_row;
  Points cells, nodes;
  std::vector<std::size_t> squares;
  std::vector<SquareCells> fitted = {};  ///< By square, if the rim follows an outline.

  SquareCells cells_of(std::size_t square) const {
    return fitted.empty() ? SquareCells{SquareCells::whole} : fitted[square];
  }

  std::array<std::size_t, 4> corners(std::size_t square) const {
    return {square, square + 1, square + 1 + row_length, square + row_length};
  }
  int64_t column_of(std::size_t node) const { return static_cast<int64_t>(node % row_length); }
  int64_t row_of(std::size_t node) const { return first_row + static_cast<int64_t>(node / row_length); }
  std::vector<std::size_t> used_nodes() const {
    std::vector<bool> used(nodes.size());
    for (const std::size_t square : squares) {
      for (int corner = 0; corner < 4; ++corner) {
        if (cells_of(square).uses(corner)) used[corners(square)[corner]] = true;
      }
    }
    return indices_where(used.size(), [&](std::size_t k) { return used[k]; });
  }
};

Grid make_grid(const Axis& across, const Axis& up, LatticeRows rows, const Raster& raster,
               const Context& context) {
  Grid grid{static_cast<std::size_t>(across.count), rows.first, {}, {}, {}};
  for (int64_t j = rows.first; j < rows.end; ++j) {
    for (int64_t i = 0; i < across.count; ++i) {
      if (i + 1 < across.count && j + 1 < rows.end) grid.squares.push_back(grid.cells.size());
      grid.cells.add(across.at(static_cast<double>(i)), up.at(static_cast<double>(j)));
    }
  }
  grid.nodes = grid.cells;
  raster.from_cells(grid.nodes);
  context.to_plane(grid.nodes, raster.crs);
  return grid;
}

void keep_squares_in(Grid& grid, const Region& region) {
  Points middles;
  for (const std::size_t square : grid.squares) {
    const std::size_t opposite = grid.corners(square)[2];
    middles.add(std::midpoint(grid.nodes.x[square], grid.nodes.x[opposite]),
                std::midpoint(grid.nodes.y[square], grid.nodes.y[opposite]));
  }
  const auto shapes = shapes_at(region, middles);
  std::size_t kept = 0;
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    if (shapes[k]) grid.squares[kept++] = grid.squares[k];
  }
  grid.squares.resize(kept);
}

void follow_outline(Grid& grid, const Region& region, const Axis& across, const Axis& up, double spacing,
                    const Raster& raster, const Crs& plane) {
  const auto to_lattice = [&](const Points& points) {
    Points places = raster.cells_at(points, plane);
    for (double& column : places.x) column = (column - across.start) / across.step;
    for (double& row : places.y)
      row = std::floor((row - up.start) / up.step + 0.5) - static_cast<double>(grid.first_row);
    return places;
  };
  OutlineFit fit = fit_to_outline(grid.nodes, grid.row_length, region, spacing, to_lattice);
  const Points cells = raster.cells_at(grid.nodes.subset(fit.moved), plane);
  for (std::size_t k = 0; k < cells.size(); ++k) {
    grid.cells.x[fit.moved[k]] = cells.x[k];
    grid.cells.y[fit.moved[k]] = cells.y[k];
  }
  grid.fitted = std::move(fit.squares);
  std::erase_if(grid.squares, [&](std::size_t square) { return grid.fitted[square].bits == 0; });
}

/// The bed at all nodes of the grid. Squares that lack it at a corner are dropped.
std::vector<double> take_bed(Grid& grid, const Raster& raster, const Entry& spec, Context& context) {
  const auto used = grid.used_nodes();
  const auto values = sample(raster, grid.cells.subset(used), grid.nodes.subset(used), spec,
                             {Measure::length, true}, "exclude", context);
  std::vector<double> bed(grid.nodes.size());
  for (std::size_t k = 0; k < used.size(); ++k) bed[used[k]] = values[k];
  std::erase_if(grid.squares, [&](std::size_t square) {
    const auto lacks_bed = [&](int corner) {
      return grid.cells_of(square).uses(corner) && std::isnan(bed[grid.corners(square)[corner]]);
    };
    return std::ranges::any_of(std::array{0, 1, 2, 3}, lacks_bed);
  });
  return bed;
}

/// Refuses a mesh beyond the memory before any of it is built. `kept_share` tells what share of the grid's
/// nodes the mesh will have, and is asked only if that matters.
void require_room(const Axis& across, const Axis& up, int ranks, int ranks_here,
                  const std::function<double()>& kept_share) {
  constexpr double for_the_grid = 50, for_the_lattice = 50;  // Bytes a node
  const double nodes = static_cast<double>(across.count) * static_cast<double>(up.count);
  const auto bytes = [&](double share) {
    return nodes * ranks_here / ranks *
           std::max(for_the_grid, share * (for_the_lattice + model_bytes_per_node));
  };
  const double available = available_memory(ranks_here);
  if (bytes(1) <= available) return;
  require_memory(bytes(kept_share()), available, text("a mesh of ", across.count, " by ", up.count, " nodes"),
                 "give a coarser 'resolution', or an outline as 'inside'");
}

/// A rank's own rows, in a grid that tells which of their nodes are used, and which of the next row's.
struct LatticeBand {
  LatticeRows own{};
  Grid grid{};
  std::vector<double> bed;
  std::array<double, 2> spacing{};
  bool triangles = false;
};

/// Collective.
Lattice number_nodes(const LatticeBand& band, const Team& team) {
  const Grid& grid = band.grid;
  std::vector<std::size_t> used = grid.used_nodes();
  std::erase_if(used, [&](std::size_t node) { return grid.row_of(node) < band.own.first; });
  const std::span own(used.begin(), std::ranges::partition_point(used, [&](std::size_t node) {
                        return grid.row_of(node) < band.own.end;
                      }));
  // The nodes of the next row are the first of the next rank that has any.
  Lattice lattice;
  lattice.first_id = team.sum_of_lower_ranks(std::ssize(own));
  const auto place_of = [&](std::size_t node) {
    const auto column = static_cast<double>(grid.column_of(node)),
               row = static_cast<double>(grid.row_of(node));
    return std::array{-column, column, -row, row};  // How far towards each side
  };
  std::array farthest{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const std::size_t node : own)
    std::ranges::transform(farthest, place_of(node), farthest.begin(), std::ranges::max);
  for (double& distance : farthest) distance = team.max(distance);

  team.together([&] {
    std::vector<int64_t> ids(grid.nodes.size());
    for (std::size_t k = 0; k < used.size(); ++k) ids[used[k]] = lattice.first_id + static_cast<int64_t>(k);
    for (const std::size_t node : own) {
      lattice.nodes.add(grid.nodes.x[node], grid.nodes.y[node]);
      lattice.bed.push_back(band.bed[node]);
      const auto place = place_of(node);
      uint8_t& sides = lattice.sides.emplace_back();
      for (unsigned side = 0; side < place.size(); ++side) sides |= (place[side] == farthest[side]) << side;
    }
    const std::vector<int> order = band.triangles ? std::vector{0, 1, 2, 0, 2, 3} : std::vector{0, 1, 2, 3};
    lattice.cell_nodes.reserve(order.size() * grid.squares.size());
    for (const std::size_t square : grid.squares) {
      if (grid.row_of(square) < band.own.first || grid.row_of(square) >= band.own.end) continue;
      const auto add = [&](int corner) { lattice.cell_nodes.push_back(ids[grid.corners(square)[corner]]); };
      if (grid.cells_of(square).bits == SquareCells::whole) {
        std::ranges::for_each(order, add);
        continue;
      }
      for (const std::vector<int>& triangle : grid.cells_of(square).cells()) {
        std::ranges::for_each(triangle, add);
        if (!band.triangles) lattice.cell_nodes.push_back(-1);
      }
    }
  });
  lattice.nodes_per_cell = band.triangles ? 3 : 4;
  lattice.spacing = band.spacing;
  return lattice;
}

LatticeBand read_band_of_rows(const Entry& spec, bool surely_metres, int ranks_here, Context& context) {
  const Entry* box = spec.find("box");
  Raster raster = box ? raster_of_box(*box, crs_key(spec).in_degrees())
                      : read_raster(context.files.input(spec.at("raster")), spec);
  settle_systems(raster, spec, surely_metres, context);
  if (!raster.crs.same_as(context.plane)) {
    context.note(text(raster.path, " is in ", raster.crs.name(), "; the mesh is in metres",
                      context.plane.known() ? ", in " + context.plane.name() : ""));
  }
  const auto size = cell_size(raster, context.plane);
  if (!std::isnormal(size[0] * size[1])) spec.refuse(raster.path, " has no place in the mesh's plane");
  const Entry* resolution = box ? &spec.at("resolution") : spec.find("resolution");
  const double unit = context.stored_cells.unscaled && !raster.crs.known() ? raster.crs.unit() : 1;
  const auto step = [&](int k) {
    return resolution ? unit * resolution->positive(Measure::length) / size[k] : 1;
  };
  Axis across = axis_over(raster.width, step(0), raster.placement[1] >= 0, box);
  Axis up = axis_over(raster.height, step(1), raster.placement[5] >= 0, box);

  const Entry* inside = spec.find("inside");
  const Region outline = inside ? read_region(*inside, context) : Region();
  if (inside) cut_to_region(across, up, outline, raster, context.plane);
  if (static_cast<double>(across.count) * static_cast<double>(up.count) > most_lattice_nodes) {
    spec.refuse("this makes ", across.count, " by ", up.count, " nodes, and the limit is ",
                static_cast<int64_t>(most_lattice_nodes),
                "; give a coarser 'resolution', or an outline as 'inside'");
  }
  const auto trim = [&](Grid& grid) {
    if (inside && grid.fitted.empty()) keep_squares_in(grid, outline);
    return box ? std::vector<double>(grid.nodes.size()) : take_bed(grid, raster, spec, context);
  };
  const Team& team = context.team;
  require_room(across, up, team.size(), ranks_here, [&] {
    if (!inside && !spec.find("fill")) return 1.0;
    Grid survey = make_grid(across.thinned(40), up.thinned(40), {0, up.thinned(40).count}, raster, context);
    const std::size_t all = std::max<std::size_t>(survey.squares.size(), 1);
    trim(survey);
    return static_cast<double>(survey.squares.size()) / static_cast<double>(all);
  });
  LatticeBand band;
  band.own = {up.count * team.rank() / team.size(), up.count * (team.rank() + 1) / team.size()};
  band.spacing = {std::abs(across.step) * size[0], std::abs(up.step) * size[1]};
  const Entry* follow = inside ? spec.find("follow_outline") : nullptr;
  const bool follows = follow && follow->flag();
  // Whether a node moves depends on its neighbours.
  const LatticeRows around{std::max<int64_t>(band.own.first - 1 - follows, 0),
                           std::min(band.own.end + 2 + follows, up.count)};
  band.grid = make_grid(across, up, around, raster, context);
  if (follows)
    follow_outline(band.grid, outline, across, up, std::ranges::min(band.spacing), raster, context.plane);
  band.bed = trim(band.grid);
  band.grid.cells = {};
  const Entry* cells = spec.find("cells");
  band.triangles =
      cells ? cells->choice({"quadrilaterals", "triangles"}) == "triangles" : context.stored_cells.triangles;
  return band;
}

}  // namespace

Lattice make_lattice(const Entry& spec, bool surely_metres, Context& context) {
  const int ranks_here = context.team.size_on_this_machine();
  LatticeBand band;
  context.team.together([&] { band = read_band_of_rows(spec, surely_metres, ranks_here, context); });
  if (!context.team.any(!band.grid.squares.empty()))
    spec.refuse("no cell is left; check 'resolution', 'inside' and the raster's NODATA");
  return number_nodes(band, context.team);
}

}  // namespace shoal::cases
