#include "casefile/layers/class_table.hpp"

#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

/// "07", "7.0" and 7 are one class.
std::string class_key(std::string_view written) {
  const auto number = parse_number(trimmed(written));
  return number ? text(*number + 0.0) : lower_case(trimmed(written));
}

bool holds_numbers(const Table& table, std::size_t column) {
  return looks_like_number(table.cell(0, column)) ||
         looks_like_number(table.cell(table.row_count() - 1, column));
}

std::size_t column_of_classes(const Table& table, const Entry& spec) {
  if (const Entry* choice = spec.find("class_column")) return chosen_column(table, *choice);
  const Entry* attribute = spec.find("attribute");
  if (const auto named = attribute ? table.find_column({attribute->string()}) : std::nullopt) return *named;
  // A raster's classes are numbers.
  const auto fits = [&](std::size_t column) { return attribute || holds_numbers(table, column); };
  for (const char* heading : {"class", "code", "id", "gridcode"}) {
    if (const auto named = table.find_column({heading}); named && fits(*named)) return *named;
  }
  const auto fitting = indices_where(table.width(), fits);
  return fitting.empty() ? 0 : fitting[0];
}

std::size_t column_of_values(const Table& table, const Entry& spec, const std::string& field,
                             std::size_t classes) {
  if (const Entry* choice = spec.find("column")) return chosen_column(table, *choice);
  if (const auto named = table.find_column({field})) return *named;
  const auto numeric = indices_where(
      table.width(), [&](std::size_t column) { return column != classes && holds_numbers(table, column); });
  if (numeric.empty()) spec.refuse(table.path(), " needs a column of classes and one of numbers");
  if (numeric.size() > 1) {
    spec.refuse(table.path(), " has several columns of values, and none headed '", field,
                "'; choose one with the key 'column'");
  }
  return numeric[0];
}

}  // namespace

ClassTable::ClassTable(const Entry& spec, const std::string& field, Measure measure, Context& context)
    : spec_(&spec) {
  if (const Entry* other = spec.find("other")) {
    other_ = equal_ignoring_case(trimmed(other->written), "keep") ? NAN : other->number(measure);
  }
  const Entry& classes = spec.at("classes");
  if (classes.is(Entry::Kind::text)) {
    read_file(field, measure, context);
    return;
  }
  const Conversion to_si(spec, measure);
  for (const Entry& item : classes.named_items()) {
    item.used = true;
    const double value = item.is(Entry::Kind::number) ? to_si(item.number()) : item.number(measure);
    if (!values_.emplace(class_key(item.key), value).second) item.refuse("this class stands twice");
  }
}

void ClassTable::read_file(const std::string& field, Measure measure, Context& context) {
  const std::string path = context.files.input(spec_->at("classes"));
  const Table table(read_text(path), path, 1);
  for (const std::string& note : table.notes()) context.note(note);
  const std::size_t classes = column_of_classes(table, *spec_),
                    values = column_of_values(table, *spec_, field, classes);
  if (classes == values) spec_->refuse(path, " needs a column of classes beside ", table.column_text(values));
  if (!spec_->find("column") && !table.headings(values).empty() && values != table.find_column({field}))
    context.note(text("the values of ", field, " are ", table.column_text(values)));
  const Conversion to_si = column_conversion(table, values, *spec_, measure, context.notes);
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string& written = table.cell(row, classes);
    if (!values_.emplace(class_key(written), to_si(table.number(row, values))).second)
      table.refuse(row, "the class ", excerpt(written), " stands twice");
  }
}

std::optional<double> ClassTable::find(std::string_view written) const {
  const auto found = values_.find(class_key(written));
  return found == values_.end() ? other_ : found->second;
}

double ClassTable::at(std::string_view written) const {
  if (const auto value = find(written)) return *value;
  Names known;
  for (const auto& entry : values_) known.push_back(entry.first);
  spec_->at("classes").refuse(unknown_name("class", written, known),
                              R"(. Add it, or give the key 'other' a number or "keep")");
}

}  // namespace shoal::cases
