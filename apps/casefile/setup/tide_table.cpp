#include "casefile/setup/tide_table.hpp"

#include <complex>
#include <map>

#include "geodesy/plane.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// The first word of a heading says what it holds, as in "amplitude_m" or "Phase (deg)".
class TideColumns {
 public:
  explicit TideColumns(const Table& table) : table_(table) {}

  std::optional<std::size_t> take(std::string_view words) {
    for (std::size_t column = 0; column < table_.width(); ++column) {
      const auto fits = [&](const std::string& heading) {
        return !heading.empty() &&
               is_listed(lower_case(heading.substr(0, heading.find_first_of(" _([."))), words);
      };
      if (std::ranges::count(taken_, column) > 0 || std::ranges::none_of(table_.headings(column), fits))
        continue;
      return taken_.emplace_back(column);
    }
    return {};
  }
  std::size_t require(std::string_view words) {
    const auto column = take(words);
    if (!column)
      fail(Status::file, table_.path(), " has no column headed '", words.substr(0, words.find(' ')), "'");
    return *column;
  }
  void note_rest(Context& context) const {
    for (std::size_t column = 0; column < table_.width(); ++column) {
      if (std::ranges::count(taken_, column) == 0) context.note(table_.column_text(column) + " is skipped");
    }
  }

 private:
  const Table& table_;
  std::vector<std::size_t> taken_;
};

struct TideRow {
  std::size_t row;
  double amplitude, phase;
};

using TideRows = std::vector<std::pair<std::string, std::vector<TideRow>>>;

double size_of_column(const Table& table, std::size_t column, Measure measure, Context& context) {
  return factor_to_si(table.unit_of(column, measure), measure, table.column_text(column), context.notes);
}

/// By constituent. A table that brings its own nodal factors and arguments, as ADCIRC's input does, or that
/// has no names, needs periods.
TideRows read_tide_rows(const Table& table, TideColumns& columns, const Entry& spec, Context& context) {
  auto name = columns.take("name");
  if (!name) name = columns.take("constituent const con wave tide harmonic");
  const std::size_t amplitude = columns.require("amplitude amp ampl"),
                    phase = columns.require("phase pha lag");
  const auto factor = columns.take("nodal factor"), argument = columns.take("equilibrium argument");
  const bool is_plain = !name || factor || argument;
  constexpr std::size_t no_column = SIZE_MAX;
  const std::size_t omega = is_plain ? columns.take("omega").value_or(no_column) : no_column;
  const bool has_omega = omega != no_column;
  const std::size_t period = is_plain && !has_omega ? columns.take("period").value_or(no_column) : no_column;
  const bool has_period = period != no_column;
  if (is_plain && !has_omega && !has_period) {
    fail(Status::file, table.path(),
         name ? " has its own nodal factors or arguments" : " has no column headed 'constituent'",
         ", so it needs a column headed 'period', or 'omega' in rad/s");
  }
  if (factor || argument)
    context.note(table.path() + " has its own nodal factors or arguments, which are taken to hold at time 0");
  const Conversion to_metres = column_conversion(table, amplitude, spec, Measure::length, context.notes);
  const double phase_unit = size_of_column(table, phase, Measure::angle, context);
  const double argument_unit = argument ? size_of_column(table, *argument, Measure::angle, context) : 0;
  const double period_unit = has_period ? size_of_column(table, period, Measure::time, context) : 0;
  TideRows all;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double seconds = has_omega    ? 2 * std::numbers::pi / table.number(row, omega)
                           : has_period ? period_unit * table.number(row, period)
                                        : 1;
    if (!(seconds > 0 && std::isfinite(seconds))) table.refuse(row, "give a period or frequency above 0");
    const std::string key = is_plain ? text(seconds) : table.cell(row, name.value_or(0));
    if (!is_plain && (key.empty() || parse_number(key) || key.find_first_of(", ") != key.npos))
      table.refuse(row, excerpt(key), " is no name of a constituent, such as M2");
    auto known =
        std::ranges::find_if(all, [&](const auto& one) { return equal_ignoring_case(one.first, key); });
    if (known == all.end()) known = all.insert(known, {key, {}});
    if (table.number(row, amplitude) < 0) table.refuse(row, "an amplitude cannot be negative");
    known->second.push_back(
        {row, to_metres(table.number(row, amplitude)) * (factor ? table.number(row, *factor) : 1),
         phase_unit * table.number(row, phase) -
             (argument ? argument_unit * table.number(row, *argument) : 0)});
  }
  return all;
}

/// Nodes count from 1, in the order of the mesh's file.
std::vector<TideRow> rows_by_number(const Table& table, std::size_t column, const std::vector<TideRow>& rows,
                                    const BoundaryNodes& nodes) {
  std::map<int64_t, TideRow> by_id;
  for (const TideRow& row : rows) {
    const int64_t id = parse_integer(table.cell(row.row, column)).value_or(0) - 1;
    if (!std::ranges::binary_search(nodes.all_ids, id)) {
      table.refuse(row.row, "node ", table.cell(row.row, column),
                   " is not on this boundary; nodes count from 1, in the mesh's order");
    }
    if (!by_id.emplace(id, row).second) table.refuse(row.row, "this node has this constituent twice");
  }
  for (const int64_t id : nodes.all_ids) {
    if (!by_id.contains(id))
      table.refuse(rows[0].row, "the constituent of this line is not given for node ", id + 1);
  }
  std::vector<TideRow> own;
  own.reserve(nodes.ids.size());
  for (const int64_t id : nodes.ids) own.push_back(by_id.at(id));
  return own;
}

/// Linear between the nearest point and the nearest on the node's other side. Amplitude and phase go
/// together, as a complex number, so that 359 and 1 degrees meet at 0.
TideRow between_points(const Points& points, const std::vector<TideRow>& rows, double x, double y) {
  const auto from_node = [&](const TideRow& row) {
    return std::complex(points.x[row.row] - x, points.y[row.row] - y);
  };
  const auto distance = [&](const TideRow& row) { return std::abs(from_node(row)); };
  const TideRow nearest = std::ranges::min(rows, {}, distance);
  const auto share_towards = [&](const TideRow& row) {
    return (from_node(nearest) / (from_node(nearest) - from_node(row))).real();
  };
  const TideRow other = std::ranges::min(
      rows, {}, [&](const TideRow& row) { return share_towards(row) > 0 ? distance(row) : HUGE_VAL; });
  if (!(share_towards(other) > 0)) return nearest;
  const auto wave = [](const TideRow& row) { return row.amplitude * std::polar(1.0, row.phase * degree); };
  const std::complex<double> mean = wave(nearest) + share_towards(other) * (wave(other) - wave(nearest));
  return {nearest.row, std::abs(mean), std::arg(mean) / degree};
}

/// Empty if the table has no places.
Points read_tide_points(const Table& table, TideColumns& columns, const Entry& spec, Context& context) {
  auto x = columns.take("longitude lon long");
  const bool in_degrees = x.has_value();
  if (!x) x = columns.take("x easting");
  if (!x) return {};
  const std::size_t y = columns.require(in_degrees ? "latitude lat" : "y northing");
  Points points;
  for (std::size_t row = 0; row < table.row_count(); ++row)
    points.add(table.number(row, *x), table.number(row, y));
  const Crs declared = in_degrees && !context.own.in_degrees() ? Crs::wgs84() : Crs();
  context.to_plane(points, context.crs_of(spec, declared, box_around(points), table.path()));
  const Box& mesh = context.extent;
  if (!box_around(points).meets(mesh.widened(std::max({mesh.width(), mesh.height(), 5e4}))))
    fail(Status::file, "the points of ", table.path(),
         " lie far from the mesh; check their order and the key 'crs'");
  return points;
}

}  // namespace

TideTable read_tide_table(const Entry& spec, const BoundaryNodes& nodes, Context& context) {
  const std::string path = context.files.input(spec.is(Entry::Kind::table) ? spec.at("table") : spec);
  const Table table(read_text(path), path);
  TideColumns columns(table);
  const TideRows all = read_tide_rows(table, columns, spec, context);
  const auto number = columns.take("node");
  const Points points = number ? Points() : read_tide_points(table, columns, spec, context);
  columns.note_rest(context);
  for (const std::string& note : table.notes()) context.note(note);
  TideTable tide{{}, number || points.size() > 0};
  for (const auto& [name, rows] : all) {
    if (!tide.is_by_node && rows.size() > 1)
      table.refuse(rows[1].row,
                   "this constituent stands twice; head a column 'node', or two 'longitude' and 'latitude'");
    std::vector<TideRow> own = number ? rows_by_number(table, *number, rows, nodes) : rows;
    if (points.size() > 0) own.clear();
    for (std::size_t k = 0; points.size() > 0 && k < nodes.ids.size(); ++k)
      own.push_back(between_points(points, rows, nodes.places.x[k], nodes.places.y[k]));
    TabledConstituent& constituent = tide.constituents.emplace_back(TabledConstituent{name, {}, {}});
    for (const TideRow& row : own) {
      constituent.amplitudes.push_back(row.amplitude);
      constituent.phases.push_back(row.phase);
    }
  }
  return tide;
}

}  // namespace shoal::cases
