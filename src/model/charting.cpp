#include "model/charting.hpp"

#include <array>

#include "geodesy/plane.hpp"
#include "registry/fields.hpp"
#include "stepping/run.hpp"

namespace shoal {
namespace {

void find_extent(Mesh& mesh) {
  std::array<double, 4> sides{};
  sides.fill(-HUGE_VAL);
  for (int32_t node = 0; node < mesh.owned_count(); ++node) {
    sides = {max(sides[0], -mesh.x(node)), max(sides[1], -mesh.y(node)), max(sides[2], mesh.x(node)),
             max(sides[3], mesh.y(node))};
  }
  mesh.comm().reduce(sides, MPI_MAX);
  mesh.chart.low = {-sides[0], -sides[1]};
  mesh.chart.high = {sides[2], sides[3]};
}

/// What is found besides the chart.
struct MapSurvey {
  std::vector<double> coriolis;  ///< At each owned node.
  double least_factor = HUGE_VAL, greatest_factor = -HUGE_VAL;
};

MapSurvey measure_nodes(Mesh& mesh, bool is_surely_conformal) {
  Chart& chart = mesh.chart;
  MapSurvey survey;
  for (int32_t node = 0; node < mesh.local_count(); ++node) {
    const MapPoint point = chart.metric->at(mesh.x(node), mesh.y(node));
    if (!std::isnormal(point.factor))
      fail(Status::mesh, mesh.describe(node), " has no place on the Earth in the option 'crs'");
    constexpr int every = 16;
    if (!is_surely_conformal && mesh.id(node) % every == 0 &&
        !chart.metric->is_conformal_at(mesh.x(node), mesh.y(node))) {
      fail(Status::mesh, "map_factor = true needs a conformal projection, and the option 'crs' is none at ",
           mesh.describe(node), "; give the mesh in degrees");
    }
    if (chart.has_factors) chart.factors.push_back(point.factor);
    survey.least_factor = min(survey.least_factor, point.factor);
    survey.greatest_factor = max(survey.greatest_factor, point.factor);
    if (node >= mesh.owned_count()) continue;
    chart.easts.push_back({point.east[0], point.east[1]});
    survey.coriolis.push_back(coriolis_parameter(point.latitude));
  }
  return survey;
}

MapSurvey chart_mesh(Mesh& mesh, const ChartRequest& request) {
  Chart& chart = mesh.chart;
  chart.crs = request.crs;
  chart.own_crs = request.own_crs;
  chart.is_on_local_plane = request.is_on_local_plane;
  chart.least_longitude = request.least_longitude;
  chart.has_factors =
      request.map_factor == "true" || (request.map_factor == "auto" && request.is_on_local_plane);
  if (chart.own_crs.empty() && !chart.has_factors) return {};
  find_extent(mesh);
  MapSurvey survey;
  mesh.comm().together([&] {
    const Crs plane = Crs::try_parse(chart.crs).value_or(Crs());
    if (!chart.own_crs.empty()) {
      const Crs own = Crs::parse(chart.own_crs);
      chart.from_own = std::make_shared<Reprojection>(own, plane);
      chart.own_unit = own.unit();
      chart.own_is_in_degrees = own.in_degrees();
    }
    if (!chart.has_factors && !request.is_on_local_plane) return;
    if (!plane.in_metres() || mesh.dimension() == 1)
      fail(Status::argument,
           "map_factor = true needs a 2D mesh, and its projection in metres as the option 'crs'");
    chart.metric = std::make_shared<MapMetric>(plane);
    survey = measure_nodes(mesh, request.is_on_local_plane);
  });
  survey.least_factor = mesh.comm().reduced(survey.least_factor, MPI_MIN);
  survey.greatest_factor = mesh.comm().reduced(survey.greatest_factor, MPI_MAX);
  if (chart.metric && survey.greatest_factor > survey.least_factor * LocalPlane::greatest_stretch) {
    fail(Status::mesh, "the scale of the mesh's plane runs from ", survey.least_factor, " to ",
         survey.greatest_factor,
         ", which is too much for straight cells; a mesh may reach 135 degrees from the middle of its map");
  }
  return survey;
}

}  // namespace

std::unique_ptr<Run> charted_run(Mesh mesh, const ChartRequest& request, const Settings& settings) {
  const MapSurvey survey = chart_mesh(mesh, request);
  auto run = std::make_unique<Run>(std::move(mesh), settings);
  const Chart& chart = run->mesh.chart;
  if (chart.metric) run->map_distortion = max(1 - survey.least_factor, survey.greatest_factor - 1);
  if (chart.own_is_in_degrees) write_field(*run, field_named("coriolis"), survey.coriolis);
  return run;
}

}  // namespace shoal
