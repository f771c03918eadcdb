// TELEMAC's boundary conditions file (.cli): a line for each boundary node, with the kinds of its depth
// and velocity conditions in columns 1 and 2, their values in columns 4 to 6, and its number in column 12.
#include <algorithm>
#include <map>
#include <numeric>

#include "formats/meshes/mesh_formats.hpp"
#include "formats/meshes/scanner.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

struct BoundaryRow {
  NodeId node;
  std::array<int64_t, 2> kinds;
  bool has_values;
  std::string label;

  bool is_open() const { return kinds[0] != 2; }  // TELEMAC's code for a solid wall
};

/// Blue Kenue ends a line with "# name (first node - last node)".
std::string label_in(std::string_view rest) {
  const std::size_t mark = rest.find('#');
  if (mark == std::string_view::npos) return {};
  rest.remove_prefix(mark + 1);
  return std::string(trimmed(rest.substr(0, rest.find_first_of("(;"))));
}

std::vector<BoundaryRow> read_rows(const std::string& path, int64_t n_nodes) {
  const std::string content = read_text(path);
  Scanner in(content, path, Scanner::Layout::lines);
  std::vector<BoundaryRow> rows;
  do {
    if (rows.empty() && !parse_number(in.peek_word())) continue;  // A title
    const std::array kinds{in.integer("the kind of the depth condition"),
                           in.integer("the kind of the velocity condition")};
    bool has_values = false;
    for (int column = 3; column < 12; ++column) {
      const std::string_view word = in.word();
      const double value = parse_number(word).value_or(parse_number(word, ',').value_or(0));
      has_values = has_values || (column >= 4 && column <= 6 && value != 0);
    }
    const int64_t node = in.integer("a node number in column 12");
    if (node < 1 || node > n_nodes) in.refuse("the mesh beside this file has no node ", node);
    in.integer("the node's place on the boundary in column 13");
    rows.push_back({static_cast<NodeId>(node - 1), kinds, has_values, label_in(in.rest_of_line())});
  } while (in.next_line());
  return rows;
}

/// The sides between listed nodes that are in one cell only, as pairs of rows. The order of the rows would
/// not do, as it does not show where the outline ends and an island begins.
std::vector<std::pair<int, int>> boundary_sides(const MeshDraft& draft,
                                                const std::vector<BoundaryRow>& rows) {
  std::vector<int> row_of(draft.mesh.x.size(), -1);
  for (int row = 0; row < std::ssize(rows); ++row) row_of[rows[row].node] = row;
  std::map<std::pair<int, int>, int> cells_at;
  draft.for_each_cell([&](std::span<const NodeId> face) {
    for (std::size_t k = 0; k < face.size(); ++k) {
      const int a = row_of[face[k]], b = row_of[face[(k + 1) % face.size()]];
      if (a >= 0 && b >= 0) ++cells_at[std::minmax(a, b)];
    }
  });
  std::vector<std::pair<int, int>> sides;
  for (const auto& [side, n_cells] : cells_at) {
    if (n_cells == 1) sides.push_back(side);
  }
  return sides;
}

/// For each row, the first row that a chain of sides passing `joins` leads to.
template <class Test>
std::vector<int> first_rows(std::size_t n_rows, const std::vector<std::pair<int, int>>& sides,
                            const Test& joins) {
  std::vector<int> earlier(n_rows);
  std::iota(earlier.begin(), earlier.end(), 0);
  const auto first_row = [&earlier](int row) {
    while (earlier[row] != row) row = earlier[row] = earlier[earlier[row]];
    return row;
  };
  for (const auto& [a, b] : sides) {
    const auto [low, high] = std::minmax({first_row(a), first_row(b)});
    if (joins(a, b)) earlier[high] = low;
  }
  for (int& row : earlier) row = earlier[row];
  return earlier;
}

}  // namespace

void read_telemac_boundaries(const std::string& path, MeshDraft& draft) {
  const std::vector<BoundaryRow> rows = read_rows(path, std::ssize(draft.mesh.x));
  const auto sides = boundary_sides(draft, rows);
  if (sides.size() < std::max<std::size_t>(rows.size(), 1)) {
    fail(Status::file, path, ": its ", rows.size(), " nodes do not close around the mesh beside it; ",
         "the file is cut short or belongs to another mesh");
  }

  // A stretch of open nodes is one boundary for each run of equal kinds in it, as in TELEMAC.
  const auto both_open = [&](int a, int b) { return rows[a].is_open() && rows[b].is_open(); };
  const auto alike = [&](int a, int b) { return both_open(a, b) && rows[a].kinds == rows[b].kinds; };
  const std::vector<int> stretch_of = first_rows(rows.size(), sides, both_open),
                         run_of = first_rows(rows.size(), sides, alike);
  std::map<int, std::map<int, std::vector<EdgeIds>>> stretches;
  NamedEdges land{"land", {}};
  for (const auto& [a, b] : sides) {
    (alike(a, b) ? stretches[stretch_of[a]][run_of[a]] : land.edges).push_back({rows[a].node, rows[b].node});
    if (!both_open(a, b) || alike(a, b)) continue;
    draft.note("two kinds of open boundary meet at its nodes ", rows[a].node + 1, " and ", rows[b].node + 1,
               " (counted from 1); they are named apart, and the edge between them is part of 'land'");
  }

  // The first run of each stretch is named before any other, so a change of kinds renames no other stretch.
  auto& boundaries = draft.mesh.boundaries;
  std::map<std::string, int> uses{{"", 2}, {land.name, 2}};
  for (const bool firsts : {true, false}) {
    std::vector<std::pair<int, const std::vector<EdgeIds>*>> runs;
    for (const auto& [stretch, parts] : stretches) {
      for (const auto& [row, edges] : parts) {
        if ((row == parts.begin()->first) == firsts) runs.emplace_back(row, &edges);
      }
    }
    for (const auto& [row, edges] : runs) ++uses[rows[row].label];
    for (const auto& [row, edges] : runs) {
      const std::string& label = rows[row].label;
      boundaries.push_back({uses[label] == 1 ? label : text("open_", boundaries.size() + 1), *edges, true});
    }
  }
  boundaries.push_back(std::move(land));
  if (std::ranges::any_of(rows, &BoundaryRow::has_values))
    draft.note("the depths and velocities in its .cli file are skipped");
}

}  // namespace shoal
