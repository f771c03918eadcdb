// What the calls of boundaries, sources and structures share: series going in, and flows coming out.
#pragma once

#include "call.hpp"
#include "forcing/series.hpp"

namespace shoal::capi {

inline Series series_argument(int64_t n_times, const double* times, int64_t n_values, const double* values) {
  const auto at = array_argument(times, n_times, "times"), rows = array_argument(values, n_values, "values");
  return {{at.begin(), at.end()}, {rows.begin(), rows.end()}};
}

inline void require_times(int64_t n_times, const char* name) {
  if (n_times == 0)
    fail(Status::argument, "the series of '", string_argument(name, "name"), "' has no times");
}

inline void get_flow(shoal_model* model, const char* name, Flow (Model::*flow_of)(std::string_view),
                     double* rate, double* volume) {
  Model& entered = enter(model, Access::reads, [&] {
    required(name, "name");
    required(rate, "rate");
    required(volume, "volume");
  });
  const Flow flow = (entered.*flow_of)(name);
  *rate = flow.rate;
  *volume = flow.volume;
}

}  // namespace shoal::capi
