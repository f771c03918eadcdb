#include "forcing/boundary_flow.hpp"

#include <algorithm>
#include <utility>

#include "forcing/reach_slope.hpp"

namespace shoal {

BoundaryFlow::BoundaryFlow(const Mesh& mesh, const Graph& graph, const NodalData& data,
                           Boundaries& boundaries, ReachSlopes& reach_slopes, Sweeper& sweeper,
                           double time_origin)
    : graph_(graph),
      data_(data),
      boundaries_(boundaries),
      reach_slopes_(reach_slopes),
      sweeper_(sweeper),
      gravity_(sweeper.physics().method.gravity),
      active_of_face_(graph.faces.size(), -1),
      shares_(graph.faces.size()),
      easts_(graph.faces.size(), {1, 0}),
      volumes_(graph.faces.size()) {
  reach_slopes.resize(graph.faces.size(), std::numeric_limits<double>::quiet_NaN());
  std::vector<int64_t> priority(graph.faces.size());
  for (const Boundary& boundary : boundaries.list) {
    for (const int32_t face : boundary.faces) priority[face] = std::max(priority[face], boundary.priority);
  }
  for (const Boundary& boundary : boundaries.list) {
    if (boundary.condition.kind == BoundaryKind::wall) continue;
    std::vector<int32_t> faces = boundary.faces;
    std::erase_if(faces, [&](int32_t face) { return priority[face] != boundary.priority; });
    if (mesh.comm().any(!faces.empty())) activate(boundary, faces, mesh, time_origin);
  }
  for (const Face& face : graph.faces) sweeper.wake(face.row);
}

void BoundaryFlow::activate(const Boundary& boundary, const std::vector<int32_t>& faces, const Mesh& mesh,
                            double time_origin) {
  const Condition& condition = boundary.condition;
  for (const int32_t face : faces) active_of_face_[face] = static_cast<int32_t>(active_.size());
  Active& active =
      active_.emplace_back(Active{&boundary, faces, {}, {condition, boundary.adjustments, time_origin}});
  for (const int32_t face : faces) active.rows.push_back(graph_.faces[face].row);
  if (!condition.series.times.empty()) series_.emplace_back(&condition.series, boundary.title());
  if (mesh.chart.metric) {
    for (const int32_t face : faces)
      easts_[face] = mesh.chart.easts[mesh.owned_node(graph_.faces[face].node_id)];
  }
  longest_step_ = min(longest_step_, condition.longest_step());

  const BoundaryKindInfo& kind = condition.info();
  if (kind.total) active.section.emplace(mesh.comm(), graph_, data_, faces, gravity_);
  active.is_paced = kind.total || kind.longest_step || !condition.series.times.empty();
  if (kind.needs_slopes) find_reach_slopes(faces, mesh);
  if (!kind.needs_friction) return;
  mesh.comm().together([&] {
    for (const int32_t face : faces) {
      const int32_t row = graph_.faces[face].row;
      if (friction_at(data_, row).acts()) continue;
      fail(Status::order, boundary.title(), " is of kind ", kind.name, ", but ",
           mesh.describe(graph_.node_of(row)), " has no bed friction; set manning or another friction field");
    }
  });
}

void BoundaryFlow::find_reach_slopes(const std::vector<int32_t>& faces, const Mesh& mesh) {
  const auto is_unknown = [&](int32_t face) { return std::isnan(reach_slopes_[face]); };
  if (!mesh.comm().any(std::ranges::any_of(faces, is_unknown))) return;
  const std::vector<double> slopes = reach_slopes(mesh, graph_, data_.bed, faces);
  for (std::size_t k = 0; k < faces.size(); ++k) reach_slopes_[faces[k]] = slopes[k];
}

BoundaryFlux BoundaryFlow::flux(std::size_t index, Node<double> inside) {
  const Face& face = graph_.faces[index];
  Active& active = active_[active_of_face_[index]];
  const Condition& condition = active.boundary->condition;
  const std::optional<double>& reference = active.boundary->adjustments.reference_pressure;
  const double rise =
      reference && data_.air_pressure.in_use
          ? loaded_bed(0, *reference - data_.air_pressure[face.row], sweeper_.physics().air, gravity_)
          : 0;
  const std::span<const double> row = active.values.at(active.time, face.node_id, easts_[index], rise);
  inside.bed = data_.bed[face.row];
  const double share = shares_[index];
  return condition.info().flux({inside,
                                face.normal,
                                friction_at(data_, face.row),
                                row,
                                active.time,
                                gravity_,
                                {share * active.outflow.discharge, share * active.outflow.slope},
                                in_frame(face.normal, -1.0 * sweeper_.terrain().face_gradients[index]),
                                reach_slopes_[index]});
}

void BoundaryFlow::hold(Active& active, double time, double lead) {
  const Condition& condition = active.boundary->condition;
  const BoundaryKindInfo& kind = condition.info();
  active.time = kind.is_hydrograph ? time + lead : time;
  for (const int32_t row : active.rows) sweeper_.wake(row);
  if (!active.section) return;
  active.outflow = kind.total(active.values.at(active.time, 0, {1, 0}, 0),
                              kind.is_hydrograph ? 0 : active.section->mean_level(sweeper_));
  active.section->divide(-active.outflow.discharge, sweeper_);
  for (const int32_t face : active.faces)
    shares_[face] = active.section->share(graph_.faces[face], sweeper_.depth(graph_.faces[face].row));
}

FillBoundary BoundaryFlow::at_time(double time) {
  for (Active& active : active_) {
    if (active.is_paced) hold(active, time);
  }
  return [this](int32_t tile) { fill(tile, nullptr); };
}

void BoundaryFlow::begin_step(const Tick& tick) {
  for (Active& active : active_) {
    if (active.is_paced) active.period = sweeper_.share_period(active.rows, tick);
    for (const int32_t face : active.faces) volumes_[face] = 0;
  }
}

FillBoundary BoundaryFlow::at_tick(const Tick& tick) {
  for (Active& active : active_) {
    if (!active.is_paced || !tick.begins(active.period)) continue;
    // A single stage passes a hydrograph's exact volume only with its value half way.
    hold(active, tick.substep(active.period).time, tick.stages == 1 ? 0.5 * tick.length : 0);
  }
  return [this, &tick](int32_t tile) { fill(tile, &tick); };
}

void BoundaryFlow::fill(int32_t tile, const Tick* tick) {
  const bool is_published = sweeper_.physics().method.published;
  const std::span<BoundaryTerms> all_terms = sweeper_.boundary_terms();
  for (int32_t row = tile * tile_size; row < (tile + 1) * tile_size; row += block_size) {
    if (const int32_t block = graph_.boundary_block[row / block_size]; block >= 0) all_terms[block] = {};
  }
  Node<double> node{};
  for (int32_t index = graph_.first_face[tile], last_row = -1; index < graph_.first_face[tile + 1]; ++index) {
    const Face& face = graph_.faces[index];
    const int32_t active = active_of_face_[index];
    if (active < 0 && sweeper_.depth(face.row) <= negligible) continue;
    if (std::exchange(last_row, face.row) != face.row) node = sweeper_.node(face.row);
    Node<double> inside = node;
    inside.v = in_frame(face.normal, inside.v);
    const BoundaryFlux through = active < 0 ? wall_flux(inside) : flux(index, inside);
    BoundaryTerms& terms = all_terms[graph_.boundary_block[face.row / block_size]];
    const int lane = face.row % block_size;
    if (active >= 0) {
      const double inflow = -face.width * (inside.q().x + through.excess.h);
      terms.inflow.lane[lane] += inflow;
      const bool is_state = active_[active].boundary->condition.info().gives_whole_state;
      (is_state ? terms.state_width : terms.open_width).lane[lane] += face.width;
      if (tick)
        volumes_[index] += tick->rule.share * tick->length * sweeper_.ticks_if_due(face.row, *tick) * inflow;
    }
    if (active >= 0 || is_published) {
      const Vec2<double> momentum = from_frame(face.normal, through.excess.q);
      terms.h.lane[lane] -= face.width * through.excess.h;
      terms.qx.lane[lane] -= face.width * momentum.x;
      terms.qy.lane[lane] -= face.width * momentum.y;
    } else {
      terms.wall_x.lane[lane] += face.width * face.normal.x;
      terms.wall_y.lane[lane] += face.width * face.normal.y;
    }
    double drain = max(through.excess.h, 0.0) * inside.inverse_depth;
    if (active >= 0 && is_published) drain = max(drain, through.speed);
    terms.drain.lane[lane] += face.width * drain;
    terms.damping.lane[lane] += face.width * face.alignment * through.speed;
  }
}

void BoundaryFlow::finish_step() {
  for (Boundary& boundary : boundaries_.list) {
    boundary.inflow.begin_step();
    boundary.governed_inflow.begin_step();
    for (const int32_t face : boundary.faces) {
      if (volumes_[face] == 0) continue;
      boundary.inflow.add(volumes_[face]);
      if (active_[active_of_face_[face]].boundary == &boundary) boundary.governed_inflow.add(volumes_[face]);
    }
  }
  boundaries_.inflow.begin_step();
  boundaries_.outflow.begin_step();
  for (const double volume : volumes_) {
    if (volume != 0) (volume > 0 ? boundaries_.inflow : boundaries_.outflow).add(abs(volume));
  }
}

}  // namespace shoal
