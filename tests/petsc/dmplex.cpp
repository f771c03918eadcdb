#include "helpers/notes.hpp"
#include "host.hpp"

BOOST_AUTO_TEST_SUITE(a_hosts_dmplex)
using namespace testing;

struct PlexForm {
  bool has_edges;
  int overlap;  ///< -1 leaves all on rank 0.
  bool has_ghost_cells = false;
};
constexpr std::array<PlexForm, 5> forms{{{true, 0}, {true, 2}, {false, 1}, {true, -1}, {true, 1, true}}};

double sloping_bed(double x, double y) { return 0.1 * x - 0.05 * y; }

void label_points(DM dm, const MeshArrays& mesh) {
  const auto first_vertex = static_cast<PetscInt>(mesh.cell_count());
  PetscInt first = 0, end = 0, depth = 0;
  petsc(DMCreateLabel(dm, "sides"));
  petsc(DMCreateLabel(dm, "inside"));
  petsc(DMPlexGetDepth(dm, &depth));
  if (world_rank() > 0) return;
  petsc(DMPlexGetHeightStratum(dm, 1, &first, &end));
  for (PetscInt point = first; point < end; ++point) {
    const PetscInt* ends = &point;
    if (depth == 2) petsc(DMPlexGetCone(dm, point, &ends));
    const double x = (mesh.x[ends[0] - first_vertex] + mesh.x[ends[depth - 1] - first_vertex]) / 2;
    if (x == 0 || x == 8) petsc(DMSetLabelValue(dm, "sides", point, x == 0 ? 1 : 7));
  }
  petsc(DMSetLabelValue(dm, "inside", first_vertex, 3));
}

/// Of cells of one kind. With 3 coordinates, the third is the sloping bed.
Held<DM> plex_of(const MeshArrays& mesh, PlexForm form, PetscInt coordinates = 2) {
  const std::vector<PetscInt> cells(mesh.cells.begin(), mesh.cells.end());
  Values places;
  for (int64_t k = 0; k < mesh.node_count(); ++k) {
    places.push_back(mesh.x[k]);
    if (coordinates > 1) places.push_back(mesh.y[k]);
    if (coordinates > 2) places.push_back(sloping_bed(mesh.x[k], mesh.y[k]));
  }
  const auto on_root = [](int64_t count) { return static_cast<PetscInt>(world_rank() == 0 ? count : 0); };
  Held<DM> dm;
  petsc(DMPlexCreateFromCellListPetsc(PETSC_COMM_WORLD, mesh.y.empty() ? 1 : 2, on_root(mesh.cell_count()),
                                      on_root(mesh.node_count()), mesh.nodes_per_cell,
                                      static_cast<PetscBool>(form.has_edges), cells.data(), coordinates,
                                      places.data(), &dm.handle));
  label_points(dm, mesh);
  DM other = nullptr;
  if (form.has_ghost_cells) petsc(DMSetBasicAdjacency(dm, PETSC_TRUE, PETSC_FALSE));
  if (form.overlap >= 0) petsc(DMPlexDistribute(dm, form.overlap, nullptr, &other));
  dm.replace(std::exchange(other, nullptr));
  if (form.has_ghost_cells) petsc(DMPlexConstructGhostCells(dm, "sides", nullptr, &other));
  dm.replace(other);
  return dm;
}

enum class At { vertices, cells };

std::array<PetscInt, 2> points_at(DM dm, At at) {
  std::array<PetscInt, 2> range{};
  petsc((at == At::cells ? DMPlexGetHeightStratum : DMPlexGetDepthStratum)(dm, 0, &range[0], &range[1]));
  return range;
}

struct VecPair {
  VecPair(DM dm, At at, PetscInt width) {
    Held<PetscSection> section;
    const auto [first, end] = points_at(dm, at);
    petsc(PetscSectionCreate(PETSC_COMM_WORLD, &section.handle));
    petsc(PetscSectionSetChart(section, first, end));
    for (PetscInt point = first; point < end; ++point) petsc(PetscSectionSetDof(section, point, width));
    petsc(PetscSectionSetUp(section));
    petsc(DMClone(dm, &clone.handle));
    petsc(DMSetLocalSection(clone, section));
    petsc(DMCreateLocalVector(clone, &local.handle));
    petsc(DMCreateGlobalVector(clone, &global.handle));
  }
  Held<DM> clone;
  Held<Vec> local, global;
};

Model model_of(DM dm) {
  Model model;
  ok(shoal_set_dmplex(model, dm));
  return model;
}

const MeshArrays triangles = rectangle(8, 5, {0, 8, 0, 5}, Cells::irregular),
                 quadrilaterals = rectangle(8, 5, {0, 8, 0, 5}, Cells::quadrilaterals);

Values flood_on(Model& model, const char* inlet, const char* outlet) {
  const double discharge = 2;
  model.set("depth", [](double x, double y) { return 1 + 0.1 * std::sin(x * y); });
  ok(shoal_set_boundary(model, inlet, "discharge", 1, &discharge));
  ok(shoal_set_boundary(model, outlet, "outflow", 0, nullptr));
  model.advance_to(0.5);
  return model.state();
}

/// The arrays are numbered by y, then x, and the DMPlex at random.
BOOST_AUTO_TEST_CASE(any_distribution_gives_the_bits_of_plain_arrays) {
  for (const MeshArrays& mesh : {triangles, quadrilaterals, line(16, 0, 8)}) {
    Model plain(mesh);
    plain.name_boundary("west", [](double x, double) { return x == 0; });
    plain.name_boundary("east", [](double x, double) { return x == 8; });
    if (!mesh.y.empty()) plain.set("bed", sloping_bed);
    const Values expected = flood_on(plain, "west", "east");
    for (const PlexForm& form : forms) {
      if (mesh.y.empty() && form.has_ghost_cells) continue;
      const Held<DM> dm = plex_of(shuffled(mesh, 2), form, mesh.y.empty() ? 1 : 3);
      Model model = model_of(dm);
      BOOST_TEST(flood_on(model, "sides:1", "sides:7") == expected);
      PetscInt hosts_own = 0;
      petsc(VecGetLocalSize(VecPair(dm, At::vertices, 1).global, &hosts_own));
      if (form.overlap >= 0) BOOST_TEST(std::ssize(model.ids()) == hosts_own);
      if (form.overlap < 0) BOOST_TEST(model.scalar("partition_imbalance") < 2);
      BOOST_TEST((mesh.y.empty() || has_note(model, "'inside:3'")));
    }
  }
}

BOOST_AUTO_TEST_CASE(vecs_at_vertices_hold_the_fields_with_or_without_ghosts) {
  for (const PlexForm& form : forms) {
    const Held<DM> dm = plex_of(shuffled(triangles, 4), form);
    const Model model = model_of(dm);
    const VecPair vecs(dm, At::vertices, 2);
    Vec local = nullptr, global = nullptr;
    petsc(DMGetCoordinatesLocal(dm, &local));
    petsc(DMGetCoordinates(dm, &global));
    ok(shoal_get_vec(model, "x, y", vecs.local));
    ok(shoal_get_vec(model, "x,y", vecs.global));
    BOOST_TEST(values_in(vecs.local) == values_in(local));
    BOOST_TEST(values_in(vecs.global) == values_in(global));

    ok(shoal_set_vec(model, "bed,depth", vecs.global));
    BOOST_TEST((model.whole("bed") == triangles.x && model.whole("depth") == triangles.y));
    const Values weights = model.get("x");
    ok(shoal_repartition(model, std::ssize(weights), weights.data()));
    ok(shoal_set_vec(model, ",bed", vecs.local));
    BOOST_TEST(model.whole("bed") == triangles.y);
    ok(shoal_get_vec(model, ",depth", vecs.local));
    BOOST_TEST(values_in(vecs.local) == values_in(local));
  }
}

BOOST_AUTO_TEST_CASE(vecs_at_cells_hold_means_and_keep_the_volume) {
  for (const PlexForm& form : {forms[1], forms[4]}) {
    const Held<DM> dm = plex_of(rectangle(8, 5, {0, 8, 0, 5}, Cells::irregular, 0.2), form);
    Model model = model_of(dm);
    model.set("bed", sloping_bed);
    const VecPair vecs(dm, At::cells, 1);
    petsc(VecSet(vecs.local, 77));
    ok(shoal_get_vec(model, "bed", vecs.local));
    Values values = values_in(vecs.local), areas(values.size());
    for (PetscInt cell = 0; cell < std::ssize(values); ++cell) {
      PetscInt sides = 0;
      std::array<double, 3> middle{};
      petsc(DMPlexGetConeSize(dm, cell, &sides));
      if (sides == 3) petsc(DMPlexComputeCellGeometryFVM(dm, cell, &areas[cell], middle.data(), nullptr));
      BOOST_TEST(std::abs(values[cell] - (sides == 3 ? sloping_bed(middle[0], middle[1]) : 77)) < 1e-13);
      petsc(VecSetValue(vecs.local, cell, areas[cell], INSERT_VALUES));
    }
    // Each cell gets a depth that equals its area.
    petsc(DMLocalToGlobal(vecs.clone, vecs.local, INSERT_VALUES, vecs.global));
    double volume = 0;
    petsc(VecDot(vecs.global, vecs.global, &volume));
    ok(shoal_set_vec(model, "depth", vecs.global));
    BOOST_TEST(std::abs(model.scalar("volume") / volume - 1) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(what_does_not_fit_is_refused_and_changes_nothing) {
  const Held<DM> dm = plex_of(triangles, forms[1]), twin = plex_of(triangles, forms[1]);
  const VecPair vecs(dm, At::vertices, 2), others(twin, At::vertices, 2);
  Model model;
  BOOST_TEST(refused(shoal_get_vec(model, "x,y", vecs.local), SHOAL_ERROR_ORDER, "shoal_set_dmplex"));
  BOOST_TEST(refused(shoal_set_dmplex(model, world_rank() == 0 ? nullptr : dm.handle), SHOAL_ERROR_ARGUMENT,
                     "NULL"));
  BOOST_TEST(refused(shoal_set_dmplex(model, reinterpret_cast<DM>(vecs.local.handle)), SHOAL_ERROR_ARGUMENT,
                     "kind"));
  if (world_size() > 1)
    BOOST_TEST(refused(shoal_set_dmplex(Model(MPI_COMM_SELF), dm), SHOAL_ERROR_ARGUMENT, "ranks"));
  for (const auto& [options, fault] :
       {std::pair{"-dm_plex_dim 3", "3 dimensions"}, {"-dm_plex_box_bd periodic,none", "periodic"}}) {
    Held<DM> odd;
    petsc(PetscOptionsInsertString(
        nullptr, (std::string("-dm_plex_simplex 0 -dm_plex_box_faces 3,3,3 ") + options).c_str()));
    petsc(DMCreate(PETSC_COMM_WORLD, &odd.handle));
    petsc(DMSetType(odd, DMPLEX));
    petsc(DMSetFromOptions(odd));
    petsc(PetscOptionsClear(nullptr));
    BOOST_TEST(refused(shoal_set_dmplex(model, odd), SHOAL_ERROR_MESH, fault));
  }
  ok(shoal_set_dmplex(model, dm));
  BOOST_TEST(refused(shoal_set_dmplex(model, dm), SHOAL_ERROR_ORDER, "already"));

  Held<Vec> bare;
  petsc(VecCreateSeq(PETSC_COMM_SELF, 3, &bare.handle));
  BOOST_TEST(refused(shoal_get_vec(model, "x", bare), SHOAL_ERROR_ARGUMENT, "no DM"));
  BOOST_TEST(refused(shoal_get_vec(model, "x,y", others.local), SHOAL_ERROR_ARGUMENT, "clone"));
  BOOST_TEST(refused(shoal_get_vec(model, "x", vecs.local), SHOAL_ERROR_ARGUMENT, "2 values at a vertex"));
  BOOST_TEST(refused(shoal_get_vec(model, "x,why", vecs.local), SHOAL_ERROR_NAME, "why"));
  BOOST_TEST(refused(shoal_set_vec(model, "bed,area", vecs.local), SHOAL_ERROR_ARGUMENT, "read only"));
  petsc(VecSet(vecs.global, -1));
  BOOST_TEST(refused(shoal_set_vec(model, "bed,depth", vecs.global), SHOAL_ERROR_ARGUMENT, "negative"));
  BOOST_TEST(largest_size(model.whole("bed")) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
