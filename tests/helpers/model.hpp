// The C interface in brief, for tests and benchmarks. A failed call throws.
#pragma once

#include <mpi.h>
#include <shoal/shoal.h>

#include <cstdlib>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "helpers/meshes.hpp"

namespace testing {

using Values = std::vector<double>;
using Formula = std::function<double(double x, double y)>;
using Region = std::function<bool(double x, double y)>;
using OptionList = std::vector<std::pair<std::string, std::string>>;

inline void ok(int status) {
  if (status != SHOAL_OK) throw std::runtime_error(shoal_last_error());
}

inline int set_mesh(shoal_model* model, const MeshArrays& mesh) {
  return shoal_set_mesh(model, mesh.node_count(), mesh.x.data(), mesh.y.empty() ? nullptr : mesh.y.data(),
                        mesh.cell_count(), mesh.nodes_per_cell, mesh.cells.data());
}

class Model {
 public:
  explicit Model(MPI_Comm comm = MPI_COMM_WORLD) : comm_(comm) {
    ok(shoal_create_parallel(MPI_Comm_c2f(comm), &handle_));
    // CTest runs the tests of accuracy a second time with this set.
    if (const char* precision = std::getenv("SHOAL_TEST_PRECISION")) option("precision", precision);
  }
  explicit Model(const MeshArrays& mesh, const OptionList& options = {}, MPI_Comm comm = MPI_COMM_WORLD)
      : Model(comm) {
    for (const auto& [key, value] : options) option(key, value);
    ok(set_mesh(handle_, mesh));
  }
  Model(Model&& other) noexcept : comm_(other.comm_), handle_(std::exchange(other.handle_, nullptr)) {}
  ~Model() { shoal_destroy(&handle_); }
  operator shoal_model*() const { return handle_; }

  void option(const std::string& key, const std::string& value) {
    ok(shoal_set_option(handle_, key.c_str(), value.c_str()));
  }

  std::vector<int64_t> ids() const {
    std::vector<int64_t> owned(owned_count());
    ok(shoal_node_ids(handle_, owned_count(), owned.data()));
    return owned;
  }
  int64_t owned_count() const {
    int64_t n = 0;
    ok(shoal_node_count(handle_, &n));
    return n;
  }

  /// This rank's nodes.
  Values get(const std::string& field) const {
    Values values(owned_count());
    ok(shoal_get_field(handle_, field.c_str(), owned_count(), values.data()));
    return values;
  }
  /// All nodes by id, on every rank.
  Values whole(const std::string& field) const {
    int64_t nodes = 0, cells = 0;
    int width = 0;
    ok(shoal_mesh_size(handle_, &nodes, &cells, &width));
    const Values mine = get(field);
    const std::vector<int64_t> owned = ids();
    Values all(nodes);
    for (std::size_t k = 0; k < owned.size(); ++k) all[owned[k]] = mine[k];
    MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(nodes), MPI_UINT64_T, MPI_BOR, comm_);
    return all;
  }
  /// The depths, then both discharges, of all nodes.
  Values state() const {
    Values all;
    for (const char* field : {"depth", "discharge_x", "discharge_y"}) {
      const Values part = whole(field);
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }
  double scalar(const std::string& name) const {
    double value = 0;
    ok(shoal_get_scalar(handle_, name.c_str(), &value));
    return value;
  }

  void set(const std::string& field, const Values& values) {
    ok(shoal_set_field(handle_, field.c_str(), std::ssize(values), values.data()));
  }
  void set(const std::string& field, double value) { set(field, Values(owned_count(), value)); }
  void set(const std::string& field, const Formula& formula) {
    Values values = get("x");
    const Values y = get("y");
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = formula(values[k], y[k]);
    set(field, values);
  }

  void name_boundary(const std::string& name, const Region& region) {
    const Values x = get("x"), y = get("y");
    const std::vector<int64_t> owned = ids();
    std::vector<int64_t> inside;
    for (std::size_t k = 0; k < owned.size(); ++k) {
      if (region(x[k], y[k])) inside.push_back(owned[k]);
    }
    ok(shoal_name_boundary(handle_, name.c_str(), std::ssize(inside), inside.data()));
  }
  void boundary(const std::string& name, const Region& region, const std::string& kind,
                const Values& values = {}) {
    name_boundary(name, region);
    ok(shoal_set_boundary(handle_, name.c_str(), kind.c_str(), static_cast<int>(values.size()),
                          values.data()));
  }
  void boundary_series(const std::string& name, const Region& region, const std::string& kind,
                       const Values& times, const Values& values) {
    name_boundary(name, region);
    ok(shoal_set_boundary_series(handle_, name.c_str(), kind.c_str(), std::ssize(times), times.data(),
                                 std::ssize(values), values.data()));
  }

  struct Flow {
    double rate, volume;
  };
  Flow boundary_flow(const std::string& name) const {
    Flow flow{};
    ok(shoal_get_boundary_flow(handle_, name.c_str(), &flow.rate, &flow.volume));
    return flow;
  }
  Flow source_flow(const std::string& name) const {
    Flow flow{};
    ok(shoal_get_source_flow(handle_, name.c_str(), &flow.rate, &flow.volume));
    return flow;
  }

  void advance_to(double time) { ok(shoal_advance_to(handle_, time)); }
  void step(int count = 1) {
    while (count-- > 0) ok(shoal_step(handle_));
  }

 private:
  MPI_Comm comm_;
  shoal_model* handle_ = nullptr;
};

}  // namespace testing
