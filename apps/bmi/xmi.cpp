// The XMI entry points, as MODFLOW 6 has them and xmipy calls them: plain names, one instance in a process,
// numbers by address, and the address of a pointer for arrays of values.
#include <cstring>

#include "component.hpp"
#include "guard.hpp"
#include "support/text_input.hpp"

using namespace shoal;
using namespace shoal::bmi;

namespace {

constexpr int longest_name = 256, longest_message = 4096;

Bmi xmi = silent_instance();

template <class Body>
int with_component(const Body& body) {
  return guarded([&] {
    if (!xmi.data) fail(Status::order, "call initialize first");
    body(*static_cast<Component*>(xmi.data));
  });
}

/// For a step of the one solution that Shoal has.
int with_solution(const int* solution, void (Component::*action)()) {
  return with_component([&](Component& component) {
    if (required(solution) != 1) fail(Status::argument, "there is no solution ", *solution, "; give 1");
    (component.*action)();
  });
}

template <class Value>
int of_grid(int (*function)(Bmi*, int, Value*), const int* grid, Value* to) {
  return guarded([&] { required(grid); }) || function(&xmi, *grid, to);
}

void put_padded(char* to, std::string_view words, int room) {
  std::memset(&required(to), 0, room);
  words.copy(to, room - 1);
}

int put_names(char* to, bool inputs) {
  return with_component([&](const Component& component) {
    for (const std::string& name : component.names(inputs)) {
      put_padded(to, name, longest_name);
      to += longest_name;
    }
  });
}

}  // namespace

extern "C" {

// NOLINTBEGIN(readability-identifier-naming): the interface fixes these names.
int BMI_LENCOMPONENTNAME = longest_name, BMI_LENVERSION = longest_name, BMI_LENVARADDRESS = longest_name;
int BMI_LENVARTYPE = longest_name, BMI_LENGRIDTYPE = longest_name, BMI_LENERRMESSAGE = longest_message;
// NOLINTEND(readability-identifier-naming)

int initialize(const char* case_file) {
  return xmi.initialize(&xmi, case_file && *case_file ? case_file : "shoal.toml");
}
int update() { return xmi.update(&xmi); }
int update_until(double time) { return xmi.update_until(&xmi, time); }
int finalize() { return xmi.finalize(&xmi); }

int prepare_time_step(const double* length) {
  return with_component([&](Component& component) { component.prepare_step(required(length)); });
}
int do_time_step() {
  return with_component([](Component& component) { component.solve(); });
}
int finalize_time_step() {
  return with_component([](Component& component) { component.finish_step(); });
}
int get_subcomponent_count(int* count) {
  return guarded([&] { required(count) = 1; });
}
int prepare_solve(const int* solution) { return with_solution(solution, &Component::allow_repeats); }
int solve(const int* solution, int* has_converged) {
  if (guarded([&] { required(has_converged) = 0; }) || with_solution(solution, &Component::solve))
    return BMI_FAILURE;
  *has_converged = 1;
  return BMI_SUCCESS;
}
int finalize_solve(const int* solution) { return with_solution(solution, &Component::end_repeats); }

int get_last_bmi_error(char* to) {
  return guarded([&] { put_padded(to, last_failure.message, longest_message); });
}
int get_component_name(char* to) { return xmi.get_component_name(&xmi, to); }
int get_version(char* to) {
  int major = 0, minor = 0, patch = 0;
  shoal_version(&major, &minor, &patch);
  return guarded([&] { put_padded(to, text(major, ".", minor, ".", patch), longest_name); });
}

int get_current_time(double* to) { return xmi.get_current_time(&xmi, to); }
int get_start_time(double* to) { return xmi.get_start_time(&xmi, to); }
int get_end_time(double* to) { return xmi.get_end_time(&xmi, to); }
int get_time_step(double* to) { return xmi.get_time_step(&xmi, to); }

int get_input_item_count(int* to) { return xmi.get_input_item_count(&xmi, to); }
int get_output_item_count(int* to) { return xmi.get_output_item_count(&xmi, to); }
int get_input_var_names(char* to) { return put_names(to, true); }
int get_output_var_names(char* to) { return put_names(to, false); }

int get_var_address(const char* /*component*/, const char* /*part*/, const char* name, char* to) {
  return with_component([&](const Component& component) {
    put_padded(to, component.standard_name_of(&required(name)), longest_name);
  });
}
int get_var_grid(const char* name, int* to) { return xmi.get_var_grid(&xmi, name, to); }
int get_var_type(const char* name, char* to) { return xmi.get_var_type(&xmi, name, to); }
int get_var_itemsize(const char* name, int* to) { return xmi.get_var_itemsize(&xmi, name, to); }
int get_var_nbytes(const char* name, int* to) { return xmi.get_var_nbytes(&xmi, name, to); }
int get_var_rank(const char* name, int* to) {
  return with_component([&](Component& c) { required(to) = c.variable(&required(name)).on_nodes ? 1 : 0; });
}
int get_var_shape(const char* name, int* to) {
  return with_component([&](Component& component) {
    const Variable& variable = component.variable(&required(name));
    if (variable.on_nodes) required(to) = static_cast<int>(component.size_of(variable));
  });
}

int get_value(const char* name, void** to) { return xmi.get_value(&xmi, name, to ? *to : nullptr); }
int set_value(const char* name, void** from) { return xmi.set_value(&xmi, name, from ? *from : nullptr); }
int get_value_ptr(const char* name, void** to) { return xmi.get_value_ptr(&xmi, name, to); }

int get_grid_rank(const int* grid, int* to) { return of_grid(xmi.get_grid_rank, grid, to); }
int get_grid_size(const int* grid, int* to) { return of_grid(xmi.get_grid_size, grid, to); }
int get_grid_type(const int* grid, char* to) { return of_grid(xmi.get_grid_type, grid, to); }
int get_grid_shape(const int* grid, int* to) { return of_grid(xmi.get_grid_shape, grid, to); }
int get_grid_x(const int* grid, double* to) { return of_grid(xmi.get_grid_x, grid, to); }
int get_grid_y(const int* grid, double* to) { return of_grid(xmi.get_grid_y, grid, to); }
int get_grid_z(const int* grid, double* to) { return of_grid(xmi.get_grid_z, grid, to); }
int get_grid_node_count(const int* grid, int* to) { return of_grid(xmi.get_grid_node_count, grid, to); }
int get_grid_face_count(const int* grid, int* to) { return of_grid(xmi.get_grid_face_count, grid, to); }
int get_grid_face_nodes(const int* grid, int* to) { return of_grid(xmi.get_grid_face_nodes, grid, to); }
int get_grid_nodes_per_face(const int* grid, int* to) {
  return of_grid(xmi.get_grid_nodes_per_face, grid, to);
}

}  // extern "C"
