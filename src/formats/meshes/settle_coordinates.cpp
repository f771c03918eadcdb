// Decides what a mesh's x, y and z are in, from the options and from all that its files declare, and converts
// them to metres. docs/formats.md gives the rules to users.
#include <algorithm>
#include <cmath>

#include "formats/crs/map_projection.hpp"
#include "formats/meshes/mesh_draft.hpp"
#include "support/error.hpp"
#include "support/text_input.hpp"

namespace shoal {
namespace {

bool could_be_angles(const MeshData& mesh) {
  const auto within = [](double limit) { return [limit](double value) { return std::abs(value) <= limit; }; };
  return std::ranges::all_of(mesh.x, within(540)) && std::ranges::all_of(mesh.y, within(100));
}

/// What the files declare. `mesh.crs` gets the text that gave the horizontal part.
Crs declared_crs(MeshDraft& draft, bool is_overridden) {
  Crs crs;
  for (const std::string& written : draft.crs_texts) {
    if (const auto parsed = Crs::try_parse(written)) {
      if (!crs.has_horizontal() && parsed->known()) draft.mesh.crs = written;
      crs = crs.or_else(*parsed);
      continue;
    }
    if (is_overridden || crs.has_horizontal()) continue;
    const std::string lowered = lower_case(written);
    if (!draft.axis_unit && (lowered.find("foot") != lowered.npos || lowered.find("feet") != lowered.npos)) {
      fail(Status::mesh, "its coordinate system ", excerpt(written),
           " is in feet, and PROJ does not understand it; give it as EPSG:n in the option 'mesh_crs'");
    }
    draft.note("its coordinate system ", excerpt(written),
               " is skipped, as PROJ does not understand it; the option 'mesh_crs' can give one");
    if (lowered.starts_with("geog") && !draft.axis_unit) draft.units = Coordinates::degrees;
    if (lowered.starts_with("projc") && draft.units != Coordinates::degrees)
      draft.units = Coordinates::metres;
    if (lowered.starts_with("projc") || lowered.starts_with("epsg:") || lowered.starts_with("+"))
      draft.mesh.crs = written;
  }
  return crs;
}

/// `automatic` where the files say nothing, or contradict themselves.
Coordinates declared_kind(const MeshDraft& draft, const Crs& crs) {
  if (!crs.has_horizontal() || draft.units == Coordinates::degrees) return draft.units;
  if (!crs.in_degrees()) return Coordinates::metres;
  return draft.units != Coordinates::metres && could_be_angles(draft.mesh) ? Coordinates::degrees
                                                                           : Coordinates::automatic;
}

Coordinates guessed_kind(const MeshDraft& draft) {
  const Coordinates kind = guess_coordinates(draft);
  if (kind != Coordinates::automatic) return kind;
  const auto [west, east] = std::ranges::minmax(draft.mesh.x);
  const auto [south, north] = std::ranges::minmax(draft.mesh.y);
  fail(Status::mesh, "x from ", west, " to ", east, " and y from ", south, " to ", north,
       " could be metres or longitude and latitude, and the file does not say; set the option 'coordinates' "
       "to 'metres' or 'degrees'");
}

/// The bed's own attributes come first, then the vertical system. `level_unit` is that of x and y.
void convert_bed(MeshDraft& draft, const Vertical& of_crs, double level_unit) {
  std::vector<double>& bed = draft.mesh.bed;
  if (std::ranges::all_of(bed, [](double z) { return z == 0; })) {
    return draft.note("no bed was found in it, so the bed is 0 unless it is set");
  }
  for (const double mark : {-999.0, -9999.0}) {
    const auto count = std::ranges::count_if(bed, [&](double z) { return std::abs(z) == -mark; });
    if (count > 0)
      draft.note("its bed is ±", -mark, " at ", count, " nodes, which may mark holes; it is used as it is");
  }
  const Vertical vertical = draft.vertical.or_else(of_crs);
  const double unit = vertical.unit.value_or(is_foot(level_unit) ? level_unit : 1);
  if (!vertical.unit && level_unit != 1) {
    draft.note("its bed has no unit, and is taken to be in ", unit == 1 ? "metres" : "feet, like x and y",
               "; a vertical system in the option 'mesh_crs' can say otherwise");
  } else if (of_crs.unit && !is_same_unit(unit, *of_crs.unit)) {
    draft.note("its bed is taken in its own unit of ", unit, " m, though that of the vertical system is ",
               *of_crs.unit, " m");
  } else if (unit != 1) {
    draft.note("its bed is converted from a unit of ", unit, " m");
  }
  const bool down = vertical.down.value_or(draft.seems_to_count_down);
  if (down)
    draft.note("its bed ", vertical.down ? "counts" : "seems to count", " downwards, so the sign is changed");
  for (double& z : bed) z = down ? 0 - z * unit : z * unit;
  for (Barrier& barrier : draft.mesh.barriers) {
    for (double& crest : barrier.crests) crest *= unit;
  }
}

void scale_axes(MeshData& mesh, double factor) {
  for (auto* values : {&mesh.x, &mesh.y}) {
    for (double& value : *values) value *= factor;
  }
}

}  // namespace

void settle_coordinates(MeshDraft& draft, Coordinates coordinates, const std::string& mesh_crs,
                        const std::string& crs) {
  MeshData& mesh = draft.mesh;
  const Crs given = mesh_crs.empty() ? Crs() : Crs::parse(mesh_crs);
  const bool is_given = given.has_horizontal();
  Crs own = given.or_else(declared_crs(draft, is_given || coordinates != Coordinates::automatic));
  const Vertical vertical = own.vertical();
  const auto replace_own = [&](const Crs& other) {
    own = other;
    mesh.crs = own.known() ? own.wkt() : "";
  };
  if (is_given || (own.known() && (vertical.unit.value_or(1) != 1 || vertical.down == true)))
    replace_own(own);

  Coordinates kind = coordinates;
  if (is_given) kind = own.in_degrees() ? Coordinates::degrees : Coordinates::metres;
  if (kind == Coordinates::automatic) kind = declared_kind(draft, own);
  if (draft.is_1d() && kind == Coordinates::degrees)
    fail(Status::mesh, "a 1D mesh must be in metres, not in degrees");
  if (kind == Coordinates::automatic) kind = draft.is_1d() ? Coordinates::metres : guessed_kind(draft);
  if (own.has_horizontal() && own.in_degrees() != (kind == Coordinates::degrees)) {
    if (coordinates == Coordinates::automatic) {
      draft.note("its coordinate system ", own.name(), " does not fit its coordinates, and is skipped");
    }
    replace_own({});
  }
  if (kind == Coordinates::degrees) {
    convert_bed(draft, vertical, 1);
    return map_to_plane(mesh, own.known() ? own : Crs::wgs84());
  }

  const bool as_they_are = coordinates == Coordinates::metres && !is_given;
  if (as_they_are && (own.unit() != 1 || draft.units == Coordinates::degrees)) replace_own({});
  if (const auto label = Crs::try_parse(crs); label && label->known() && !label->in_degrees() && !is_given) {
    if (!as_they_are && (!own.has_horizontal() || own.in_metres())) replace_own(*label);
  }
  // Many programs write "m" whatever the system, so a host's word counts for more.
  if (draft.axis_unit && !is_same_unit(*draft.axis_unit, own.unit()) && !(is_given && draft.axis_unit == 1)) {
    if (own.unit() != 1) {
      draft.note("x and y are taken in their own unit of ", *draft.axis_unit, " m, not in that of ",
                 own.name());
      replace_own(own.with_metres());
    }
    scale_axes(mesh, *draft.axis_unit);
    convert_bed(draft, vertical, *draft.axis_unit);
  } else {
    convert_bed(draft, vertical, own.unit());
  }
  if (!as_they_are) map_to_plane(mesh, own);
}

}  // namespace shoal
