// The headwater that a culvert needs, under inlet and outlet control, after the FHWA's HDS-5.
#pragma once

#include <array>
#include <string_view>

namespace shoal {

/// The constants of HDS-5's table 9, all for its first form, and the entrance loss.
struct CulvertInlet {
  std::string_view name, description;
  bool is_round;
  double k, m, c, y, entrance_loss, manning;
  double slope_factor = -0.5;
};

inline constexpr std::array culvert_inlets{
    CulvertInlet{"square_edge", "concrete pipe, square edge in a headwall", true, 0.0098, 2, 0.0398, 0.67,
                 0.5, 0.012},
    CulvertInlet{"groove_headwall", "concrete pipe, groove end in a headwall", true, 0.0018, 2, 0.0292, 0.74,
                 0.2, 0.012},
    CulvertInlet{"groove_projecting", "concrete pipe, groove end projecting", true, 0.0045, 2, 0.0317, 0.69,
                 0.2, 0.012},
    CulvertInlet{"corrugated_headwall", "corrugated pipe in a headwall", true, 0.0078, 2, 0.0379, 0.69, 0.5,
                 0.024},
    CulvertInlet{"corrugated_mitred", "corrugated pipe, mitred to the slope", true, 0.021, 1.33, 0.0463, 0.75,
                 0.7, 0.024, 0.7},
    CulvertInlet{"corrugated_projecting", "corrugated pipe, projecting", true, 0.034, 1.5, 0.0553, 0.54, 0.9,
                 0.024},
    CulvertInlet{"box_headwall", "box, wingwalls at 90 or 15 degrees", false, 0.061, 0.75, 0.04, 0.8, 0.5,
                 0.012},
    CulvertInlet{"box_flared", "box, wingwalls at 30 to 75 degrees", false, 0.026, 1, 0.0347, 0.81, 0.4,
                 0.012},
    CulvertInlet{"box_straight", "box, wingwalls in line with its sides", false, 0.061, 0.75, 0.0423, 0.82,
                 0.7, 0.012},
};

/// One barrel, as the water meets it. Headwater and tailwater are depths above the invert at their own end.
struct Barrel {
  const CulvertInlet* inlet;
  double width, height, length, manning, entrance_loss;
  double fall;  ///< Of the invert, in the direction of the flow.
  double gravity;

  double critical_depth(double discharge) const;
  double inlet_control(double discharge, double critical) const;
  /// `headwater` tells how full the barrel runs.
  double outlet_control(double discharge, double critical, double headwater, double tailwater) const;
  /// The discharge for depths that change by so much for each m^3/s, which must be at most `most`.
  double discharge(double headwater, double tailwater, double drawdown = 0, double rise = 0,
                   double most = 1e300) const;

 private:
  struct Wetted {
    double area, perimeter, top_width;
  };
  Wetted wetted(double depth) const;
};

}  // namespace shoal
