// Structures, crests and sections.
#include "flows.hpp"
#include "points.hpp"
#include "stepping/run.hpp"
#include "support/hash.hpp"

using namespace shoal;
using namespace shoal::capi;

namespace {

/// `describe` fills in all but the name and the line.
void set_structure(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                   const std::function<void(Structure&)>& describe) {
  Structure structure;
  Run& run = enter(model, Access::changes, [&] {
               structure.name = string_argument(name, "name");
               structure.line = points_argument(model->model.mesh(), n, x, y);
               describe(structure);
             }).run();
  run.comm().require_same(text(name, "\n", structure.settings, "\n", bytes_of<Point>(structure.line),
                               structure.crest.bytes(), bytes_of<double>(structure.coefficients)),
                          "the structure, its line or its values");
  const bool has_moved = run.structures.set(std::move(structure), run.search());
  run.changes |= changed_structures | (has_moved ? changed_ground : 0U);
}

void set_with_settings(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                       Structure::Kind kind, const char* settings) {
  set_structure(model, name, n, x, y, [&](Structure& structure) {
    structure.kind = kind;
    structure.settings = string_argument(settings, "settings");
  });
}

}  // namespace

int shoal_set_weir(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                   int64_t n_crests, const double* crests, double coefficient) {
  return guarded(__func__, [&] {
    set_structure(model, name, n, x, y, [&](Structure& weir) {
      weir.crest = series_argument(0, nullptr, n_crests, crests);
      weir.coefficients = {coefficient};
    });
  });
}

int shoal_set_weir_series(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                          int64_t n_times, const double* times, int64_t n_crests, const double* crests,
                          double coefficient) {
  return guarded(__func__, [&] {
    set_structure(model, name, n, x, y, [&](Structure& weir) {
      require_times(n_times, name);
      weir.crest = series_argument(n_times, times, n_crests, crests);
      weir.coefficients = {coefficient};
    });
  });
}

int shoal_set_culvert(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                      const char* settings) {
  return guarded(__func__,
                 [&] { set_with_settings(model, name, n, x, y, Structure::Kind::culvert, settings); });
}

int shoal_set_pump(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                   const char* settings) {
  return guarded(__func__, [&] { set_with_settings(model, name, n, x, y, Structure::Kind::pump, settings); });
}

int shoal_remove_structure(shoal_model* model, const char* name) {
  return guarded(__func__, [&] {
    Run& run = enter(model, Access::changes, [&] {
                 row_named(model->model.run().structures.list, "structure", string_argument(name, "name"));
               }).run();
    run.comm().require_same(name, "the structure's name");
    std::erase_if(run.structures.list, [&](const Structure& structure) { return structure.name == name; });
    run.changes |= changed_structures | changed_ground;
  });
}

int shoal_set_crests(shoal_model* model, int64_t n, const int64_t* from_ids, const int64_t* to_ids,
                     const double* levels) {
  return guarded(__func__, [&] {
    std::vector<EdgeCrest> crests;
    Run& run = enter(model, Access::changes, [&] {
                 array_argument(from_ids, n, "from_ids");
                 array_argument(to_ids, n, "to_ids");
                 array_argument(levels, n, "levels");
                 for (int64_t k = 0; k < n; ++k) crests.push_back({{from_ids[k], to_ids[k]}, levels[k]});
               }).run();
    run.structures.set_crests(std::move(crests), run.mesh, run.graph);
    run.changes |= changed_ground;
  });
}

int shoal_set_section(shoal_model* model, const char* name, int64_t n, const double* x, const double* y) {
  return guarded(__func__, [&] {
    Section section;
    Run& run = enter(model, Access::changes, [&] {
                 section = {std::string(string_argument(name, "name")),
                            points_argument(model->model.mesh(), n, x, y)};
               }).run();
    run.comm().require_same(text(name, "\n", bytes_of<Point>(section.line)), "the section or its line");
    run.structures.set_section(std::move(section), run.search());
    run.changes |= changed_structures;
  });
}

int shoal_get_structure_flow(shoal_model* model, const char* name, double* rate, double* volume) {
  return guarded(__func__, [&] { get_flow(model, name, &Model::structure_flow, rate, volume); });
}

int shoal_get_section_flow(shoal_model* model, const char* name, double* rate, double* volume) {
  return guarded(__func__, [&] { get_flow(model, name, &Model::section_flow, rate, volume); });
}
