#include "casefile/setup/crests.hpp"

#include "casefile/client/own_cells.hpp"
#include "casefile/layers/ground.hpp"
#include "casefile/layers/passes.hpp"

namespace shoal::cases {
namespace {

/// In metres above both nodes. Less is within a survey's noise, and would turn rough slopes into steps.
constexpr double least_crest = 0.05;
/// An edge needs this many of the raster's cells to hide one.
constexpr double fewest_hidden_cells = 1.4;

/// An edge, from its node of lower id, and the samples of the ground along it.
struct EdgeSurvey {
  std::array<int64_t, 2> ids;
  double x, y, dx, dy;
  double higher_bed;
  int steps;
  double crest = -HUGE_VAL;

  /// Rows of samples, with `lanes` of them on either side of the edge.
  void add_samples(Points& points, int lanes) const {
    for (int lane = -lanes; lane <= lanes; ++lane) {
      for (int step = 0; step <= steps; ++step)
        points.add(x + (step * dx - lane * dy) / steps, y + (step * dy + lane * dx) / steps);
    }
  }
};

/// On the raster's own centres where they fit the edge, and otherwise twice as close, to miss no ridge.
int sample_steps(double dx, double dy, const Ground::Cells& cells) {
  constexpr double most_steps = 1000;
  const double count = std::hypot(dx, dy) / std::min(cells.dx, cells.dy);
  if (count < fewest_hidden_cells) return 0;
  const bool fits = std::abs(count - std::round(count)) < 1e-3;
  return static_cast<int>(std::min(fits ? std::round(count) : std::ceil(2 * count), most_steps));
}

std::vector<EdgeSurvey> long_edges(const OwnCells& cells, const Ground::Cells& raster) {
  std::vector<std::array<int64_t, 2>> sides;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const auto corners = cells.corners(cell);
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const int64_t one = corners[k], other = corners[(k + 1) % corners.size()];
      sides.push_back({std::min(one, other), std::max(one, other)});
    }
  }
  std::ranges::sort(sides);
  sides.erase(std::unique(sides.begin(), sides.end()), sides.end());
  const auto &x = cells.fields[0], &y = cells.fields[1], &bed = cells.fields[2];
  std::vector<EdgeSurvey> edges;
  for (const auto& [i, j] : sides) {
    const double dx = x[j] - x[i], dy = y[j] - y[i];
    if (const int steps = sample_steps(dx, dy, raster))
      edges.push_back({{cells.ids[i], cells.ids[j]}, x[i], y[i], dx, dy, std::max(bed[i], bed[j]), steps});
  }
  return edges;
}

/// Gives each edge the crest that `find` makes of its samples, and drops those that are too low.
template <class Find>
void survey_edges(std::vector<EdgeSurvey>& edges, Ground& ground, bool whole_width, const Find& find) {
  constexpr std::size_t points_at_once = 1 << 20;
  for (std::size_t first = 0, end = 0; first < edges.size(); first = end) {
    Points points;
    std::vector<std::size_t> starts{0};
    for (; end < edges.size() && points.size() < points_at_once; ++end) {
      edges[end].add_samples(points, whole_width ? edges[end].steps / 2 : 0);
      starts.push_back(points.size());
    }
    const std::vector<double> levels = ground.at(points);
    for (std::size_t k = 0; k + 1 < starts.size(); ++k) {
      EdgeSurvey& edge = edges[first + k];
      edge.crest = find(edge, std::span(levels).subspan(starts[k], starts[k + 1] - starts[k]));
    }
  }
  std::erase_if(edges, [](const EdgeSurvey& edge) { return !(edge.crest > edge.higher_bed + least_crest); });
}

/// The crest is the lowest pass between the nodes, within half the edge's length to either side. So a dike
/// that has no gap closes every edge that crosses it, while water still finds its way round a tree or along
/// a winding ditch.
void keep_ridges(std::vector<EdgeSurvey>& edges, Ground& ground) {
  survey_edges(edges, ground, false, [](const EdgeSurvey&, std::span<const double> levels) {
    double highest = NAN;
    for (const double level : levels) highest = std::fmax(highest, level);
    return std::isnan(levels.front() + levels.back()) ? NAN : highest;
  });
  survey_edges(edges, ground, true, [](const EdgeSurvey& edge, std::span<const double> levels) {
    const std::size_t width = edge.steps + 1, start = edge.steps / 2 * width;
    return std::min(edge.crest, lowest_passes({width, levels}, start)[start + edge.steps]);
  });
}

}  // namespace

void set_up_crests(const Entry& root, const Solver& solver, Context& context) {
  const Entry& mesh = root.at("mesh");
  if (const Entry* wanted = mesh.find("crests"); wanted && !wanted->flag()) {
    for (const std::string& barrier : solver.list("structures"))
      check(shoal_remove_structure(solver.handle(), barrier.c_str()));
    return;
  }
  const Entry* fields = root.find("fields");
  const bool may_be_coarse =
      (mesh.find("raster") && mesh.find("resolution")) || (fields && fields->find("bed"));
  if (!may_be_coarse || solver.mesh_size().nodes_per_cell == 2 || solver.option("formulation") == "published")
    return;
  std::optional<Ground> opened;
  context.team.together([&] { opened.emplace(root, context); });
  const auto raster = opened ? opened->cells() : std::nullopt;
  if (!opened || !raster) return;
  const double largest_area = context.team.range(solver.field("area"))[1];
  if (largest_area < 1.2 * raster->dx * raster->dy) return;

  const OwnCells cells(solver, {"x", "y", "bed"});
  std::vector<int64_t> from, to;
  std::vector<double> crests;
  double highest = 0;
  context.team.together([&] {
    std::vector<EdgeSurvey> edges = long_edges(cells, *raster);
    keep_ridges(edges, *opened);
    for (const EdgeSurvey& edge : edges) {
      from.push_back(edge.ids[0]);
      to.push_back(edge.ids[1]);
      crests.push_back(edge.crest);
      highest = std::max(highest, edge.crest - edge.higher_bed);
    }
  });
  highest = context.team.max(highest);
  if (highest == 0) return;
  check(shoal_set_crests(solver.handle(), std::ssize(crests), from.data(), to.data(), crests.data()));
  context.note(
      text("the terrain has ridges up to ", rounded_text(highest, 3),
           " m high between the nodes, which the edges keep as crests; mesh.crests = false drops them"));
}

}  // namespace shoal::cases
