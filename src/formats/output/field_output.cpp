#include "formats/output/field_output.hpp"

#include "geometry/connectivity.hpp"

namespace shoal {
namespace {

template <class Item>
struct Numbered {
  int64_t id;
  Item item;
};

/// The ranks hold the items 0 to total - 1 between them, each by ascending id.
template <class Item, class ItemAt, class Sink>
void stream(const Comm& comm, int64_t total, std::span<const int64_t> ids, const ItemAt& item_at,
            const Sink& sink) {
  constexpr int64_t block_size = 1 << 16;
  std::size_t next = 0;
  std::vector<Item> block;
  for (int64_t first = 0; first < total; first += block_size) {
    std::vector<std::vector<Numbered<Item>>> parts(comm.size());
    comm.together([&] {
      for (; next < ids.size() && ids[next] < first + block_size; ++next) {
        parts[0].push_back({ids[next], item_at(next)});
      }
    });
    parts = comm.exchange(std::move(parts));
    comm.together([&] {
      if (!comm.is_root()) return;
      block.resize(std::min(block_size, total - first));
      for (const auto& part : parts) {
        for (const auto& [id, item] : part) block[id - first] = item;
      }
      sink(first, block);
    });
  }
}

}  // namespace

FieldOutput::FieldOutput(std::string path, FieldContents contents)
    : OutputSeries(contents.mesh->comm(), std::move(path)), contents_(std::move(contents)) {
  std::string names;
  for (const OutputField& field : contents_.fields) names += (names.empty() ? "" : ",") + field.name;
  labels_ = {{"shoal_output_version", "1", "format version"},
             {"shoal_mesh", text(mesh().fingerprint()), "mesh", true},
             {"shoal_fields", names, "list of fields"},
             {"shoal_crs", contents_.crs, "crs", true},
             {"shoal_time_origin", contents_.time_origin, "time_origin"}};
  if (mesh().chart.turns_vectors()) labels_.push_back({"shoal_vectors", "east and north", "option places"});
  if (!contents_.former_meshes.empty()) connectivity_ = connectivity_hash(mesh());
}

bool FieldOutput::check_labels(const std::function<bool(const Label&)>& has) const {
  const bool has_moved =
      !has(labels_[1]) && std::ranges::any_of(contents_.former_meshes, [&](int64_t former) {
        return has({labels_[1].attribute, text(static_cast<uint64_t>(former)), ""});
      });
  for (const Label& label : labels_) {
    if (has(label) || (has_moved && label.moves_with_mesh)) continue;
    refuse_to_resume(&label == labels_.data() ? "it is no output of Shoal's, or that of a newer release"
                                              : text("its ", label.meaning, " is not this output's (",
                                                     label.attribute, " must be '", label.value, "')"));
  }
  return has_moved;
}

void FieldOutput::require_connectivity(uint64_t stored_hash) const {
  if (stored_hash == connectivity_) return;
  fail(Status::file, "cannot resume ", path(),
       ": it is for another mesh, whose cells join other nodes, and so was the checkpoint");
}

void FieldOutput::stream_field(std::string_view name, const Sink<double>& sink) const {
  std::vector<double> values;
  comm().together([&] {
    values.resize(mesh().owned_count());
    contents_.read(name, values);
  });
  const auto value_at = [&](std::size_t node) { return values[node]; };
  stream<double>(comm(), mesh().global_node_count(), mesh().owned_ids(), value_at, sink);
}

void FieldOutput::stream_points(const Sink<std::array<double, 3>>& sink) const {
  const auto point_at = [&](int32_t node) { return std::array{mesh().x(node), mesh().y(node), 0.0}; };
  stream<std::array<double, 3>>(comm(), mesh().global_node_count(), mesh().owned_ids(), point_at, sink);
}

void FieldOutput::stream_cells(const Sink<CellIds>& sink) const {
  std::vector<int32_t> owned;
  std::vector<int64_t> ids;
  comm().together([&] {
    for (int32_t index = 0; index < mesh().cell_count(); ++index) {
      if (!mesh().owns_cell(index)) continue;
      owned.push_back(index);
      ids.push_back(mesh().cell_id(index));
    }
  });
  const auto cell_at = [&](std::size_t position) { return key_of(mesh(), mesh().cell(owned[position])); };
  stream<CellIds>(comm(), mesh().global_cell_count(), ids, cell_at, sink);
}

}  // namespace shoal
