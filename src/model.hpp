// One model: options, a mesh, and the water on it. Members that are not const are collective.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "coupling/archive.hpp"
#include "mesh/mesh.hpp"
#include "runtime/comm.hpp"

namespace shoal {

// PROVISIONAL: this is the part of Model that views, checkpoints and output rely on.
struct FieldInfo {
  std::string_view name, units, description;
  bool settable;
};
const FieldInfo& field_named(std::string_view name);

class Model {
 public:
  explicit Model(MPI_Comm parent);
  const Comm& comm() const;
  const Mesh& mesh() const;  ///< Fails if there is none yet.
  std::string option(std::string_view key) const;
  double time() const;
  std::vector<std::string> boundary_names() const;
  std::vector<std::string> source_names() const;
  void get_field(std::string_view name, std::span<double> owned_values) const;  ///< Local.
  void set_field(std::string_view name, std::span<const double> owned_values);
  double scalar(std::string_view name);
  struct Flow { double rate, volume; };
  Flow boundary_flow(std::string_view name);
  Flow source_flow(std::string_view name);
  Archive save();
  void restore(const Archive& archive);  ///< All or nothing.
};

}  // namespace shoal
