#include "dmplex/labels.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace shoal {
namespace {

std::vector<PetscInt> indices_in(IS list) {
  if (!list) return {};
  PetscInt count = 0;
  const PetscInt* indices = nullptr;
  check_petsc(ISGetLocalSize(list, &count));
  check_petsc(ISGetIndices(list, &indices));
  std::vector<PetscInt> copy(indices, indices + count);
  check_petsc(ISRestoreIndices(list, &indices));
  return copy;
}

/// Of all ranks, without those that PETSc keeps for itself.
std::set<std::string> label_names(const HostPlex& plex) {
  std::vector<char> letters;
  plex.comm().together([&] {
    PetscInt count = 0;
    check_petsc(DMGetNumLabels(plex.dm(), &count));
    for (PetscInt k = 0; k < count; ++k) {
      const char* name = nullptr;
      check_petsc(DMGetLabelName(plex.dm(), k, &name));
      letters.insert(letters.end(), name, name + std::string_view(name).size() + 1);
    }
  });
  letters = plex.comm().gather_all(letters);
  std::set<std::string> names;
  for (std::size_t k = 0; k < letters.size(); k += std::string_view(&letters[k]).size() + 1)
    names.emplace(&letters[k]);
  for (const char* own : {"depth", "celltype", "dim", "ghost", "vtk"}) names.erase(own);
  return names;
}

void add_point(Stratum& stratum, const HostPlex& plex, PetscInt point) {
  if (plex.vertices().holds(point)) return stratum.node_ids.push_back(plex.id(point));
  stratum.has_edges = true;
  PetscInt count = 0;
  const PetscInt *cells = nullptr, *ends = nullptr;
  check_petsc(DMPlexGetSupportSize(plex.dm(), point, &count));
  check_petsc(DMPlexGetSupport(plex.dm(), point, &cells));
  if (std::count_if(cells, cells + count, [&](PetscInt cell) { return plex.is_real_cell(cell); }) > 1) return;
  check_petsc(DMPlexGetCone(plex.dm(), point, &ends));
  stratum.edges.push_back({plex.id(ends[0]), plex.id(ends[1])});
}

std::map<PetscInt, Stratum> own_strata(const HostPlex& plex, const std::string& name) {
  std::map<PetscInt, Stratum> strata;
  DMLabel label = nullptr;
  check_petsc(DMGetLabel(plex.dm(), name.c_str(), &label));
  if (!label) return strata;
  Owned<_p_IS> values;
  check_petsc(DMLabelGetValueIS(label, values.out()));
  for (const PetscInt value : indices_in(values)) {
    Owned<_p_IS> points;
    check_petsc(DMLabelGetStratumIS(label, value, points.out()));
    for (const PetscInt point : indices_in(points)) {
      if (plex.points().holds(point) && !plex.cells().holds(point)) add_point(strata[value], plex, point);
    }
  }
  return strata;
}

}  // namespace

std::vector<Stratum> strata_of(const HostPlex& plex, std::vector<std::string>& notes) {
  constexpr std::size_t most_values = 1000;
  const Comm& comm = plex.comm();
  std::vector<Stratum> strata;
  for (const std::string& name : label_names(plex)) {
    std::map<PetscInt, Stratum> own;
    comm.together([&] { own = own_strata(plex, name); });
    std::vector<PetscInt> listed;
    for (const auto& entry : own) {
      if (listed.size() <= most_values) listed.push_back(entry.first);
    }
    listed = comm.gather_all(listed);
    const std::set<PetscInt> values(listed.begin(), listed.end());
    if (values.size() > most_values) {
      notes.push_back(
          text("the label '", name, "' has over ", most_values, " values, and gives no boundaries"));
      continue;
    }
    for (const PetscInt value : values) {
      Stratum& stratum = strata.emplace_back(std::move(own[value]));
      stratum.name = text(name, ':', value);
      stratum.has_edges = comm.any(stratum.has_edges);
      stratum.edges = comm.gather_all(stratum.edges);
      if (stratum.has_edges) stratum.node_ids = {};
    }
  }
  return strata;
}

}  // namespace shoal
