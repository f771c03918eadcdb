// Variables with a grid and a time in netCDF files that follow the CF conventions, through GDAL's arrays.
#include <gdal_priv.h>

#include <cfloat>

#include "casefile/gis/gdal.hpp"
#include "casefile/weather/calendar.hpp"
#include "casefile/weather/gridded.hpp"
#include "formats/files/netcdf_classic.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

class CfVariable {
 public:
  explicit CfVariable(std::shared_ptr<GDALMDArray> array) : array_(std::move(array)) {
    for (const auto& dimension : array_->GetDimensions()) {
      dimensions.push_back(dimension->GetName());
      shape.push_back(dimension->GetSize());
    }
  }

  const std::string& name() const { return array_->GetName(); }
  std::string attribute(const char* key) const {
    const auto found = array_->GetAttribute(key);
    const char* written = found ? found->ReadAsString() : nullptr;
    return written ? std::string(trimmed(written)) : "";
  }
  std::string lowered(const char* key) const { return lower_case(attribute(key)); }
  std::string units() const { return std::string(trimmed(array_->GetUnit())); }
  Crs crs() const { return crs_from_gdal(array_->GetSpatialRef().get()); }
  /// The position of a dimension; past the last if the variable lacks it.
  std::size_t axis_of(const std::string& dimension) const {
    return std::ranges::find(dimensions, dimension) - dimensions.begin();
  }
  bool has(const std::string& dimension) const { return axis_of(dimension) < dimensions.size(); }

  /// Unpacked, with NaN for the missing ones. `strides` place them in the result.
  std::vector<double> read(const std::vector<GUInt64>& start, const std::vector<std::size_t>& count,
                           const std::vector<GPtrDiff_t>& strides) const {
    double size = 1;
    for (const std::size_t along : count) size *= static_cast<double>(along);
    constexpr double most_values = 5e8;
    if (size > most_values) fail(Status::file, "'", name(), "' has over ", most_values, " values at a time");
    std::vector<double> values(static_cast<std::size_t>(size));
    if (!values.empty() &&
        !array_->Read(start.data(), count.data(), nullptr, strides.empty() ? nullptr : strides.data(),
                      GDALExtendedDataType::Create(GDT_Float64), values.data())) {
      fail(Status::file, "cannot read '", name(), "': ", gdal_message());
    }
    unpack(values);
    return values;
  }
  std::vector<double> read_all() const { return read(std::vector<GUInt64>(shape.size()), shape, {}); }

  /// Row by row, at `index` along the dimension `time` and at the start of all others.
  std::vector<double> read_block(const std::string& across, const std::string& up, const GridBlock& block,
                                 const std::string& time = "", std::size_t index = 0) const {
    std::vector<GUInt64> start(shape.size());
    std::vector<std::size_t> count(shape.size(), 1);
    std::vector<GPtrDiff_t> strides(shape.size(), block.columns * block.rows);
    const std::size_t x = axis_of(across), y = axis_of(up);
    if (has(time)) start[axis_of(time)] = index;
    start[x] = block.column;
    start[y] = block.row;
    count[x] = block.columns;
    count[y] = block.rows;
    strides[x] = 1;
    strides[y] = block.columns;
    return read(start, count, x > y ? std::vector<GPtrDiff_t>() : strides);
  }

  Names dimensions;
  std::vector<std::size_t> shape;

 private:
  std::vector<double> numbers(const char* key) const {
    const auto found = array_->GetAttribute(key);
    return found ? found->ReadAsDoubleArray() : std::vector<double>();
  }

  void unpack(std::vector<double>& values) const {
    const GDALDataType type = array_->GetDataType().GetNumericDataType();
    std::vector<double> marks = numbers("missing_value"), valid = numbers("valid_range");
    bool has_fill = false;
    const double fill = array_->GetNoDataValueAsDouble(&has_fill);
    // netCDF's own marks for what was never written.
    marks.push_back(has_fill ? fill : type == GDT_Int16 ? -32767 : -2147483647);
    for (double& mark : marks)
      mark = type == GDT_Float32 && std::abs(mark) < FLT_MAX ? static_cast<float>(mark) : mark;
    const double scale = array_->GetScale(), offset = array_->GetOffset();
    // Of packed values the range is given now packed, now not.
    if (valid.size() != 2 || scale != 1 || offset != 0) valid = {-1e30, 1e30};
    for (double& value : values) {
      const bool is_there = value >= valid[0] && value <= valid[1] && std::ranges::count(marks, value) == 0;
      value = is_there ? value * scale + offset : NAN;
    }
  }

  std::shared_ptr<GDALMDArray> array_;
};

/// How CF, and files that keep to it less, mark a coordinate.
struct CfAxis {
  std::string_view letter, angle, angle_units, standard_names, names;

  bool is_angle(const CfVariable& variable) const {
    const std::string name = lower_case(variable.name());
    return variable.lowered("standard_name") == angle ||
           is_listed(lower_case(variable.units()), angle_units) || name == angle ||
           name == angle.substr(0, 3);
  }
  bool marks(const CfVariable& variable) const {
    return is_angle(variable) || variable.lowered("axis") == letter ||
           is_listed(variable.lowered("standard_name"), standard_names) ||
           is_listed(lower_case(variable.name()), names);
  }
};

constexpr CfAxis cf_x{"x", "longitude", "degrees_east degree_east degrees_e degree_e degreese degreee",
                      "projection_x_coordinate grid_longitude", "x xc rlon easting"};
constexpr CfAxis cf_y{"y", "latitude", "degrees_north degree_north degrees_n degree_n degreesn degreen",
                      "projection_y_coordinate grid_latitude", "y yc rlat northing"};

class CfFile {
 public:
  explicit CfFile(const std::string& path) : path_(path) {
    check_classic_netcdf(path);
    dataset_ = open_arrays(path);
    const auto root = dataset_ ? static_cast<GDALDataset*>(dataset_.get())->GetRootGroup() : nullptr;
    if (!root) return;
    const char* const options[] = {"SHOW_ALL=YES", nullptr};
    for (const std::string& name : root->GetMDArrayNames(options)) {
      auto array = root->OpenMDArray(name);
      if (array && array->GetDataType().GetClass() == GEDTC_NUMERIC)
        variables_.emplace_back(std::move(array));
    }
  }

  const std::vector<CfVariable>& variables() const { return variables_; }
  const CfVariable* find(const std::string& name) const {
    const auto found = std::ranges::find(variables_, name, &CfVariable::name);
    return found == variables_.end() ? nullptr : &*found;
  }
  const CfVariable& named(const std::string& name) const {
    const CfVariable* found = find(name);
    if (!found) fail(Status::file, path_, " has no variable '", name, "'");
    return *found;
  }

  /// The variable that holds the times of `data`. A forecast also has the time at which it began.
  const CfVariable* time_of(const CfVariable& data) const {
    const CfVariable* best = nullptr;
    int highest = 0;
    for (const CfVariable& time : variables_) {
      const bool is_axis = time.shape.size() == 1;
      if (time.shape.size() > 1 || (is_axis && !data.has(time.dimensions[0]))) continue;
      const std::string name = lower_case(time.name());
      if (!has_piece(lower_case(time.units()), " since ") && !(is_axis && is_listed(name, "time t")))
        continue;
      const int score = 1 + 8 * (is_axis && time.shape[0] > 1) + 4 * (name == "valid_time") +
                        2 * (time.lowered("standard_name") == "time") + is_axis;
      if (score > highest) best = &time;
      highest = std::max(highest, score);
    }
    return best;
  }

  /// The coordinate of `data` along one of its dimensions, or else a longitude or latitude over two.
  const CfVariable* coordinate_of(const CfVariable& data, const CfAxis& axis, bool is_curved) const {
    for (const CfVariable& variable : variables_) {
      const bool fits =
          std::ranges::all_of(variable.dimensions, [&](const auto& name) { return data.has(name); });
      if (!fits || &variable == &data) continue;
      if (is_curved ? variable.shape.size() >= 2 && axis.is_angle(variable)
                    : variable.shape.size() == 1 && axis.marks(variable))
        return &variable;
    }
    return nullptr;
  }

 private:
  std::string path_;
  Dataset dataset_;
  std::vector<CfVariable> variables_;
};

/// From the pairs of bounds, in whichever order the file has them.
std::vector<double> cell_edges(const CfFile& file, const CfVariable& axis,
                               const std::vector<double>& centres) {
  const CfVariable* bounds = file.find(axis.attribute("bounds"));
  if (!bounds || centres.size() < 2 || bounds->shape != std::vector<std::size_t>{centres.size(), 2})
    return {};
  const std::vector<double> pairs = bounds->read_all();
  const std::size_t first = (pairs[1] > pairs[0]) != (centres[1] > centres[0]);
  std::vector<double> edges{pairs[first]};
  for (std::size_t k = 0; k < centres.size(); ++k) edges.push_back(pairs[2 * k + 1 - first]);
  return edges;
}

void read_axes(const CfFile& file, const CfVariable& x, const CfVariable& y, GridGeometry& grid) {
  grid.x = x.read_all();
  grid.y = y.read_all();
  grid.x_edges = cell_edges(file, x, grid.x);
  grid.y_edges = cell_edges(file, y, grid.y);
  if (cf_x.is_angle(x) && !grid.crs.in_degrees()) grid.crs = Crs::wgs84();
  const auto unit = parse_unit(x.units());
  if (grid.crs.in_degrees() || !unit || unit->measure != Measure::length) return;
  for (auto* values : {&grid.x, &grid.y, &grid.x_edges, &grid.y_edges}) {
    for (double& value : *values) value *= unit->size / grid.crs.unit();
  }
}

/// Returns the dimensions of the columns and of the rows.
std::array<std::string, 2> read_grid(const CfFile& file, const CfVariable& data, bool prefer_axes,
                                     GridGeometry& grid) {
  grid.crs = data.crs();
  const CfVariable *x = file.coordinate_of(data, cf_x, false), *y = file.coordinate_of(data, cf_y, false);
  const CfVariable *longitudes = file.coordinate_of(data, cf_x, true),
                   *latitudes = file.coordinate_of(data, cf_y, true);
  const bool has_axes = x && y && x->dimensions != y->dimensions;
  const bool is_placed = has_axes && (prefer_axes || cf_x.is_angle(*x) ||
                                      (grid.crs.known() && !data.attribute("grid_mapping").empty()));
  grid.is_curvilinear =
      !is_placed && longitudes && latitudes && longitudes->dimensions == latitudes->dimensions;
  if (!has_axes && !grid.is_curvilinear) {
    fail(Status::file, "it has no coordinates that are marked as x and y, or as longitude and latitude");
  }
  const std::string across = grid.is_curvilinear ? longitudes->dimensions.back() : x->dimensions[0];
  const std::string up = grid.is_curvilinear ? longitudes->dimensions.end()[-2] : y->dimensions[0];
  grid.columns = static_cast<int64_t>(data.shape[data.axis_of(across)]);
  grid.rows = static_cast<int64_t>(data.shape[data.axis_of(up)]);
  if (grid.is_curvilinear) {
    grid.crs = Crs::wgs84();
    grid.x = longitudes->read_block(across, up, {0, 0, grid.columns, grid.rows});
    grid.y = latitudes->read_block(across, up, {0, 0, grid.columns, grid.rows});
    return {across, up};
  }
  if (const std::string mapping = data.attribute("grid_mapping"); !is_placed && !mapping.empty())
    fail(Status::file, "its grid mapping '", mapping, "' is not understood; give the key 'crs'");
  read_axes(file, *x, *y, grid);
  return {across, up};
}

/// The start and end of each record, of which those on days that the real calendar lacks are NaN.
std::vector<std::array<double, 2>> read_spans(const CfFile& file, const CfVariable& time, Gridded& gridded) {
  std::optional<CfClock> clock;
  gridded.has_dates = has_piece(lower_case(time.units()), " since ");
  if (gridded.has_dates) clock.emplace(time.units(), time.attribute("calendar"));
  const double unit =
      clock ? 1 : factor_to_si(time.units(), Measure::time, "the time of " + gridded.label, gridded.notes);
  const auto seconds = [&](double value) {
    if (std::isnan(value)) fail(Status::file, "some of its times are missing");
    return clock ? clock->date_of(value).value_or(NAN) : value * unit;
  };
  const std::vector<double> stamps = time.read_all();
  const std::string bounds_name = time.attribute("bounds");
  const CfVariable* given = file.find(bounds_name);
  const std::vector<double> bounds = given ? given->read_all() : std::vector<double>();
  const bool has_bounds = bounds.size() == 2 * stamps.size();
  if (!has_bounds && !bounds_name.empty())
    gridded.notes.push_back(
        text("the time bounds '", bounds_name, "' of ", gridded.label, " are not in the file"));
  std::vector<std::array<double, 2>> spans;
  for (std::size_t k = 0; k < stamps.size(); ++k) {
    const auto [start, end] =
        has_bounds ? std::minmax(bounds[2 * k], bounds[2 * k + 1]) : std::minmax(stamps[k], stamps[k]);
    spans.push_back({seconds(start), seconds(end)});
  }
  return spans;
}

std::optional<bool> lies_along_grid(const CfVariable& data) {
  const std::string name = data.lowered("standard_name"), flag = data.attribute("GRIB_uvRelativeToGrid");
  if (!flag.empty()) return flag == "1";
  if (name.starts_with("grid_") || has_piece("_" + name, "_x_") || has_piece("_" + name, "_y_")) return true;
  if (has_piece(name, "eastward") || has_piece(name, "northward")) return false;
  return {};
}

Gridded read_cf_variable(const std::string& path, const std::string& name, bool prefer_axes) {
  const CfFile file(path);
  const CfVariable &data = file.named(name), &time = *file.time_of(data);
  Gridded gridded;
  gridded.label = text("'", name, "' of ", path);
  gridded.units = data.units();
  gridded.along_grid = lies_along_grid(data);
  const std::string methods = data.lowered("cell_methods");
  gridded.is_over_time = has_piece(methods, "time: mean") || has_piece(methods, "time: sum") ||
                         is_listed(data.attribute("GRIB_stepType"), "avg accum") ||
                         is_listed(name, "mtpr avg_tprate");
  const std::array<std::string, 2> axes = read_grid(file, data, prefer_axes, gridded.grid);
  const std::string along = time.shape.empty() ? "" : time.dimensions[0];
  for (std::size_t k = 0; k < data.shape.size(); ++k) {
    const std::string& other = data.dimensions[k];
    if (data.shape[k] == 1 || other == axes[0] || other == axes[1] || other == along) continue;
    fail(Status::file, "it has ", data.shape[k], " values along '", other,
         "'; cut the file down to one of them");
  }
  const auto shared = std::make_shared<std::weak_ptr<CfFile>>();
  std::size_t index = 0;
  for (const auto [start, end] : read_spans(file, time, gridded)) {
    const auto read = [=, k = index++](const GridBlock& block, std::shared_ptr<void>& latest) {
      std::shared_ptr<CfFile> opened = shared->lock();
      if (!opened) *shared = opened = std::make_shared<CfFile>(path);
      latest = opened;
      return opened->named(name).read_block(axes[0], axes[1], block, along, k);
    };
    if (!std::isnan(start + end)) gridded.records.push_back({start, end, end, read});
  }
  if (const std::size_t skipped = index - gridded.records.size(); skipped > 0)
    gridded.notes.push_back(
        text(skipped, " records of ", gridded.label, " fall on days that do not exist, and are skipped"));
  return gridded;
}

}  // namespace

std::vector<GridOffer> netcdf_offers(const std::string& path, bool even_one_time, bool prefer_axes) {
  const CfFile file(path);
  std::vector<GridOffer> offers;
  for (const CfVariable& data : file.variables()) {
    const CfVariable* time = data.shape.size() >= 2 ? file.time_of(data) : nullptr;
    if (!time || data.shape.size() < 2 + time->shape.size() || cf_x.is_angle(data) || cf_y.is_angle(data))
      continue;
    if (!even_one_time && (time->shape.empty() || time->shape[0] < 2)) continue;
    const auto open = [=, name = data.name()] {
      try {
        return read_cf_variable(path, name, prefer_axes);
      } catch (const Error& error) {
        fail(error.status, "'", name, "' of ", path, ": ", error.what());
      }
    };
    offers.push_back({{data.name(), data.attribute("standard_name")}, open});
  }
  return offers;
}

}  // namespace shoal::cases
