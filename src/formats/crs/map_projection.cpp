#include "formats/crs/map_projection.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "geodesy/plane.hpp"
#include "support/comm.hpp"

namespace shoal {
namespace {

double rounded(double value, double parts) { return std::round(value * parts) / parts + 0.0; }

/// The ranks among which a mesh is spread; none for one that is whole.
struct MeshParts {
  const Comm* comm = nullptr;
  std::span<const int64_t> ids = {};

  int64_t id(std::size_t node) const { return comm ? ids[node] : static_cast<int64_t>(node); }
  void together(const std::function<void()>& work) const { comm ? comm->together(work) : work(); }
  std::array<double, 2> range(const std::vector<double>& values) const {
    std::array ends{-HUGE_VAL, -HUGE_VAL};
    for (const double value : values) ends = {std::max(ends[0], -value), std::max(ends[1], value)};
    if (comm) comm->reduce(ends, MPI_MAX);
    return {-ends[0], ends[1]};
  }
  double middle(const std::vector<double>& values) const {
    const auto [low, high] = range(values);
    return std::midpoint(low, high);
  }
};

/// Touches the middle of the box around the nodes in space. The box is turned to the first node, so that the
/// prime meridian plays no part.
LocalPlane centred_plane(const std::vector<double>& longitudes, const std::vector<double>& latitudes,
                         const MeshParts& parts) {
  std::vector<double> of_first;
  for (std::size_t i = 0; i < longitudes.size(); ++i) {
    if (parts.id(i) == 0) of_first.push_back(longitudes[i]);
  }
  const double first = std::clamp(parts.range(of_first)[1], -540.0, 540.0);
  std::array<std::vector<double>, 3> points;
  for (std::size_t i = 0; i < longitudes.size(); ++i) {
    const double longitude = (longitudes[i] - first) * degree, latitude = latitudes[i] * degree;
    points[0].push_back(std::cos(latitude) * std::cos(longitude));
    points[1].push_back(std::cos(latitude) * std::sin(longitude));
    points[2].push_back(std::sin(latitude));
  }
  const double x = parts.middle(points[0]), y = parts.middle(points[1]), z = parts.middle(points[2]);
  constexpr double off_the_pole = 89.99;  // At the pole itself PROJ changes to other formulas.
  return {rounded(std::remainder(first + std::atan2(y, x) / degree, 360), 1e3),
          std::clamp(rounded(std::atan2(z, std::hypot(x, y)) / degree, 1e3), -off_the_pole, off_the_pole)};
}

void map_to_local_plane(MeshData& mesh, const Crs& own, const MeshParts& parts) {
  const auto node_text = [&](std::size_t i) {
    return text("node ", parts.id(i), " at (", mesh.x[i], ", ", mesh.y[i], ")");
  };
  const double radius = LocalPlane::radius_for(own);
  const Crs angles = radius > 0 ? Crs::parse(text("+proj=longlat +R=", radius)) : Crs::wgs84();
  std::vector<double> x = mesh.x, y = mesh.y;
  parts.together([&] {
    reproject(x, y, own, angles);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(x[i]) <= 540 && std::abs(y[i]) <= 90) continue;
      fail(
          Status::mesh, node_text(i),
          own.in_degrees() ? " is not a longitude and latitude in degrees" : " has no place in " + own.name(),
          "; check the options 'coordinates' and 'mesh_crs'");
    }
  });
  LocalPlane plane = centred_plane(x, y, parts);
  plane.radius = radius;
  std::vector<double> scales;
  parts.together([&] {
    scales = plane.scales_at(x, y);
    const auto farthest = std::ranges::max_element(scales);
    if (farthest == scales.end() || *farthest <= LocalPlane::greatest_stretch) return;
    fail(Status::mesh, "the mesh spans far more than a hemisphere, and no plane can stand for it: ",
         node_text(farthest - scales.begin()), " is over 135 degrees from its middle");
  });
  // The scale is 1 at the centre, which need not be a node. Shrinking the plane a little evens it out.
  const auto [nearest, farthest] = parts.range(scales);
  const double least_scale = std::min(nearest, 1.0);
  plane.scale = rounded(2 / (least_scale + farthest), 1e9);
  mesh.map_distortion = std::max({plane.scale * farthest - 1, 1 - plane.scale * least_scale, 1e-16});
  mesh.crs = plane.proj_string();
  if (own.in_degrees() && own.unit() == 1 && own.same_as(own.geographic()))
    mesh.least_longitude = parts.range(mesh.x)[0] + own.prime_meridian();
  parts.together([&] { reproject(x, y, angles, plane.crs()); });
  mesh.x = std::move(x);
  mesh.y = std::move(y);
  mesh.notes.push_back(text("the mesh is in ", own.same_as(Crs::wgs84()) ? "degrees" : own.name(),
                            "; x and y are metres on a local plane, whose scale is true within ",
                            std::ceil(mesh.map_distortion * 1e5) / 1e3, "%"));
}

void map_from(const Crs& own, MeshData& mesh, const MeshParts& parts) {
  const bool is_1d = std::isinf(parts.range(mesh.y)[0]);
  if (std::isinf(parts.range(mesh.x)[0]) || (is_1d && own.in_degrees())) {
    fail(Status::mesh, "a mesh in degrees needs longitudes and latitudes");
  }
  const std::optional<Crs> plane =
      is_1d ? own.with_metres() : own_plane(own, parts.middle(mesh.x), parts.middle(mesh.y));
  if (plane && own.unit() == 1) return;
  mesh.mesh_crs = own.wkt();
  if (!plane) return map_to_local_plane(mesh, own, parts);
  for (auto* values : {&mesh.x, &mesh.y}) {
    for (double& value : *values) value *= own.unit();
  }
  mesh.crs = plane->wkt();
  mesh.notes.push_back(text("the mesh is in ", own.name(), "; its coordinates are converted to metres"));
}

void map_from_option(const std::string& mesh_crs, MeshData& mesh, const MeshParts& parts) {
  const Crs own = mesh_crs.empty() ? Crs::wgs84() : Crs::parse(mesh_crs);
  mesh.crs = own.wkt();
  map_from(own, mesh, parts);
}

}  // namespace

void map_to_plane(MeshData& mesh, const Crs& own) { map_from(own, mesh, {}); }

void map_to_plane(MeshData& mesh, const std::string& mesh_crs) { map_from_option(mesh_crs, mesh, {}); }

void map_parts_to_plane(const Comm& comm, std::span<const int64_t> ids, MeshData& part,
                        const std::string& mesh_crs) {
  map_from_option(mesh_crs, part, {&comm, ids});
}

}  // namespace shoal
