// The variables of GRIB files, of either edition, through ecCodes.
#include "casefile/weather/gridded.hpp"

#ifdef SHOAL_WITH_GRIB
#include <eccodes.h>

#include <array>
#include <cstdio>
#include <mutex>

#include "casefile/text/dates.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// A message may hold several fields.
struct GribPlace {
  long offset = 0;
  int field = 0;
};

/// Reads one field after the other. ecCodes has settings for the whole process, so one lives at a time.
class GribReader {
 public:
  explicit GribReader(const std::string& path, GribPlace place = {})
      : lock_(mutex()), path_(path), file_(std::fopen(path.c_str(), "rb"), std::fclose) {
    if (!file_ || std::fseek(file_.get(), place.offset, SEEK_SET) != 0)
      fail(Status::file, "cannot read ", path);
    // By itself it prints, and aborts on some damaged messages.
    codes_context_set_logging_proc(codes_context_get_default(),
                                   [](const codes_context*, int, const char*) {});
    codes_set_codes_assertion_failed_proc(
        [](const char* cause) { fail(Status::file, "a GRIB message is damaged (", cause, ")"); });
    codes_grib_multi_support_on(nullptr);
  }
  GribReader(const GribReader&) = delete;
  ~GribReader() {
    field_.reset();
    codes_grib_multi_support_reset_file(codes_context_get_default(), file_.get());
    codes_grib_multi_support_off(nullptr);
    codes_set_codes_assertion_failed_proc(nullptr);
  }

  /// False at the end of the file.
  bool next() {
    const long before = std::ftell(file_.get());
    int status = 0;
    field_.reset(codes_handle_new_from_file(nullptr, file_.get(), PRODUCT_GRIB, &status));
    check(status, "a message");
    place_ =
        std::ftell(file_.get()) == before ? GribPlace{place_.offset, place_.field + 1} : GribPlace{before, 0};
    return field_ != nullptr;
  }
  /// From the start of a message, to that field of it.
  void go_to(int field) {
    for (int k = 0; k <= field; ++k) {
      if (!next()) fail(Status::file, path_, " has changed since it was opened");
    }
  }
  GribPlace place() const { return place_; }

  /// Empty if the field has no such key.
  std::string word(const char* key) const {
    std::array<char, 1024> letters{};
    std::size_t size = letters.size();
    return codes_get_string(field_.get(), key, letters.data(), &size) == 0 ? letters.data() : "";
  }
  bool flag(const char* key) const { return word(key) == "1"; }
  double number(const char* key) const {
    double value = 0;
    check(codes_get_double(field_.get(), key, &value), key);
    return value;
  }
  int64_t whole(const char* key) const {
    long value = 0;
    check(codes_get_long(field_.get(), key, &value), key);
    return value;
  }
  /// One for each point.
  std::vector<double> numbers(const char* key) const {
    std::size_t count = 0;
    check(codes_get_size(field_.get(), "values", &count), key);
    constexpr double most_points = 5e8;
    const double points = static_cast<double>(whole("Ni")) * static_cast<double>(whole("Nj"));
    if (static_cast<double>(count) != points || points > most_points) check(CODES_WRONG_GRID, key);
    std::vector<double> values(count);
    check(codes_get_double_array(field_.get(), key, values.data(), &count), key);
    return values;
  }
  std::vector<double> values() const {
    constexpr double mark = 1e36;
    check(codes_set_double(field_.get(), "missingValue", mark), "missingValue");
    std::vector<double> all = numbers("values");
    std::ranges::replace(all, mark, NAN);
    return all;
  }

  double date(const char* day_key, const char* clock_key) const {
    const auto day = parse_compact_date(text(whole(day_key)));
    if (!day) check(CODES_DECODING_ERROR, day_key);
    const int64_t clock = whole(clock_key), minutes = clock / 100 * 60 + clock % 100;
    return day.value_or(0) + 60 * static_cast<double>(minutes);
  }
  /// Of the interval over which the field is a sum or a mean; else 0.
  double duration() const {
    if (!is_listed(word("stepType"), "accum avg")) return 0;
    std::size_t size = 1;
    check(codes_set_string(field_.get(), "stepUnits", "m", &size), "stepUnits");
    return 60 * static_cast<double>(whole("endStep") - whole("startStep"));
  }

 private:
  static std::mutex& mutex() {
    static std::mutex only;
    return only;
  }
  void check(int status, const char* what) const {
    if (status == 0) return;
    fail(Status::file, path_, ": cannot read ", what, " (", codes_get_error_message(status),
         "); the file may be damaged or cut short");
  }

  std::unique_lock<std::mutex> lock_;
  std::string path_;
  std::unique_ptr<FILE, int (*)(FILE*)> file_;
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> field_{nullptr, codes_handle_delete};
  GribPlace place_;
};

std::vector<double> evenly_spaced(double first, double last, int64_t count) {
  std::vector<double> values(count, first);
  for (int64_t k = 1; k < count; ++k)
    values[k] = std::lerp(first, last, static_cast<double>(k) / static_cast<double>(count - 1));
  return values;
}

GridGeometry grid_of_message(const GribReader& in, const std::string& label) {
  const std::string type = in.word("gridType");
  const bool is_regular = is_listed(type, "regular_ll regular_gg"), westward = in.flag("iScansNegatively");
  const bool is_projected =
      is_listed(type, "lambert polar_stereographic mercator lambert_azimuthal_equal_area");
  if (!is_regular && !is_projected && type != "rotated_ll") {
    fail(Status::file, label, " has a grid of the type ", type, "; remap it to a regular one");
  }
  if (in.flag("jPointsAreConsecutive") || in.flag("alternativeRowScanning") ||
      (is_projected && (westward || !in.flag("jScansPositively")))) {
    fail(Status::file, label, " has its points in the scanning mode ", in.word("scanningMode"),
         ", which is not read; convert it to netCDF");
  }
  GridGeometry grid{in.whole("Ni"), in.whole("Nj"), Crs::wgs84(), {}, {}, {}, {}, !is_regular};
  if (in.values().empty()) return grid;
  if (!is_regular) {
    grid.x = in.numbers("longitudes");
    grid.y = in.numbers("latitudes");
    return grid;
  }
  const double first = in.number("longitudeOfFirstGridPointInDegrees");
  double last = in.number("longitudeOfLastGridPointInDegrees");
  if (westward ? last >= first : last <= first) last += westward ? -360 : 360;
  grid.x = evenly_spaced(first, last, grid.columns);
  grid.y = evenly_spaced(in.number("latitudeOfFirstGridPointInDegrees"),
                         in.number("latitudeOfLastGridPointInDegrees"), grid.rows);
  if (type == "regular_gg") {
    const std::vector<double> latitudes = in.numbers("latitudes");
    for (int64_t row = 0; row < grid.rows; ++row) grid.y[row] = latitudes[row * grid.columns];
  }
  return grid;
}

GridRecord record_of_message(const GribReader& in, const std::string& path) {
  const auto read = [path, place = in.place()](const GridBlock& block, std::shared_ptr<void>&) {
    GribReader again(path, place);
    again.go_to(place.field);
    const std::vector<double> all = again.values();
    const int64_t columns = again.whole("Ni");
    if (block.column + block.columns > columns || block.row + block.rows > again.whole("Nj"))
      fail(Status::file, path, " has changed since it was opened");
    std::vector<double> values;
    for (int64_t row = block.row; row < block.row + block.rows; ++row)
      std::copy_n(&all[row * columns + block.column], block.columns, std::back_inserter(values));
    return values;
  };
  const double end = in.date("validityDate", "validityTime");
  return {end - in.duration(), end, in.date("dataDate", "dataTime"), read};
}

/// The fields of one parameter, level and member of an ensemble.
struct GribSeries {
  Names names, grids;
  std::vector<GribPlace> places;
};

Gridded read_grib_series(const std::string& path, const GribSeries& series) {
  Gridded gridded;
  gridded.label = text("'", series.names[1], "' of ", path);
  if (series.grids.size() > 1) fail(Status::file, gridded.label, " is on several grids; split the file");
  for (const GribPlace& place : series.places) {
    GribReader in(path, place);
    in.go_to(place.field);
    if (gridded.records.empty()) {
      gridded.units = in.word("units");
      gridded.along_grid = (in.whole("resolutionAndComponentFlags") & 8) != 0;
      gridded.grid = grid_of_message(in, gridded.label);
    }
    gridded.records.push_back(record_of_message(in, path));
  }
  return gridded;
}

}  // namespace

std::vector<GridOffer> grib_offers(const std::string& path) {
  std::vector<GribSeries> all;
  for (GribReader in(path); in.next();) {
    std::string name = in.word("shortName");
    if (name == "unknown" || name == "~") {
      name = in.whole("edition") == 1 ? text(in.word("table2Version"), ".", in.word("indicatorOfParameter"))
                                      : text(in.word("discipline"), ".", in.word("parameterCategory"), ".",
                                             in.word("parameterNumber"));
    }
    std::string full = text(name, ":", in.word("typeOfLevel"), ":", in.word("level"));
    if (const std::string member = in.word("number"); !member.empty() && member != "0") full += ":" + member;
    auto series = std::ranges::find(all, full, [](const GribSeries& known) { return known.names[0]; });
    if (series == all.end()) series = all.insert(series, {{full, name, in.word("cfVarName")}, {}, {}});
    const std::string grid = in.word("md5GridSection");
    if (!find_name(grid, series->grids)) series->grids.push_back(grid);
    series->places.push_back(in.place());
  }
  std::vector<GridOffer> offers;
  offers.reserve(all.size());
  for (const GribSeries& series : all)
    offers.push_back({series.names, [=] { return read_grib_series(path, series); }});
  return offers;
}

}  // namespace shoal::cases

#else

std::vector<shoal::cases::GridOffer> shoal::cases::grib_offers(const std::string& path) {
  fail(Status::file, path,
       " is GRIB, and this build has no ecCodes; install it (libeccodes-dev) and build again");
}

#endif
