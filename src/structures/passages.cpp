#include "structures/passages.hpp"

#include "structures/structure_settings.hpp"
#include "structures/weir_law.hpp"

namespace shoal {
namespace {

double highest_crest(const Structure& weir, double station) {
  double highest = -Box::far;
  const std::size_t width = weir.crest.width();
  for (std::size_t first = 0; first < weir.crest.values.size(); first += width)
    highest = max(highest, value_at_station(std::span(weir.crest.values).subspan(first, width), station));
  return highest;
}

Vec2<double> normal_at(const Line& line, double station) {
  if (line.size() == 1) return {1, 0};
  const std::size_t before = std::min(static_cast<std::size_t>(station), line.size() - 2);
  const Vec2<double> across{line[before + 1].y - line[before].y, line[before].x - line[before + 1].x};
  return (1 / max(length(across), tiny)) * across;
}

}  // namespace

double value_at_station(std::span<const double> values, double station) {
  if (values.size() == 1) return values[0];
  const std::size_t before = std::min(static_cast<std::size_t>(station), values.size() - 2);
  return std::lerp(values[before], values[before + 1], station - static_cast<double>(before));
}

void Passages::add_weir(std::size_t index, const Structure& weir, const MeshSearch& search) {
  for (const Crossing& crossing : crossings_of(weir.line, search)) {
    const auto [left, right] = crossing.ids;
    const double cover = crossing.width > 0 ? crossing.length / crossing.width : 1;
    const Passage piece{index,           {{{{left, 0}}, {{right, 0}}}}, crossing.station,
                        crossing.length, smooth_step(cover, 0.5, 0.8),  true};
    const auto [entry, is_new] =
        on_edge_.try_emplace({std::min(left, right), std::max(left, right)}, list.size());
    if (is_new) {
      list.push_back(piece);
    } else if (Passage& known = list[entry->second]; known.structure != index) {
      known = piece;
    } else {
      known.direction += known.ends[0][0].id == left ? 1 : -1;
      known.length = max(known.length, piece.length);
      if (highest_crest(weir, piece.station) > highest_crest(weir, known.station))
        known.station = piece.station;
    }
  }
}

void Passages::add_barrier(std::size_t index, const Structure& barrier) {
  const Line& line = barrier.line;
  for (std::size_t k = 0; k < line.size(); ++k) {
    const auto [front, back] = barrier.pairs[k];
    const double length = length_of({line[k - (k > 0)], line[k], line[k + (k + 1 < line.size())]}) / 2;
    list.push_back({index, {{{{front, 0}}, {}}}, static_cast<double>(k), length});
    if (back >= 0) list.back().ends[1] = {{back, 0}};
  }
}

Passages::Passages(const Structures& structures, const MeshSearch& search, const RowArray& bed) {
  for (std::size_t index = 0; index < structures.list.size(); ++index) {
    const Structure& structure = structures.list[index];
    if (!structure.pairs.empty()) {
      add_barrier(index, structure);
    } else if (structure.kind == Structure::Kind::weir) {
      add_weir(index, structure, search);
    }
  }
  for (Passage& piece : list) piece.normal = normal_at(structures.list[piece.structure].line, piece.station);
  const auto has_crest = [&](int64_t one, int64_t other) {
    return crest_between(structures, one, other) > -Box::far;
  };
  for (std::size_t index = 0; index < structures.list.size(); ++index) {
    const Structure& structure = structures.list[index];
    if (structure.kind == Structure::Kind::weir) continue;
    double radius = 0;
    if (structure.kind == Structure::Kind::culvert) {
      const CulvertSettings culvert = CulvertSettings::of(structure);
      radius = max(culvert.barrels * culvert.barrel.width, culvert.barrel.height);
    }
    const Line& line = structure.line;
    Passage passage{
        index, {mouth_at(line[0], line[line.size() > 1], radius, structures, has_crest, search, bed), {}}};
    if (line.size() > 1)
      passage.ends[1] = mouth_at(line.back(), line.end()[-2], radius, structures, has_crest, search, bed);
    list.push_back(std::move(passage));
  }
}

double Passages::crest_between(const Structures& structures, int64_t one, int64_t other) const {
  const auto found = on_edge_.find({std::min(one, other), std::max(one, other)});
  if (found == on_edge_.end()) return structures.crest_between(one, other);
  return highest_crest(structures.list[list[found->second].structure], list[found->second].station);
}

}  // namespace shoal
