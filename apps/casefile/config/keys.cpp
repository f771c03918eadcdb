#include "casefile/config/keys.hpp"

#include <array>

#include "support/error.hpp"

namespace shoal::cases {

std::span<const Section> sections() {
  static constexpr std::array table{
      Section{"case",
              "version title data cyclone mesh partition time options fields boundaries sources structures "
              "sections gauges output "
              "checkpoints map "
              "bmi"},
      Section{"mesh",
              "file raster box resolution cells inside follow_outline crests crs band shift units scale "
              "offset positive fill"},
      Section{"time", "start end"},
      Section{"layer",
              "grid variable timing reset max_gap axes every value slope raster band crs shift sampling fill "
              "series column time_column time_units "
              "date_order before after attribute units scale offset positive inside outside mode classes "
              "class_column other"},
      Section{"region", "polygon line point box radius layer crs"},
      Section{"boundary",
              "kind side inside depth discharge discharge_x discharge_y surface still_level slope curve mean "
              "constituents inflow ramp inverted_barometer"},
      Section{"constituent", "amplitude period phase name table units crs"},
      Section{"cyclone", "track ambient_pressure boundary_layer wind_factor ramp before after every"},
      Section{"source", "point radius line layer discharge crs"},
      Section{"structure",
              "kind line point layer crs crest coefficient diameter width height inlet inlet_invert "
              "outlet_invert length manning entrance_loss barrels flap discharge start_level stop_level"},
      Section{"section", "line point layer crs"},
      Section{"gauges", "points every fields crs"},
      Section{"output", "folder every flows_every fields formats"},
      Section{"partition", "weights rebalance every"},
      Section{"checkpoints", "every wall_time"},
      Section{"map", "resolution min_depth max_depth fields downscale"},
      Section{"bmi", "inputs uniform_inputs time_step catchment_area write_output"},
  };
  return table;
}

Names keys_of(std::string_view section) {
  const auto keys = words_of(row_named(sections(), "section", section).keys);
  return {keys.begin(), keys.end()};
}

}  // namespace shoal::cases
