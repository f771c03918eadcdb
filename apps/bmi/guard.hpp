// What the library's entry points share: no exception leaves, and the host's floating-point mode stays.
#pragma once

#include <shoal/bmi.h>

#include <cfenv>
#include <cstdio>

#include "support/error.hpp"

namespace shoal::bmi {

/// BMI cannot return a message. Frameworks probe with many calls, so only some print why they failed.
enum class OnFailure { silent, explain };

struct Failure {
  Status status = Status::ok;
  std::string message;
};

/// Of this thread's latest failed call.
inline thread_local Failure last_failure;

/// Runs `body` with the host's floating-point traps off.
template <class Body>
int guarded(const Body& body, OnFailure on_failure = OnFailure::silent) {
  std::fenv_t hosts_mode;
  std::feholdexcept(&hosts_mode);
  std::fesetround(FE_TONEAREST);
  int status = BMI_SUCCESS;
  try {
    body();
  } catch (...) {
    status = BMI_FAILURE;
    const Error error = current_error();
    last_failure = {error.status, error.what()};
    if (on_failure == OnFailure::explain) std::fprintf(stderr, "shoal: %s\n", error.what());
  }
  std::fesetenv(&hosts_mode);
  return status;
}

template <class Value>
Value& required(Value* pointer) {
  if (!pointer) fail(Status::argument, "an argument is NULL");
  return *pointer;
}

/// An instance that prints nothing, for the interfaces that can hand over last_failure.
Bmi silent_instance();

}  // namespace shoal::bmi
