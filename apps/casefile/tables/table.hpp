// Columns of text as spreadsheets, loggers and people save them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "casefile/text/spelling.hpp"
#include "casefile/text/units.hpp"
#include "casefile/text/words.hpp"
#include "support/error.hpp"

namespace shoal::cases {

/// Cells stand between commas, semicolons, tabs, bars or spaces. Blank lines and # comments are passed over;
/// rows above the first row of data are titles and headings. All rows of data have the same width.
class Table {
 public:
  /// `content` is decoded text; `path` is for messages. A row of data has at least `fewest_values` numbers or
  /// dates.
  Table(std::string_view content, std::string path, int fewest_values = 2);

  std::size_t row_count() const { return rows_.size(); }
  std::size_t width() const { return width_; }
  const std::string& path() const { return path_; }
  /// What was assumed or skipped: titles, for which a faulty first row could pass, ambiguous numbers, and a
  /// row of totals.
  Names notes() const;
  /// The lines above the data that are no headings.
  const Names& titles() const { return titles_; }
  const Names& comments() const { return comments_; }

  /// A column's headings from the top down, such as a name and below it a unit.
  Names headings(std::size_t column) const;
  /// "column 2 ('Flow') of q.csv", for messages.
  std::string column_text(std::size_t column) const;
  /// The unit that a column's headings give, perhaps of the wrong dimension or no unit at all; or nothing.
  std::string unit_of(std::size_t column, Measure wanted) const;
  /// The column with the first of these headings that exists, in any letter case, with or without a unit.
  std::optional<std::size_t> find_column(const Names& wanted) const;
  /// The same, or an error that lists the headings.
  std::size_t column_named(const std::string& wanted) const;

  const std::string& cell(std::size_t row, std::size_t column) const { return rows_[row].cells[column]; }
  double number(std::size_t row, std::size_t column) const;

  template <class... Parts>
  [[noreturn]] void refuse(std::size_t row, const Parts&... parts) const {
    fail(Status::file, path_, ":", rows_[row].line, ": ", parts...);
  }

  struct Row {
    std::size_t line;
    Names cells;
  };

 private:
  void keep_headings(const std::vector<std::string_view>& lines, char separator);

  std::string path_, code_page_warning_;
  std::vector<Row> rows_;
  std::vector<Names> heading_rows_;
  Names titles_, comments_;
  std::size_t width_ = 0;
  NumberSpelling spelling_;
  bool from_spreadsheet_ = false;
};

/// Whether a cell holds a geometry as well-known text.
bool looks_like_wkt(std::string_view cell);

}  // namespace shoal::cases
