// The fields of a case: their values at the start, and those that follow a series.
#pragma once

#include <string>
#include <vector>

#include "casefile/layers/layers.hpp"
#include "casefile/setup/domain.hpp"

namespace shoal::cases {

/// Members are collective.
class Fields {
 public:
  /// Sets the fields of the table `spec`, the bed and the water first.
  void set_up(const Entry& spec, const Solver& solver, const Domain& domain, Context& context);

  /// The first time after `time` at which a series has a row; infinite if there is none.
  double next_change(double time) const;
  /// Gives the fields that follow a series their values from `time` on. Fails if a series ends there.
  void follow_series(const Solver& solver, double time);
  bool follows_series(const std::string& name) const;
  bool is_given(const std::string& name) const { return find_name(name, given_) != nullptr; }
  /// The settable fields that stay as they were set: neither the water nor one that follows a series.
  Names constant_fields(const Solver& solver) const;
  /// Local. A field's values at this rank's nodes, at the times when one of its series is least or greatest.
  std::vector<double> extremes(const std::string& name, const Period& period) const;

 private:
  struct Field {
    const Entry* spec;
    std::string name;
    std::vector<double> beneath;  ///< The library's values before the first layer.
    Layers layers;
    std::vector<double> rows_in_force;
  };
  std::vector<double> at_own_nodes(const Field& field, double time) const;
  void set(const Field& field, const Solver& solver, double time) const;

  std::vector<std::size_t> positions_;
  std::vector<Field> varying_;
  Names given_;
};

}  // namespace shoal::cases
