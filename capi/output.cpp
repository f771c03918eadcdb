// The C calls of output files.
#include <algorithm>
#include <filesystem>
#include <set>

#include "collective.hpp"
#include "formats/files/disk_file.hpp"
#include "formats/output/csv_output.hpp"
#include "formats/output/field_output.hpp"
#include "points.hpp"
#include "remap/view.hpp"
#include "support/text_input.hpp"

using namespace shoal;
using namespace shoal::capi;

struct shoal_output : Collective {
  shoal_output(const Comm& comm, std::unique_ptr<OutputSeries> opened)
      : Collective(comm), series(std::move(opened)) {}
  void before_steps(double time) override { series->undo_after(time); }
  void follow_partition(const Migration& /*migration*/) override {
    if (auto* fields = dynamic_cast<FieldOutput*>(series.get())) fields->follow(parent->model.mesh());
    if (find_gauges) find_gauges();
  }
  std::unique_ptr<OutputSeries> series;
  Action find_gauges;
};

namespace {

/// Rank 0's resolved path, on all ranks.
std::string free_path(const shoal_model* handle, const char* path) {
  const Comm& comm = handle->model.comm();
  comm.require_same(path, "the path");
  std::string resolved;
  comm.together([&] {
    if (!comm.is_root()) return;
    resolved = resolved_path(path);
    for (const auto& dependent : handle->dependents) {
      const auto* other = dynamic_cast<const shoal_output*>(dependent.get());
      if (other && other->series->path() == resolved) {
        fail(Status::argument, "another output of this model writes ", path, "; destroy that one first");
      }
    }
  });
  comm.broadcast(resolved);
  return resolved;
}

Model& enter_opening(shoal_model* handle, const char* path, int resume, shoal_output** output) {
  Model& model = enter(handle, Access::reads, [&] {
    required(output, "output");
    string_argument(path, "path");
    handle->model.mesh();
  });
  model.comm().require_same(resume ? "resume" : "", "resume");
  return model;
}

shoal_output* open_output(shoal_model* handle, std::unique_ptr<OutputSeries> series, int resume) {
  const std::string note = series->open(resume != 0, handle->model.time());
  if (!note.empty()) handle->model.add_note(note);
  return adopt(handle, std::make_unique<shoal_output>(handle->model.comm(), std::move(series)));
}

std::vector<OutputField> fields_argument(const Comm& comm, const char* list) {
  std::vector<OutputField> fields;
  comm.together([&] {
    const std::string_view names = string_argument(list, "fields");
    constexpr std::string_view separators = ", \t\r\n";
    for (std::size_t start = 0; (start = names.find_first_not_of(separators, start)) != names.npos;) {
      const std::string_view name = names.substr(start, names.find_first_of(separators, start) - start);
      start += name.size();
      const auto& field = field_named(name);
      if (std::ranges::count(fields, name, &OutputField::name)) {
        fail(Status::argument, "fields lists ", name, " twice");
      }
      fields.push_back({std::string(name), std::string(field.units), std::string(field.description)});
    }
    if (fields.empty()) fail(Status::argument, "fields is empty; give names such as \"depth,surface\"");
  });
  comm.require_same(list, "the fields");
  return fields;
}

std::vector<std::string> gauge_names(int64_t n, const char* const* names) {
  if (n == 0) fail(Status::argument, "n is 0 on rank 0, whose gauges are read; give at least one");
  std::vector<std::string> listed;
  std::set<std::string_view> seen;
  for (const char* name : array_argument(names, n, "names")) {
    const std::string what = text("names[", listed.size(), "]");
    if (string_argument(name, what).empty()) fail(Status::argument, what, " is empty");
    if (!seen.insert(name).second) fail(Status::argument, "two gauges are named '", name, "'");
    listed.emplace_back(name);
  }
  return listed;
}

/// Gauge after gauge, each with all its fields. A gauge's surface is that of the wet nodes alone.
std::vector<double> read_gauges(const Model& model, View& gauges, const std::vector<OutputField>& fields) {
  std::vector<double> values(gauges.size()), row(values.size() * fields.size());
  for (std::size_t f = 0; f < fields.size(); ++f) {
    const std::string& name = fields[f].name;
    gauges.get(model.run(), field_named(name == "surface" ? "water_level" : name), values);
    for (std::size_t g = 0; g < values.size(); ++g) row[g * fields.size() + f] = values[g];
  }
  return row;
}

std::vector<std::string> budget_scalars() {
  std::vector<std::string> names{"volume"};
  for (const BudgetTerm& term : budget_table()) names.push_back(term.volume_name());
  names.emplace_back("budget_error");
  for (const BudgetTerm& term : budget_table()) {
    if (term.rate) names.push_back(term.rate_name());
  }
  return names;
}

/// A list whose members have flows, with the names that it had when a file was opened.
struct FlowList {
  FlowList(const Model& model, const char* given_kind, std::vector<std::string> (Model::*given_names)() const,
           Flow (Model::*given_flow)(std::string_view))
      : kind(given_kind), names_now(given_names), flow_of(given_flow), names((model.*names_now)()) {}

  const char* kind;
  std::vector<std::string> (Model::*names_now)() const;
  Flow (Model::*flow_of)(std::string_view);
  std::vector<std::string> names;
};

struct Accounts {
  std::vector<std::string> columns() const {
    std::vector<std::string> names = scalars;
    for (const FlowList& list : lists) {
      for (const std::string& name : list.names)
        names.insert(names.end(),
                     {text(list.kind, ':', name, ":rate"), text(list.kind, ':', name, ":volume")});
    }
    return names;
  }

  /// A member that has been taken away, as by a rollback, reads 0.
  std::vector<double> operator()() const {
    std::vector<double> row;
    for (const std::string& name : scalars) row.push_back(model.scalar(name));
    for (const FlowList& list : lists) {
      const std::vector<std::string> present = (model.*list.names_now)();
      for (const std::string& name : list.names) {
        const auto flow = std::ranges::count(present, name) ? (model.*list.flow_of)(name) : Flow{};
        row.insert(row.end(), {flow.rate, flow.volume});
      }
    }
    return row;
  }

  Model& model;
  std::vector<std::string> scalars;
  std::vector<FlowList> lists;
};

shoal_output* open_accounts(shoal_model* handle, const char* path, int resume, const Accounts& accounts) {
  return open_output(handle,
                     std::make_unique<CsvOutput>(handle->model.comm(), free_path(handle, path),
                                                 accounts.columns(), accounts, accounts.scalars.size()),
                     resume);
}

}  // namespace

int shoal_output_fields(shoal_model* handle, const char* path, const char* fields, int resume,
                        shoal_output** output) {
  return guarded(__func__, [&] {
    const Model& model = enter_opening(handle, path, resume, output);
    const std::string resolved = free_path(handle, path);
    const std::string ending = lower_case(std::filesystem::path(path).extension().string());
    if (ending != ".nc" && ending != ".pvd") {
      fail(Status::argument, path, " must end in .nc, for UGRID netCDF, or in .pvd, for VTK");
    }
    const auto read = [&model](std::string_view name, std::span<double> values) {
      model.get_field(name, values);
    };
    FieldContents contents{&model.mesh(),       fields_argument(model.comm(), fields), read,
                           model.option("crs"), model.option("time_origin"),           model.former_meshes()};
    const auto format = ending == ".nc" ? ugrid_output : vtk_output;
    *output = open_output(handle, format(resolved, std::move(contents)), resume);
  });
}

int shoal_output_gauges(shoal_model* handle, const char* path, const char* fields, int64_t n,
                        const char* const* names, const double* x, const double* y, int resume,
                        shoal_output** output) {
  return guarded(__func__, [&] {
    const Model& model = enter_opening(handle, path, resume, output);
    const Comm& comm = model.comm();
    const std::vector<OutputField> listed = fields_argument(comm, fields);
    std::vector<std::string> gauges, columns;
    std::vector<Point> points;
    comm.together([&] {
      if (!comm.is_root()) return;
      gauges = gauge_names(n, names);
      points = points_argument(model.mesh(), n, x, y);
    });
    note_degrees(handle->model, points);
    const auto view = std::make_shared<View>(View::of_points(model.mesh(), points));
    comm.together([&] {
      for (std::size_t k = 0; k < gauges.size(); ++k) {
        if (view->coverage()[k] == 0) {
          fail(Status::argument, "gauge '", gauges[k], "' at (", x[k], ", ",
               model.mesh().dimension() == 2 ? y[k] : 0, ") lies outside the mesh; move it or leave it out");
        }
        for (const OutputField& field : listed) columns.push_back(text(gauges[k], ':', field.name));
      }
    });
    const auto row = [&model, view, listed] { return read_gauges(model, *view, listed); };
    *output =
        open_output(handle, std::make_unique<CsvOutput>(comm, free_path(handle, path), columns, row), resume);
    (*output)->find_gauges = [&model, view, points] { *view = View::of_points(model.mesh(), points); };
  });
}

int shoal_output_budget(shoal_model* handle, const char* path, int resume, shoal_output** output) {
  return guarded(__func__, [&] {
    Model& model = enter_opening(handle, path, resume, output);
    const FlowList boundaries(model, "boundary", &Model::boundary_names, &Model::boundary_flow),
        sources(model, "source", &Model::source_names, &Model::source_flow);
    *output = open_accounts(handle, path, resume, {model, budget_scalars(), {boundaries, sources}});
  });
}

int shoal_output_flows(shoal_model* handle, const char* path, int resume, shoal_output** output) {
  return guarded(__func__, [&] {
    Model& model = enter_opening(handle, path, resume, output);
    const FlowList sections(model, "section", &Model::section_names, &Model::section_flow),
        structures(model, "structure", &Model::structure_names, &Model::structure_flow);
    *output = open_accounts(handle, path, resume, {model, {}, {sections, structures}});
  });
}

int shoal_output_write(shoal_output* output) {
  return guarded(__func__, [&] {
    const Model& model = enter_through(output, "output", Access::reads);
    output->series->write(model.time());
  });
}

int shoal_output_destroy(shoal_output** output) {
  return guarded(__func__, [&] { release(std::exchange(required(output, "output"), nullptr)); });
}
