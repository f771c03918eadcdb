// ADCIRC's grid file, fort.14, and SCHISM's hgrid.gr3, which adds quadrilaterals. As in Fortran, whatever
// follows the values on a line is a comment.
#include <algorithm>
#include <array>
#include <cmath>

#include "formats/meshes/mesh_formats.hpp"
#include "formats/meshes/node_numbers.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

bool starts_with_numbers(Scanner in, int n_integers, int n_reals) {
  for (int k = 0; k < n_integers + n_reals; ++k) {
    const std::string_view word = in.word();
    if (!parse_number(word) && (k < n_integers || !parse_number(word, ','))) return false;
  }
  return true;
}

/// The format has no mark, and its title may be blank or look like anything. So it is known by a line of two
/// counts followed by a node. This moves to the counts.
bool skip_titles(Scanner& in) {
  constexpr int most_titles = 20;
  for (int line = 0; line <= most_titles; ++line) {
    Scanner next = in;
    if (!next.next_line()) break;
    if (starts_with_numbers(in, 2, 0) && starts_with_numbers(next, 1, 3)) return true;
    if (line > 0 && starts_with_numbers(in, 1, 3)) break;
    in = next;
  }
  return false;
}

bool next_record(Scanner& in) {
  while (in.next_line()) {
    if (!in.rest().starts_with('!') && !in.rest().starts_with('#')) return true;
  }
  return false;
}

int64_t first_of_next_record(Scanner& in, std::string_view what) {
  next_record(in);
  return in.integer(what);
}

bool is_among(int64_t type, std::initializer_list<int> types) { return std::ranges::count(types, type) > 0; }

/// The names of the barriers of which something is not taken as it stands.
struct BarrierNotes {
  std::vector<std::string> without_crests, with_pipes, with_two_coefficients;
};

void note_once(std::vector<std::string>& names, const std::string& name) {
  if (names.empty() || names.back() != name) names.push_back(name);
}

/// The rest of a node's line: the crest, for an internal barrier the coefficient of drowned flow, and that of
/// free flow.
void read_crest(Scanner& in, const EdgeIds& pair, Barrier& barrier, BarrierNotes& notes) {
  const bool is_internal = pair[1] >= 0;
  if (!starts_with_numbers(in, 0, 2 + is_internal)) return note_once(notes.without_crests, barrier.name);
  const double crest = in.number("a crest"), first = in.number("a coefficient"),
               free = is_internal ? in.number("a coefficient") : first;
  if (!(free >= 0 && free < 1e6 && std::abs(crest) < 1e15))
    in.refuse("a barrier cannot have the crest ", crest, " and the coefficient ", free);
  if (first != free) note_once(notes.with_two_coefficients, barrier.name);
  barrier.pairs.push_back(pair);
  barrier.crests.push_back(crest);
  barrier.efficiencies.push_back(free);
}

/// The open or the land segments, from the line with their count. Returns that count.
int64_t read_segments(Scanner& in, const NodeNumbers& numbers, std::string_view kind, MeshDraft& draft) {
  const int64_t n_segments =
      in.checked_count(in.integer(text("the number of ", kind, " boundaries")), 2, "boundaries");
  // The total is not checked: programs disagree on whether a barrier's nodes count twice.
  if (next_record(in) || n_segments > 0) in.integer("the total number of boundary nodes");
  BarrierNotes notes;
  for (int64_t segment = 1; segment <= n_segments; ++segment) {
    const int64_t n =
        in.checked_count(first_of_next_record(in, "the number of nodes of a boundary"), 2, "nodes");
    const int64_t type = kind == "land" ? parse_integer(in.word()).value_or(0) : 0;
    const bool is_island = is_among(type, {1, 11, 21});
    const bool is_two_sided = is_among(type, {4, 5, 24, 25, 64});
    const bool is_open = kind == "open" || is_among(type, {2, 12, 22, 30, 32, 52, 102, 112, 122});
    const bool is_barrier = is_two_sided || is_among(type, {3, 13, 23});
    Barrier barrier{text(kind, '_', segment)};
    if (is_among(type, {5, 25})) notes.with_pipes.push_back(barrier.name);
    std::vector<NodeId> front, back;
    for (int64_t k = 0; k < n; ++k) {
      front.push_back(numbers.id_of(first_of_next_record(in, "a boundary node")));
      if (is_two_sided) back.push_back(numbers.id_of(in.integer("the node across the barrier")));
      if (is_barrier) read_crest(in, {front.back(), is_two_sided ? back.back() : -1}, barrier, notes);
    }
    if (n > 0 && std::ssize(barrier.pairs) == n) draft.mesh.barriers.push_back(std::move(barrier));
    if (is_island && n > 2) front.push_back(front.front());
    draft.add_boundary(text(kind, '_', segment), front, is_open);
    draft.add_boundary(text(kind, '_', segment), back);
  }
  draft.note_skipped("barriers lack a crest or coefficient at some node and are walls; their other crests",
                     notes.without_crests);
  draft.note_skipped("barriers' pipes, which a culvert can stand for,", notes.with_pipes);
  draft.note_skipped("barriers take their coefficients of free flow throughout; those of drowned flow",
                     notes.with_two_coefficients);
  return n_segments;
}

}  // namespace

bool is_adcirc(std::string_view start) {
  Scanner in(start, "", Scanner::Layout::lines);
  return skip_titles(in);
}

MeshDraft read_adcirc(std::string_view content, const std::string& path) {
  Scanner in(content, path, Scanner::Layout::lines);
  NodeNumbers numbers(in);
  skip_titles(in);
  const int64_t n_cells = in.checked_count(in.integer("the number of elements"), 10, "elements");
  const int64_t n_nodes = in.checked_count(in.integer("the number of nodes"), 8, "nodes");

  MeshDraft draft;
  draft.vertical.down = false;  // The format fixes the sign, which is changed here.
  for (int64_t k = 0; k < n_nodes; ++k) {
    numbers.add(first_of_next_record(in, "a node number"));
    draft.mesh.x.push_back(in.number("x, y and a depth"));
    draft.mesh.y.push_back(in.number("x, y and a depth"));
    draft.mesh.bed.push_back(0 - in.number("x, y and a depth"));
  }
  for (int64_t k = 0; k < n_cells; ++k) {
    first_of_next_record(in, "an element number");
    const int64_t n = in.integer("the element's number of nodes");
    if (n != 3 && n != 4)
      in.refuse("expected an element of 3 or 4 nodes, found ", n, "; check the counts too");
    std::array<NodeId, 4> corners{};
    for (int64_t corner = 0; corner < n; ++corner)
      corners[corner] = numbers.id_of(in.integer("a node number"));
    draft.add_face(std::span(corners).first(n));
  }

  if (!next_record(in)) return draft;  // A bare grid, as in SCHISM's property files.
  if (starts_with_numbers(in, 5, 0))
    in.refuse("there are more elements than the ", n_cells, " of the header");
  const int64_t n_open = read_segments(in, numbers, "open", draft);
  if (next_record(in) || n_open > 0) read_segments(in, numbers, "land", draft);
  if (next_record(in))
    draft.note("what follows its land boundaries is skipped: ", excerpt(in.rest_of_line()));
  return draft;
}

}  // namespace shoal
