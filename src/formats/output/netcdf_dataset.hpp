// A netCDF file that we write, or read back, with the library's errors as exceptions.
#pragma once

#include <netcdf.h>

#include <string>
#include <utility>
#include <vector>

#include "support/error.hpp"

namespace shoal {

class NetcdfDataset {
 public:
  /// `create` makes the format with 64-bit offsets (CDF-2), and `create_large` that with 64-bit data (CDF-5).
  enum class Mode { read, update, create, create_large };
  NetcdfDataset(std::string path, Mode mode) : path_(std::move(path)), writing_(mode != Mode::read) {
    int opened = -1;
    check(mode == Mode::read || mode == Mode::update
              ? nc_open(path_.c_str(), writing_ ? NC_WRITE : NC_NOWRITE, &opened)
              : nc_create(path_.c_str(),
                          NC_CLOBBER | (mode == Mode::create ? NC_64BIT_OFFSET : NC_64BIT_DATA), &opened));
    id_ = opened;
    if (writing_) nc_set_fill(id_, NC_NOFILL, nullptr);
  }
  NetcdfDataset(const NetcdfDataset&) = delete;
  ~NetcdfDataset() {
    if (id_ >= 0) nc_abort(id_);
  }

  /// More programs read CDF-2, but it holds no variable, or record of one, of 4 GiB.
  static Mode creation_for(int64_t largest_variable_bytes) {
    return largest_variable_bytes <= (int64_t{1} << 32) - 4 ? Mode::create : Mode::create_large;
  }

  int id() const { return id_; }
  void check(int status) const {
    if (status != NC_NOERR) {
      fail(Status::file, "cannot ", writing_ ? "write " : "read ", path_, ": ", nc_strerror(status));
    }
  }
  void close() {
    check(nc_sync(id_));
    check(nc_close(std::exchange(id_, -1)));
  }

  int add_dimension(const std::string& name, int64_t length) const {
    int dimension = 0;
    check(nc_def_dim(id_, name.c_str(), length, &dimension));
    return dimension;
  }
  int add_variable(const std::string& name, nc_type type, const std::vector<int>& dimensions) const {
    int added = 0;
    check(
        nc_def_var(id_, name.c_str(), type, static_cast<int>(dimensions.size()), dimensions.data(), &added));
    return added;
  }
  /// Empty values are left out.
  void set(int owner, const std::vector<std::pair<std::string, std::string>>& attributes) const {
    for (const auto& [name, value] : attributes) {
      if (!value.empty()) check(nc_put_att_text(id_, owner, name.c_str(), value.size(), value.data()));
    }
  }
  void set(int owner, const char* name, nc_type type, int value) const {
    check(nc_put_att_int(id_, owner, name, type, 1, &value));
  }
  void set(int owner, const std::string& name, const std::vector<double>& values) const {
    check(nc_put_att_double(id_, owner, name.c_str(), NC_DOUBLE, values.size(), values.data()));
  }

  int variable(const std::string& name) const {
    int found = 0;
    check(nc_inq_varid(id_, name.c_str(), &found));
    return found;
  }
  std::string global_text(const std::string& name) const {
    std::size_t length = 0;
    if (nc_inq_attlen(id_, NC_GLOBAL, name.c_str(), &length) != NC_NOERR) return "";
    std::string value(length, '\0');
    check(nc_get_att_text(id_, NC_GLOBAL, name.c_str(), value.data()));
    return value;
  }
  void put(const std::string& name, const std::vector<std::size_t>& start,
           const std::vector<std::size_t>& count, const void* values) const {
    check(nc_put_vara(id_, variable(name), start.data(), count.data(), values));
  }

 private:
  std::string path_;
  bool writing_;
  int id_ = -1;
};

}  // namespace shoal
