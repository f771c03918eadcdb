#include "io/netcdf_input.hpp"

#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "io/netcdf_classic.hpp"
#include "io/scanner.hpp"
#include "io/text_input.hpp"

namespace shoal {
namespace {

/// What a variable of this type holds where nothing was written, unless it names its own fill value.
double default_fill(nc_type type) {
  switch (type) {
    case NC_SHORT:
      return NC_FILL_SHORT;
    case NC_USHORT:
      return NC_FILL_USHORT;
    case NC_INT:
      return NC_FILL_INT;
    case NC_UINT:
      return NC_FILL_UINT;
    case NC_INT64:
      return static_cast<double>(NC_FILL_INT64);
    case NC_UINT64:
      return static_cast<double>(NC_FILL_UINT64);
    default:
      return NC_FILL_DOUBLE;  // The same as for floats
  }
}

}  // namespace

NetcdfInput::NetcdfInput(const std::string& path) : path_(path) {
  check_classic_netcdf(path);
  // A canonical path starts with a slash and has no "//", so netCDF cannot parse it as a URL.
  const std::filesystem::path local = std::filesystem::canonical(path);
  size_ = static_cast<double>(file_size(local));
  check(nc_open(local.c_str(), NC_NOWRITE, &id_),
        "open it as netCDF; it may be cut short, or open for writing");
  try {
    list_variables();
  } catch (...) {
    nc_close(id_);
    throw;
  }
}

NetcdfInput::~NetcdfInput() { nc_close(id_); }

void NetcdfInput::check(int status, std::string_view doing) const {
  if (status != NC_NOERR) refuse("cannot ", doing, " (", nc_strerror(status), ")");
}

void NetcdfInput::list_variables() {
  const auto listed = [this](int status) { check(status, "list the variables"); };
  int n_variables = 0;
  listed(nc_inq_nvars(id_, &n_variables));
  std::array<char, NC_MAX_NAME + 1> name{};
  for (int id = 0; id < n_variables; ++id) {
    int rank = 0;
    listed(nc_inq_varndims(id_, id, &rank));
    std::vector<int> dimensions(rank);
    listed(nc_inq_var(id_, id, name.data(), nullptr, nullptr, dimensions.data(), nullptr));
    NetcdfVariable& variable = variables_.emplace_back(NetcdfVariable{id, name.data(), {}});
    for (const int dimension : dimensions) {
      std::size_t length = 0;
      listed(nc_inq_dim(id_, dimension, name.data(), &length));
      variable.dimensions.push_back({dimension, name.data(), length});
    }
  }
}

const NetcdfVariable* NetcdfInput::find(std::string_view name) const {
  const auto found = std::ranges::find(variables_, name, &NetcdfVariable::name);
  return found == variables_.end() ? nullptr : &*found;
}

std::string NetcdfInput::text_of(const NetcdfVariable& variable, const char* attribute) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  if (nc_inq_att(id_, variable.id, attribute, &type, &length) != NC_NOERR || length == 0) return {};
  std::string value;
  if (type == NC_CHAR) {
    value.resize(length);
    check(nc_get_att_text(id_, variable.id, attribute, value.data()), "read an attribute");
  } else if (type == NC_STRING) {
    std::vector<char*> parts(length);
    check(nc_get_att_string(id_, variable.id, attribute, parts.data()), "read an attribute");
    for (const char* part : parts) value += text(part == nullptr ? "" : part, ' ');
    nc_free_string(length, parts.data());
  }
  return std::string(trimmed(value.substr(0, value.find('\0'))));
}

std::vector<std::string> NetcdfInput::words_of(const NetcdfVariable& variable, const char* attribute) const {
  const std::string value = text_of(variable, attribute);
  Scanner in(value, path_, Scanner::Layout::stream);
  std::vector<std::string> words;
  for (auto word = in.word(); !word.empty(); word = in.word()) words.emplace_back(word);
  return words;
}

std::vector<double> NetcdfInput::numbers_of(const NetcdfVariable& variable, const char* attribute) const {
  std::size_t length = 0;
  if (nc_inq_attlen(id_, variable.id, attribute, &length) != NC_NOERR || length == 0) return {};
  std::vector<double> values(length);
  if (nc_get_att_double(id_, variable.id, attribute, values.data()) == NC_NOERR) return values;
  values.clear();  // Some programs write numbers as text.
  for (const std::string& word : words_of(variable, attribute)) {
    if (const auto value = parse_number(word)) values.push_back(*value);
  }
  return values;
}

std::optional<double> NetcdfInput::number_of(const NetcdfVariable& variable, const char* attribute) const {
  const std::vector<double> values = numbers_of(variable, attribute);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

void NetcdfInput::require_room(const NetcdfVariable& variable, double n_values) const {
  // Deflate packs at most about 1000 bytes into one, and a value takes 4 or more.
  constexpr double most_values_a_byte = 256;
  if (n_values > most_values_a_byte * size_) {
    refuse("its ", size_, " bytes cannot hold the ", n_values, " values of '", variable.name, "'");
  }
}

std::vector<double> NetcdfInput::read(const NetcdfVariable& variable, const std::vector<std::size_t>& start,
                                      const std::vector<std::size_t>& count) const {
  const double n_values = std::accumulate(count.begin(), count.end(), 1.0, std::multiplies<double>());
  require_room(variable, n_values);
  std::vector<double> values(static_cast<std::size_t>(n_values));
  if (values.empty()) return values;
  const std::string doing = text("read the variable '", variable.name, "'");
  check(nc_get_vara_double(id_, variable.id, start.data(), count.data(), values.data()), doing);

  nc_type type = NC_NAT;
  check(nc_inq_vartype(id_, variable.id, &type), doing);
  const double fill = number_of(variable, "_FillValue").value_or(default_fill(type));
  double missing = number_of(variable, "missing_value").value_or(fill);
  if (type == NC_FLOAT) missing = static_cast<float>(missing);
  const double scale = number_of(variable, "scale_factor").value_or(1);
  const double offset = number_of(variable, "add_offset").value_or(0);
  for (double& value : values)
    value = value == fill || value == missing ? std::nan("") : value * scale + offset;
  return values;
}

std::vector<double> NetcdfInput::read_first_row(const NetcdfVariable& variable) const {
  std::vector<std::size_t> count(variable.dimensions.size(), 1);
  count.back() = variable.dimensions.back().length;
  return read(variable, std::vector<std::size_t>(count.size(), 0), count);
}

}  // namespace shoal
