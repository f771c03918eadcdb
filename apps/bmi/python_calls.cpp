#include "python_calls.h"

#include "casefile/setup/simulation.hpp"
#include "folder_claim.hpp"
#include "guard.hpp"

using namespace shoal;
using namespace shoal::bmi;

struct shoal_case {
  shoal_case(const cases::Request& request, const cases::Team& team) : simulation(request, team) {}
  std::shared_ptr<void> folder_claim;
  cases::Simulation simulation;
};

namespace {

template <class Body>
int status_of(const Body& body) {
  return guarded(body) == BMI_SUCCESS ? SHOAL_OK : static_cast<int>(last_failure.status);
}

}  // namespace

const char* shoal_python_last_error() { return last_failure.message.c_str(); }

int shoal_python_last_status(int* status) {
  return status_of([&] { required(status) = static_cast<int>(last_failure.status); });
}

int shoal_python_register_bmi(Bmi* instance) {
  return status_of([&] { required(instance) = silent_instance(); });
}

int shoal_python_open_case(const char* path, int is_parallel, int fortran_comm, const char* data,
                           const char* output, int64_t n, const char* const* settings, int writes,
                           shoal_case** opened) {
  return status_of([&] {
    const cases::Team team = is_parallel ? cases::Team(MPI_Comm_f2c(fortran_comm)) : cases::Team();
    auto made =
        std::make_unique<shoal_case>(cases::Request{path, data, output, {settings, settings + n}}, team);
    if (writes) {
      team.together([&] { made->folder_claim = claim_folder(made->simulation.output_folder()); });
      made->simulation.start_records(false);
    }
    required(opened) = made.release();
  });
}

int shoal_python_case_model(shoal_case* opened, shoal_model** model, double* start, double* end) {
  return status_of([&] {
    *model = required(opened).simulation.solver().handle();
    *start = opened->simulation.context().period.start;
    *end = opened->simulation.context().period.end;
  });
}

int shoal_python_case_texts(shoal_case* opened, int64_t size, char* texts) {
  return status_of([&] {
    std::string all = absolute(required(opened).simulation.output_folder());
    for (const std::string& note : opened->simulation.context().notes) all += "\n" + note;
    if (size <= std::ssize(all)) fail(Status::argument, "the text needs ", all.size() + 1, " bytes");
    *std::ranges::copy(all, texts).out = '\0';
  });
}

int shoal_python_advance_case(shoal_case* opened, double time) {
  return status_of([&] {
    cases::Simulation& simulation = required(opened).simulation;
    const double now = simulation.solver().time();
    if (!std::isfinite(time) || time < now)
      fail(Status::argument, "cannot go from ", now, " s to ", time, " s");
    if (now < simulation.context().period.end) simulation.follow_series();
    if (!simulation.advance_to(time))
      fail(Status::cancelled, "the advance was cancelled at time ", simulation.solver().time(), " s");
    if (time == simulation.context().period.end) simulation.records().write_all();
  });
}

int shoal_python_close_case(shoal_case* opened) {
  return status_of([&] { delete opened; });
}
