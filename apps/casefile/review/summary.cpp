#include "casefile/review/summary.hpp"

#include "casefile/review/slips.hpp"
#include "casefile/text/dates.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

std::string quantity_text(double least, double greatest, Measure measure) {
  if (measure == Measure::angle) return range_text(least, greatest, "degrees");
  return range_text(least, greatest, measure == Measure::ratio || measure.foreign ? "" : si_text(measure));
}

std::string mesh_line(const Simulation& simulation) {
  const auto size = simulation.solver().mesh_size();
  const Box& box = simulation.domain().extent;
  const auto& plane = simulation.context().plane;
  return text(size.nodes, " nodes and ", size.cells, " cells over ", rounded_text(box.width(), 7), " by ",
              rounded_text(box.height(), 7), " m", plane.known() ? ", in " + plane.name() : "");
}

std::string partition_line(const Simulation& simulation) {
  const Solver& solver = simulation.solver();
  const double imbalance = solver.scalar("partition_imbalance");
  return text("partition: ", simulation.context().team.size(), " ranks, imbalance ",
              rounded_text(imbalance, 4), ", ", static_cast<int64_t>(solver.scalar("partition_cut")),
              " cell sides cut");
}

std::string period_line(const Simulation& simulation) {
  const Period& period = simulation.context().period;
  std::string line = text("from ", period.start, " to ", period.end, " s");
  constexpr double last_date = 2.5e11;
  if (period.origin && std::abs(period.start) + std::abs(period.end) < last_date) {
    line += text(" (", date_text(*period.origin + period.start), " to ",
                 date_text(*period.origin + period.end), " UTC)");
  }
  const std::size_t gauges = simulation.records().gauge_count();
  return gauges == 0 ? line : text(line, ", with ", gauges, gauges > 1 ? " gauges" : " gauge");
}

std::string field_line(const FieldRange& field) {
  std::string line = text(field.name, ": ", quantity_text(field.least, field.greatest, field.measure));
  if (is_listed(field.name, "rain evaporation infiltration soil_conductivity")) {
    const double size = size_in_si("mm/h", Measure::speed);
    line += text(" (", range_text(field.least / size, field.greatest / size, "mm/h"), ")");
  }
  return line + (field.follows_series ? " over the run" : field.name == "surface" ? " where wet" : "");
}

std::string forcing_line(const Simulation& simulation, const Forcing& forcing) {
  const Solver& solver = simulation.solver();
  Names values;
  for (const Forcing::Span& span : forcing.spans) {
    const bool per_width = span.measure == Measure::flow && solver.mesh_size().nodes_per_cell == 2;
    values.push_back(
        text(span.key, " ",
             quantity_text(span.least, span.greatest, per_width ? Measure::flow_per_width : span.measure)));
  }
  if (forcing.is_source()) return text("source ", forcing.name, ": ", joined(values, ", "));
  return text("boundary ", forcing.name, ": ", forcing.kind, " at ",
              solver.boundary_node_ids(forcing.name).size(), " nodes", values.empty() ? "" : "; ",
              joined(values, ", "));
}

std::string wet_line(double share) {
  // Rounding must not hide the last dry node.
  const double percent = share < 1 ? std::min(100 * share, 99.9) : 100;
  return text("wet: ", rounded_text(percent, 3), "% of the area");
}

std::string step_line(const Simulation& simulation, const LimitingNode& limit) {
  const std::string length = text("CFL length ", rounded_text(limit.cfl_length, 3), " m");
  if (std::isinf(limit.step)) {
    return text("time step: once wet, ", limit.id_and_place, " is likely to limit it (", length, ")");
  }
  const double longest = parse_number(simulation.solver().option("max_step")).value_or(HUGE_VAL);
  return text("time step: ", longest < limit.step ? text(longest, " s by max_step, and otherwise ") : "",
              "about ", rounded_text(limit.step, 2), " s, limited by ", limit.id_and_place, " (", length,
              ", depth ", rounded_text(limit.depth, 3), " m)");
}

}  // namespace

std::string summary_of(const Simulation& simulation) {
  const Survey survey = survey_of(simulation);
  Names lines{simulation.title(), mesh_line(simulation), period_line(simulation)};
  if (simulation.context().team.size() > 1) lines.push_back(partition_line(simulation));
  for (const FieldRange& field : survey.fields) lines.push_back(field_line(field));
  if (std::ranges::none_of(survey.fields, [](const FieldRange& field) {
        return is_listed(field.name, "manning chezy darcy_weisbach linear_friction");
      })) {
    lines.emplace_back("no bed friction");
  }
  lines.push_back(wet_line(survey.wet_share));
  lines.push_back(step_line(simulation, survey.limit));
  for (const Forcing& forcing : simulation.forcings()) lines.push_back(forcing_line(simulation, forcing));
  constexpr std::size_t most_listed = 30;
  const auto& structures = simulation.structures();
  for (std::size_t k = 0; k < std::min(structures.size(), most_listed); ++k)
    lines.push_back(structures[k].description());
  if (structures.size() > most_listed)
    lines.push_back(text("and ", structures.size() - most_listed, " more structures and sections"));
  for (const Names& notes :
       {simulation.context().notes, simulation.solver().list("notes"), likely_slips(simulation, survey)}) {
    for (const std::string& note : notes) {
      const std::string line = "note: " + note;
      if (!note.starts_with(warning_mark) && std::ranges::count(lines, line) == 0) lines.push_back(line);
    }
  }
  return joined(lines, "\n  ") + "\n";
}

}  // namespace shoal::cases
