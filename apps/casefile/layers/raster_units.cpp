#include "casefile/layers/raster_units.hpp"

#include "support/text_input.hpp"
#include "support/units.hpp"

namespace shoal::cases {
namespace {

/// The unit in metres of lengths that name none themselves.
double implied_length_unit(const Raster& raster, const Entry& spec, Context& context) {
  if (const auto unit = raster.crs.vertical().unit) return *unit;
  if (raster.crs.in_degrees() || raster.crs.unit() == 1) return 1;
  const char* const advice = R"(give units = "m", "ft" or "us-ft")";
  if (raster.crs.known()) {
    spec.refuse("the coordinates of ", raster.path, " are not metres, so its values may not be either; ",
                advice);
  }
  const bool in_feet = is_foot(raster.crs.unit());
  context.note(text(raster.path, " names no unit for its values, which are taken to be in ",
                    in_feet ? "feet, like x and y" : "metres", "; if they are not, ", advice));
  return in_feet ? raster.crs.unit() : 1;
}

Conversion conversion_of_unit(const Raster& raster, const Entry& spec, Measure measure, Context& context) {
  if (spec.find("units")) return {spec, measure};
  const auto declared = declared_unit(raster.unit);
  const double of_crs = measure == Measure::length ? raster.crs.vertical().unit.value_or(0) : 0;
  std::string written = raster.unit;
  if (!declared && measure == Measure::length) {
    const double unit = implied_length_unit(raster, spec, context);
    if (unit != 1 || of_crs > 0) written = text(unit, " m");
  }
  const Conversion to_si(spec, measure, written, raster.path, context.notes);
  if (declared && of_crs > 0 && !is_same_unit(size_as(*declared, measure).value_or(0), of_crs)) {
    context.note(text(raster.path, " is taken in its own unit, ", raster.unit,
                      ", though that of the vertical system is ", rounded_text(of_crs, 7), " m"));
  }
  if (to_si.factor != spec.number_at("scale", 1)) {
    context.note(text(raster.path, " is converted to SI from its unit, ", written));
  }
  return to_si;
}

/// What is added to a level is a thickness, which a vertical system says nothing about.
bool is_downward(const Raster& raster, const Entry& spec, Context& context) {
  const Entry* mode = spec.find("mode");
  const bool is_added = mode && equal_ignoring_case(mode->written, "add");
  const std::optional<bool> down = raster.down || is_added ? raster.down : raster.crs.vertical().down;
  // A negative scale is the user's own change of sign.
  if (spec.number_at("scale", 1) < 0) return false;
  // Surveys, as in BAG files, hold elevations under a system that names their chart datum's depths.
  if (down == true && !raster.down && counts_down("", raster.label) == false) {
    context.note(text(raster.path, " calls its values ", excerpt(raster.label),
                      ", so they are taken as heights ",
                      R"(though its vertical system counts downwards; positive = "down" would follow that)"));
    return false;
  }
  if (down == true) {
    context.note(raster.path + R"( counts downwards, so its sign is changed; positive = "up" would keep it)");
  } else if (!down && counts_down("", raster.label) == true) {
    context.note(text(raster.path, " calls its values ", excerpt(raster.label),
                      " and declares no direction; ",
                      R"(they are taken as heights, unless you give positive = "down")"));
  }
  return down == true;
}

}  // namespace

Conversion conversion_of(const Raster& raster, const Entry& spec, Quantity quantity, Context& context) {
  Conversion to_si = conversion_of_unit(raster, spec, quantity.measure, context);
  if (!quantity.is_level) return to_si;
  const Entry* positive = spec.find("positive");
  if (positive ? positive->choice({"up", "down"}) == "down" : is_downward(raster, spec, context)) {
    to_si.factor = -to_si.factor;
  }
  return to_si;
}

}  // namespace shoal::cases
