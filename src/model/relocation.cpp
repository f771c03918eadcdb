#include "model/relocation.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <tuple>

#include "forcing/water_terms.hpp"
#include "geometry/connectivity.hpp"
#include "model/stored_structures.hpp"
#include "registry/budget.hpp"
#include "registry/fields.hpp"

namespace shoal {
namespace {

constexpr const char* connectivity_key = "mesh.connectivity";

std::vector<double> field_of(const Run& run, const char* name) {
  std::vector<double> values(run.mesh.owned_count());
  read_field(run, field_named(name), values);
  return values;
}

std::string three_digits(double value) {
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 3).ptr};
}

[[noreturn]] void refuse(const std::string& path, const std::string& evidence) {
  fail(Status::file, path, " is for another mesh of as many nodes and cells: ", evidence);
}

/// From the values of the owned nodes.
std::vector<double> with_ghosts(const Mesh& mesh, std::vector<double> values) {
  values.resize(mesh.local_count());
  StarForest(mesh.comm(), mesh.owned_count(), mesh.ghost_owners())
      .broadcast(values.data(), values.data() + mesh.owned_count());
  return values;
}

/// A change of units or of projection scales the areas of neighbours alike. The scale of a projection drifts
/// by 2 tan(latitude) over the Earth's radius, and coordinates may have been rounded.
void require_same_shapes(const Mesh& mesh, const std::vector<double>& growth, const std::string& path) {
  constexpr double rounding = 0.02, drift_per_metre = 2e-6;
  mesh.comm().together([&] {
    for (int32_t index = 0; index < mesh.cell_count(); ++index) {
      const Cell cell = mesh.cell(index);
      const Corners corners = mesh.corners(cell);
      for (int k = 1; k < cell.size; ++k) {
        const double allowed = rounding + drift_per_metre * length(corners.at[k] - corners.at[0]);
        if (!(abs(std::log(growth[cell.nodes[k]] / growth[cell.nodes[0]])) <= allowed))
          refuse(path, text("the cells around ", mesh.describe(cell.nodes[0]), " have other shapes"));
      }
    }
  });
}

/// The place under the affine map that takes the stored cell nearest to it onto the model's.
Disc mapped(const Disc& place, const Mesh& mesh, const std::vector<double>& x, const std::vector<double>& y) {
  struct Image {
    double distance = Box::far;
    CellKey cell{};
    Disc place{};
    bool operator<(const Image& other) const {
      return std::tie(distance, cell) < std::tie(other.distance, other.cell);
    }
  } best;
  for (int32_t index = 0; index < mesh.cell_count(); ++index) {
    const Cell cell = mesh.cell(index);
    const auto stored = [&](int k) { return Vec2<double>{x[cell.nodes[k]], y[cell.nodes[k]]}; };
    const Vec2<double> offset = Vec2<double>{place.x, place.y} - stored(0);
    if (dot(offset, offset) > best.distance) continue;
    const Corners now = mesh.corners(cell);
    const int last = cell.size - 1;
    const Vec2<double> across{0, 1};  // In 1D.
    const Vec2<double> a = stored(1) - stored(0), b = last > 1 ? stored(last) - stored(0) : across;
    const Vec2<double> to_a = now.at[1] - now.at[0], to_b = last > 1 ? now.at[last] - now.at[0] : across;
    const Vec2<double> to =
        now.at[0] + (cross(offset, b) / cross(a, b)) * to_a + (cross(a, offset) / cross(a, b)) * to_b;
    const double growth = abs(cross(to_a, to_b) / cross(a, b));
    best = std::min(best, Image{dot(offset, offset),
                                key_of(mesh, cell),
                                {to.x, to.y, place.radius * (last > 1 ? sqrt(growth) : growth)}});
  }
  const std::vector<Image> images = mesh.comm().gather_all(std::vector{best});
  return std::min_element(images.begin(), images.end())->place;
}

/// For each owned node, its area over its stored area. Moves the sources and lines along with the mesh.
std::vector<double> follow_stored_geometry(Archive& archive, const Run& run, const std::string& path) {
  const Mesh& mesh = run.mesh;
  if (static_cast<uint64_t>(entry(archive.integers, connectivity_key, 1)[0]) != connectivity_hash(mesh))
    refuse(path, "its cells join other nodes");
  std::vector<double> growth = field_of(run, "area");
  const std::vector<double>& stored_area = entry(archive.nodal, "mesh.area");
  for (std::size_t node = 0; node < growth.size(); ++node)
    growth[node] = growth[node] > 0 ? growth[node] / stored_area.at(node) : 1;
  // Shapes are compared on the plane, unless both areas are true.
  std::vector<double> alike = with_ghosts(mesh, growth);
  for (int32_t node = 0; !archive.integers.contains(true_areas_key) && node < mesh.local_count(); ++node)
    alike[node] *= square(mesh.map_factor(node));
  require_same_shapes(mesh, alike, path);

  const std::vector<double> x = with_ghosts(mesh, entry(archive.nodal, "mesh.x")),
                            y = with_ghosts(mesh, entry(archive.nodal, "mesh.y"));
  for (const StoredSource& source : stored_sources(archive))
    move_source(archive, source, mapped(source.place, mesh, x, y));
  for (auto& [key, coordinates] : archive.reals) {
    for (std::size_t k = 0; key.ends_with(line_ending) && k + 1 < coordinates.size(); k += 2) {
      const Disc moved = mapped({coordinates[k], coordinates[k + 1], 0}, mesh, x, y);
      coordinates[k] = moved.x;
      coordinates[k + 1] = moved.y;
    }
  }
  return growth;
}

/// Nodes that have received the same depth from point sources, as those of one source do.
struct Puddle {
  double volume = 0;
  std::vector<Point> nodes;
  Box box;

  Point middle() const {
    const Point centre{std::midpoint(box.low.x, box.high.x), std::midpoint(box.low.y, box.high.y)};
    return std::ranges::min(nodes, {},
                            [&](Point node) { return std::hypot(node.x - centre.x, node.y - centre.y); });
  }
};

std::vector<Puddle> puddles_of(const Archive& archive, const Run& run) {
  struct Fed {
    int64_t id;
    double depth, area;
    Point at;
  };
  const auto stored = archive.nodal.find("source_depth");
  if (stored == archive.nodal.end()) return {};
  const std::vector<double> area = field_of(run, "area");
  std::vector<Fed> fed;
  for (int32_t node = 0; node < std::ssize(stored->second); ++node) {
    const double depth = stored->second[node];
    if (depth != 0)
      fed.push_back({run.mesh.id(node), depth, area[node], {run.mesh.x(node), run.mesh.y(node)}});
  }
  fed = run.comm().gather_all(fed);
  std::ranges::sort(fed, {}, [](const Fed& node) { return std::pair(node.depth, node.id); });
  std::vector<Puddle> puddles;
  for (std::size_t k = 0; k < fed.size(); ++k) {
    if (k == 0 || fed[k].depth != fed[k - 1].depth) puddles.emplace_back();
    puddles.back().volume += fed[k].area * fed[k].depth;
    puddles.back().nodes.push_back(fed[k].at);
    puddles.back().box.add(fed[k].at);
  }
  return puddles;
}

/// Without stored coordinates, a source takes the place of the model's source of that name, or else that of
/// the one puddle which holds its volume. Returns the growth of areas that the puddles show, or 1.
double find_sources(Archive& archive, const Run& run, std::vector<std::string>& notes) {
  const std::vector<StoredSource> sources = stored_sources(archive);
  const std::vector<Puddle> puddles = puddles_of(archive, run);
  double found = 0, given = 0;
  for (const Puddle& puddle : puddles) found += abs(puddle.volume);
  for (const StoredSource& source : sources) given += abs(source.volume);
  const double growth = found > 0 && given > 0 ? found / given : 1;

  std::string unplaced;
  for (const StoredSource& source : sources) {
    const auto known = std::ranges::find(run.point_sources, source.name, &PointSource::name);
    const auto holds_it = [&](const Puddle& puddle) {
      return abs(puddle.volume / growth - source.volume) < 0.02 * abs(source.volume);
    };
    if (known != run.point_sources.end()) {
      move_source(archive, source, known->place);
    } else if (std::ranges::count_if(puddles, holds_it) == 1) {
      const Puddle& puddle = *std::ranges::find_if(puddles, holds_it);
      const Point stored{source.place.x, source.place.y};
      const bool has_stayed = abs(growth - 1) < 0.02 && puddle.box.meets({stored, stored});
      const Point at = has_stayed ? stored : puddle.middle();
      const double scale = run.mesh.dimension() == 2 ? sqrt(growth) : growth;
      move_source(archive, source, {at.x, at.y, scale * source.place.radius});
    } else {
      unplaced += text(unplaced.empty() ? "'" : ", '", source.name, "'");
    }
  }
  if (!unplaced.empty())
    notes.push_back("these sources keep their stored coordinates; set them again if they moved: " + unplaced);
  return growth;
}

void require_boundaries_on_outline(const Archive& archive, const Run& run, const std::string& path) {
  for (const NamedEdges& boundary : stored_boundaries(archive)) {
    if (run.boundaries.boundary_edges_among(boundary.edges).size() != boundary.edges.size())
      refuse(path, text("its boundary '", boundary.name, "' does not lie on the model's outline"));
  }
}

}  // namespace

void add_geometry(Archive& archive, const Run& run) {
  run.comm().together([&] {
    for (const char* name : {"x", "y", "area"}) archive.nodal[text("mesh.", name)] = field_of(run, name);
  });
  archive.integers[connectivity_key] = {static_cast<int64_t>(connectivity_hash(run.mesh))};
}

std::string rebalance(Run& run, std::span<const double> growth) {
  // Point sources gave volumes, not depths.
  RowTally& from_points = run.data.accumulated[point_source_term];
  for (RowArray* depths : {&from_points.total, &from_points.rounding, &from_points.last_step}) {
    for (int32_t node = 0; depths->in_use && node < run.mesh.owned_count(); ++node)
      depths->values[run.graph.row_of[node]] /= growth[node];
  }
  const double added = budget_error(run);
  if (run.comm().is_root()) run.set_volume.add(added);
  if (abs(added) <= 1e-9 * water_volume(run)) return "";
  return text(". The new areas change the mass balance by ", three_digits(added),
              run.mesh.dimension() == 2 ? " m3" : " m2",
              ", which counts with the water at the start (set_volume)");
}

std::vector<std::string> restore_relocated(Archive archive, Run& run, Options& options,
                                           const std::string& path) {
  std::vector<std::string> notes;
  std::vector<double> growth;
  const bool has_geometry = archive.integers.contains(connectivity_key);
  require_boundaries_on_outline(archive, run, path);
  if (has_geometry) {
    growth = follow_stored_geometry(archive, run, path);
  } else {
    notes.emplace_back(
        "it holds no cells to compare, only their number and its boundaries, so make sure that the mesh's "
        "nodes are numbered as they were");
    growth.assign(run.mesh.owned_count(), find_sources(archive, run, notes));
  }
  for (const std::string& name : drop_point_sets(archive))
    notes.push_back(text("its set of points '", name, "' is left out; name it and set its values again"));
  archive.texts["option.crs"] = options.get("crs");
  try {
    restore_from(archive, run, options);
  } catch (const Error& error) {
    if (has_geometry || error.status != Status::argument) throw;
    fail(Status::file, path, " is for a mesh with other coordinates, and ", error.what(),
         ". If the mesh has only moved, set the sources before loading");
  }

  notes.insert(notes.begin(), "its mesh is now placed or scaled differently; it is loaded node for node" +
                                  rebalance(run, growth));
  for (std::string& note : notes) note = text(path, ": ", note);
  return notes;
}

}  // namespace shoal
