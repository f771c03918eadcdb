#include "model/stored_structures.hpp"

namespace shoal {
namespace {

std::vector<EdgeIds> stored_pairs(const Archive& archive, const std::string& key) {
  const std::vector<int64_t>& ids = entry(archive.integers, key);
  std::vector<EdgeIds> pairs(ids.size() / 2);
  for (std::size_t k = 0; k < pairs.size(); ++k) pairs[k] = {ids[2 * k], ids[2 * k + 1]};
  return pairs;
}

}  // namespace

std::vector<double> coordinates_of(const Line& line) {
  std::vector<double> coordinates;
  for (const Point& point : line) coordinates.insert(coordinates.end(), {point.x, point.y});
  return coordinates;
}

Line stored_line(const Archive& archive, const std::string& key) {
  const std::vector<double>& coordinates = entry(archive.reals, text(key, line_ending));
  Line line(coordinates.size() / 2);
  for (std::size_t k = 0; k < line.size(); ++k) line[k] = {coordinates[2 * k], coordinates[2 * k + 1]};
  return line;
}

void put_structures(ArchiveWriter& write, const Structures& structures) {
  Archive& archive = write.archive;
  archive.integers["structures"] = {std::ssize(structures.list)};
  archive.integers["sections"] = {std::ssize(structures.sections)};
  write.put("structure_outflow", structures.outflow);
  const auto put_common = [&](const std::string& key, const auto& named) {
    archive.texts[key + ".name"] = named.name;
    archive.reals[text(key, line_ending)] = coordinates_of(named.line);
    write.put(key + ".passed", named.passed);
  };
  for (std::size_t k = 0; k < structures.list.size(); ++k) {
    const Structure& structure = structures.list[k];
    const std::string key = text("structure.", k);
    put_common(key, structure);
    archive.texts[key + ".kind"] = structure.kind_name();
    archive.texts[key + ".settings"] = structure.settings;
    write.put(key + ".crest", structure.crest);
    archive.reals[key + ".coefficients"] = structure.coefficients;
    archive.integers[key + ".is_running"] = {structure.is_running};
    std::vector<int64_t>& ids = archive.integers[key + ".pairs"];
    for (const EdgeIds& pair : structure.pairs) ids.insert(ids.end(), pair.begin(), pair.end());
  }
  for (std::size_t k = 0; k < structures.sections.size(); ++k)
    put_common(text("section.", k), structures.sections[k]);
  std::vector<int64_t>& ids = archive.integers["crests.edges"];
  std::vector<double>& levels = archive.reals["crests.levels"];
  for (const EdgeCrest& crest : structures.crests) {
    ids.insert(ids.end(), crest.ids.begin(), crest.ids.end());
    levels.push_back(crest.level);
  }
}

Structures stored_structures(const Archive& archive, Run& run) {
  Structures structures;
  if (!archive.integers.contains("structures")) return structures;
  const ArchiveReader read(archive, run.comm());
  structures.outflow = read.tally("structure_outflow");
  for (int64_t k = 0; k < read.integer("structures"); ++k) {
    const std::string key = text("structure.", k);
    structures.set(
        {entry(archive.texts, key + ".name"),
         row_named(structure_kinds, "kind of structure", entry(archive.texts, key + ".kind")).kind,
         stored_line(archive, key), entry(archive.texts, key + ".settings"), read.series(key + ".crest"),
         entry(archive.reals, key + ".coefficients"), stored_pairs(archive, key + ".pairs"),
         read.integer(key + ".is_running") != 0, read.tally(key + ".passed")},
        run.search());
  }
  for (int64_t k = 0; k < read.integer("sections"); ++k) {
    const std::string key = text("section.", k);
    structures.set_section(
        {entry(archive.texts, key + ".name"), stored_line(archive, key), read.tally(key + ".passed")},
        run.search());
  }
  const std::vector<EdgeIds> edges = stored_pairs(archive, "crests.edges");
  const std::vector<double>& levels = entry(archive.reals, "crests.levels", edges.size());
  std::vector<EdgeCrest> crests;
  for (std::size_t k = 0; run.comm().is_root() && k < edges.size(); ++k)
    crests.push_back({edges[k], levels[k]});
  structures.set_crests(std::move(crests), run.mesh, run.graph);
  return structures;
}

}  // namespace shoal
