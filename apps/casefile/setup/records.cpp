#include "casefile/setup/records.hpp"

#include <set>

#include "casefile/layers/region.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

constexpr const char *gauge_file = "gauges.csv", *budget_file = "budget.csv", *flow_file = "flows.csv";

bool has_flows(const Solver& solver) {
  return !solver.list("structures").empty() || !solver.list("sections").empty();
}

/// While one lives, the model's vectors point east and north if they are wanted so.
class VectorsOfRecords {
 public:
  VectorsOfRecords(shoal_model* model, bool point_east) : model_(point_east ? model : nullptr) {
    if (model_) check(shoal_set_option(model_, "places", "mesh"));
  }
  VectorsOfRecords(const VectorsOfRecords&) = delete;
  ~VectorsOfRecords() {
    if (model_) shoal_set_option(model_, "places", "plane");
  }

 private:
  shoal_model* model_;
};

std::string field_list(const Entry& section, const Solver& solver, const Names& otherwise) {
  const Entry* given = section.find("fields");
  if (!given) return joined(otherwise, ",");
  Names names;
  for (const Entry* item : given->one_or_many()) {
    const std::string name = item->choice(solver.list("fields"), "field");
    if (find_name(name, names)) item->refuse("'", name, "' stands twice");
    names.push_back(name);
  }
  if (names.empty()) given->refuse("name at least one field");
  return joined(names, ",");
}

/// From a file's name, a table of names and places, or a list of these.
Region read_points(const Entry& spec, Context& context) {
  Region all;
  const auto add = [&](const Entry& given) {
    given.used = true;
    Region more = read_geometry(given, spec, {Geometry::point, "", ""}, context);
    std::ranges::move(more, std::back_inserter(all));
  };
  for (const Entry* item : spec.at("points").one_or_many()) {
    if (!item->is(Entry::Kind::table)) add(*item);
    if (item->is(Entry::Kind::table)) std::ranges::for_each(item->items, add);
  }
  return all;
}

}  // namespace

double Schedule::next_after(double time) const {
  if (std::isinf(every)) return time < start ? start : HUGE_VAL;
  // Rounding makes the third multiple of 0.05 be 0.15, and makes two schedules meet where they should.
  for (double k = std::max(0.0, std::floor((time - start) / every) - 1);;
       k = std::ceil(std::nextafter(k, HUGE_VAL))) {
    const double due = k == 0 ? start : parse_number(rounded_text(start + k * every, 14)).value_or(HUGE_VAL);
    if (due > time) return due;
  }
}

Schedule read_schedule(const Entry& section, double otherwise, const Period& period, const char* key) {
  const Entry* every = section.find(key);
  if (!every) return {period.start, otherwise};
  const double span = std::max(std::abs(period.start), std::isinf(period.end) ? 1 : std::abs(period.end));
  const double interval = every->positive(Measure::time);
  constexpr double most_records = 1e8;
  if (const double count = (period.end - period.start) / interval;
      std::isfinite(period.end) && count > most_records) {
    every->refuse("every ", interval, " s means ", rounded_text(count, 3),
                  " times in this run, and the limit is ", rounded_text(most_records, 3),
                  "; give a longer interval");
  }
  if (interval < 1e-12 * span) every->refuse("this is too short for the run's clock");
  return {period.start, interval};
}

void Records::read_schedules(const Entry& root, const Period& period) {
  gauge_times_ = field_times_ = read_schedule(root.section_at("output"), HUGE_VAL, period);
  const Entry* gauges = root.find("gauges");
  if (!gauges) return;
  if (std::isinf(field_times_.every)) gauges->section("gauges").at("every");
  gauge_times_ = read_schedule(gauges->section("gauges"), field_times_.every, period);
}

void Records::set_up(const Entry& root, const Solver& solver, Context& context) {
  model_ = solver.handle();
  vectors_point_east_ = context.vectors_point_east;
  const Entry& output = root.section_at("output");
  fields_ = field_list(
      output, solver,
      {"bed", "depth", "surface", "velocity_x", "velocity_y", "max_depth", "max_speed", "arrival_time"});
  if (const Entry* formats = output.find("formats")) {
    for (const Entry* item : formats->one_or_many()) {
      const char* file = item->choice({"netcdf", "vtk"}, "format") == "vtk" ? "fields.pvd" : "fields.nc";
      if (!find_name(file, field_files_)) field_files_.emplace_back(file);
    }
  } else {
    field_files_ = {"fields.nc"};
  }
  if (const Entry* gauges = root.find("gauges")) read_gauges(gauges->section("gauges"), solver, context);
  has_flows_ = has_flows(solver);
  if (!has_flows_) return;
  // A hydrograph needs more than the start and the end.
  flow_times_ = gauge_times_;
  if (const Period& period = context.period; std::isinf(flow_times_.every) && std::isfinite(period.end))
    flow_times_.every = (period.end - period.start) / 100;
  flow_times_ = read_schedule(output, flow_times_.every, context.period, "flows_every");
}

void Records::read_gauges(const Entry& spec, const Solver& solver, Context& context) {
  gauge_fields_ = field_list(spec, solver, {"surface", "depth"});
  context.team.together([&] {
    std::set<std::string> seen;
    for (const Shape& point : read_points(spec, context)) {
      const std::string& name =
          gauge_names_.emplace_back(point.name.empty() ? text(gauges_.size() + 1) : point.name);
      if (!seen.insert(name).second) spec.at("points").refuse("two gauges are named '", name, "'");
      gauges_.add(point.parts[0].x[0], point.parts[0].y[0]);
    }
    if (seen.empty()) spec.at("points").refuse("give at least one point");
  });
  if (solver.mesh_size().nodes_per_cell == 2) gauges_.y.clear();
  shoal_view* view = nullptr;
  std::vector<double> covered(gauges_.size());
  check(shoal_view_points(solver.handle(), std::ssize(covered), gauges_.x.data(),
                          gauges_.y.empty() ? nullptr : gauges_.y.data(), &view));
  check(shoal_view_coverage(view, std::ssize(covered), covered.data()));
  check(shoal_view_destroy(&view));
  for (std::size_t k = 0; k < covered.size(); ++k) {
    if (covered[k] > 0) continue;
    spec.at("points").refuse("the gauge '", gauge_names_[k], "' at ",
                             context.place_text(gauges_.x[k], gauges_.y.empty() ? 0 : gauges_.y[k]),
                             " lies outside the mesh");
  }
}

Names Records::file_names() const {
  Names names = field_files_;
  if (!gauge_names_.empty()) names.emplace_back(gauge_file);
  if (has_flows_) names.emplace_back(flow_file);
  names.emplace_back(budget_file);
  return names;
}

double Records::field_values_per_node(const Period& period) const {
  const double records = std::ceil((period.end - period.start) / field_times_.every) + 1;
  return records * static_cast<double>(field_files_.size() * (std::ranges::count(fields_, ',') + 1));
}

void Records::open(const Solver& solver, const std::filesystem::path& folder, bool resume) {
  shoal_output* output = nullptr;
  for (const std::string& name : field_files_) {
    const VectorsOfRecords vectors(model_, vectors_point_east_);
    check(shoal_output_fields(solver.handle(), (folder / name).c_str(), fields_.c_str(), resume, &output));
    files_.push_back({output, field_times_});
  }
  if (!gauge_names_.empty()) {
    std::vector<const char*> names(gauge_names_.size());
    std::ranges::transform(gauge_names_, names.begin(), &std::string::c_str);
    check(shoal_output_gauges(solver.handle(), (folder / gauge_file).c_str(), gauge_fields_.c_str(),
                              std::ssize(names), names.data(), gauges_.x.data(),
                              gauges_.y.empty() ? nullptr : gauges_.y.data(), resume, &output));
    files_.push_back({output, gauge_times_});
  }
  // A resumed run has the structures of its checkpoint.
  has_flows_ = has_flows_ && has_flows(solver);
  if (has_flows_) {
    check(shoal_output_flows(solver.handle(), (folder / flow_file).c_str(), resume, &output));
    files_.push_back({output, flow_times_});
  }
  check(shoal_output_budget(solver.handle(), (folder / budget_file).c_str(), resume, &output));
  files_.push_back({output, gauge_times_});
}

double Records::next_due(double time) const {
  double next = HUGE_VAL;
  for (const File& file : files_) next = std::min(next, file.schedule.next_after(time));
  return next;
}

void Records::write_due(double time) const {
  const VectorsOfRecords vectors(model_, vectors_point_east_);
  for (const File& file : files_) {
    if (file.schedule.includes(time)) check(shoal_output_write(file.output));
  }
}

void Records::write_all() const {
  const VectorsOfRecords vectors(model_, vectors_point_east_);
  for (const File& file : files_) check(shoal_output_write(file.output));
}

}  // namespace shoal::cases
