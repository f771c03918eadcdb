#include "view_ledgers.hpp"

#include <algorithm>

namespace shoal::capi {
namespace {

struct WaitingLedgers : Dependent {
  void follow_partition(const Migration& migration) override { migration.move(archive); }
  Archive archive;
  std::vector<std::string> keys;
  int64_t newest_view_tried = -1;
};

template <class Kind>
std::vector<Kind*> dependents_of_kind(const shoal_model& handle) {
  std::vector<Kind*> found;
  for (const auto& dependent : handle.dependents) {
    if (auto* one = dynamic_cast<Kind*>(dependent.get())) found.push_back(one);
  }
  return found;
}

/// Copies the entries whose keys start with `prefix`, which becomes `new_prefix`.
void copy_entries(const Archive& from, const std::string& prefix, Archive& to,
                  const std::string& new_prefix) {
  const auto copy = [&](auto part) {
    for (const auto& [key, values] : from.*part) {
      if (key.starts_with(prefix)) (to.*part)[new_prefix + key.substr(prefix.size())] = values;
    }
  };
  copy(&Archive::texts);
  copy(&Archive::reals);
  copy(&Archive::integers);
  copy(&Archive::nodal);
}

std::string ledger_key(int64_t number) { return text("ledger.", number); }

}  // namespace

void close_ledgers(shoal_model& handle, std::string_view field) {
  const Account* account = account_of(field);
  if (!account) return;
  hand_out_ledgers(handle);
  for (shoal_view* view : dependents_of_kind<shoal_view>(handle))
    view->view.close_ledgers(handle.model.run(), account, handle.model.time());
}

void close_ledgers(shoal_model& handle, double time) {
  hand_out_ledgers(handle);
  for (shoal_view* view : dependents_of_kind<shoal_view>(handle))
    view->view.close_ledgers(handle.model.run(), nullptr, time);
}

void add_ledgers(shoal_model& handle, Archive& archive) {
  int64_t count = 0, position = 0;
  for (shoal_view* view : dependents_of_kind<shoal_view>(handle)) {
    for (const Ledger& ledger : view->view.ledgers()) {
      archive.integers[ledger_key(count) + ".view"] = {position};
      ledger.store(archive, ledger_key(count++), handle.model.run(), view->view.weights());
    }
    ++position;
  }
  for (const WaitingLedgers* waiting : dependents_of_kind<WaitingLedgers>(handle)) {
    for (const std::string& key : waiting->keys)
      copy_entries(waiting->archive, key + ".", archive, ledger_key(count++) + ".");
  }
}

Archive ledgers_in(const Archive& archive) {
  Archive ledgers;
  copy_entries(archive, "ledger.", ledgers, "ledger.");
  return ledgers;
}

void restore_ledgers(shoal_model& handle, Archive ledgers) {
  for (shoal_view* view : dependents_of_kind<shoal_view>(handle)) view->view.ledgers().clear();
  for (WaitingLedgers* waiting : dependents_of_kind<WaitingLedgers>(handle)) release(waiting);
  auto waiting = std::make_unique<WaitingLedgers>();
  while (ledgers.texts.contains(ledger_key(std::ssize(waiting->keys)) + ".total"))
    waiting->keys.push_back(ledger_key(std::ssize(waiting->keys)));
  waiting->archive = std::move(ledgers);
  if (!waiting->keys.empty()) adopt(&handle, std::move(waiting));
}

void hand_out_ledgers(shoal_model& handle) {
  for (WaitingLedgers* waiting : dependents_of_kind<WaitingLedgers>(handle)) {
    const std::vector<shoal_view*> views = dependents_of_kind<shoal_view>(handle);
    if (views.empty() || views.back()->serial <= waiting->newest_view_tried) return;
    waiting->newest_view_tried = views.back()->serial;
    std::erase_if(waiting->keys, [&](const std::string& key) {
      const auto takes = [&](shoal_view* view) {
        return view->view.take_ledger(waiting->archive, key, handle.model.run());
      };
      // Of two views of the same places, it belongs to the one that was built in the same turn.
      const int64_t position = waiting->archive.integers.at(key + ".view").at(0);
      return (position >= 0 && position < std::ssize(views) && takes(views[position])) ||
             std::ranges::any_of(views, takes);
    });
    if (waiting->keys.empty()) release(waiting);
  }
}

}  // namespace shoal::capi
