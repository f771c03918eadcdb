#include "casefile/weather/gridded.hpp"

#include <array>
#include <filesystem>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

struct UsualNames {
  std::string_view fields, names;
};

/// Those of CF, ECMWF, NCEP, CMIP and WRF, the better choice first.
constexpr auto usual_names = std::to_array<UsualNames>({
    {"wind_x",
     "10u u10 u10m uas wind_x eastward_wind x_wind grid_eastward_wind uwnd ugrd_10maboveground wind_u uwind"},
    {"wind_y",
     "10v v10 v10m vas wind_y northward_wind y_wind grid_northward_wind vwnd vgrd_10maboveground wind_v "
     "vwind"},
    {"wind_stress_x",
     "surface_downward_eastward_stress surface_downward_x_stress iews metss avg_iews tauu taux"},
    {"wind_stress_y",
     "surface_downward_northward_stress surface_downward_y_stress inss mntss avg_inss tauv tauy"},
    {"air_pressure",
     "air_pressure_at_mean_sea_level air_pressure_at_sea_level msl prmsl mslma mslet mslp slp psl "
     "prmsl_meansealevel air_pressure surface_air_pressure sp psfc ps pair pressure"},
    {"rain",
     "tp precipitation_amount lwe_thickness_of_precipitation_amount precipitation_flux "
     "lwe_precipitation_rate "
     "rainfall_amount thickness_of_rainfall_amount rainfall_flux rainfall_rate apcp apcp_surface pr prate "
     "tprate "
     "mtpr avg_tprate precipitation precip rainfall rainrate"},
    {"evaporation",
     "water_potential_evaporation_flux water_evaporation_flux water_evaporation_amount pev pet e evspsbl"},
    {"surface mean",
     "sea_surface_height_above_geoid sea_surface_height_above_mean_sea_level sea_surface_height "
     "sea_surface_elevation zos ssh zeta surf_el"},
});

enum class GridFormat { other, netcdf, grib };

GridFormat format_of_grid(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return GridFormat::other;
  // A bulletin's heading may stand before the first message.
  const std::string start = read_bytes(path, 256);
  if (start.starts_with("CDF") || start.starts_with("\x89HDF")) return GridFormat::netcdf;
  const auto mark = start.find("GRIB");
  const bool has_edition =
      mark != start.npos && mark + 7 < start.size() && (start[mark + 7] == 1 || start[mark + 7] == 2);
  return has_edition ? GridFormat::grib : GridFormat::other;
}

struct FileOffers {
  std::string path;
  std::vector<GridOffer> offers;
};

bool is_offered(const std::vector<FileOffers>& files, std::string_view name) {
  return std::ranges::any_of(files, [&](const FileOffers& file) {
    return std::ranges::any_of(file.offers,
                               [&](const GridOffer& offer) { return find_name(name, offer.names); });
  });
}

std::string usual_variable(const std::vector<FileOffers>& files, const std::string& field) {
  if (is_offered(files, field)) return field;
  bool is_for_another = false;
  for (const auto& [fields, names] : usual_names) {
    for (const std::string_view name : words_of(names)) {
      if (!is_offered(files, name)) continue;
      if (is_listed(field, fields)) return std::string(name);
      is_for_another = true;
    }
  }
  const bool is_alone = files[0].offers.size() == 1 && !field.ends_with("_x") && !field.ends_with("_y");
  return is_alone && !is_for_another ? files[0].offers[0].names[0] : "";
}

void append_records(Gridded& all, Gridded more) {
  if (!more.grid.has_points_of(all.grid) || more.units != all.units || more.has_dates != all.has_dates)
    fail(Status::file, more.label, " has another grid, unit or clock than ", all.label);
  std::ranges::move(more.records, std::back_inserter(all.records));
  std::ranges::move(more.notes, std::back_inserter(all.notes));
}

}  // namespace

bool has_time_axis(const std::string& path, const std::string& variable) {
  const GridFormat format = format_of_grid(path);
  if (format != GridFormat::netcdf) return format == GridFormat::grib;
  return std::ranges::any_of(netcdf_offers(path, false, false), [&](const GridOffer& offer) {
    return variable.empty() || find_name(variable, offer.names);
  });
}

Gridded open_gridded(const Names& paths, const std::string& variable, const std::string& field,
                     bool prefer_axes) {
  std::vector<FileOffers> files;
  Names held;
  for (const std::string& path : paths) {
    const GridFormat format = format_of_grid(path);
    if (format == GridFormat::other) fail(Status::file, path, " is neither netCDF nor GRIB");
    files.push_back(
        {path, format == GridFormat::grib ? grib_offers(path) : netcdf_offers(path, true, prefer_axes)});
    if (files.back().offers.empty()) fail(Status::file, path, " holds no variable with a grid and a time");
    for (const GridOffer& offer : files.back().offers) {
      if (!find_name(offer.names[0], held)) held.push_back(offer.names[0]);
    }
  }
  const std::string name = variable.empty() ? usual_variable(files, field) : variable;
  if (name.empty()) {
    fail(Status::file, "nothing in ", paths[0], " is known to be ", field,
         "; give the key 'variable', one of ", joined(held, ", "));
  }
  std::optional<Gridded> all;
  std::size_t count = 0;
  for (auto& [path, offers] : files) {
    std::erase_if(offers, [&](const GridOffer& offer) { return !find_name(name, offer.names); });
    if (offers.empty()) continue;
    if (offers.size() > 1) {
      Names choices;
      for (const GridOffer& offer : offers) choices.push_back(offer.names[0]);
      fail(Status::file, path, " holds ", name, " several times; give the key 'variable', one of ",
           joined(choices, ", "));
    }
    all ? append_records(*all, offers[0].open()) : void(all = offers[0].open());
    ++count;
  }
  if (!all) fail(Status::name, paths[0], ": ", unknown_name("variable", name, held));
  if (count > 1) all->label += text(" and ", count - 1, count > 2 ? " more files" : " more file");
  if (variable.empty()) all->notes.push_back(text(field, " follows ", all->label));
  if (variable.empty() && is_listed(name, "surface_air_pressure sp psfc ps")) {
    all->notes.push_back(
        text(all->label,
             " is the pressure on the ground, which falls over high land; that at sea level is better"));
  }
  return std::move(*all);
}

}  // namespace shoal::cases
