// What the formats for fields on the mesh share: their contents, brought to rank 0 a block at a time.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <span>

#include "formats/output/output_series.hpp"
#include "mesh/mesh.hpp"

namespace shoal {

struct OutputField {
  std::string name, units, description;
};

struct FieldContents {
  const Mesh* mesh;
  std::vector<OutputField> fields;
  /// Fills the owned nodes' values of any field, without communicating.
  std::function<void(std::string_view name, std::span<double> values)> read;
  std::string crs, time_origin;
  /// The fingerprints that the mesh had before a checkpoint was loaded onto other coordinates.
  std::vector<int64_t> former_meshes;
};

std::unique_ptr<OutputSeries> ugrid_output(std::string path, FieldContents contents);
std::unique_ptr<OutputSeries> vtk_output(std::string path, FieldContents contents);

class FieldOutput : public OutputSeries {
 public:
  FieldOutput(std::string path, FieldContents contents);
  /// For the same mesh in another partition.
  void follow(const Mesh& mesh) { contents_.mesh = &mesh; }

 protected:
  /// A text attribute of the file, which a resumed one must share.
  struct Label {
    std::string attribute, value, meaning;
    bool moves_with_mesh = false;
  };
  /// Node ids, padded with -1.
  using CellIds = std::array<int64_t, 4>;
  /// Runs on rank 0 for one block after the other; `first` is the id of the block's first item.
  template <class Item>
  using Sink = std::function<void(std::size_t first, std::span<const Item> block)>;

  const Mesh& mesh() const { return *contents_.mesh; }
  const FieldContents& contents() const { return contents_; }
  const std::vector<Label>& labels() const { return labels_; }
  /// On rank 0. Fails unless a stored file, of which `has` tells the attributes, is this output's.
  /// Returns whether it was begun on one of the former meshes.
  bool check_labels(const std::function<bool(const Label&)>& has) const;
  /// On rank 0. Fails unless the cells of a file that was begun on a former mesh are the model's.
  void require_connectivity(uint64_t stored_hash) const;

  void stream_field(std::string_view name, const Sink<double>& sink) const;
  /// x, y and a z of 0.
  void stream_points(const Sink<std::array<double, 3>>& sink) const;
  void stream_cells(const Sink<CellIds>& sink) const;

 private:
  FieldContents contents_;
  std::vector<Label> labels_;
  uint64_t connectivity_ = 0;
};

}  // namespace shoal
