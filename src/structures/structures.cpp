#include "structures/structures.hpp"

#include <algorithm>

#include "forcing/source_patch.hpp"
#include "structures/structure_settings.hpp"

namespace shoal {
namespace {

void require_weir_values(const Structure& weir, const Mesh& mesh) {
  weir.crest.validate(weir.title());
  const std::size_t points = weir.line.size(), crests = weir.crest.width();
  if (crests != 1 && crests != points) {
    fail(Status::argument, weir.title(), " has ", points, " points and ", crests,
         weir.crest.times.empty() ? " crests" : " crests for each time", "; give one, or one for each point");
  }
  require_finite(weir.coefficients, "the coefficient of " + weir.title());
  if (weir.coefficients.size() != 1 && weir.coefficients.size() != points)
    fail(Status::argument, weir.title(), " lacks coefficients");
  if (const double least = std::ranges::min(weir.coefficients); least < 0)
    fail(Status::argument, "the coefficient of ", weir.title(), " is ", least, "; it cannot be negative");
  const auto is_pair = [&](const EdgeIds& ids) {
    return ids[0] >= 0 && ids[1] >= -1 && std::max(ids[0], ids[1]) < mesh.global_node_count();
  };
  if (!weir.pairs.empty() && (weir.pairs.size() != points || !std::ranges::all_of(weir.pairs, is_pair)))
    fail(Status::argument, weir.title(), " needs a pair of the mesh's nodes for each point");
}

void require_ends_on_mesh(const Structure& structure, const MeshSearch& search) {
  const Line& line = structure.line;
  const bool may_lead_out = structure.kind == Structure::Kind::pump;
  if (line.size() < (may_lead_out ? 1 : 2) || (line.size() > 1 && line.front() == line.back())) {
    fail(Status::argument, structure.title(), " needs a line between two different places",
         may_lead_out ? ", or one point" : "");
  }
  for (const Point& end : {line.front(), line.back()}) {
    const std::array place{Disc{end.x, end.y, 0}};
    if (!SourcePatch::around(place, search.mesh, search.graph, search.finder)[0].vertices.empty()) continue;
    fail(Status::argument, "the end of ", structure.title(), " at (", end.x, ", ", end.y,
         ") lies outside the mesh; give its place in the mesh's coordinates");
  }
}

}  // namespace

std::string_view Structure::kind_name() const { return structure_kinds[static_cast<int>(kind)].name; }

bool Structures::set(Structure structure, const MeshSearch& search) {
  if (structure.name.empty()) fail(Status::argument, "the name of a structure cannot be empty");
  const auto known = std::ranges::find(list, structure.name, &Structure::name);
  const bool is_new = known == list.end(), is_weir = structure.kind == Structure::Kind::weir;
  const bool stays = !is_new && known->kind == structure.kind && known->line == structure.line &&
                     known->pairs == structure.pairs;
  if (!stays && !is_weir) require_ends_on_mesh(structure, search);
  if (!stays && is_weir && structure.pairs.empty())
    required_crossings(structure.line, search, structure.title());
  if (is_weir) require_weir_values(structure, search.mesh);
  if (structure.kind == Structure::Kind::culvert) CulvertSettings::of(structure);
  if (structure.kind == Structure::Kind::pump) PumpSettings::of(structure);
  if (is_new) {
    list.push_back(std::move(structure));
  } else {
    structure.passed = known->passed;
    structure.is_running = known->is_running;
    *known = std::move(structure);
  }
  return !stays;
}

void Structures::set_section(Section section, const MeshSearch& search) {
  if (section.name.empty()) fail(Status::argument, "the name of a section cannot be empty");
  required_crossings(section.line, search, "section '" + section.name + "'");
  const auto known = std::ranges::find(sections, section.name, &Section::name);
  if (known == sections.end()) {
    sections.push_back(std::move(section));
  } else {
    known->line = std::move(section.line);
  }
}

void Structures::set_crests(std::vector<EdgeCrest> given, const Mesh& mesh, const Graph& graph) {
  given = mesh.comm().gather_all(given);
  mesh.comm().together([&] {
    for (EdgeCrest& crest : given) std::ranges::sort(crest.ids);
    std::ranges::sort(given, {}, [](const EdgeCrest& crest) { return std::pair(crest.ids, -crest.level); });
    given.erase(std::unique(given.begin(), given.end(),
                            [](const EdgeCrest& a, const EdgeCrest& b) { return a.ids == b.ids; }),
                given.end());
    for (const EdgeCrest& crest : given) {
      const auto [one, other] = crest.ids;
      if (!(abs(crest.level) <= largest_value))
        fail(Status::argument, "the crest between nodes ", one, " and ", other, " is ", crest.level,
             "; give a finite level");
      const int32_t node = mesh.owned_node(one);
      bool is_edge = node < 0 && one >= 0 && other < mesh.global_node_count();
      if (node >= 0)
        for_each_neighbour(mesh, graph, node, [&](const Link&, int32_t to) {
          is_edge = is_edge || mesh.id(to) == crest.ids[1];
        });
      if (!is_edge) fail(Status::argument, "no edge joins the nodes ", one, " and ", other);
    }
  });
  crests = std::move(given);
}

double Structures::crest_between(int64_t one, int64_t other) const {
  const EdgeIds ids{std::min(one, other), std::max(one, other)};
  const auto found = std::ranges::lower_bound(crests, ids, {}, &EdgeCrest::ids);
  return found != crests.end() && found->ids == ids ? found->level : -Box::far;
}

}  // namespace shoal
