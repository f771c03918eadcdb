#include "forcing/boundary_flow.hpp"

#include <algorithm>
#include <limits>

namespace shoal {
namespace {

Vec2<double> in_frame(const Face& face, const Vec2<double>& vector) {
  return {dot(face.normal, vector), cross(face.normal, vector)};
}

Vec2<double> from_frame(const Face& face, const Vec2<double>& vector) {
  return vector.x * face.normal + vector.y * Vec2<double>{-face.normal.y, face.normal.x};
}

}  // namespace

BoundaryFlow::BoundaryFlow(const Mesh& mesh, const Graph& graph, const NodalData& data,
                           Boundaries& boundaries, double gravity)
    : graph_(graph),
      data_(data),
      boundaries_(boundaries),
      gravity_(gravity),
      active_of_face_(graph.faces.size(), -1),
      mean_inflow_(graph.faces.size()) {
  std::vector<int64_t> priority(graph.faces.size());
  for (const Boundary& boundary : boundaries.list) {
    for (const int32_t face : boundary.faces) priority[face] = std::max(priority[face], boundary.priority);
  }
  for (const Boundary& boundary : boundaries.list) {
    const BoundaryKind kind = boundary.condition.kind;
    if (kind == BoundaryKind::wall) continue;
    std::vector<int32_t> faces = boundary.faces;
    std::erase_if(faces, [&](int32_t face) { return priority[face] != boundary.priority; });
    if (!mesh.comm().any(!faces.empty())) continue;
    for (const int32_t face : faces) active_of_face_[face] = static_cast<int32_t>(active_.size());
    Active& active = active_.emplace_back(Active{&boundary, {}, {}, {}});
    if (kind == BoundaryKind::discharge || kind == BoundaryKind::rating_curve) {
      active.section.emplace(mesh.comm(), graph, data, faces, gravity);
    }
    if (kind != BoundaryKind::normal_depth) continue;
    mesh.comm().together([&] {
      for (const int32_t face : faces) {
        const int32_t row = graph.faces[face].row;
        if (friction_at(data, row).roughness(gravity) > 0) continue;
        fail(Status::order, boundary.title(), " is of kind normal_depth, but ",
             mesh.describe(graph.node_of(row)),
             " has no bed friction; set manning or another friction field");
      }
    });
  }
}

std::vector<std::pair<const Series*, std::string>> BoundaryFlow::series() const {
  std::vector<std::pair<const Series*, std::string>> all;
  all.reserve(active_.size());
  for (const Active& active : active_)
    all.emplace_back(&active.boundary->condition.series, active.boundary->title());
  return all;
}

double BoundaryFlow::longest_step() const {
  double longest = std::numeric_limits<double>::infinity();
  for (const Active& active : active_) longest = min(longest, active.boundary->condition.longest_step());
  return longest;
}

BoundaryFlux BoundaryFlow::flux(const Active& active, const Face& face, const Record& record,
                                const Node<double>& inside, double time) const {
  const Condition& condition = active.boundary->condition;
  std::span<const double> row = active.values;
  if (const auto& ids = condition.node_ids; !ids.empty()) {
    const std::size_t node = std::lower_bound(ids.begin(), ids.end(), face.node_id) - ids.begin();
    row = row.subspan(node * condition.row_width(), condition.row_width());
  }
  const double g = gravity_, bed = data_.bed[face.row];
  if (active.section) {
    const double share = active.section->share(face, record);
    BoundaryFlux shared =
        exact_flux(inside, min(share * active.outflow.discharge, greatest_outflow(inside)), g);
    shared.speed += share * active.outflow.slope;
    return shared;
  }
  switch (condition.kind) {
    case BoundaryKind::state:
      return riemann_flux(inside, node_with<double>({row[0], in_frame(face, {row[1], row[2]})}, 0, 0, g), g);
    case BoundaryKind::wave:
      return riemann_flux(inside, incoming_wave(row[0] - bed, row[1] - bed, g), g);
    case BoundaryKind::surface:
      return riemann_flux(inside, water_at_level(inside, row[0] - bed, g), g);
    case BoundaryKind::tide:
      return riemann_flux(inside, water_at_level(inside, tide_level(row, time) - bed, g), g);
    case BoundaryKind::normal_depth:
      return exact_flux(
          inside,
          inside.celerity > 0 ? friction_at(data_, face.row).normal_discharge(inside.h, row[0], g) : 0, g);
    default:
      return outflow_flux(inside);
  }
}

void BoundaryFlow::begin_step() { std::fill(mean_inflow_.begin(), mean_inflow_.end(), 0); }

void BoundaryFlow::apply(Sweeper& sweeper, double time, double weight) {
  const std::span<const Record> water = sweeper.stage_input();
  for (Active& active : active_) {
    active.boundary->condition.series.at(time, active.values);
    if (!active.section) continue;
    active.outflow = active.boundary->condition.kind == BoundaryKind::discharge
                         ? RatedFlow{-active.values[0], 0}
                         : rated_flow(active.values, active.section->mean_level(water));
    active.section->divide(-active.outflow.discharge, water);
  }

  const std::span<BoundaryTerms> all_terms = sweeper.boundary_terms();
  std::fill(all_terms.begin(), all_terms.end(), BoundaryTerms{});
  for (std::size_t index = 0; index < graph_.faces.size(); ++index) {
    const Face& face = graph_.faces[index];
    Node<double> inside = water[face.row].node;
    inside.v = in_frame(face, inside.v);
    const int32_t active = active_of_face_[index];
    const BoundaryFlux through =
        active < 0 ? wall_flux(inside) : flux(active_[active], face, water[face.row], inside, time);
    if (active >= 0) {
      mean_inflow_[index] -= weight * face.width * (inside.q().x + through.excess.h);
      sweeper.wake(face.row);
    }
    BoundaryTerms& terms = all_terms[graph_.boundary_block[face.row / block_size]];
    const int lane = face.row % block_size;
    const Vec2<double> momentum = from_frame(face, through.excess.q);
    terms.h.lane[lane] -= face.width * through.excess.h;
    terms.qx.lane[lane] -= face.width * momentum.x;
    terms.qy.lane[lane] -= face.width * momentum.y;
    double drain = inside.celerity > 0 ? max(through.excess.h, 0.0) / inside.h : 0;
    if (active >= 0 && sweeper.physics().method.published) drain = max(drain, through.speed);
    terms.drain.lane[lane] += face.width * drain;
    terms.damping.lane[lane] += face.width * face.alignment * through.speed;
  }
}

void BoundaryFlow::book(double step) {
  for (Boundary& boundary : boundaries_.list) {
    boundary.inflow.begin_step();
    for (const int32_t face : boundary.faces) {
      if (mean_inflow_[face] != 0) boundary.inflow.add(step * mean_inflow_[face]);
    }
  }
  boundaries_.inflow.begin_step();
  boundaries_.outflow.begin_step();
  for (const double inflow : mean_inflow_) {
    if (inflow != 0) (inflow > 0 ? boundaries_.inflow : boundaries_.outflow).add(step * abs(inflow));
  }
}

}  // namespace shoal
