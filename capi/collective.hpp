// Dependents whose calls communicate, so that all ranks must name the same one.
#pragma once

#include "call.hpp"

namespace shoal::capi {

struct Collective : Dependent {
  /// Collective.
  explicit Collective(const Comm& comm) {
    static int64_t latest = 0;
    serial = latest = comm.reduced(latest + 1, MPI_MAX);
  }
  int64_t serial;  ///< The same on all ranks, and no other dependent of the model has it.
};

/// Like enter(), for a call on a dependent that `what` names.
inline Model& enter_through(
    Collective* handle, std::string_view what, Access access, const Action& check = [] {}) {
  require_live(static_cast<Dependent*>(handle), what);
  Model& model = enter(handle->parent, access, check);
  model.comm().require_same(text(handle->serial), text("the ", what));
  return model;
}

}  // namespace shoal::capi
