#include "casefile/setup/domain.hpp"

#include <numeric>

#include "casefile/setup/lattice.hpp"
#include "geodesy/plane.hpp"

namespace shoal::cases {
namespace {

Box whole_extent(const Points& nodes, const Team& team) {
  const Box box = box_around(nodes);
  return {-team.max(-box.west), -team.max(-box.south), team.max(box.east), team.max(box.north)};
}

Domain own_nodes(const Solver& solver, const Team& team) {
  const auto area = solver.field("area");
  const auto ids = solver.node_ids();
  Domain domain;
  domain.positions = indices_where(area.size(), [&](std::size_t k) { return area[k] > 0; });
  domain.nodes = Points{solver.field("x"), solver.field("y")}.subset(domain.positions);
  for (const std::size_t k : domain.positions) domain.ids.push_back(ids[k]);
  domain.extent = whole_extent(domain.nodes, team);
  return domain;
}

/// A mesh file may bring a label that is no system; the library has noted that.
Crs crs_option(const Solver& solver, const char* key, bool is_the_users) {
  const std::string written = solver.option(key);
  return is_the_users && !written.empty() ? parse_crs(written) : Crs::try_parse(written).value_or(Crs());
}

void find_sides(Domain& domain, const Context& context) {
  Points nodes = domain.nodes;
  context.team.together([&] {
    transform(nodes, context.plane, context.own);
    wrap_near(nodes, context.own, context.own_middle_x);
  });
  const Box box = whole_extent(nodes, context.team);
  const Box inner = box.widened(-1e-6 * std::max(box.width(), box.height()));
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    domain.sides.push_back((nodes.x[k] <= inner.west) | (nodes.x[k] >= inner.east) << 1 |
                           (nodes.y[k] <= inner.south) << 2 | (nodes.y[k] >= inner.north) << 3);
  }
}

Domain from_file(const Entry& spec, const Solver& solver, Context& context) {
  std::string path;
  Crs given;
  context.team.together([&] {
    path = context.files.input(spec.at("file"));
    given = crs_key(spec);
    crs_option(solver, "crs", true);
  });
  if (const Entry* crs = spec.find("crs")) {
    solver.set_option("mesh_crs", Crs::try_parse(crs->written) ? crs->written : given.wkt());
  }
  check(shoal_read_mesh(solver.handle(), path.c_str()));
  for (const std::string& note : solver.list("notes")) context.note(note);
  const bool is_as_given = given.in_metres() && solver.scalar("map_distortion") == 0;
  context.plane = is_as_given ? given : crs_option(solver, "crs", false);
  context.own = crs_option(solver, "mesh_crs", false).or_else(context.plane).with_vertical(given.vertical());
  Domain domain = own_nodes(solver, context.team);
  Points middle{{domain.extent.middle_x()}, {domain.extent.middle_y()}};
  context.team.together([&] { transform(middle, context.plane, context.own); });
  context.own_middle_x = middle.x[0];
  find_sides(domain, context);
  return domain;
}

/// Takes the nodes and cells out of the lattice.
void give_mesh(Lattice& lattice, const Solver& solver) {
  const Points nodes = std::move(lattice.nodes);
  const std::vector<int64_t> cells = std::move(lattice.cell_nodes);
  std::vector<int64_t> ids(nodes.size());
  std::iota(ids.begin(), ids.end(), lattice.first_id);
  // By default the library would keep the bands, whose halos are long.
  const std::string partitioner = solver.option("partitioner");
  if (partitioner == "auto") solver.set_option("partitioner", "bisection");
  check(shoal_set_mesh_part(solver.handle(), std::ssize(ids), ids.data(), nodes.x.data(), nodes.y.data(),
                            std::ssize(cells) / lattice.nodes_per_cell, lattice.nodes_per_cell,
                            cells.data()));
  solver.set_option("partitioner", partitioner);
}

/// The library gets a raster or box in metres, so it must be told if these stand for the round Earth.
void choose_map_factor(const Solver& solver, Context& context) {
  const std::string chosen = solver.option("map_factor");
  const bool is_mapped = context.plane.known() && context.own.known() &&
                         (context.own.in_degrees() || !context.own.with_metres().same_as(context.plane));
  if (chosen == "auto" && is_mapped) {
    const MapMetric metric(context.plane);
    const Box& middle = context.extent;
    constexpr double aside = 5e5;
    const bool is_conformal = metric.is_conformal_at(middle.west, middle.south) &&
                              metric.is_conformal_at(middle.west + aside, middle.south + aside);
    if (!is_conformal)
      context.note(context.plane.name() + " is not conformal, so its lengths are taken as true");
    solver.set_option("map_factor", is_conformal ? "true" : "false");
  }
  if (context.plane.known() && solver.option("crs").empty()) solver.set_option("crs", context.plane.wkt());
}

Domain from_lattice(const Entry& spec, const Solver& solver, Context& context) {
  if (!solver.option("mesh_crs").empty()) spec.refuse("give the system of a raster or box as mesh.crs");
  context.plane = crs_option(solver, "crs", true);
  if (context.plane.has_horizontal() && !context.plane.in_metres()) {
    spec.refuse(
        "the option crs is the model's plane, and must be in metres; give the raster's own as mesh.crs");
  }
  const std::string coordinates = solver.option("coordinates");
  if (coordinates == "degrees") spec.refuse(R"(for a raster or box in degrees, give crs = "EPSG:4326" here)");
  Lattice lattice = make_lattice(spec, coordinates == "metres", context);
  solver.set_option("coordinates", "metres");
  choose_map_factor(solver, context);
  give_mesh(lattice, solver);
  Domain domain = own_nodes(solver, context.team);
  domain.spacing = lattice.spacing;
  solver.set_field("bed", context.team.look_up(lattice.bed, domain.ids));
  if (context.own.in_degrees()) solver.set_field("coriolis", coriolis_of_latitudes(solver, context.plane));
  const auto sides =
      context.team.look_up(std::vector<double>(lattice.sides.begin(), lattice.sides.end()), domain.ids);
  domain.sides.assign(sides.begin(), sides.end());
  return domain;
}

}  // namespace

std::vector<double> coriolis_of_latitudes(const Solver& solver, const Crs& plane) {
  std::vector<double> x = solver.field("x"), y = solver.field("y");
  const Crs angles = plane.geographic();
  reproject(x, y, plane, angles);
  for (double& value : y) value = coriolis_parameter(value * angles.unit());
  return y;
}

Domain set_up_mesh(const Entry& spec, const Solver& solver, Context& context) {
  const bool is_file = &spec.section("mesh").one_of({"file", "raster", "box"}) == spec.find("file");
  Domain domain = spec.blame(
      [&] { return is_file ? from_file(spec, solver, context) : from_lattice(spec, solver, context); });
  context.extent = domain.extent;
  return domain;
}

}  // namespace shoal::cases
