// The calls of shoal/petsc.h.
#include <shoal/petsc.h>

#include <algorithm>
#include <optional>

#include "call.hpp"
#include "dmplex/host_vec.hpp"
#include "dmplex/labels.hpp"
#include "remap/view.hpp"
#include "stepping/run.hpp"
#include "support/text_input.hpp"
#include "view_ledgers.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

/// The host's DMPlex, with views of its vertices and cells that are built when a Vec needs them.
class HostLayout : public Dependent {
 public:
  HostLayout(const Comm& comm, DM dm) : plex_(comm, dm) {}
  void follow_partition(const Migration& /*migration*/) override {
    of_vertices_.reset();
    of_cells_.reset();
  }
  const HostPlex& plex() const { return plex_; }

  View& view(const Model& model, bool of_cells) {
    std::optional<View>& view = of_cells ? of_cells_ : of_vertices_;
    if (view) return *view;
    const std::vector<double> areas = nodal_field(model, "area");
    return view.emplace(of_cells ? View::of_regions(model.mesh(), areas, cell_polygons())
                                 : View::of_nodes(model.mesh(), areas, plex_.owned_ids()));
  }

 private:
  Regions cell_polygons() const {
    if (plex_.dimension() == 1) fail(Status::argument, "in 1D, give a Vec with values at the vertices");
    Regions regions;
    plex_.comm().together([&] {
      std::vector<int64_t> counts;
      std::vector<double> x, y;
      for (const PetscInt cell : plex_.owned_cells()) {
        const std::vector<PetscInt> corners = plex_.corners(cell);
        counts.push_back(std::ssize(corners));
        for (const PetscInt vertex : corners) {
          x.push_back(plex_.coordinate(vertex, 0));
          y.push_back(plex_.coordinate(vertex, 1));
        }
      }
      regions = Regions::polygons(counts, x, y);
    });
    return regions;
  }

  HostPlex plex_;
  std::optional<View> of_vertices_, of_cells_;
};

void name_boundaries(Model& model, std::vector<Stratum> strata) {
  Boundaries& boundaries = model.run().boundaries;
  std::string dropped;
  for (Stratum& stratum : strata) {
    std::vector<EdgeIds> edges = stratum.has_edges ? boundaries.boundary_edges_among(std::move(stratum.edges))
                                                   : boundaries.boundary_edges_between(stratum.node_ids);
    if (edges.empty()) {
      dropped += text(dropped.empty() ? "'" : ", '", stratum.name, "'");
    } else {
      boundaries.name(stratum.name, std::move(edges));
    }
  }
  if (!dropped.empty()) model.add_note("labels with no edge on the mesh's outline are skipped: " + dropped);
}

/// One for each value at a point; null for an empty name.
std::vector<const FieldInfo*> vec_fields(std::string_view names) {
  std::vector<const FieldInfo*> fields;
  for (std::size_t start = 0; start <= names.size();) {
    const std::size_t end = std::min(names.find(',', start), names.size());
    const std::string_view name = trimmed(names.substr(start, end - start));
    const FieldInfo* field = name.empty() ? nullptr : &field_named(name);
    if (field && std::ranges::count(fields, field)) fail(Status::argument, "fields lists ", name, " twice");
    fields.push_back(field);
    start = end + 1;
  }
  if (std::ranges::count(fields, nullptr) == std::ssize(fields))
    fail(Status::argument, "fields is empty; give names such as \"depth,surface\"");
  return fields;
}

struct VecCall {
  Model& model;
  std::vector<const FieldInfo*> fields;
  HostVec vec;
  View& view;
};

VecCall enter_with_vec(shoal_model* handle, Access access, const char* names, Vec vec) {
  std::vector<const FieldInfo*> fields;
  Model& model = enter(handle, access, [&] { fields = vec_fields(string_argument(names, "fields")); });
  model.comm().require_same(names, "the fields");
  for (const auto& dependent : handle->dependents) {
    auto* layout = dynamic_cast<HostLayout*>(dependent.get());
    if (!layout) continue;
    HostVec placed(layout->plex(), vec, static_cast<int>(fields.size()));
    View& view = layout->view(model, placed.is_on_cells());
    return {model, std::move(fields), std::move(placed), view};
  }
  fail(Status::order, "the model has no DMPlex of the host's; give it its mesh with shoal_set_dmplex");
}

}  // namespace

int shoal_set_dmplex(shoal_model* handle, DM dm) {
  return guarded(__func__, [&] {
    Model& model = enter(handle, Access::changes);
    const Comm& comm = model.comm();
    auto layout = std::make_unique<HostLayout>(comm, dm);
    const HostPlex& plex = layout->plex();
    MeshData part = plex.part();
    const std::vector<double> bed = std::move(part.bed);
    std::vector<std::string> notes;
    std::vector<Stratum> strata = strata_of(plex, notes);
    const bool is_on_one_rank = comm.reduced<int64_t>(!part.x.empty(), MPI_SUM) == 1;
    model.set_mesh_part(plex.owned_ids(), std::move(part), is_on_one_rank);

    HostLayout& kept = *adopt(handle, std::move(layout));
    for (std::string& note : notes) model.add_note(std::move(note));
    name_boundaries(model, std::move(strata));
    if (!comm.any(std::ranges::any_of(bed, [](double z) { return z != 0; }))) return;
    std::vector<double> nodal(model.mesh().owned_count());
    kept.view(model, false).merge(field_named("bed"), bed, nodal);
    model.set_field("bed", nodal);
    model.add_note("the third coordinate of the DMPlex is taken as the bed");
  });
}

int shoal_get_vec(shoal_model* handle, const char* fields, Vec vec) {
  return guarded(__func__, [&] {
    const VecCall call = enter_with_vec(handle, Access::reads, fields, vec);
    std::vector<double> values(call.view.size());
    for (int k = 0; k < std::ssize(call.fields); ++k) {
      if (!call.fields[k]) continue;
      call.view.get(call.model.run(), *call.fields[k], values);
      call.vec.write(k, values);
    }
  });
}

int shoal_set_vec(shoal_model* handle, const char* fields, Vec vec) {
  return guarded(__func__, [&] {
    const VecCall call = enter_with_vec(handle, Access::changes, fields, vec);
    // All are checked before one is set. The view covers every node, so no field depends on an earlier one.
    std::vector<std::pair<std::string_view, std::vector<double>>> merged;
    for (int k = 0; k < std::ssize(call.fields); ++k) {
      if (!call.fields[k]) continue;
      const FieldInfo& field = *call.fields[k];
      call.view.merge(field, call.vec.read(k),
                      merged.emplace_back(field.name, nodal_field(call.model, field.name)).second);
    }
    for (const auto& [name, values] : merged) {
      close_ledgers(*handle, name);
      call.model.set_field(name, values);
    }
  });
}

int shoal_get_ts(shoal_model* handle, TS* ts) {
  return guarded(__func__, [&] {
    Model& model = enter(handle, Access::reads, [&] { required(ts, "ts"); });
    *ts = model.time_stepper();
  });
}
