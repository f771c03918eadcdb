#include "results.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <iomanip>
#include <system_error>

namespace {

void require_written(const std::ofstream& file, const std::filesystem::path& stem) {
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + stem.string() + "-*.csv");
}

}  // namespace

Results::Results(const std::filesystem::path& folder, const std::string& experiment)
    : stem_(folder / experiment),
      runs_(stem_.string() + "-runs.csv"),
      profiles_(stem_.string() + "-profiles.csv") {
  for (std::ofstream* file : {&runs_, &profiles_}) {
    require_written(*file, stem_);
    *file << std::setprecision(12) << "# shoal-paper, format 1\n";
  }
  runs_ << "variant,scheme,cells,time,steps,rejected_steps,depth_error,discharge_error,max_speed,residual,"
           "failure\n";
  profiles_ << "variant,scheme,x,bed,depth,discharge\n";
}

void Results::add(const std::string& variant, const Channel& run) {
  const std::vector<double> x = run.field("x"), depth = run.field("depth"),
                            discharge = run.field("discharge_x");
  const std::string scheme = run.option("scheme");
  const Problem& problem = run.problem();
  const double time = run.scalar("time");
  const Water error = run.error();
  runs_ << variant << ',' << scheme << ',' << x.size() - 1 << ',' << time << ',' << run.scalar("steps") << ','
        << run.scalar("rejected_steps") << ',' << error.depth << ',' << error.discharge << ','
        << std::ranges::max(run.field("max_speed")) << ',';
  if (const std::optional<double> residual = run.residual()) runs_ << *residual;
  runs_ << ',' << std::quoted(run.failure(), '"', '"') << '\n';

  const auto add_point = [&](const std::string& source, double place, const Water& water) {
    profiles_ << variant << ',' << source << ',' << place << ',' << problem.bed(place) << ',' << water.depth
              << ',' << water.discharge << '\n';
  };
  for (std::size_t k = 0; k < x.size(); ++k) add_point(scheme, x[k], {depth[k], discharge[k]});
  if (!variants_.insert(variant).second) return;
  constexpr double intervals = 1000;
  for (int k = 0; k <= intervals; ++k) {
    const double place = std::lerp(problem.left, problem.right, k / intervals);
    add_point("reference", place, problem.solution(place, time));
  }
}

void Results::close() {
  for (std::ofstream* file : {&runs_, &profiles_}) {
    file->close();
    require_written(*file, stem_);
  }
}
