#include "casefile/layers/ground.hpp"

namespace shoal::cases {

Ground::Ground(const Entry& root, Context context) : context_(std::move(context)), mesh_(root.at("mesh")) {
  if (const Entry* file = mesh_.find("raster")) {
    Raster& raster = raster_.emplace(read_raster(context_.files.input(*file), mesh_));
    raster.crs = context_.own.with_vertical(crs_key(mesh_).or_else(raster.crs).vertical());
    consider(raster);
  }
  const Entry* fields = root.find("fields");
  const Entry* bed = fields ? fields->find("bed") : nullptr;
  for (const Entry* item : bed ? bed->one_or_many() : std::vector<const Entry*>()) {
    const auto& raster = layers_.emplace_back(*item, "bed", Measure::length, context_).raster();
    if (raster) consider(*raster);
  }
}

void Ground::consider(const Raster& raster) {
  const auto [dx, dy] = cell_size(raster, context_.plane);
  if (!std::isnormal(dx * dy) || (cells_ && cells_->dx * cells_->dy <= dx * dy)) return;
  Points centre{{0}, {0}};
  raster.from_cells(centre);
  transform(centre, raster.crs, context_.plane);
  cells_ = {dx, dy, centre.x[0], centre.y[0]};
}

std::vector<double> Ground::at(const Points& points) {
  std::vector<double> values(points.size(), mesh_.find("box") ? 0 : NAN);
  if (raster_) {
    values = sample_data(*raster_, raster_->cells_at(points, context_.plane),
                         reading_of(*raster_, mesh_, {Measure::length, true}, context_));
  }
  // A box's level of 0 is no ground: water must not find a way round a dike where its raster ends.
  std::vector<bool> is_given(points.size(), raster_.has_value());
  for (const LayerInput& input : layers_) {
    const Layer layer = input.between_nodes(points, context_);
    if (!layer.series) values = laid_over(std::move(values), {layer}, 0);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isnan(layer.values[k])) continue;
      is_given[k] = true;
      if (layer.series) values[k] = NAN;
    }
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (!is_given[k]) values[k] = NAN;
  }
  return values;
}

}  // namespace shoal::cases
