#include "casefile/review/slips.hpp"

#include <array>

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// The magnitudes that nature gives a field, and what a value beyond them tends to be.
struct Plausible {
  std::string_view fields;
  double least_positive, greatest;
  std::string_view hint;
};

constexpr std::array plausible_values{
    Plausible{"bed surface depth", 0, 11100, "check the unit, and the file's mark for no data"},
    Plausible{"manning", 0.004, 1, "Manning's n is mostly 0.01 to 0.2, and 1/K for Strickler's K"},
    Plausible{"chezy", 1, 300, "Chezy's C is mostly 10 to 100; Manning's n goes into 'manning'"},
    Plausible{"darcy_weisbach", 0, 10, "on a river bed f is mostly 0.01 to 1"},
    Plausible{"rain evaporation infiltration", 0, 1e-3,
              R"(if another unit was meant, write "50 mm/h", or units = "mm/h" for a file)"},
    Plausible{"soil_conductivity", 0, 0.05, R"(if another unit was meant, write "10 mm/h")"},
    Plausible{"soil_suction", 0, 5, R"(if another unit was meant, write "110 mm")"},
    Plausible{"wind_x wind_y", 0, 120, R"(if another unit was meant, write "150 km/h")"},
};

void note_wild_values(const Simulation& simulation, const Survey& survey, Names& notes) {
  for (const FieldRange& field : survey.fields) {
    const double largest = -field.least > field.greatest ? field.least : field.greatest;
    const auto note = [&](double value, std::string_view hint) {
      const bool has_unit = field.measure != Measure::ratio;
      notes.push_back(text(field.name, " reaches ", rounded_text(value, 4),
                           has_unit ? " " + si_text(field.measure) : "", "; ", hint));
    };
    for (const Plausible& row : plausible_values) {
      if (!is_listed(field.name, row.fields)) continue;
      if (std::abs(largest) > row.greatest) {
        note(largest, row.hint);
      } else if (field.least_positive < row.least_positive) {
        note(field.least_positive, row.hint);
      }
    }
    if (field.name == "air_pressure" && field.least > 800 && field.greatest < 1100) {
      note(largest, R"(if hectopascals were meant, write "1013 hPa", or units = "hPa" for a file)");
    }
    constexpr double at_the_poles = 1.46e-4, widest_turntable = 100;
    if (field.name == "coriolis" && std::abs(largest) > 2 * at_the_poles &&
        simulation.domain().extent.width() > widest_turntable) {
      note(largest, "on Earth it is 1.46e-4 times the sine of the latitude");
    }
  }
}

void note_unused_boundaries(const Simulation& simulation, Names& notes) {
  const Solver& solver = simulation.solver();
  // From the last to the first, since the later of two conditions holds where they overlap.
  std::vector<int64_t> taken;
  const auto& forcings = simulation.forcings();
  for (auto forcing = forcings.rbegin(); forcing != forcings.rend(); ++forcing) {
    if (forcing->is_source()) continue;
    const auto ids = solver.boundary_node_ids(forcing->name);
    const auto covers = [&](const Forcing& later) {
      return !later.is_source() && std::ranges::includes(solver.boundary_node_ids(later.name), ids);
    };
    if (const auto later = std::find_if(forcings.rbegin(), forcing, covers); later != forcing) {
      notes.push_back(text("the boundary '", forcing->name, "' has no effect: '", later->name,
                           "' covers all of it, and the later one holds"));
    }
    taken.insert(taken.end(), ids.begin(), ids.end());
  }
  std::ranges::sort(taken);
  for (const std::string& name : solver.list("boundaries")) {
    if (solver.attribute("boundaries", name, "open") != "true" ||
        std::ranges::includes(taken, solver.boundary_node_ids(name))) {
      continue;
    }
    notes.push_back(text("the mesh marks the boundary '", name,
                         "' as open, but it is left as a wall; give it a kind under [boundaries]"));
  }
}

/// The water levels that a boundary imposes in the course of the run.
std::optional<Forcing::Span> imposed_levels(const Forcing& forcing) {
  if (!is_listed(forcing.kind, "tide wave surface flather")) return {};
  Forcing::Span levels = forcing.spans.front();
  for (const Forcing::Span& span : forcing.spans) {
    if (span.key != "amplitude") continue;
    const double amplitude = std::max(-span.least, span.greatest);
    levels.least -= amplitude;
    levels.greatest += amplitude;
  }
  return levels;
}

void note_misfit_level(const Simulation& simulation, const Forcing& forcing, Names& notes) {
  const auto levels = imposed_levels(forcing);
  if (!levels) return;
  const auto ids = simulation.solver().boundary_node_ids(forcing.name);
  const auto bed = at_nodes(simulation, "bed"), depth = at_nodes(simulation, "depth");
  std::vector<double> beds, surfaces;
  for (std::size_t k = 0; k < bed.size(); ++k) {
    if (!std::ranges::binary_search(ids, simulation.domain().ids[k])) continue;
    beds.push_back(bed[k]);
    if (depth[k] > 0) surfaces.push_back(bed[k] + depth[k]);
  }
  const Team& team = simulation.context().team;
  const double lowest_bed = team.range(beds)[0];
  const auto [low_water, high_water] = team.range(surfaces);
  const std::string start = text("the boundary '", forcing.name, "' (", forcing.kind, ", ",
                                 range_text(levels->least, levels->greatest, "m"), ") ");
  // A level that differs by less is taken as a flood that is meant to come in.
  constexpr double jump = 1;
  if (levels->greatest <= lowest_bed && low_water > high_water) {
    notes.push_back(text(start, "lies on dry land and never rises above its bed, which is at ",
                         rounded_text(lowest_bed + 0.0, 6),
                         " m or higher, so no water comes in; check the sign and datum of both"));
  } else if (low_water > high_water &&
             (forcing.kind != "surface" || levels->greatest_at_start > lowest_bed + jump)) {
    notes.push_back(start +
                    "lies on a dry sea, into which it will break as a wall of water; give fields.surface");
  } else if (low_water <= high_water && forcing.kind != "wave" &&
             (levels->least > high_water + jump ||
              (levels->greatest < low_water - jump && levels->greatest > lowest_bed))) {
    notes.push_back(text(start, "is far from the water beside it, at ",
                         range_text(low_water, high_water, "m"), "; check the datum of both"));
  }
}

void note_wild_forcing(const Simulation& simulation, const Forcing& forcing, Names& notes) {
  constexpr double longest_flume = 500;
  for (const Forcing::Span& span : forcing.spans) {
    if (span.key == "period" && span.least < 30 && simulation.domain().extent.width() > longest_flume) {
      notes.push_back(text("the tide '", forcing.name, "' has a period of ", span.least,
                           R"( s; for hours, write ")", span.least, R"( h")"));
    }
    if (span.key == "slope" && span.greatest >= 0.5) {
      notes.push_back(text("the boundary '", forcing.name, "' has a slope of ", span.greatest,
                           R"(; for per cent, write ")", span.greatest, R"( %")"));
    }
  }
}

void note_no_water(const Simulation& simulation, const Survey& survey, Names& notes) {
  if (survey.wet_share > 0) return;
  const FieldRange* rain = survey.field("rain");
  const bool is_fed = std::ranges::any_of(simulation.forcings(), [](const Forcing& forcing) {
    if (forcing.is_source() || forcing.kind.ends_with("discharge")) return forcing.spans.front().greatest > 0;
    return !is_listed(forcing.kind, "wall outflow normal_depth rating_curve");
  });
  if (is_fed || (rain && rain->greatest > 0)) return;
  notes.emplace_back(
      simulation.fields().is_given("surface")
          ? "the surface is nowhere above the bed, and no water comes in; check the sign and datum of both"
          : "the mesh is dry, and no water comes in");
}

void note_endless_run(const Simulation& simulation, const Survey& survey, Names& notes) {
  const Period& period = simulation.context().period;
  if (std::isinf(period.end)) return;
  const double longest = parse_number(simulation.solver().option("max_step")).value_or(HUGE_VAL);
  const double steps = (period.end - simulation.solver().time()) / std::min(survey.limit.step, longest);
  if (steps > 1e8) {
    notes.push_back(
        text("the run will take about ", rounded_text(steps, 2), " steps; check time.end, and ",
             longest < survey.limit.step ? "max_step" : "the cells around " + survey.limit.id_and_place));
  }
  const double gigabytes = 8e-9 * simulation.records().field_values_per_node(period) *
                           static_cast<double>(simulation.solver().mesh_size().nodes);
  if (gigabytes > 50) {
    notes.push_back(text("the records of fields will hold about ", rounded_text(gigabytes, 3),
                         " GB of numbers; check output.every"));
  }
}

}  // namespace

Names likely_slips(const Simulation& simulation, const Survey& survey) {
  Names notes;
  note_wild_values(simulation, survey, notes);
  note_unused_boundaries(simulation, notes);
  const bool at_start = simulation.solver().time() == simulation.context().period.start;
  for (const Forcing& forcing : simulation.forcings()) {
    if (at_start) note_misfit_level(simulation, forcing, notes);
    note_wild_forcing(simulation, forcing, notes);
  }
  if (at_start) note_no_water(simulation, survey, notes);
  note_endless_run(simulation, survey, notes);
  return notes;
}

}  // namespace shoal::cases
