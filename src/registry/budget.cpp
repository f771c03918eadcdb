#include "registry/budget.hpp"

#include "forcing/water_terms.hpp"
#include "stepping/run.hpp"

namespace shoal {
namespace {

double per_second(const Run& run, double volume) {
  return run.clock.last_step > 0 ? volume / run.clock.last_step : 0;
}

double integral_of(const Run& run, const RowArray& depths) {
  return depths.in_use ? integral(run, [&](int32_t row) { return depths[row]; }) : 0;
}

BudgetTerm between_steps(const char* name, const char* description, ExactSum Run::*sum) {
  return {name, description, 1, "", [=](const Run& run) { return (run.*sum).over(run.comm()).value(); }, {}};
}

BudgetTerm through_boundaries(const char* name, const char* description, int sign, Tally Boundaries::*tally) {
  return {name,
          description,
          sign,
          "boundaries",
          [=](const Run& run) { return flow_of(run, run.boundaries.*tally).volume; },
          [=](const Run& run) { return flow_of(run, run.boundaries.*tally).rate; }};
}

BudgetTerm at_nodes(std::size_t term) {
  return {std::string(water_terms[term].name),
          std::string(water_terms[term].description),
          water_terms[term].sign,
          term == point_source_term ? "sources" : "",
          [=](const Run& run) { return integral_of(run, run.data.accumulated[term].total); },
          [=](const Run& run) {
            return per_second(run, integral_of(run, run.data.accumulated[term].last_step));
          }};
}

std::vector<BudgetTerm> all_terms() {
  std::vector<BudgetTerm> terms{
      between_steps("set", "water added by setting the depth or surface", &Run::set_volume),
      between_steps("bed_change", "water added by changing the bed", &Run::bed_change_volume),
      through_boundaries("inflow", "inflow through boundaries", 1, &Boundaries::inflow),
      through_boundaries("outflow", "outflow through boundaries", -1, &Boundaries::outflow)};
  for (std::size_t term = 0; term < water_terms.size(); ++term) terms.push_back(at_nodes(term));
  terms.push_back({"exchange", "net inflow at sets of points", 1, "",
                   [](const Run& run) { return flow_of(run, run.points.inflow).volume; },
                   [](const Run& run) { return flow_of(run, run.points.inflow).rate; }});
  terms.push_back({"structure", "outflow through pumps and barriers that lead out of the mesh", -1, "",
                   [](const Run& run) { return flow_of(run, run.structures.outflow).volume; },
                   [](const Run& run) { return flow_of(run, run.structures.outflow).rate; }});
  return terms;
}

}  // namespace

std::span<const BudgetTerm> budget_table() {
  // Never destroyed, like the other tables, so that a host may call from its own exit handlers.
  static const auto* const table = new std::vector(all_terms());
  return *table;
}

double integral(const Run& run, const std::function<double(int32_t row)>& density) {
  ExactSum sum;
  for (int32_t row = 0; row < run.graph.swept_rows; ++row) sum.add(run.graph.mass[row] * density(row));
  return sum.over(run.comm()).value();
}

double water_volume(const Run& run) {
  return integral(run, [&](int32_t row) { return run.sweeper.depth(row); });
}

double budget_error(const Run& run) {
  ExactSum error;
  error.add(water_volume(run));
  for (const BudgetTerm& term : budget_table()) error.add(-term.sign * term.volume(run));
  return error.value();
}

Flow flow_of(const Run& run, const Tally& tally) {
  return {per_second(run, tally.last_step.over(run.comm()).value()), tally.total.over(run.comm()).value()};
}

}  // namespace shoal
