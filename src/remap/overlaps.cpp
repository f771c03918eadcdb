#include "remap/overlaps.hpp"

#include <numeric>

#include "geometry/cell_finder.hpp"
#include "remap/basis_integrals.hpp"

namespace shoal {
namespace {

using Term = WeightedMeans::Term;
template <class Item>
using ByRank = std::vector<std::vector<Item>>;

struct OverlapQuestion {
  Piece piece;
  int32_t number;  ///< Among the pieces of the rank that asks.
};

struct OverlapAnswer {
  int32_t piece_number, node;
  int64_t node_id;
  double weight;
};

/// A piece on a rank whose cells it may meet.
struct Visitor {
  /// Orders pieces by their geometry alone: the mean of the corners, then the extent.
  std::array<double, 3> key;
  std::span<const Corner> corners;
  Owner place;
  int32_t number;
};

std::array<double, 3> key_of(std::span<const Corner> corners) {
  Point sum{0, 0};
  for (const Corner& corner : corners) sum = {sum.x + corner.from({0, 0}).x, sum.y + corner.from({0, 0}).y};
  const auto count = static_cast<double>(corners.size());
  const Point size = box_around(corners).size();
  return {sum.y / count, sum.x / count, size.x + size.y};
}

void address(const Regions& regions, const BoxTree& ranks, ByRank<OverlapQuestion>& questions,
             ByRank<Corner>& corners) {
  std::vector<int32_t> found;
  const Corner* next = regions.corners.data();
  int32_t number = 0;
  for (const Piece& piece : regions.pieces) {
    const std::span own(next, piece.corner_count);
    ranks.find(box_around(own), found);
    for (const int32_t rank : found) {
      questions[rank].push_back({piece, number});
      corners[rank].insert(corners[rank].end(), own.begin(), own.end());
    }
    next += piece.corner_count;
    ++number;
  }
}

std::vector<Visitor> in_fixed_order(const ByRank<OverlapQuestion>& questions, const ByRank<Corner>& corners) {
  std::vector<Visitor> visitors;
  for (std::size_t rank = 0; rank < questions.size(); ++rank) {
    const Corner* next = corners[rank].data();
    for (const auto& [piece, number] : questions[rank]) {
      const std::span own(next, piece.corner_count);
      visitors.push_back({key_of(own), own, {static_cast<int32_t>(rank), piece.place}, number});
      next += piece.corner_count;
    }
  }
  std::ranges::stable_sort(visitors, {}, &Visitor::key);
  return visitors;
}

/// By piece, then by node id.
std::vector<Term> terms_of_places(const std::vector<Piece>& pieces, const ByRank<OverlapAnswer>& answers) {
  std::vector<std::size_t> next(pieces.size() + 1);
  for (const auto& of_rank : answers) {
    for (const OverlapAnswer& answer : of_rank) ++next[answer.piece_number + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Term> terms(next.back());
  // For now a term's row tells where its answer is.
  for (int32_t rank = 0; rank < std::ssize(answers); ++rank) {
    for (int32_t k = 0; k < std::ssize(answers[rank]); ++k) {
      const OverlapAnswer& answer = answers[rank][k];
      terms[next[answer.piece_number]++] = {k, {rank, answer.node}, answer.weight};
    }
  }
  const auto node_id = [&](const Term& term) { return answers[term.source.rank][term.row].node_id; };
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const std::span of_piece(terms.data() + (k > 0 ? next[k - 1] : 0), terms.data() + next[k]);
    std::ranges::sort(of_piece, {}, node_id);
    for (Term& term : of_piece) term.row = pieces[k].place;
  }
  return terms;
}

}  // namespace

Overlaps::Overlaps(const Mesh& mesh, Regions regions) {
  const Comm& comm = mesh.comm();
  const auto place_count = static_cast<int32_t>(regions.areas.size());
  ByRank<OverlapAnswer> answers(comm.size());
  {
    const CellFinder finder(mesh);
    ByRank<OverlapQuestion> questions(comm.size());
    ByRank<Corner> corners(comm.size());
    comm.together([&] { address(regions, finder.rank_boxes, questions, corners); });
    regions.corners = std::vector<Corner>();
    questions = comm.exchange(std::move(questions));
    corners = comm.exchange(std::move(corners));

    // A node's owner holds all cells around it, so it alone finds the node's weights.
    std::vector<Term> terms;
    comm.together([&] {
      BasisIntegrals integrals(mesh, finder);
      const Visitor* previous = nullptr;
      for (const Visitor& visitor : in_fixed_order(questions, corners)) {
        for (const auto [node, on_plane] : integrals.over(visitor.corners)) {
          const double weight = on_plane / square(mesh.map_factor(node));
          if (previous && previous->key == visitor.key) node_under_twins = node;
          terms.push_back({node, visitor.place, weight});
          answers[visitor.place.rank].push_back({visitor.number, node, mesh.id(node), weight});
        }
        previous = &visitor;
      }
    });
    of_places = WeightedMeans(comm, place_count, mesh.owned_count(), terms);
  }
  answers = comm.exchange(std::move(answers));
  std::vector<Term> terms;
  comm.together([&] { terms = terms_of_places(regions.pieces, answers); });
  answers.clear();
  of_nodes = WeightedMeans(comm, mesh.owned_count(), place_count, terms);
}

}  // namespace shoal
