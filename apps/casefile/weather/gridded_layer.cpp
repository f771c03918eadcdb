#include "casefile/weather/gridded_layer.hpp"

#include <numeric>

#include "casefile/gis/gdal.hpp"
#include "casefile/layers/layers.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// The key `variable`, which may name both components of a vector.
std::string variable_in(const Entry& spec, const std::string& field) {
  const Entry* given = spec.find("variable");
  if (!given && !spec.find("grid")) given = spec.find("band");
  if (!given) return "";
  if (!given->is(Entry::Kind::list)) return given->string();
  if (given->items.size() != 2 || !(field.ends_with("_x") || field.ends_with("_y")))
    given->refuse("give one name, or for a vector those of its two components");
  return given->items[field.ends_with("_y")].string();
}

}  // namespace

const Entry* GriddedLayer::files_in(const Entry& spec, Context& context) {
  if (const Entry* grid = spec.find("grid")) return grid;
  const Entry* file = spec.is(Entry::Kind::table) ? spec.find("raster") : &spec;
  if (!file || !file->is(Entry::Kind::text)) return nullptr;
  const Entry* band = spec.find("band");
  if (band && !band->is(Entry::Kind::text)) return nullptr;
  bool is_timed = false;
  context.team.together([&] {
    Names paths;
    try {
      paths = context.files.inputs(*file);
    } catch (const Error&) {
      return;  // It may be a number with a unit.
    }
    is_timed =
        paths.size() > 1 || file->blame([&] { return has_time_axis(paths[0], band ? band->written : ""); });
  });
  return is_timed ? file : nullptr;
}

GriddedLayer::GriddedLayer(const Entry& spec, const Entry& files, const LayerTarget& target,
                           const std::vector<double>& mask, Context& context)
    : spec_(&spec), team_(context.team), period_(context.period) {
  Points cells;
  team_.together([&] {
    Names paths;
    for (const Entry* file : files.one_or_many())
      std::ranges::move(context.files.inputs(*file), std::back_inserter(paths));
    if (paths.empty()) files.refuse("name at least one file");
    gridded_ = open_gridded(paths, variable_in(spec, target.name), target.name, spec.find("crs") != nullptr);
    const Meaning meaning = read_units(target, context);
    stretches_ = read_timeline(gridded_, meaning, spec, period_);
    if (const Entry* fill = spec.find("fill")) fill_ = fill->number(target.measure);
    if (const Entry* every = spec.find("every")) every_ = every->positive(Measure::time);
    cells = locate(*target.nodes, mask, context);
    if (target.name.ends_with("_x") || target.name.ends_with("_y")) read_axes(cells, context);
  });
  for (const std::string& note : gridded_.notes) context.note(note);
  if (std::isinf(team_.range(cells.x)[0]))
    spec.refuse(gridded_.label, " reaches no node; check its coordinates");
  remap_.emplace(gridded_.grid, cells, target.conserved, context);
  check_records(context);
}

Meaning GriddedLayer::read_units(const LayerTarget& target, Context& context) {
  const Entry* given = spec_->find("units");
  gridded_.units = given ? given->string() : replace_all(gridded_.units, " of water equivalent", "");
  const auto unit = declared_unit(gridded_.units);
  are_amounts_ = target.conserved && unit && size_as(*unit, Measure::length);
  if (target.conserved && !unit && !given) {
    spec_->refuse(gridded_.label, " has no unit that tells an amount from a rate",
                  gridded_.units.empty() ? "" : ", but " + excerpt(gridded_.units),
                  R"(; give the key 'units', such as "mm" or "mm/h")");
  }
  to_si_.emplace(*spec_, are_amounts_ ? Measure::length : target.measure, gridded_.units, gridded_.label,
                 context.notes);
  // Rain alone can be a loss, and then as a rate.
  is_never_negative_ =
      target.conserved && (are_amounts_ || is_listed(target.name, "evaporation infiltration"));
  return are_amounts_ ? Meaning::amount : target.conserved ? Meaning::rate : Meaning::state;
}

Points GriddedLayer::locate(const Points& nodes, const std::vector<double>& mask, Context& context) {
  GridGeometry& grid = gridded_.grid;
  grid.crs = context.crs_of(*spec_, grid.crs, grid.extent(), gridded_.label);
  try {
    grid.settle();
  } catch (const Error& error) {
    fail(error.status, gridded_.label, ": ", error.what());
  }
  Points cells =
      grid.cells_at(nodes, context.plane, {{context.extent.middle_x()}, {context.extent.middle_y()}});
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (std::isnan(mask[k])) {
      cells.x[k] = cells.y[k] = NAN;
    } else if (std::isnan(cells.x[k])) {
      if (!fill_) {
        spec_->refuse(gridded_.label, " does not reach the node at ",
                      context.place_text(nodes.x[k], nodes.y[k]),
                      "; give a number as the key 'fill', or limit the layer with 'inside'");
      }
      beyond_grid_.push_back(k);
    }
  }
  return cells;
}

void GriddedLayer::read_axes(const Points& cells, Context& context) {
  const GridGeometry& grid = gridded_.grid;
  const Entry* given = spec_->find("axes");
  const bool along_grid =
      given ? given->choice({"east-north", "grid"}) == "grid" : gridded_.along_grid.value_or(false);
  const bool runs_east =
      !grid.is_curvilinear && (!grid.crs.known() || grid.crs.same_as(grid.crs.geographic()));
  if (!given && !gridded_.along_grid && !runs_east) {
    context.note(text(gridded_.label,
                      R"( is taken to point east or north; if it lies along its grid, give axes = "grid")"));
  }
  if (!along_grid || runs_east) return;
  Points everywhere = cells;
  for (auto* positions : {&everywhere.x, &everywhere.y})
    std::ranges::replace_if(
        *positions, [](double at) { return std::isnan(at); }, 0);
  grid_axes_ = grid.x_axes_at(everywhere, context.plane);
}

std::vector<double> GriddedLayer::read_record(std::size_t record, std::shared_ptr<void>& file) const {
  const QuietGdal quiet;
  std::vector<double> values = gridded_.records[record].read(remap_->block(), file);
  for (double& value : values) value = (*to_si_)(value);
  if (fill_) {
    // The fill value of an amount is a rate.
    const GridRecord& span = gridded_.records[record];
    const double fill = *fill_ * (are_amounts_ ? span.end - span.start : 1);
    std::ranges::replace_if(
        values, [](double value) { return !std::isfinite(value); }, fill);
  }
  return values;
}

void GriddedLayer::check_records(Context& context) {
  std::map<std::size_t, std::vector<double>> blocks;
  std::shared_ptr<void> file;
  std::vector<double> before(remap_->used().size(), HUGE_VAL);
  double rises = 0, falls = 0;  // The stretches in which any value does so.
  for (const Stretch& stretch : stretches_) {
    std::erase_if(blocks,
                  [&](const auto& block) { return std::ranges::count(stretch.records, block.first) == 0; });
    team_.together([&] {
      for (const std::size_t record : stretch.records) {
        if (blocks.contains(record)) continue;
        const auto hole = remap_->hole_in(blocks[record] = read_record(record, file));
        if (!hole) continue;
        const GridBlock& block = remap_->block();
        const auto [row, column] = std::div(static_cast<int64_t>(*hole), block.columns);
        const Points place = gridded_.grid.places_of(
            {{static_cast<double>(block.column + column)}, {static_cast<double>(block.row + row)}},
            context.plane);
        spec_->refuse(gridded_.label, " has no value near ", context.place_text(place.x[0], place.y[0]),
                      " at ", moment_text(gridded_.records[record].end, period_),
                      "; give a number as the key 'fill'");
      }
    });
    const auto &first = blocks[stretch.records[0]], &second = blocks[stretch.records[1]];
    bool has_risen = false, has_fallen = false;
    for (const double time : {stretch.from, stretch.to}) {
      const auto [a, b] = stretch.weights_at(time);
      for (std::size_t k = 0; k < before.size(); ++k) {
        const double value = a * first[remap_->used()[k]] + b * second[remap_->used()[k]];
        range_ = {std::fmin(range_[0], value), std::fmax(range_[1], value)};
        has_risen = has_risen || value > before[k];
        has_fallen = has_fallen || (value < before[k] && &stretch != stretches_.data());
        before[k] = value;
      }
    }
    rises += team_.any(has_risen);
    falls += team_.any(has_fallen);
  }
  if (are_amounts_ && !spec_->find("timing") && rises >= 5 && falls <= rises / 5) {
    context.note(text(warning_mark, gridded_.label, " hardly ever falls, like a running sum. If it is one, ",
                      R"(give timing = "cumulative", and reset = "24 h" for ERA5-Land)"));
  }
  const double least = -team_.max(-range_[0]), greatest = team_.max(range_[1]);
  if (is_never_negative_ && least < -greatest && -least > 1e-11) {
    spec_->refuse(gridded_.label,
                  " is mostly negative; if it counts the other way give scale = -1, and if it is ",
                  "a running sum that starts again give the key 'reset'");
  }
  if (is_never_negative_ && least < -0.01 * greatest - 1e-11)
    context.note(text("the negative values of ", gridded_.label, ", down to ", rounded_text(least, 3),
                      " m/s, are taken as 0"));
  if (is_never_negative_) range_[0] = std::max(range_[0], 0.0);
}

const Stretch& GriddedLayer::stretch_at(double time) const {
  return *std::ranges::upper_bound(stretches_.begin(), stretches_.end() - 1, time, {}, &Stretch::to);
}

std::vector<double> GriddedLayer::at(double time) {
  const Stretch& stretch = stretch_at(time);
  std::erase_if(at_nodes_,
                [&](const auto& known) { return std::ranges::count(stretch.records, known.first) == 0; });
  for (const std::size_t record : stretch.records) {
    if (at_nodes_.contains(record)) continue;
    std::vector<double> block;
    std::shared_ptr<void> file;
    team_.together([&] { block = spec_->blame([&] { return read_record(record, file); }); });
    at_nodes_[record] = remap_->at_nodes(block);
  }
  std::vector<double> values = at_nodes_[stretch.records[0]];
  const std::vector<double>& second = at_nodes_[stretch.records[1]];
  const auto [a, b] = stretch.weights_at(time);
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = a * values[k] + b * second[k];
    if (is_never_negative_ && values[k] < 0) values[k] = 0;
  }
  for (const std::size_t k : beyond_grid_) values[k] = fill_.value_or(0);
  return values;
}

std::array<double, 2> GriddedLayer::interval_around(double time) const {
  const Stretch& stretch = stretch_at(time);
  if (time >= stretch.to)
    spec_->refuse(gridded_.label, " is read up to ", moment_text(stretch.to, period_), " only");
  const double length = stretch.to - stretch.from;
  const double parts =
      every_ ? std::min(std::ceil(length / *every_), 1e6) : std::clamp(std::round(length / 60), 4.0, 60.0);
  return part_around(time, stretch.from, stretch.to, stretch.is_linear ? parts : 1);
}

std::vector<double> GriddedLayer::times() const {
  std::vector<double> times;
  for (const Stretch& stretch : stretches_) {
    times.push_back(stretch.from);
    // A jump takes a moment.
    if (!stretch.is_linear) times.push_back(std::lerp(stretch.from, stretch.to, 1 - 1e-6));
  }
  times.push_back(stretches_.back().to);
  return times;
}

}  // namespace shoal::cases
