// A layer that follows a weather file, whose records are read as the run reaches them.
#pragma once

#include <map>

#include "casefile/weather/grid_remap.hpp"
#include "casefile/weather/timeline.hpp"

namespace shoal::cases {

/// What a layer is read for.
struct LayerTarget {
  std::string name;  ///< A field, or the key of a boundary's value.
  Measure measure;
  const Points* nodes;
  std::optional<ConservedField> conserved = {};
};

/// Members that are not const are collective.
class GriddedLayer {
 public:
  /// The key `grid` of a layer; or the layer's file, if that has a time axis; or else null.
  static const Entry* files_in(const Entry& spec, Context& context);

  /// Checks every record that the run needs. `mask` is NaN at the nodes that the layer leaves alone.
  GriddedLayer(const Entry& spec, const Entry& files, const LayerTarget& target,
               const std::vector<double>& mask, Context& context);

  std::vector<double> at(double time);
  /// The interval from `time` or before, over which a field is to hold the value of its middle. Fails at the
  /// end of the file.
  std::array<double, 2> interval_around(double time) const;
  /// Between which the values are linear or constant.
  std::vector<double> times() const;
  /// The least and greatest value of the run, on the cells that this rank's nodes use.
  const std::array<double, 2>& range() const { return range_; }
  /// For the component of a vector: its x axis at each node, if that is the grid's and not east.
  const std::optional<Points>& grid_axes() const { return grid_axes_; }

 private:
  Meaning read_units(const LayerTarget& target, Context& context);
  Points locate(const Points& nodes, const std::vector<double>& mask, Context& context);
  void read_axes(const Points& cells, Context& context);
  void check_records(Context& context);
  /// Local. In SI, with the fill value in its holes. A file stays open no longer than it is read, since GDAL
  /// would give its old contents to whoever opens a new one of that name.
  std::vector<double> read_record(std::size_t record, std::shared_ptr<void>& file) const;
  const Stretch& stretch_at(double time) const;

  const Entry* spec_;
  Team team_;
  Period period_;
  Gridded gridded_;
  std::optional<Conversion> to_si_;
  std::optional<double> fill_, every_;
  bool are_amounts_ = false, is_never_negative_ = false;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> beyond_grid_;  ///< The nodes that take the fill value.
  std::optional<GridRemap> remap_;
  std::optional<Points> grid_axes_;
  std::array<double, 2> range_{HUGE_VAL, -HUGE_VAL};
  std::map<std::size_t, std::vector<double>> at_nodes_;  ///< The records in use.
};

}  // namespace shoal::cases
