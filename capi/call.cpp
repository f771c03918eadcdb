#include "call.hpp"

#include <algorithm>
#include <cfenv>
#include <clocale>
#include <mutex>
#include <unordered_set>

namespace shoal::capi {
namespace {

/// Never destroyed, so that a host may still call us from its own exit handlers.
struct Shared {
  std::recursive_mutex one_call_at_a_time;  // PETSc is not thread-safe.
  std::unordered_set<const void*> live_handles;
  locale_t plain_locale = newlocale(LC_ALL_MASK, "C", nullptr);
};

Shared& shared() {
  static auto* const instance = new Shared;
  return *instance;
}

/// A thread's floating-point environment and locale, put back at the end of a scope.
class KeptModes {
 public:
  KeptModes() { std::fegetenv(&floating_point_); }
  KeptModes(const KeptModes&) = delete;
  ~KeptModes() { reinstate(); }
  void reinstate() const {
    std::fesetenv(&floating_point_);
    uselocale(locale_);
  }

 private:
  std::fenv_t floating_point_{};
  locale_t locale_ = uselocale(nullptr);
};

struct Call {
  const char* name;
  const KeptModes* host;
};

thread_local Call current_call{};
thread_local std::string last_error;

}  // namespace

int guarded(const char* call, const Action& body) {
  const std::lock_guard lock(shared().one_call_at_a_time);
  const KeptModes host;
  std::fesetenv(FE_DFL_ENV);
  uselocale(shared().plain_locale);
  const Call outer = std::exchange(current_call, {call, &host});
  Status status = Status::ok;
  try {
    try {
      const QuietPetsc quiet;
      body();
    } catch (...) {
      const Error error = current_error();
      status = error.status;
      last_error = text(call, ": ", error.what());
    }
  } catch (...) {
    status = Status::memory;  // Even the message found no room.
    last_error.clear();
  }
  current_call = outer;
  return static_cast<int>(status);
}

void as_host(const Action& callback) {
  const KeptModes ours;
  current_call.host->reinstate();
  callback();
}

const Model& enter_locally(const shoal_model* handle) {
  require_live(handle, "model");
  if (handle->era != petsc_era()) {
    fail(Status::order, "PETSc or MPI was finalised after this model was created; it can only be destroyed");
  }
  return handle->model;
}

Model& enter(shoal_model* handle, Access access, const Action& check) {
  const Comm& comm = enter_locally(handle).comm();
  if (access == Access::changes && handle->advancing) {
    fail(Status::order,
         "a progress callback or monitor may read the model but not change it; cancel the advance first");
  }
  comm.require_same(current_call.name, "the call they make");
  comm.together(check);
  return handle->model;
}

void register_handle(const void* handle) { shared().live_handles.insert(handle); }
void forget_handle(const void* handle) { shared().live_handles.erase(handle); }
bool is_live(const void* handle) { return shared().live_handles.contains(handle); }

void require_live(const void* handle, std::string_view what) {
  if (!handle) fail(Status::argument, what, " is NULL");
  if (!is_live(handle)) fail(Status::argument, what, " has been destroyed, or was never created");
}

void release(Dependent* dependent) {
  if (!is_live(dependent)) return;
  forget_handle(dependent);
  std::erase_if(dependent->parent->dependents, [&](const auto& owned) { return owned.get() == dependent; });
}

void require_count(int64_t count, std::string_view what) {
  if (count < 0) fail(Status::argument, "the length of ", what, " is ", count, "; it cannot be negative");
}

std::vector<double> nodal_field(const Model& model, std::string_view name) {
  std::vector<double> values;
  model.comm().together([&] {
    values.resize(model.mesh().owned_count());
    model.get_field(name, values);
  });
  return values;
}

void return_text(std::string_view result, int64_t size, char* buffer) {
  required(buffer, "the buffer for the text");
  if (size <= static_cast<int64_t>(result.size())) {
    fail(Status::argument, "size is ", size, ", but the text needs ", result.size() + 1, " bytes");
  }
  *std::copy(result.begin(), result.end(), buffer) = '\0';
}

}  // namespace shoal::capi

const char* shoal_last_error() { return shoal::capi::last_error.c_str(); }
