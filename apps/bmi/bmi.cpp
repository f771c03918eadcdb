// The 41 functions of BMI 2.0. Each checks its pointers, calls the component and returns a status.
#include <shoal/bmi.h>

#include <utility>

#include "component.hpp"
#include "guard.hpp"

namespace shoal::bmi {
namespace {

constexpr int node_grid = 0, scalar_grid = 1;

template <class Body>
int with(Bmi* self, const Body& body, OnFailure on_failure = OnFailure::silent) {
  return guarded(
      [&] {
        if (!required(self).data) fail(Status::order, "call initialize first");
        body(*static_cast<Component*>(self->data));
      },
      on_failure);
}

template <class Value>
void put(Value* to, const std::vector<Value>& values) {
  if (!values.empty()) std::ranges::copy(values, &required(to));
}
void put(char* to, std::string_view words) { *std::ranges::copy(words, &required(to)).out = '\0'; }
void put(double* to, double value) { required(to) = value; }
void put(int* to, std::integral auto value) { required(to) = static_cast<int>(value); }
void put(void** to, double* values) { required(to) = values; }
void put(char** to, const cases::Names& names) {
  for (std::size_t k = 0; k < names.size(); ++k) put((&required(to))[k], names[k]);
}

/// These three put the result of `ask` where `to` points.
template <class To, class Ask>
int answer(Bmi* self, To* to, const Ask& ask) {
  return with(self, [&](Component& c) { put(to, ask(c)); });
}
template <class To, class Ask>
int of_variable(Bmi* self, const char* name, To* to, const Ask& ask) {
  return answer(self, to, [&](Component& c) { return ask(c, c.variable(&required(name))); });
}
template <class To, class Ask>
int of_mesh(Bmi* self, int grid, To* to, const Ask& ask) {
  if (grid == node_grid) return answer(self, to, ask);
  return guarded([=] { fail(Status::argument, "grid ", grid, " is not the mesh, which is grid 0"); });
}

/// The specification has some functions fail where a grid is not structured, or has no third dimension.
template <class Value>
int not_for_our_grids(Bmi* /*self*/, int grid, Value* /*to*/) {
  return guarded([=] { fail(Status::argument, "grid ", grid, " has no shape, spacing, origin or z"); });
}

/// An answer that needs no model, as frameworks ask for it before initialize too.
template <class To, class Value>
int fixed(To* to, const Value& value) {
  return guarded([&] { put(to, value); });
}

std::span<int> checked_indices(int* indices, int n, std::size_t size) {
  if (n < 0) fail(Status::argument, "the count is ", n);
  const std::span all(n > 0 ? &required(indices) : nullptr, n);
  for (const int index : all) {
    if (index < 0 || index >= static_cast<int>(size)) fail(Status::argument, "there is no index ", index);
  }
  return all;
}

/// `change` gives all of the new values.
template <OnFailure Failing, class Change>
int set(Bmi* self, const char* name, const Change& change) {
  // A name that we do not know may be meant for another model.
  if (with(self, [&](Component& c) { c.variable(&required(name)); }) != BMI_SUCCESS) return BMI_FAILURE;
  return with(
      self, [&](Component& c) { c.set(c.variable(name), change(c, c.variable(name))); }, Failing);
}

int rank_of(const Component& c) { return c.solver().mesh_size().nodes_per_cell == 2 ? 1 : 2; }

template <OnFailure Failing>
void fill_control(Bmi& bmi) {
  bmi.initialize = [](Bmi* self, const char* case_file) {
    return guarded(
        [&] {
          if (required(self).data)
            fail(Status::order, "this instance is initialized already; call finalize first");
          self->data = new Component(&required(case_file));
        },
        Failing);
  };
  bmi.update = [](Bmi* self) {
    return with(
        self, [](Component& c) { c.update(); }, Failing);
  };
  bmi.update_until = [](Bmi* self, double time) {
    return with(
        self, [=](Component& c) { c.update_until(time); }, Failing);
  };
  bmi.finalize = [](Bmi* self) {
    return guarded(
        [&] {
          const std::unique_ptr<Component> c(
              static_cast<Component*>(std::exchange(required(self).data, nullptr)));
          if (c) c->finish();
        },
        Failing);
  };
}

void fill_time(Bmi& bmi) {
  bmi.get_current_time = [](Bmi* self, double* to) {
    return answer(self, to, [](auto& c) { return c.time(); });
  };
  bmi.get_start_time = [](Bmi*, double* to) { return fixed(to, 0.0); };
  bmi.get_end_time = [](Bmi* self, double* to) {
    return answer(self, to, [](auto& c) { return c.end_time(); });
  };
  bmi.get_time_units = [](Bmi*, char* to) { return fixed(to, "seconds"); };
  bmi.get_time_step = [](Bmi* self, double* to) {
    return answer(self, to, [](auto& c) { return c.time_step(); });
  };
}

void fill_descriptions(Bmi& bmi) {
  bmi.get_component_name = [](Bmi*, char* to) { return fixed(to, "Shoal"); };
  bmi.get_input_item_count = [](Bmi* self, int* to) {
    return answer(self, to, [](auto& c) { return c.names(true).size(); });
  };
  bmi.get_output_item_count = [](Bmi* self, int* to) {
    return answer(self, to, [](auto& c) { return c.names(false).size(); });
  };
  bmi.get_input_var_names = [](Bmi* self, char** to) {
    return answer(self, to, [](auto& c) { return c.names(true); });
  };
  bmi.get_output_var_names = [](Bmi* self, char** to) {
    return answer(self, to, [](auto& c) { return c.names(false); });
  };
  bmi.get_var_grid = [](Bmi* self, const char* name, int* to) {
    return of_variable(self, name, to, [](auto&, auto& v) { return v.on_nodes ? node_grid : scalar_grid; });
  };
  bmi.get_var_type = [](Bmi* self, const char* name, char* to) {
    return of_variable(self, name, to, [](auto&, auto&) { return "double"; });
  };
  bmi.get_var_units = [](Bmi* self, const char* name, char* to) {
    return of_variable(self, name, to, [](auto&, auto& v) { return v.units; });
  };
  bmi.get_var_itemsize = [](Bmi* self, const char* name, int* to) {
    return of_variable(self, name, to, [](auto&, auto&) { return sizeof(double); });
  };
  bmi.get_var_nbytes = [](Bmi* self, const char* name, int* to) {
    return of_variable(self, name, to, [](auto& c, auto& v) { return c.size_of(v) * sizeof(double); });
  };
  bmi.get_var_location = [](Bmi* self, const char* name, char* to) {
    return of_variable(self, name, to, [](auto&, auto&) { return "node"; });
  };
}

template <OnFailure Failing>
void fill_values(Bmi& bmi) {
  bmi.get_value = [](Bmi* self, const char* name, void* to) {
    return of_variable(self, name, static_cast<double*>(to), [](auto& c, auto& v) { return c.get(v); });
  };
  bmi.get_value_ptr = [](Bmi* self, const char* name, void** to) {
    return of_variable(self, name, to, [](auto& c, auto& v) { return c.lend(v); });
  };
  bmi.get_value_at_indices = [](Bmi* self, const char* name, void* to, int* indices, int n) {
    return of_variable(self, name, static_cast<double*>(to), [=](Component& c, Variable& v) {
      const auto all = c.get(v);
      std::vector<double> some;
      for (const int index : checked_indices(indices, n, all.size())) some.push_back(all[index]);
      return some;
    });
  };
  bmi.set_value = [](Bmi* self, const char* name, void* values) {
    return set<Failing>(self, name, [=](Component& c, Variable& v) {
      const double* first = &required(static_cast<double*>(values));
      return std::vector(first, first + c.size_of(v));
    });
  };
  bmi.set_value_at_indices = [](Bmi* self, const char* name, int* indices, int n, void* values) {
    return set<Failing>(self, name, [=](Component& c, Variable& v) {
      auto all = c.get(v);
      auto* next = static_cast<double*>(values);
      for (const int index : checked_indices(indices, n, all.size())) {
        all[index] = required(next);
        ++next;
      }
      return all;
    });
  };
}

void fill_grids(Bmi& bmi) {
  bmi.get_grid_rank = [](Bmi* self, int grid, int* to) {
    return grid == scalar_grid ? fixed(to, 0) : of_mesh(self, grid, to, rank_of);
  };
  bmi.get_grid_type = [](Bmi* self, int grid, char* to) {
    return grid == scalar_grid ? fixed(to, "scalar")
                               : of_mesh(self, grid, to, [](auto&) { return "unstructured"; });
  };
  bmi.get_grid_size = bmi.get_grid_node_count = [](Bmi* self, int grid, int* to) {
    return grid == scalar_grid
               ? fixed(to, 1)
               : of_mesh(self, grid, to, [](auto& c) { return c.solver().mesh_size().nodes; });
  };
  bmi.get_grid_shape = not_for_our_grids<int>;
  bmi.get_grid_spacing = bmi.get_grid_origin = bmi.get_grid_z = not_for_our_grids<double>;
  bmi.get_grid_x = [](Bmi* self, int grid, double* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.solver().field("x"); });
  };
  bmi.get_grid_y = [](Bmi* self, int grid, double* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.solver().field("y"); });
  };
  bmi.get_grid_edge_count = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().edge_nodes.size() / 2; });
  };
  bmi.get_grid_face_count = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().nodes_per_face.size(); });
  };
  bmi.get_grid_edge_nodes = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().edge_nodes; });
  };
  bmi.get_grid_face_edges = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().face_edges; });
  };
  bmi.get_grid_face_nodes = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().face_nodes; });
  };
  bmi.get_grid_nodes_per_face = [](Bmi* self, int grid, int* to) {
    return of_mesh(self, grid, to, [](auto& c) { return c.topology().nodes_per_face; });
  };
}

template <OnFailure Failing>
Bmi filled_instance() {
  Bmi bmi{};
  for (const auto fill :
       {fill_control<Failing>, fill_time, fill_descriptions, fill_values<Failing>, fill_grids})
    fill(bmi);
  return bmi;
}

}  // namespace

Bmi silent_instance() { return filled_instance<OnFailure::silent>(); }

}  // namespace shoal::bmi

Bmi* register_bmi(Bmi* instance) {
  using namespace shoal::bmi;
  if (instance) *instance = filled_instance<OnFailure::explain>();
  return instance;
}
