// The table of fields, and their way in and out of a run. Arrays hold the owned nodes by ascending id.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace shoal {

struct NodalData;
struct RowArray;
struct Run;

enum class Range { any, not_negative, fraction, only_in_2d };

/// How a view treats a field. The first three differ at a node that the host's places cover only in part.
enum class Remapping {
  intensive,           ///< The rest of the node keeps its value, and seams leave no mark.
  conserved,           ///< The rest keeps what it has, so the total changes by what the host changed.
  flux,                ///< The rest gets none, so the total is the host's, however often it is set.
  over_reached_nodes,  ///< Means leave out the nodes that the water has not reached.
  over_wet_nodes,      ///< Means leave out dry nodes, and films on banks.
  over_flooded_nodes   ///< The same, by the largest depths so far.
};

/// A node's conserved variables, to be changed for a field's new value.
struct WaterSetting {
  double value, bed;
  double &depth, &discharge_x, &discharge_y;
};

struct FieldInfo {
  using Array = std::function<RowArray&(NodalData&)>;
  using SetWater = void (*)(const WaterSetting&);

  std::string name, units, description;
  std::function<void(const Run&, std::span<double>)> read{};
  Array array{};                 ///< For a stored field.
  SetWater set_water = nullptr;  ///< For one that is set through the conserved variables.
  bool settable = false;
  Range range = Range::any;
  unsigned change = 0;  ///< What setting it makes out of date.
  Remapping remapping = Remapping::intensive;
};

std::span<const FieldInfo> field_table();
const FieldInfo& field_named(std::string_view name);

/// Why a field of this range cannot take the value, or null.
const char* fault_of(double value, Range range, int dimension);

/// Local. In this and in write_field, vectors point as the option `places` says.
void read_field(const Run& run, const FieldInfo& field, std::span<double> values);
/// Local. Fails unless the field can take the values.
void check_field(const Run& run, const FieldInfo& field, std::span<const double> values);
/// Collective. Nothing changes if it fails.
void write_field(Run& run, const FieldInfo& field, std::span<const double> values);

}  // namespace shoal
