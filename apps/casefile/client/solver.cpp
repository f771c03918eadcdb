#include "casefile/client/solver.hpp"

#include "support/error.hpp"

namespace shoal::cases {
namespace {

/// The text that a call leaves in a buffer which has room for any coordinate system.
template <class Call>
std::string returned_text(const Call& call) {
  std::vector<char> buffer(1 << 16);
  check(call(std::ssize(buffer), buffer.data()));
  return buffer.data();
}

}  // namespace

void check(int status) {
  if (status == SHOAL_OK) return;
  // The name of the C call means nothing to someone who wrote a case file.
  std::string_view message = shoal_last_error();
  const auto colon = message.find(": ");
  if (message.starts_with("shoal_") && colon != message.npos) message.remove_prefix(colon + 2);
  fail(static_cast<Status>(status), message);
}

Solver::Solver(const Team& team) {
  check(team.alone() ? shoal_create(&model_) : shoal_create_parallel(MPI_Comm_c2f(team.comm()), &model_));
}

void Solver::set_option(const std::string& key, const std::string& value) const {
  check(shoal_set_option(model_, key.c_str(), value.c_str()));
}

std::string Solver::option(const std::string& key) const {
  return returned_text(
      [&](int64_t size, char* to) { return shoal_get_option(model_, key.c_str(), size, to); });
}

Names Solver::list(const char* which) const {
  int64_t count = 0;
  check(shoal_list_count(model_, which, &count));
  Names names(count);
  for (int64_t k = 0; k < count; ++k) {
    names[k] =
        returned_text([&](int64_t size, char* to) { return shoal_list_name(model_, which, k, size, to); });
  }
  return names;
}

std::string Solver::attribute(const char* which, const std::string& name, const char* attribute) const {
  return returned_text([&](int64_t size, char* to) {
    return shoal_list_attribute(model_, which, name.c_str(), attribute, size, to);
  });
}

Solver::Size Solver::mesh_size() const {
  Size size{};
  check(shoal_mesh_size(model_, &size.nodes, &size.cells, &size.nodes_per_cell));
  return size;
}

int64_t Solver::owned_count() const {
  int64_t count = 0;
  check(shoal_node_count(model_, &count));
  return count;
}

std::vector<int64_t> Solver::node_ids() const {
  if (first_ids_) return *first_ids_;
  std::vector<int64_t> ids(node_count());
  check(shoal_node_ids(model_, std::ssize(ids), ids.data()));
  return ids;
}

std::vector<int64_t> Solver::boundary_node_ids(const std::string& name) const {
  int64_t count = 0;
  check(shoal_boundary_node_count(model_, name.c_str(), &count));
  std::vector<int64_t> ids(count);
  check(shoal_boundary_node_ids(model_, name.c_str(), count, ids.data()));
  return ids;
}

std::vector<double> Solver::field(const std::string& name) const {
  std::vector<double> values(node_count());
  check(first_ids_ ? shoal_view_get(first_nodes(), name.c_str(), std::ssize(values), values.data())
                   : shoal_get_field(model_, name.c_str(), std::ssize(values), values.data()));
  return values;
}

void Solver::set_field(const std::string& name, std::span<const double> values) const {
  check(first_ids_ ? shoal_view_set(first_nodes(), name.c_str(), std::ssize(values), values.data())
                   : shoal_set_field(model_, name.c_str(), std::ssize(values), values.data()));
}

shoal_view* Solver::first_nodes() const {
  if (!first_nodes_) {
    const std::vector<int64_t> ids = node_ids();
    check(shoal_view_nodes(model_, std::ssize(ids), ids.data(), &first_nodes_));
  }
  return first_nodes_;
}

void Solver::repartition(std::span<const double> weights) {
  if (!first_ids_) first_ids_ = node_ids();
  check(shoal_view_destroy(&first_nodes_));
  check(shoal_repartition(model_, std::ssize(weights), weights.data()));
}

void Solver::repartition_by(const char* field) {
  std::vector<double> weights(owned_count());
  check(shoal_get_field(model_, field, std::ssize(weights), weights.data()));
  repartition(weights);
}

double Solver::scalar(const char* name) const {
  double value = 0;
  check(shoal_get_scalar(model_, name, &value));
  return value;
}

}  // namespace shoal::cases
