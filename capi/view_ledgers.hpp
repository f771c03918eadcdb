// Keeps the ledgers of a model's views in step with the model. All of this is collective.
#pragma once

#include "collective.hpp"
#include "remap/view.hpp"

struct shoal_view : shoal::capi::Collective {
  /// It keeps the host's places, which any partition can serve.
  using Recipe = std::function<shoal::View(const shoal::Model&)>;
  shoal_view(const shoal::Model& model, Recipe given)
      : Collective(model.comm()), recipe(std::move(given)), view(recipe(model)) {}
  void follow_partition(const shoal::Migration& migration) override {
    std::vector<shoal::Ledger> ledgers = std::move(view.ledgers());
    for (shoal::Ledger& ledger : ledgers) migration.move(ledger.at_nodes());
    view = recipe(parent->model);
    view.ledgers() = std::move(ledgers);
  }
  Recipe recipe;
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
