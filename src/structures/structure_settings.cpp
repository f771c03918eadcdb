#include "structures/structure_settings.hpp"

#include <algorithm>
#include <map>

#include "support/text_input.hpp"

namespace shoal {
namespace {

/// From "key=value key = value, ...".
class SettingsText {
 public:
  SettingsText(const Structure& structure, const std::vector<std::string>& valid)
      : title_(structure.title()) {
    std::string_view rest = structure.settings;
    constexpr std::string_view separators = " ,\t\r\n";
    while (rest.find_first_not_of(separators) != rest.npos) {
      rest.remove_prefix(rest.find_first_not_of(separators));
      const std::size_t equals = rest.find('=');
      if (equals == rest.npos) refuse("expected key=value, found ", excerpt(rest));
      const std::string key(trimmed(rest.substr(0, equals)));
      if (std::ranges::count(valid, key) == 0) fail_unknown("setting of " + title_ + ",", key, valid);
      rest = trimmed(rest.substr(equals + 1));
      const std::string_view value = rest.substr(0, rest.find_first_of(separators));
      if (!values_.emplace(key, value).second) refuse(key, " stands twice");
      rest.remove_prefix(value.size());
    }
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(Status::argument, title_, ": ", parts...);
  }
  bool has(const std::string& key) const { return values_.contains(key); }
  std::string word(const std::string& key, std::string_view otherwise) const {
    return has(key) ? values_.at(key) : std::string(otherwise);
  }
  std::optional<double> number(const std::string& key) const {
    if (!has(key)) return {};
    const auto value = parse_number(values_.at(key));
    if (!value || abs(*value) > largest_value)
      refuse(key, " is ", excerpt(values_.at(key)), "; give a finite number");
    return value;
  }
  double not_negative(const std::string& key, std::optional<double> otherwise = {}) const {
    if (!has(key) && !otherwise) refuse("give its ", key);
    const double value = number(key).value_or(otherwise.value_or(0));
    if (value < 0) refuse(key, " is ", value, "; it cannot be negative");
    return value;
  }
  double size(const std::string& key, std::optional<double> otherwise = {}) const {
    const double value = not_negative(key, otherwise);
    if (value < 1e-6) refuse(key, " is ", value, "; give at least 1e-6");
    return value;
  }

 private:
  std::string title_;
  std::map<std::string, std::string> values_;
};

}  // namespace

CulvertSettings CulvertSettings::of(const Structure& culvert, double map_factor) {
  const SettingsText given(culvert, {"diameter", "width", "height", "inlet", "length", "manning",
                                     "entrance_loss", "inlet_invert", "outlet_invert", "barrels", "flap"});
  const bool is_round = given.has("diameter");
  if (is_round == (given.has("width") || given.has("height")))
    given.refuse("give either its diameter, or its width and height");
  const CulvertInlet& inlet =
      row_named(culvert_inlets, "inlet", given.word("inlet", is_round ? "square_edge" : "box_headwall"));
  if (inlet.is_round != is_round)
    given.refuse("the inlet ", inlet.name, " is for a ", inlet.is_round ? "pipe" : "box");
  const double barrels = given.size("barrels", 1);
  if (barrels != std::floor(barrels)) given.refuse("barrels is ", barrels, "; give a whole number");
  const std::string flap = given.word("flap", "false");
  if (flap != "true" && flap != "false") given.refuse("flap is ", excerpt(flap), "; give true or false");
  return {{&inlet, given.size(is_round ? "diameter" : "width"), given.size(is_round ? "diameter" : "height"),
           given.size("length", length_of(culvert.line) / map_factor),
           given.not_negative("manning", inlet.manning),
           given.not_negative("entrance_loss", inlet.entrance_loss), 0, 0},
          barrels,
          flap == "true",
          {given.number("inlet_invert"), given.number("outlet_invert")}};
}

PumpSettings PumpSettings::of(const Structure& pump) {
  const SettingsText given(pump, {"discharge", "start_level", "stop_level"});
  const auto start = given.number("start_level"), stop = given.number("stop_level");
  if (start.has_value() != stop.has_value()) given.refuse("give both start_level and stop_level, or neither");
  if (start && stop && *start < *stop)
    given.refuse("start_level is ", *start, ", below stop_level, ", *stop, "; both are at the intake");
  return {given.not_negative("discharge"), start.value_or(-Box::far), stop.value_or(-Box::far)};
}

}  // namespace shoal
