// What every C call shares: handles, the guard that shields the host, and checks of raw arguments.
#pragma once

#include <shoal/shoal.h>

#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "support/error.hpp"

namespace shoal::capi {

/// A view, snapshot or output: it dies with its model at the latest.
struct Dependent {
  virtual ~Dependent() = default;
  /// The model is about to step on from `time`.
  virtual void before_steps(double /*time*/) {}
  /// Collective. The model has a new run, whose nodes have other owners. The old run is gone.
  virtual void follow_partition(const Migration& migration) = 0;
  shoal_model* parent = nullptr;
};

}  // namespace shoal::capi

struct shoal_model {
  explicit shoal_model(MPI_Comm comm) : model(comm) {}
  shoal::Model model;
  int era = shoal::petsc_era();
  bool advancing = false;
  shoal_progress progress = nullptr;
  void* progress_context = nullptr;
  bool progress_on_any_rank = false;
  std::vector<std::unique_ptr<shoal::capi::Dependent>> dependents;
};

namespace shoal::capi {

using Action = std::function<void()>;

/// Runs `body` alone, in our own floating-point mode and locale, and turns any exception into a status.
int guarded(const char* call, const Action& body);

/// Runs `callback` in the floating-point mode and locale that the host had at the latest guarded call.
void as_host(const Action& callback);

enum class Access { reads, changes };

/// Inside guarded(), the start of a collective call. `check` tests this rank's arguments without
/// communicating. If it throws anywhere, or the ranks are in different calls, this throws on all.
Model& enter(
    shoal_model* handle, Access access, const Action& check = [] {});

/// Inside guarded(), the start of a local call.
const Model& enter_locally(const shoal_model* handle);

/// Handles are looked up before use, so a dead one gets an error instead of a crash.
void register_handle(const void* handle);
void forget_handle(const void* handle);
bool is_live(const void* handle);
void require_live(const void* handle, std::string_view what);

/// Hands a new dependent to its model.
template <class Handle>
Handle* adopt(shoal_model* parent, std::unique_ptr<Handle> dependent) {
  Handle* handle = dependent.get();
  handle->parent = parent;
  parent->dependents.push_back(std::move(dependent));
  register_handle(static_cast<Dependent*>(handle));
  return handle;
}

/// The body of a dependent's destroy call. NULL, and one that died with its model, are fine.
void release(Dependent* dependent);

template <class Value>
Value& required(Value* pointer, std::string_view what) {
  if (!pointer) fail(Status::argument, what, " is NULL");
  return *pointer;
}

inline std::string_view string_argument(const char* chars, std::string_view what) {
  return &required(chars, what);
}

void require_count(int64_t count, std::string_view what);

template <class Value>
std::span<Value> array_argument(Value* values, int64_t count, std::string_view what) {
  require_count(count, what);
  if (count > 0) required(values, what);
  return {values, static_cast<std::size_t>(count)};
}

/// An array whose length must be `expected`.
template <class Value>
std::span<Value> array_argument(Value* values, int64_t count, int64_t expected, std::string_view what) {
  if (count != expected)
    fail(Status::argument, what, " has length ", count, ", but must have length ", expected);
  return array_argument(values, count, what);
}

/// Collective. A field at the owned nodes.
std::vector<double> nodal_field(const Model& model, std::string_view name);

void return_text(std::string_view result, int64_t size, char* buffer);

}  // namespace shoal::capi
