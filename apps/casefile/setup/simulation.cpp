#include "casefile/setup/simulation.hpp"

#include <map>

#include "casefile/gis/gdal.hpp"
#include "casefile/setup/crests.hpp"
#include "casefile/text/dates.hpp"
#include "support/text_input.hpp"

namespace shoal::cases {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_case_file = 16 << 20;

/// The date that an entry is, if it is one. Only the year may come first, so that it has one meaning.
std::optional<double> date_in(const Entry& entry) {
  const auto date = parse_date(entry.written);
  if (date && date != parse_date(entry.written, DateOrder::month_first)) {
    entry.refuse("write the date with the year first, such as 2007-06-08 14:30:00");
  }
  return date;
}

double time_in(const Entry& entry, const Period& period) {
  if (const auto clock = parse_clock(entry.written)) return *clock;
  const auto date = date_in(entry);
  if (!date && looks_like_date(entry.written)) {
    entry.refuse(excerpt(entry.written),
                 " is not a date that can be read; write it like 2007-06-08 14:30:00");
  }
  if (!date) return entry.number(Measure::time);
  if (!period.origin) entry.refuse("this is a date, so give time.start as a date too");
  return *date - *period.origin;
}

}  // namespace

Simulation::Simulation(const Request& request, const Team& team) : solver_(team) {
  const QuietGdal quiet;
  context_.team = team;
  context_.stored_cells = request.stored_cells;
  team.together([&] { read_file(request); });
  set_options();
  const bool has_own_places = solver_.option("places") == "mesh";
  solver_.set_option("places", "plane");
  read_period();
  read_settings();
  domain_ = set_up_mesh(root_.at("mesh"), solver_, context_);
  context_.vectors_point_east = has_own_places && solver_.scalar("map_distortion") > 0;
  check(shoal_set_time(solver_.handle(), context_.period.start));
  fields_.set_up(root_, solver_, domain_, context_);
  set_up_crests(root_, solver_, context_);
  structures_ = set_up_structures(root_, solver_, context_);
  read_forcings();
  records_.set_up(root_, solver_, context_);
  read_partition();
  root_.require_all_used();

  const std::string crs = solver_.option("crs");
  if (context_.plane.known() && !Crs::try_parse(crs).value_or(Crs()).same_as(context_.plane)) {
    solver_.set_option("crs", context_.plane.wkt());
  }
  for (const std::string& notes : team.gather(joined(context_.notes, "\n"))) {
    for (const auto note : lines_of(notes)) context_.note(std::string(note));
  }
}

void Simulation::read_file(const Request& request) {
  const std::string& path = request.case_file;
  std::string bytes = read_bytes(path, longest_case_file + 1);
  if (bytes.size() > longest_case_file)
    fail(Status::file, path, " is over 16 MiB, too large for a case file");
  const std::string content = decode_text(std::move(bytes), path), warning = code_page_warning(content, path);
  if (!warning.empty()) context_.note(warning);
  try {
    root_ = parse_case(content, path);
  } catch (const Error& error) {
    if (warning.empty()) throw;
    fail(error.status, error.what(), "\n", warning);
  }
  for (const std::string& assignment : request.overrides) apply_override(root_, assignment);
  root_.section("case");

  Files& files = context_.files = Files(path);
  if (const Entry* data = root_.find("data")) files.set_data_folder(files.locate(*data));
  if (!request.data_folder.empty()) files.set_data_folder(request.data_folder);
  const Entry* folder = root_.section_at("output").find("folder");
  output_folder_ = folder ? files.locate(*folder) : fs::path(path).replace_extension().concat("-output");
  if (!request.output_folder.empty()) output_folder_ = request.output_folder;
  const Entry* title = root_.find("title");
  title_ = title ? title->string() : decode_text(fs::path(path).stem(), path);
}

void Simulation::set_options() {
  const Entry* options = root_.find("options");
  if (!options) return;
  const Names valid = solver_.list("options");
  for (const Entry& item : options->named_items()) {
    const std::string key = item.key_among(valid, "option");
    if (item.is(Entry::Kind::table) || item.is(Entry::Kind::list)) item.refuse("give a single value");
    std::string value = item.written;
    if (key == "time_origin") {
      const auto date = date_in(item);
      if (!date) item.refuse("give a date, such as 2007-06-08 14:30:00");
      context_.period.origin = date;
      value = date_text(*date);
    } else if (const Measure measure = measure_of(solver_.attribute("options", key, "units"));
               measure != Measure::other) {
      if (const auto number = item.blame([&] { return parse_quantity(value, measure); }))
        value = text(*number);
    }
    if (!key.ends_with("crs") && key != "petsc_options") value = lower_case(trimmed(value));
    item.blame([&] { solver_.set_option(key, value); });
  }
}

void Simulation::read_period() {
  const Entry& time = root_.section_at("time");
  Period& period = context_.period;
  if (const Entry* start = time.find("start")) {
    if (const auto date = date_in(*start); date && !period.origin) {
      period.origin = std::floor(*date);
      solver_.set_option("time_origin", date_text(std::floor(*date)));
    }
    period.start = time_in(*start, period);
  }
  const Entry* end = time.find("end");
  period.end = end ? time_in(*end, period) : HUGE_VAL;
  if (end && period.end <= period.start) end->refuse("the run must end after its start");
}

void Simulation::read_forcings() {
  if (const Entry* boundaries = root_.find("boundaries")) {
    for (const Entry& item : boundaries->named_items()) {
      forcings_.emplace_back(read_boundary(item, solver_, domain_, context_)).apply(solver_);
    }
  }
  if (const Entry* sources = root_.find("sources")) {
    for (const Entry& item : sources->named_items())
      forcings_.emplace_back(read_source(item, context_)).apply(solver_);
  }
}

void Simulation::read_settings() {
  checkpoint_times_ = read_schedule(root_.section_at("checkpoints"), HUGE_VAL, context_.period);
  checkpoint_wall_time_ =
      root_.section_at("checkpoints").positive_at("wall_time", checkpoint_wall_time_, Measure::time);
  records_.read_schedules(root_, context_.period);
  const Entry& map = root_.section_at("map");
  map_ = {map.positive_at("resolution", 0, Measure::length), map.positive_at("min_depth", 0, Measure::length),
          map.positive_at("max_depth", 0, Measure::length)};
  if (const Entry* fields = map.find("fields")) map_.fields = fields->one_or_many();
  if (const Entry* downscale = map.find("downscale"); downscale && downscale->flag())
    map_.downscale = downscale;
  if (map_.max_depth > 0 && map_.max_depth <= map_.min_depth) map.refuse("max_depth must exceed min_depth");

  const Entry& bmi = root_.section_at("bmi");
  if (const Entry* inputs = bmi.find("inputs")) coupling_.inputs = inputs->one_or_many();
  if (const Entry* inputs = bmi.find("uniform_inputs")) coupling_.uniform_inputs = inputs->one_or_many();
  const double span = context_.period.end - context_.period.start;
  coupling_.time_step = bmi.positive_at("time_step", std::min(coupling_.time_step, span), Measure::time);
  constexpr Measure area{2 * Measure::length.metre_sixths};
  coupling_.catchment_area = bmi.positive_at("catchment_area", 0, area);
  if (const Entry* write = bmi.find("write_output")) coupling_.write_output = write->flag();
}

void Simulation::read_partition() {
  const Entry& spec = root_.section_at("partition");
  const Entry *weights = spec.find("weights"), *rebalance = spec.find("rebalance"),
              *every = spec.find("every");
  rebalancing_ = {rebalance ? rebalance->flag() : !weights || every,
                  read_schedule(spec, HUGE_VAL, context_.period)};
  if (every && !rebalancing_.is_on) every->refuse("this needs rebalance = true");
  if (!weights) return;
  const std::vector<double> own =
      laid_over(std::vector<double>(domain_.ids.size(), 1),
                read_layers(*weights, Measure::ratio, domain_.nodes, context_), context_.period.start);
  std::vector<double> all(solver_.node_ids().size());
  for (std::size_t k = 0; k < own.size(); ++k) all[domain_.positions[k]] = own[k];
  weights->blame([&] { solver_.repartition(all); });
}

void Simulation::load_checkpoint(const std::string& path) {
  std::map<std::string, std::vector<double>> of_case;
  for (const std::string& name : fields_.constant_fields(solver_)) {
    // Most fields are 0, and need no copy.
    std::vector<double> values = solver_.field(name);
    const bool is_zero = std::ranges::all_of(values, [](double value) { return value == 0; });
    of_case[name] = is_zero ? std::vector<double>() : std::move(values);
  }
  check(shoal_load_checkpoint(solver_.handle(), path.c_str()));
  const auto close = [](double a, double b) {
    return std::abs(a - b) <= 1e-6 * (std::abs(a) + std::abs(b)) + 1e-12;
  };
  for (const auto& [name, given] : of_case) {
    const std::vector<double> stored = solver_.field(name);
    bool differs = false;
    for (std::size_t k = 0; k < stored.size() && !differs; ++k)
      differs = !close(stored[k], given.empty() ? 0 : given[k]);
    if (!context_.team.any(differs)) continue;
    context_.note(text("the resumed run keeps the field '", name,
                       "' of its checkpoint, which is not that of the case; start anew to use the case's"));
  }
}

void Simulation::resume_from(const std::string& checkpoint) {
  std::map<std::string, std::string> options;
  for (const std::string& key : solver_.list("options")) options[key] = solver_.option(key);
  // The records go on only under the same words for their system, which another release may choose otherwise.
  const Entry* given = root_.find("options");
  if (!(given && given->find("crs")) && !root_.at("mesh").find("crs")) options.erase("crs");
  std::map<std::string, std::vector<int64_t>> places;
  for (const std::string& name : solver_.list("boundaries")) places[name] = solver_.boundary_node_ids(name);
  const Names sources = solver_.list("sources"), structures = solver_.list("structures");
  load_checkpoint(checkpoint);
  if (const auto stored = Crs::try_parse(solver_.option("crs")); stored && stored->same_as(context_.plane))
    options.erase("crs");
  // The formulation comes first, since it sets the defaults of others.
  const auto restore = [&](const std::string& key) {
    if (solver_.option(key) != options[key]) solver_.set_option(key, options[key]);
  };
  restore("formulation");
  for (const auto& option : options) restore(option.first);

  for (const std::string& name : solver_.list("sources")) {
    if (std::ranges::count(sources, name) > 0) continue;
    fail(Status::argument, "the run to resume has the source '", name,
         "', which the case file lacks; to stop it, give it discharge = 0");
  }
  for (const std::string& name : solver_.list("boundaries")) {
    check(shoal_set_boundary(solver_.handle(), name.c_str(), "wall", 0, nullptr));
    const auto ids = places.find(name);
    if (ids == places.end() || ids->second == solver_.boundary_node_ids(name)) continue;
    check(shoal_name_boundary(solver_.handle(), name.c_str(), std::ssize(ids->second), ids->second.data()));
  }
  for (const Forcing& forcing : forcings_) {
    if (std::ranges::count(solver_.list(forcing.is_source() ? "sources" : "boundaries"), forcing.name) == 0) {
      forcing.spec->refuse("the run to resume lacks this, and its budget cannot gain columns; start anew");
    }
    forcing.apply(solver_);
  }
  resume_structures(structures_, structures, solver_);
}

void Simulation::require_inputs_safe(const Names& other_files) const {
  context_.team.on_leader([&] {
    for (const Names& names : {records_.file_names(), other_files}) {
      for (const std::string& name : names) context_.files.require_not_input(output_folder_ / name);
    }
  });
}

void Simulation::start_records(bool resume) {
  require_inputs_safe({});
  context_.team.on_leader([&] {
    std::error_code error;
    fs::create_directories(output_folder_, error);
    if (error)
      fail(Status::file, "cannot make the folder '", output_folder_.string(), "': ", error.message());
  });
  records_.open(solver_, output_folder_, resume);
  records_.write_due(solver_.time());
}

bool Simulation::advance_to(double time) {
  for (double now = solver_.time(); now < time;) {
    fields_.follow_series(solver_, now);
    const double stop = std::min({time, records_.next_due(now), fields_.next_change(now)});
    const int status = shoal_advance_to(solver_.handle(), stop);
    if (status != SHOAL_CANCELLED) check(status);
    now = solver_.time();
    records_.write_due(now);
    if (status == SHOAL_CANCELLED) return false;
  }
  return true;
}

}  // namespace shoal::cases
