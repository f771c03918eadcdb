// A named source or sink at a place, or along a line.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "forcing/footprint.hpp"
#include "forcing/series.hpp"
#include "geometry/line_crossings.hpp"
#include "support/exact_sum.hpp"

namespace shoal {

struct PointSource {
  std::string name;
  Disc place{};
  Series discharge;
  Tally inflow;
  Footprint footprint;
  Line line = {};  ///< If it lies along one, whose first point is its place.

  std::string title() const { return "source '" + name + "'"; }
  double discharge_at(double time) const;
};

/// In the order in which they came. A name is found at once, among thousands.
class PointSources {
 public:
  auto begin() { return list_.begin(); }
  auto end() { return list_.end(); }
  auto begin() const { return list_.begin(); }
  auto end() const { return list_.end(); }
  std::size_t size() const { return list_.size(); }
  bool empty() const { return list_.empty(); }
  PointSource& operator[](std::size_t position) { return list_[position]; }
  const PointSource& operator[](std::size_t position) const { return list_[position]; }

  /// Null if there is none.
  PointSource* find(std::string_view name);
  PointSource& named(std::string_view name);
  /// Its name must be new.
  void add(PointSource source);

 private:
  std::vector<PointSource> list_;
  std::unordered_map<std::string, std::size_t> positions_;
};

/// Collective. Adds a source to the list, or changes the one of that name, which keeps its accumulated
/// volume. Nothing changes if it fails.
PointSource& set_point_source(PointSources& sources, const Mesh& mesh, const Graph& graph,
                              const NodeFinder& finder, const std::string& name, const Disc& place,
                              Series discharge, const Line& line = {});

}  // namespace shoal
