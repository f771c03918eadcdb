// The fields of a case: their values at the start, and those that follow a series, a weather file or a
// cyclone.
#pragma once

#include <string>
#include <vector>

#include "casefile/layers/layers.hpp"
#include "casefile/setup/domain.hpp"
#include "casefile/weather/cyclone.hpp"
#include "casefile/weather/timed_layers.hpp"

namespace shoal::cases {

/// Members are collective.
class Fields {
 public:
  /// Sets what the tables "fields" and "cyclone" of a case give, the bed and the water first.
  void set_up(const Entry& root, const Solver& solver, const Domain& domain, Context& context);

  /// The first time after `time` at which a field changes; infinite if there is none.
  double next_change(double time) const;
  /// Gives the fields that vary their values from `time` on. Fails if a series, file or track ends there.
  void follow_series(const Solver& solver, double time);
  bool follows_series(const std::string& name) const;
  bool is_given(const std::string& name) const { return find_name(name, given_) != nullptr; }
  /// The settable fields that stay as they were set: neither the water nor one that varies.
  Names constant_fields(const Solver& solver) const;
  /// Local. Values among which are the least and greatest that a field takes at this rank's nodes.
  std::vector<double> extremes(const std::string& name, const Period& period) const;

 private:
  struct Field {
    const Entry* spec;
    std::string name;
    std::vector<double> beneath;  ///< The library's values before the first layer.
    TimedLayers layers;
  };
  /// A field, or the components of a vector that must be turned to the plane together.
  struct Group {
    std::vector<Field> fields;
    Points x_axes = {};
    std::vector<double> state_in_force = {};
  };
  using Given = std::vector<std::pair<std::string, const Entry*>>;

  Field read_field(const std::string& name, const Entry* spec, const Solver& solver, const Domain& domain,
                   Context& context);
  Group read_group(const std::string& name, const Given& given, const Solver& solver, const Domain& domain,
                   Context& context);
  /// Which of the cyclone's fields it is, if any.
  std::optional<std::size_t> in_cyclone(const std::string& name) const;
  std::vector<double> own_beneath(const Field& field) const;
  void set(Group& group, const Solver& solver, double time);

  std::vector<std::size_t> positions_;
  std::vector<Group> varying_;
  Names given_;
  std::optional<Cyclone> cyclone_;
  Cyclone::Weather storm_;
  double storm_time_ = NAN;
  std::array<std::array<double, 2>, 3> storm_ranges_{};
};

}  // namespace shoal::cases
