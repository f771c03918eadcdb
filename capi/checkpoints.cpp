// The C calls of checkpoints.
#include "call.hpp"
#include "formats/checkpoint/checkpoint.hpp"
#include "view_ledgers.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

Model& enter_with_path(shoal_model* handle, Access access, const char* path) {
  Model& model = enter(handle, access, [&] {
    string_argument(path, "path");
    handle->model.mesh();
  });
  model.comm().require_same(path, "the path");
  return model;
}

}  // namespace

int shoal_save_checkpoint(shoal_model* handle, const char* path) {
  return guarded(__func__, [&] {
    Model& model = enter_with_path(handle, Access::reads, path);
    Archive archive = model.save_with_geometry();
    add_ledgers(*handle, archive);
    write_checkpoint(path, model.mesh(), archive);
  });
}

int shoal_load_checkpoint(shoal_model* handle, const char* path) {
  return guarded(__func__, [&] {
    Model& model = enter_with_path(handle, Access::changes, path);
    Checkpoint checkpoint = read_checkpoint(path, model.mesh());
    Archive ledgers = ledgers_in(checkpoint.archive);
    if (checkpoint.other_mesh) {
      model.restore_relocated(std::move(checkpoint.archive), *checkpoint.other_mesh, path);
    } else {
      model.restore(checkpoint.archive);
    }
    restore_ledgers(*handle, std::move(ledgers));
  });
}
