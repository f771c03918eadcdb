// Keeps the ledgers of a model's views in step with the model. All of this is collective.
#pragma once

#include "collective.hpp"
#include "remap/view.hpp"

struct shoal_view : shoal::capi::Collective {
  shoal_view(const shoal::Comm& comm, shoal::View built) : Collective(comm), view(std::move(built)) {}
  shoal::View view;
};

namespace shoal::capi {

/// Before a field is set.
void close_ledgers(shoal_model& handle, std::string_view field);
/// Before the clock is set to `time`.
void close_ledgers(shoal_model& handle, double time);

void add_ledgers(shoal_model& handle, Archive& archive);
/// The ledgers' entries alone.
Archive ledgers_in(const Archive& archive);
/// After the model is restored. The ledgers wait for their views, which the host may not have built yet.
void restore_ledgers(shoal_model& handle, Archive ledgers);
/// Before a view is used. Hands each waiting ledger to a view of the same places.
void hand_out_ledgers(shoal_model& handle);

}  // namespace shoal::capi
