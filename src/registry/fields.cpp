#include "registry/fields.hpp"

#include "stepping/run.hpp"

namespace shoal {
namespace {

/// Gives each row new water, and accumulates the volume added. Returns whether any changed on this rank.
template <class NewWater>
bool change_water(Run& run, ExactSum& account, NewWater new_water) {
  bool changed = false;
  for (int32_t node = 0; node < run.mesh.owned_count(); ++node) {
    const int32_t row = run.graph.row_of[node];
    const Conserved<double> old = run.sweeper.water(row), water = new_water(node, row, old);
    if (water.h == old.h && water.q.x == old.q.x && water.q.y == old.q.y) continue;
    changed = true;
    if (water.h != old.h) {
      account.add(run.graph.mass[row] * water.h);
      account.add(-run.graph.mass[row] * old.h);
      run.deepest_set = max(run.deepest_set, water.h);
    }
    run.sweeper.set_water(row, water);
  }
  run.deepest_set = run.comm().reduced(run.deepest_set, MPI_MAX);
  return changed;
}

bool write_water(Run& run, const FieldInfo& field, std::span<const double> values) {
  std::vector<double> present;
  run.comm().together([&] {
    present.resize(values.size());
    field.read(run, present);
  });
  return change_water(run, run.set_volume, [&](int32_t node, int32_t row, Conserved<double> water) {
    // A value that was only read and given back must not move the water by a rounding error.
    if (values[node] != present[node])
      field.set_water({values[node], run.data.bed[row], water.h, water.q.x, water.q.y});
    return water;
  });
}

/// Water that gets shallower keeps its velocity, and water that gets deeper its discharge.
bool keep_surface(Run& run, const RowArray& new_bed) {
  const double dry_depth = run.dry_depth();
  return change_water(run, run.bed_change_volume, [&](int32_t, int32_t row, const Conserved<double>& water) {
    if (water.h <= dry_depth) return water;
    const double depth = max(water.h - (new_bed[row] - run.data.bed[row]), 0.0);
    return Conserved<double>{depth, min(depth / water.h, 1.0) * water.q};
  });
}

void write_stored(Run& run, const FieldInfo& field, std::span<const double> values) {
  RowArray& stored = field.array(run.data);
  RowArray fresh;
  bool changed = false;
  run.comm().together([&] {
    fresh.use(run.graph.owned_rows);
    for (std::size_t node = 0; node < values.size(); ++node) {
      const int32_t row = run.graph.row_of[node];
      fresh.values[row] = values[node];
      changed = changed || values[node] != stored[row];
    }
  });
  if (!run.comm().any(changed)) return;
  const bool is_bed = &stored == &run.data.bed;
  if (is_bed || &stored == &run.data.air_pressure)
    require_flat_for_entropy_treatment(run, run.settings, fresh, field.name);
  if (is_bed && run.settings.bed_change_keeps_surface && run.comm().any(keep_surface(run, fresh)))
    run.changes |= changed_water;
  stored = std::move(fresh);
  run.changes |= field.change;
}

void write_on_plane(Run& run, const FieldInfo& field, std::span<const double> values) {
  if (field.array) {
    write_stored(run, field, values);
  } else if (run.comm().any(write_water(run, field, values))) {
    run.changes |= changed_water;
  }
}

/// Both components of a vector along the plane's axes, for a host that has one of them east or north.
class TurnedVector {
 public:
  static bool is_needed(const Run& run, const FieldInfo& field) {
    return run.mesh.chart.turns_vectors() && (field.name.ends_with("_x") || field.name.ends_with("_y"));
  }

  TurnedVector(const Run& run, const FieldInfo& field)
      : easts_(run.mesh.chart.easts), is_north_(field.name.ends_with("_y")) {
    for (const int k : {0, 1}) {
      fields_[k] = &field_named(field.name.substr(0, field.name.size() - 1) + "xy"[k]);
      components_[k].resize(easts_.size());
      fields_[k]->read(run, components_[k]);
    }
  }

  double at(std::size_t node) const { return dot(axis(node), {components_[0][node], components_[1][node]}); }

  /// Collective.
  void write(Run& run, std::span<const double> values) {
    for (std::size_t node = 0; node < values.size(); ++node) {
      const Vec2<double> more = (values[node] - at(node)) * axis(node);
      components_[0][node] += more.x;
      components_[1][node] += more.y;
    }
    for (const int k : {0, 1}) write_on_plane(run, *fields_[k], components_[k]);
  }

 private:
  Vec2<double> axis(std::size_t node) const {
    return is_north_ ? Vec2<double>{-easts_[node].y, easts_[node].x} : easts_[node];
  }

  const std::vector<Vec2<double>>& easts_;
  bool is_north_;
  std::array<const FieldInfo*, 2> fields_{};
  std::array<std::vector<double>, 2> components_;
};

}  // namespace

const char* fault_of(double value, Range range, int dimension) {
  if (!(abs(value) <= largest_value)) return "give a finite number of at most 1e15 in size";
  if (range == Range::not_negative && value < 0) return "it cannot be negative";
  if (range == Range::fraction && (value < 0 || value > 1)) return "it must be from 0 to 1";
  if (range == Range::only_in_2d && dimension == 1 && value != 0) return "it must be 0 in 1D";
  return nullptr;
}

void read_field(const Run& run, const FieldInfo& field, std::span<double> values) {
  if (!TurnedVector::is_needed(run, field)) return field.read(run, values);
  const TurnedVector vector(run, field);
  for (std::size_t node = 0; node < values.size(); ++node) values[node] = vector.at(node);
}

void check_field(const Run& run, const FieldInfo& field, std::span<const double> values) {
  if (values.size() != static_cast<std::size_t>(run.mesh.owned_count())) {
    fail(Status::argument, field.name, " has ", values.size(), " values, but this rank owns ",
         run.mesh.owned_count(), " nodes");
  }
  for (std::size_t node = 0; node < values.size(); ++node) {
    if (const char* fault = fault_of(values[node], field.range, run.mesh.dimension())) {
      fail(Status::argument, field.name, " is ", values[node], " at ",
           run.mesh.describe(static_cast<int32_t>(node)), "; ", fault);
    }
  }
}

void write_field(Run& run, const FieldInfo& field, std::span<const double> values) {
  if (!field.settable) fail(Status::argument, "field ", field.name, " is read only");
  run.comm().together([&] { check_field(run, field, values); });
  if (!TurnedVector::is_needed(run, field)) return write_on_plane(run, field, values);
  std::optional<TurnedVector> vector;
  run.comm().together([&] { vector.emplace(run, field); });
  if (vector) vector->write(run, values);
}

}  // namespace shoal
