// Models, their options and lists, and their fields and scalars.
#include <tuple>

#include "call.hpp"
#include "registry/options.hpp"
#include "stepping/run.hpp"
#include "view_ledgers.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

void create(MPI_Comm comm, shoal_model** model) {
  const QuietPetsc quiet;
  auto created = std::make_unique<shoal_model>(comm);
  created->model.comm().together([&] { required(model, "model"); });
  register_handle(created.get());
  *model = created.release();
}

/// While one lives, MPI's errors on a communicator of the host's are returned, where they might abort.
class ReturnedMpiErrors {
 public:
  explicit ReturnedMpiErrors(MPI_Comm comm) : comm_(comm) {
    check_mpi(MPI_Comm_get_errhandler(comm, &hosts_));
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
  }
  ReturnedMpiErrors(const ReturnedMpiErrors&) = delete;
  ~ReturnedMpiErrors() {
    MPI_Comm_set_errhandler(comm_, hosts_);
    MPI_Errhandler_free(&hosts_);
  }

 private:
  MPI_Comm comm_;
  MPI_Errhandler hosts_ = MPI_ERRHANDLER_NULL;
};

MPI_Comm communicator(int fortran_comm) {
  // A handle that is no communicator raises its error on one of these, depending on MPI's version.
  const ReturnedMpiErrors on_world(MPI_COMM_WORLD), on_self(MPI_COMM_SELF);
  MPI_Comm comm = MPI_Comm_f2c(fortran_comm);
  int is_inter = 0;
  if (comm == MPI_COMM_NULL || comm == MPI_Comm{} || MPI_Comm_test_inter(comm, &is_inter) != MPI_SUCCESS ||
      is_inter) {
    fail(Status::argument, "fortran_comm is ", fortran_comm,
         ", which is no intracommunicator of this rank; give MPI_Comm_c2f(comm)");
  }
  return comm;
}

std::vector<std::string> names_of(const Model& model, std::string_view list) {
  if (list == "fields") return names_in(field_table());
  if (list == "scalars") return names_in(scalar_table());
  if (list == "options") return names_in(option_table());
  if (list == "boundaries") return model.boundary_names();
  if (list == "boundary_kinds") return names_in(boundary_kinds);
  if (list == "sources") return model.source_names();
  if (list == "structures") return model.structure_names();
  if (list == "sections") return model.section_names();
  if (list == "culvert_inlets") return names_in(culvert_inlets);
  if (list == "point_sets") return model.point_set_names();
  if (list == "point_quantities") return names_in(point_quantities());
  if (list == "budget_terms") return names_in(budget_table());
  if (list == "notes") return model.notes().list();
  fail_unknown("list", list,
               {"fields", "scalars", "options", "boundaries", "boundary_kinds", "sources", "structures",
                "sections", "culvert_inlets", "point_sets", "point_quantities", "budget_terms", "notes"});
}

struct Attribute {
  std::string_view name, value;
};

std::vector<Attribute> attributes_of(const Model& model, std::string_view list, std::string_view name) {
  const auto common = [](const auto& row) {
    return std::vector<Attribute>{{"units", row.units}, {"description", row.description}};
  };
  if (list == "scalars") return common(row_named(scalar_table(), "scalar", name));
  if (list == "options") return common(row_named(option_table(), "option", name));
  if (list == "boundaries") {
    return {{"kind", model.run().boundaries.named(name).condition.kind_name()},
            {"open", model.is_marked_open(name) ? "true" : "false"}};
  }
  if (list == "boundary_kinds")
    return {{"description", row_named(boundary_kinds, "boundary kind", name).description}};
  if (list == "structures")
    return {{"kind", row_named(model.run().structures.list, "structure", name).kind_name()}};
  if (list == "culvert_inlets")
    return {{"description", row_named(culvert_inlets, "inlet", name).description}};
  if (list == "budget_terms") {
    const BudgetTerm& term = row_named(budget_table(), "budget term", name);
    return {{"description", term.description}, {"sign", term.sign > 0 ? "1" : "-1"}, {"parts", term.parts}};
  }
  if (list == "point_quantities") {
    const PointQuantity& quantity = row_named(point_quantities(), "quantity", name);
    std::vector<Attribute> attributes = common(quantity);
    attributes.push_back({"settable", quantity.setting ? "true" : "false"});
    return attributes;
  }
  if (list != "fields")
    fail_unknown("list with attributes", list,
                 {"fields", "scalars", "options", "boundaries", "boundary_kinds", "structures",
                  "culvert_inlets", "point_quantities", "budget_terms"});
  std::vector<Attribute> attributes = common(field_named(name));
  attributes.push_back({"settable", field_named(name).settable ? "true" : "false"});
  return attributes;
}

}  // namespace

int shoal_version(int* major, int* minor, int* patch) {
  return guarded(__func__, [&] {
    std::tie(required(major, "major"), required(minor, "minor"), required(patch, "patch")) =
        std::tuple(SHOAL_VERSION_NUMBERS);
  });
}

int shoal_create(shoal_model** model) {
  return guarded(__func__, [&] {
    required(model, "model");
    start_runtime();
    create(MPI_COMM_SELF, model);
  });
}

int shoal_create_parallel(int fortran_comm, shoal_model** model) {
  return guarded(__func__, [&] {
    start_runtime();
    create(communicator(fortran_comm), model);
  });
}

int shoal_destroy(shoal_model** model) {
  return guarded(__func__, [&] {
    shoal_model* handle = required(model, "model");
    if (!handle) return;
    require_live(handle, "model");
    if (handle->advancing)
      fail(Status::order, "a progress callback cannot destroy its model; cancel the advance first");
    while (!handle->dependents.empty()) release(handle->dependents.back().get());
    forget_handle(handle);
    delete handle;
    *model = nullptr;
  });
}

int shoal_set_option(shoal_model* model, const char* key, const char* value) {
  return guarded(__func__, [&] {
    Model& entered = enter(model, Access::changes, [&] {
      required(key, "key");
      required(value, "value");
    });
    entered.set_option(key, value);
  });
}

int shoal_get_option(const shoal_model* model, const char* key, int64_t size, char* value) {
  return guarded(__func__,
                 [&] { return_text(enter_locally(model).option(string_argument(key, "key")), size, value); });
}

int shoal_list_count(const shoal_model* model, const char* list, int64_t* n) {
  return guarded(__func__, [&] {
    required(n, "n") = std::ssize(names_of(enter_locally(model), string_argument(list, "list")));
  });
}

int shoal_list_name(const shoal_model* model, const char* list, int64_t index, int64_t size, char* name) {
  return guarded(__func__, [&] {
    const std::vector<std::string> names = names_of(enter_locally(model), string_argument(list, "list"));
    if (index < 0 || index >= std::ssize(names)) {
      fail(Status::argument, "index is ", index, ", but the list of ", list, " has ", names.size(), " names");
    }
    return_text(names[index], size, name);
  });
}

int shoal_list_attribute(const shoal_model* model, const char* list, const char* name, const char* attribute,
                         int64_t size, char* value) {
  return guarded(__func__, [&] {
    const auto attributes =
        attributes_of(enter_locally(model), string_argument(list, "list"), string_argument(name, "name"));
    return_text(row_named(attributes, "attribute", string_argument(attribute, "attribute")).value, size,
                value);
  });
}

namespace {

Model& enter_with_field(shoal_model* model, Access access, const char* name, int64_t n,
                        const double* values) {
  return enter(model, access, [&] {
    field_named(string_argument(name, "name"));
    array_argument(values, n, model->model.mesh().owned_count(), text("the array for ", name));
  });
}

}  // namespace

int shoal_set_field(shoal_model* model, const char* name, int64_t n, const double* values) {
  return guarded(__func__, [&] {
    Model& entered = enter_with_field(model, Access::changes, name, n, values);
    entered.comm().require_same(name, "the field they set");
    close_ledgers(*model, name);
    entered.set_field(name, std::span(values, n));
  });
}

int shoal_get_field(shoal_model* model, const char* name, int64_t n, double* values) {
  return guarded(__func__, [&] {
    const Model& entered = enter_with_field(model, Access::reads, name, n, values);
    entered.get_field(name, std::span(values, n));
  });
}

int shoal_get_scalar(shoal_model* model, const char* name, double* value) {
  return guarded(__func__, [&] {
    Model& entered = enter(model, Access::reads, [&] {
      row_named(scalar_table(), "scalar", string_argument(name, "name"));
      required(value, "value");
    });
    *value = entered.scalar(name);
  });
}
