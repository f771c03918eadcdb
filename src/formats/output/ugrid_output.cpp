// UGRID 1.0 and CF netCDF. The format is a classic one, CDF-2 or CDF-5: its header counts a record only after
// the data are written, so a kill leaves the file readable, which netCDF-4 does not promise.
#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "formats/crs/grid_mapping.hpp"
#include "formats/files/disk_file.hpp"
#include "formats/files/netcdf_classic.hpp"
#include "formats/output/field_output.hpp"
#include "formats/output/netcdf_dataset.hpp"
#include "geometry/connectivity.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

/// Under this name QGIS finds the CRS without being led to it.
constexpr const char* crs_variable = "projected_coordinate_system";

using Dataset = NetcdfDataset;

std::string standard_name(std::string_view field, bool points_east) {
  constexpr std::pair<std::string_view, const char*> turned[] = {
      {"velocity_x", "eastward_sea_water_velocity"},
      {"velocity_y", "northward_sea_water_velocity"},
      {"wind_x", "eastward_wind"},
      {"wind_y", "northward_wind"}};
  for (const auto& [ours, standard] : turned) {
    if (ours == field && points_east) return standard;
  }
  constexpr std::pair<std::string_view, const char*> names[] = {
      {"depth", "sea_floor_depth_below_sea_surface"},
      {"surface", "water_surface_height_above_reference_datum"},
      {"velocity_x", "sea_water_x_velocity"},
      {"velocity_y", "sea_water_y_velocity"},
      {"speed", "sea_water_speed"},
      {"wind_x", "x_wind"},
      {"wind_y", "y_wind"},
      {"air_pressure", "surface_air_pressure"},
      {"longitude", "longitude"},
      {"latitude", "latitude"},
      {"coriolis", "coriolis_parameter"}};
  for (const auto& [ours, standard] : names) {
    if (ours == field) return standard;
  }
  return "";
}

/// QGIS lists variables by this name, and joins two whose names end in ", x-component" and ", y-component".
std::string long_name(const std::string& field, const std::vector<OutputField>& all) {
  std::string name = field;
  if (field.ends_with("_x") || field.ends_with("_y")) {
    const std::string vector = field.substr(0, field.size() - 2);
    const auto listed = [&](const char* end) {
      return std::ranges::count(all, vector + end, &OutputField::name);
    };
    if (listed("_x") && listed("_y")) name = text(vector, ", ", field.back(), "-component");
  }
  std::ranges::replace(name, '_', ' ');
  return name;
}

/// CF readers take crs_wkt or spatial_ref; QGIS takes wkt or EPSG_code.
void define_crs(const Dataset& file, const std::string& crs) {
  const int variable = file.add_variable(crs_variable, NC_INT, {});
  file.set(variable, {{"long_name", "Coordinate reference system"}, {"spatial_ref", crs}});
  if (const std::optional<GridMapping> mapping = grid_mapping_of(crs)) {
    file.set(variable, {{"grid_mapping_name", mapping->name}});
    for (const auto& [name, values] : mapping->parameters) file.set(variable, name, values);
  }
  int code = 0;
  const char* const end = crs.data() + crs.size();
  if (equal_ignoring_case(crs.substr(0, 5), "EPSG:") && std::from_chars(&crs[5], end, code).ptr == end) {
    file.set(variable, {{"EPSG_code", text("EPSG:", code)}});
    file.set(variable, "epsg", NC_INT, code);
  } else if (crs.find('[') != std::string::npos && !trimmed(crs).starts_with('{')) {
    file.set(variable, {{"crs_wkt", crs}, {"wkt", crs}});
  } else if (crs.find("proj=") != std::string::npos) {
    file.set(variable, {{"proj4_params", crs}, {"EPSG_code", "PROJ:" + crs}});
  }
}

class UgridOutput : public FieldOutput {
 public:
  using FieldOutput::FieldOutput;

 private:
  std::string cell_kind() const { return mesh().dimension() == 1 ? "edge" : "face"; }
  std::string cell_variable() const { return "mesh_" + cell_kind() + "_nodes"; }
  int64_t record_bytes() const {
    return 8 * (std::ssize(contents().fields) * mesh().global_node_count() + 1);
  }

  nc_type id_type() const { return mesh().global_node_count() <= INT32_MAX ? NC_INT : NC_INT64; }
  Dataset::Mode creation() const {
    const int64_t corners = mesh().global_cell_count() * mesh().nodes_per_cell();
    return Dataset::creation_for(std::max(8 * mesh().global_node_count(), 4 * corners));
  }

  int define_on_nodes(const Dataset& file, const std::string& name,
                      const std::vector<int>& dimensions) const {
    const int variable = file.add_variable(name, NC_DOUBLE, dimensions);
    file.set(variable, {{"mesh", "mesh"},
                        {"location", "node"},
                        {"coordinates", "mesh_node_x mesh_node_y"},
                        {"grid_mapping", contents().crs.empty() ? "" : crs_variable}});
    return variable;
  }

  void define_mesh(const Dataset& file, int nodes) const {
    const int topology = file.add_variable("mesh", NC_INT, {});
    file.set(topology, {{"cf_role", "mesh_topology"},
                        {"long_name", "Topology of the mesh"},
                        {"node_coordinates", "mesh_node_x mesh_node_y"},
                        {cell_kind() + "_node_connectivity", cell_variable()},
                        {cell_kind() + "_dimension", cell_kind()}});
    file.set(topology, "topology_dimension", NC_INT, mesh().dimension());
    if (!contents().crs.empty()) define_crs(file, contents().crs);
    for (const char* axis : {"x", "y"}) {
      file.set(file.add_variable(text("mesh_node_", axis), NC_DOUBLE, {nodes}),
               {{"standard_name", text("projection_", axis, "_coordinate")}, {"units", "m"}});
    }
    file.set(define_on_nodes(file, "mesh_node_z", {nodes}),
             {{"standard_name", "altitude"}, {"long_name", "initial bed"}, {"units", "m"}});
    const int cells = file.add_variable(cell_variable(), id_type(),
                                        {file.add_dimension(cell_kind(), mesh().global_cell_count()),
                                         file.add_dimension("corner", mesh().nodes_per_cell())});
    file.set(cells, {{"cf_role", cell_kind() + "_node_connectivity"},
                     {"long_name", "Nodes of each " + cell_kind()}});
    file.set(cells, "start_index", id_type(), 0);
    if (mesh().dimension() == 2) file.set(cells, "_FillValue", id_type(), -1);
  }

  void define(const Dataset& file) const {
    file.set(NC_GLOBAL, {{"Conventions", "CF-1.8 UGRID-1.0"}, {"source", "Shoal " SHOAL_VERSION_TEXT}});
    for (const Label& label : labels()) file.set(NC_GLOBAL, {{label.attribute, label.value}});
    const int time = file.add_dimension("time", NC_UNLIMITED);
    const int nodes = file.add_dimension("node", mesh().global_node_count());
    define_mesh(file, nodes);
    for (const OutputField& field : contents().fields) {
      const int variable = define_on_nodes(file, field.name, {time, nodes});
      const std::string units = field.name == "area" && mesh().dimension() == 1 ? "m" : field.units;
      // UDUNITS has no fractional powers, and would read "m1/2" as half a metre.
      const bool is_udunits = units.find('/') == std::string::npos;
      file.set(variable,
               {{"standard_name", standard_name(field.name, mesh().chart.turns_vectors())},
                {"long_name", long_name(field.name, contents().fields)},
                {"units", is_udunits ? units : ""},
                {"comment", is_udunits ? field.description : text(field.description, " (", units, ")")}});
      if (field.name == "arrival_time") file.set(variable, "_FillValue", NC_DOUBLE, -1);
    }
    file.set(file.add_variable("time", NC_DOUBLE, {time}),
             {{"standard_name", "time"},
              {"units", "seconds since " + contents().time_origin},
              {"calendar", "proleptic_gregorian"},
              {"axis", "T"}});
    file.check(nc_enddef(file.id()));
  }

  void create() override {
    std::optional<Replacement> fresh;
    std::optional<Dataset> file;
    on_root([&] { define(file.emplace(fresh.emplace(path()).path(), creation())); });
    for (const auto& [field, variable] :
         {std::pair{"x", "mesh_node_x"}, {"y", "mesh_node_y"}, {"bed", "mesh_node_z"}}) {
      stream_field(field, [&, name = variable](std::size_t first, auto block) {
        file->put(name, {first}, {block.size()}, block.data());
      });
    }
    stream_cells([&](std::size_t first, std::span<const CellIds> block) {
      const std::size_t corners = mesh().nodes_per_cell();
      std::vector<long long> ids;
      for (const CellIds& cell : block) ids.insert(ids.end(), cell.begin(), cell.begin() + corners);
      const std::array<std::size_t, 2> start{first, 0}, count{block.size(), corners};
      file->check(nc_put_vara_longlong(file->id(), file->variable(cell_variable()), start.data(),
                                       count.data(), ids.data()));
    });
    on_root([&] {
      const int zero = 0;
      file->put("mesh", {}, {}, &zero);
      if (!contents().crs.empty()) file->put(crs_variable, {}, {}, &zero);
      file->close();
      fresh->commit();
    });
  }

  void append(double time) override {
    const std::size_t record = times().size();
    std::optional<Dataset> file;
    int64_t size_before = 0;
    on_root([&] {
      size_before = DiskFile(path(), DiskFile::Mode::update).size();
      if (checked_record_count(file.emplace(path(), Dataset::Mode::update)) != record) {
        fail(Status::file, path(), " was changed by something else meanwhile");
      }
    });
    try {
      for (const OutputField& field : contents().fields) {
        stream_field(field.name, [&](std::size_t first, auto block) {
          file->put(field.name, {record, first}, {1, block.size()}, block.data());
        });
      }
      on_root([&] {
        file->put("time", {record}, {1}, &time);
        file->close();
      });
    } catch (const Error&) {
      file.reset();
      on_root([&] { cut(record, size_before); });
      throw;
    }
  }

  bool check_labels_of(const Dataset& file) const {
    return check_labels([&](const Label& label) { return file.global_text(label.attribute) == label.value; });
  }

  uint64_t stored_connectivity(const Dataset& file) const {
    constexpr std::size_t block_size = 1 << 16;
    const auto cells = static_cast<std::size_t>(mesh().global_cell_count());
    const int variable = file.variable(cell_variable());
    int dimension = 0;
    std::size_t corners = 0;
    file.check(nc_inq_dimid(file.id(), "corner", &dimension));
    file.check(nc_inq_dimlen(file.id(), dimension, &corners));
    if (corners > CellIds().size()) refuse_to_resume("it is damaged");
    uint64_t hash = 0;
    std::vector<long long> ids(block_size * corners);
    for (std::size_t first = 0; first < cells; first += block_size) {
      const std::array<std::size_t, 2> start{first, 0}, count{std::min(block_size, cells - first), corners};
      file.check(nc_get_vara_longlong(file.id(), variable, start.data(), count.data(), ids.data()));
      for (std::size_t k = 0; k < count[0]; ++k) {
        CellIds cell{-1, -1, -1, -1};
        std::copy_n(&ids[k * corners], corners, cell.begin());
        hash += connectivity_term(cell);
      }
    }
    return hash;
  }

  std::size_t checked_record_count(const Dataset& file) const {
    check_labels_of(file);
    int time = 0;
    std::size_t count = 0;
    file.check(nc_inq_unlimdim(file.id(), &time));
    file.check(nc_inq_dimlen(file.id(), time, &count));
    return count;
  }

  std::vector<double> stored_times() override {
    const DiskFile raw(path(), DiskFile::Mode::read);
    if (raw.read(0, 4) != "CDF\2" && raw.read(0, 4) != "CDF\5")
      refuse_to_resume("it is not netCDF in the 64-bit offset format, nor CDF-5");
    check_classic_netcdf(path());
    const Dataset file(path(), Dataset::Mode::read);
    if (check_labels_of(file)) {
      require_connectivity(stored_connectivity(file));
      note_on_resuming("it goes on node for node, and keeps the coordinates and crs with which it began");
    }
    const std::size_t count = checked_record_count(file), first = 0;
    for (const OutputField& field : contents().fields) file.variable(field.name);
    std::vector<double> stored(count);
    if (count > 0)
      file.check(nc_get_vara_double(file.id(), file.variable("time"), &first, &count, stored.data()));
    return stored;
  }

  void keep(std::size_t count) override {
    const auto dropped = static_cast<int64_t>(times().size() - count);
    cut(count, DiskFile(path(), DiskFile::Mode::read).size() - dropped * record_bytes());
  }

  /// netCDF has no call that drops records. Their number follows the first four bytes, big-endian.
  void cut(std::size_t records, int64_t size) const {
    const DiskFile file(path(), DiskFile::Mode::update);
    std::string count(file.read(0, 4) == "CDF\5" ? 8 : 4, '\0');
    for (auto byte = count.rbegin(); byte != count.rend(); ++byte, records >>= 8U)
      *byte = static_cast<char>(records);
    file.write(4, count);
    file.resize(size);
  }
};

}  // namespace

std::unique_ptr<OutputSeries> ugrid_output(std::string path, FieldContents contents) {
  return std::make_unique<UgridOutput>(std::move(path), std::move(contents));
}

}  // namespace shoal
