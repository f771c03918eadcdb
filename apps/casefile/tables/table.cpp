#include "casefile/tables/table.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "casefile/text/dates.hpp"
#include "casefile/text/units.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// How many rows at the end of a file decide its separator and width.
constexpr std::size_t sample_rows = 100;

/// A space as the separator stands for any run of spaces and tabs.
Names split(std::string_view line, char separator) {
  if (separator == ' ') line = trimmed(line);
  Names cells;
  std::string cell;
  bool quoted = false;
  for (std::size_t k = 0; k < line.size(); ++k) {
    const char letter = line[k] == '\n' || (separator == ' ' && line[k] == '\t') ? ' ' : line[k];
    if (letter == '"' && quoted && line.substr(k + 1).starts_with('"')) {
      cell += line[k++];
    } else if (letter == '"' && (quoted || cell.find_last_not_of(" \t") == std::string::npos)) {
      quoted = !quoted;
    } else if (letter != separator || quoted) {
      cell += letter;
    } else if (separator != ' ' || !cell.empty()) {
      cells.emplace_back(trimmed(cell));
      cell.clear();
    }
  }
  cells.emplace_back(trimmed(cell));
  return cells;
}

/// The cells up to the last that holds something.
std::size_t filled_width(const Names& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

/// A row with such a cell is faulty data, not a title. A longer text may be several cells, wrongly split.
bool is_unread_date(std::string_view cell) {
  const auto space = cell.find(' ');
  if (cell.find_first_of(",;|\t") != cell.npos || (space != cell.npos && !parse_clock(cell.substr(space))))
    return false;
  return looks_like_date(cell);
}

bool is_value(const std::string& cell) {
  if (cell.find_first_of("0123456789") == std::string::npos) return false;
  return looks_like_number(cell) || is_unread_date(cell) || parse_date(cell) ||
         parse_date(cell, DateOrder::month_first) || parse_clock(cell) || looks_like_wkt(cell);
}

/// The share of a row's cells that are values, or 0 if they are too few to make a row of data.
double likeness_to_data(const Names& cells, int fewest_values) {
  // Split at its spaces, a geometry would pass for numbers with decimal commas.
  if (std::ranges::any_of(cells, looks_like_wkt)) return 1;
  const auto values = std::ranges::count_if(cells, is_value);
  if (values < fewest_values) return 0;
  return static_cast<double>(values) / static_cast<double>(cells.size() - std::ranges::count(cells, ""));
}

bool is_blank(std::string_view line) { return trimmed(line).find_first_not_of(",;|\t \"") == line.npos; }

bool is_comment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet's error, such as #N/A, is a faulty value.
  for (const char* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"}) {
    if (line.starts_with(error)) return false;
  }
  return line.starts_with('#') || line.starts_with('!') || line.starts_with('%') || line.starts_with("//");
}

/// A cell in quotes may hold line breaks. Its row then takes in the next lines, and leaves them empty.
std::vector<std::string_view> rows_of(std::string_view content) {
  auto lines = lines_of(content);
  const auto has_odd_quotes = [](std::string_view line) { return std::ranges::count(line, '"') % 2 == 1; };
  constexpr std::size_t most_lines = 10;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (!has_odd_quotes(lines[k]) || is_comment(lines[k])) continue;
    const auto before_quote = lines[k].substr(0, lines[k].rfind('"'));
    if (!before_quote.empty() && !is_blank(before_quote.substr(before_quote.size() - 1)))
      continue;  // 6" pipe
    const auto next = lines.begin() + k + 1, limit = lines.begin() + std::min(k + most_lines, lines.size());
    const auto last = std::find_if(next, limit, has_odd_quotes);
    if (last == limit) continue;
    lines[k] = {lines[k].begin(), last->end()};
    std::fill(next, last + 1, "");
  }
  return lines;
}

char find_separator(std::span<const std::string_view> sample, int fewest_values) {
  char best = 0;
  double best_score = 0;
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    double score = 0;
    for (const auto line : sample) score += likeness_to_data(split(line, separator), fewest_values);
    // Quotes aside, only a file's own separator is likely to be a semicolon or a tab.
    if (separator == ';' || separator == '\t') score *= 2;
    if (score <= best_score) continue;
    best = separator;
    best_score = score;
  }
  return best;
}

/// What most rows of data look like.
struct Pattern {
  std::size_t width, first_value;
  bool operator<(const Pattern& other) const {
    return std::pair(width, first_value) < std::pair(other.width, other.first_value);
  }
};

Pattern find_pattern(std::span<const std::string_view> sample, char separator, int fewest_values) {
  std::map<Pattern, int> counts;
  for (const auto line : sample) {
    const Names cells = split(line, separator);
    if (likeness_to_data(cells, fewest_values) == 0) continue;
    const auto first_value = static_cast<std::size_t>(std::ranges::find_if(cells, is_value) - cells.begin());
    ++counts[{filled_width(cells), first_value}];
  }
  return std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
}

/// A row that starts like data is data, even if it is faulty: it must not be lost as a title.
bool starts_data(const Names& cells, const Pattern& pattern) {
  if (cells.size() <= pattern.first_value || !is_value(cells[pattern.first_value])) return false;
  return filled_width(cells) == pattern.width || likeness_to_data(cells, 2) == 1 ||
         (filled_width(cells) < pattern.width && cells.size() >= pattern.width);
}

/// The first row of data. Rows that hold a value between the headings and that row are faulty data.
std::size_t find_first_row(const std::vector<std::string_view>& lines, char separator,
                           const Pattern& pattern) {
  std::optional<std::size_t> suspect;
  bool below_headings = false;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (is_blank(lines[k]) || is_comment(lines[k])) continue;
    const Names cells = split(lines[k], separator);
    if (starts_data(cells, pattern)) return suspect.value_or(k);
    if (std::ranges::none_of(cells, is_value)) {
      below_headings = filled_width(cells) >= pattern.width;
      suspect.reset();
    } else if (below_headings && !suspect) {
      suspect = k;
    }
  }
  return lines.size();
}

/// Headings over columns that line up have spaces inside them, and two or more between them.
Names split_at_gaps(std::string_view line) {
  Names cells;
  for (line = trimmed(line); !line.empty();) {
    const std::size_t length = std::min({line.find("  "), line.find('\t'), line.size()});
    cells.emplace_back(line.substr(0, length));
    line = trimmed(line.substr(length));
  }
  return cells;
}

/// Joins "flow" and "(m3/s)".
Names split_with_units(std::string_view line) {
  Names cells;
  for (const auto word : words_of(line)) {
    const bool is_unit = !cells.empty() && (word.starts_with('(') || word.starts_with('['));
    if (is_unit) cells.back() += word;
    if (!is_unit) cells.emplace_back(word);
  }
  return cells;
}

}  // namespace

bool looks_like_wkt(std::string_view cell) {
  std::string start = lower_case(cell.substr(0, 15));
  if (start.starts_with("multi")) start.erase(0, 5);
  return (start.starts_with("polygon") || start.starts_with("linestring") || start.starts_with("point")) &&
         cell.ends_with(')') && cell.find_first_of("0123456789") != cell.npos;
}

Table::Table(std::string_view content, std::string path, int fewest_values) : path_(std::move(path)) {
  if (content.find('\0') != content.npos || content.starts_with("PK\x03\x04")) {
    fail(Status::file, path_, " is not text; save it as CSV");
  }
  code_page_warning_ = code_page_warning(content, path_);
  const auto lines = rows_of(content);
  std::vector<std::string_view> sample;
  for (std::size_t k = lines.size(); k-- > 0 && sample.size() < sample_rows;) {
    if (!is_blank(lines[k]) && !is_comment(lines[k])) sample.push_back(lines[k]);
  }
  const char separator = find_separator(sample, fewest_values);
  if (separator == 0)
    fail(Status::file, path_, " has no rows of ", fewest_values > 1 ? "two or more " : "",
         "numbers or dates");
  const Pattern pattern = find_pattern(sample, separator, fewest_values);
  const std::size_t first_row = find_first_row(lines, separator, pattern);
  std::vector<std::string_view> above;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    if (is_blank(lines[k])) continue;
    if (k < first_row) {
      above.push_back(lines[k]);
    } else if (!is_comment(lines[k])) {
      rows_.push_back({k + 1, split(lines[k], separator)});
      width_ = std::max(width_, filled_width(rows_.back().cells));
    }
  }
  from_spreadsheet_ = separator == ';' || separator == '\t';
  if (separator == ';') spelling_.assume_decimal_commas();
  keep_headings(above, separator);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    Names& cells = rows_[row].cells;
    const bool has_heading = std::ranges::count(heading_rows_, width_, &Names::size) > 0;
    if ((filled_width(cells) > pattern.width && !has_heading) || cells.size() < pattern.width) {
      refuse(row, "this row has ", filled_width(cells), " values, and most have ", pattern.width,
             separator == ',' && cells.size() > pattern.width
                 ? "; decimal commas need semicolons between the values"
                 : "");
    }
    for (const auto& cell : cells) spelling_.learn(cell);
  }
  if (width_ * rows_.size() > 2 * content.size()) fail(Status::file, path_, ": its rows differ in width");
  for (Row& row : rows_) row.cells.resize(width_);
}

void Table::keep_headings(const std::vector<std::string_view>& lines, char separator) {
  for (const auto written : lines) {
    // East Asian keyboards give brackets of full width.
    const std::string narrow = replace_all(
        replace_all(replace_all(replace_all(written, "（", "("), "）", ")"), "［", "["), "］", "]");
    std::string_view line = narrow;
    const std::size_t kept = heading_rows_.size();
    if (is_comment(line)) line.remove_prefix(std::min(line.find_first_not_of("#!%/ "), line.size()));
    for (Names cells : {split(line, separator), split_at_gaps(line), split_with_units(line)}) {
      // A spreadsheet pads its title with empty cells; a last column may be empty below its heading.
      const bool wider = separator != ' ' && rows_.front().cells.size() == cells.size();
      if (filled_width(cells) != width_ && (!wider || filled_width(cells) < width_)) continue;
      cells.resize(width_);
      heading_rows_.push_back(std::move(cells));
      break;
    }
    const bool is_heading =
        heading_rows_.size() > kept && std::ranges::none_of(heading_rows_.back(), is_value);
    if (is_heading || line.starts_with("sep=")) continue;
    (is_comment(written) ? comments_ : titles_).emplace_back(trimmed(line));
  }
  if (heading_rows_.empty() && !lines.empty() && separator == ',') {
    const std::size_t named = filled_width(split(lines.back(), separator));
    if (named > 1 && named < width_ && !is_comment(lines.back())) {
      refuse(0, "there are ", named, " headings but ", width_,
             " values; decimal commas need semicolons between the values");
    }
  }
}

Names Table::headings(std::size_t column) const {
  Names all;
  for (const Names& row : heading_rows_) {
    if (!row[column].empty()) all.push_back(row[column]);
  }
  return all;
}

Names Table::notes() const {
  Names notes;
  if (!code_page_warning_.empty()) notes.push_back(code_page_warning_);
  if (!titles_.empty()) {
    notes.push_back(
        text("in ", path_, ", ", excerpt(titles_.back()),
             titles_.size() == 1 ? " is" : text(" and ", titles_.size() - 1, " more above it are"),
             " not read as data"));
  }
  for (const std::string& cell : rows_.back().cells) {
    if (!is_listed(lower_case(cell), "total totals total: sum summe mean average")) continue;
    notes.push_back(
        text(warning_mark, path_, ":", rows_.back().line, ": the row ", excerpt(cell), " is read as data"));
  }
  // Between commas or spaces, a point groups no thousands.
  if (const std::string word = spelling_.doubtful_word(); from_spreadsheet_ && !word.empty()) {
    notes.push_back(text(warning_mark, "in ", path_, ", ", excerpt(word),
                         " is ambiguous, and is read with a decimal mark, as ",
                         parse_number(word).value_or(parse_number(word, ',').value_or(0)),
                         "; if the mark groups thousands, save the file without such groups"));
  }
  return notes;
}

std::string Table::column_text(std::size_t column) const {
  const Names all = headings(column);
  return text("column ", column + 1, all.empty() ? "" : text(" (", excerpt(joined(all, " ")), ")"), " of ",
              path_);
}

std::string Table::unit_of(std::size_t column, Measure wanted) const {
  std::string no_unit;
  for (std::size_t k = heading_rows_.size(); k-- > 0;) {
    const std::string& heading = heading_rows_[k][column];
    const bool below_a_name = k > 0 && !heading_rows_[k - 1][column].empty();
    if (below_a_name && is_bare_unit(heading, wanted)) return heading;
    std::string written = unit_in_heading(heading, wanted);
    const auto is_unit = [](const std::string& cell) {
      return is_bare_unit(cell, Measure::other) || is_listed(lower_case(cell), "unit units unit: units:");
    };
    if (written.empty() && below_a_name && std::ranges::any_of(heading_rows_[k], is_unit)) written = heading;
    if (declared_unit(written)) return written;
    if (no_unit.empty()) no_unit = written;
  }
  return no_unit;
}

std::optional<std::size_t> Table::find_column(const Names& wanted) const {
  for (const auto& name : wanted) {
    for (const bool whole : {true, false}) {
      for (std::size_t column = 0; column < width_; ++column) {
        for (const std::string& heading : headings(column)) {
          if (equal_ignoring_case(whole ? heading : without_unit(heading), trimmed(name))) return column;
        }
      }
    }
  }
  return {};
}

std::size_t Table::column_named(const std::string& wanted) const {
  if (const auto column = find_column({wanted})) return *column;
  Names all;
  for (const Names& row : heading_rows_) all.insert(all.end(), row.begin(), row.end());
  std::erase(all, "");
  fail(Status::name, path_, ": ", unknown_name("column", wanted, all));
}

double Table::number(std::size_t row, std::size_t column) const {
  try {
    return spelling_.read(cell(row, column));
  } catch (const Error& error) {
    refuse(row, "column ", column + 1, ": ", error.what());
  }
}

}  // namespace shoal::cases
