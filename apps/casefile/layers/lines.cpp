#include "casefile/layers/lines.hpp"

#include <map>

namespace shoal::cases {

Region read_lines(const Entry& spec, Context& context, const std::string& attribute) {
  spec.used = true;
  const Entry& given = spec.find("point") ? spec.one_of({"line", "point"}) : spec.at("line");
  const Entry* layer = given.is(Entry::Kind::text) ? spec.find("layer") : nullptr;
  const ShapeQuery query{&given == spec.find("line") ? Geometry::line : Geometry::point,
                         layer ? layer->string() : "", attribute, Measure::length};
  Region lines;
  context.team.together([&] { lines = read_geometry(given, spec, query, context); });
  std::map<std::string, int> uses;
  for (const Shape& line : lines) ++uses[line.name];
  const bool have_names = uses.size() == lines.size() && !uses.contains("");
  for (std::size_t k = 0; k < lines.size(); ++k)
    lines[k].name =
        lines.size() == 1 ? spec.key : text(spec.key, "/", have_names ? lines[k].name : text(k + 1));
  return lines;
}

std::vector<double> at_all_points(const Shape& line, const std::vector<double>& at_corners) {
  const std::size_t count = line.parts[0].size();
  if (at_corners.size() < 2) return at_corners;
  const std::size_t pieces = (count - 1) / (at_corners.size() - 1);
  std::vector<double> values(count, at_corners.back());
  for (std::size_t k = 0; k + 1 < count; ++k) {
    values[k] = std::lerp(at_corners[k / pieces], at_corners[k / pieces + 1],
                          static_cast<double>(k % pieces) / static_cast<double>(pieces));
  }
  return values;
}

Points subdivided(const Points& line, double spacing) {
  Points more{{line.x[0]}, {line.y[0]}};
  for (std::size_t k = 1; k < line.size(); ++k) {
    const double length = std::hypot(line.x[k] - line.x[k - 1], line.y[k] - line.y[k - 1]);
    const int pieces = static_cast<int>(std::ceil(length / spacing));
    for (int piece = 1; piece <= pieces; ++piece) {
      const double along = static_cast<double>(piece) / pieces;
      more.add(std::lerp(line.x[k - 1], line.x[k], along), std::lerp(line.y[k - 1], line.y[k], along));
    }
  }
  return more;
}

double length_of(const Points& line) {
  double length = 0;
  for (std::size_t k = 1; k < line.size(); ++k)
    length += std::hypot(line.x[k] - line.x[k - 1], line.y[k] - line.y[k - 1]);
  return length;
}

}  // namespace shoal::cases
