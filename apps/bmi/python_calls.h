/* What the Python package needs of libshoal_bmi.so besides BMI. The package reads its signatures from this
 * file and ships with the library, so these calls are no public interface. They return a `shoal_status`. */
#ifndef SHOAL_PYTHON_CALLS_H
#define SHOAL_PYTHON_CALLS_H

#include <shoal/bmi.h>
#include <shoal/shoal.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shoal_case shoal_case;

/** Local. Of this thread's latest failure in this library, BMI's included. */
const char* shoal_python_last_error(void);
/** Local. The status of that failure. */
int shoal_python_last_status(int* status);
/** Local. Like `register_bmi`, for an instance that prints nothing. */
int shoal_python_register_bmi(Bmi* instance);

/** Sets a case up, on the communicator if `is_parallel`. Empty folders leave the choice to the file. */
int shoal_python_open_case(const char* path, int is_parallel, int fortran_comm, const char* data,
                           const char* output, int64_t n, const char* const* settings, int writes,
                           shoal_case** opened);
/** Local. The case's own model, and its period. */
int shoal_python_case_model(shoal_case* opened, shoal_model** model, double* start, double* end);
/** Local. The output folder, then each of the case's notes, with a line feed between. */
int shoal_python_case_texts(shoal_case* opened, int64_t size, char* texts);
/** Follows the case's series and writes the records that fall due, and all at the case's end. */
int shoal_python_advance_case(shoal_case* opened, double time);
/** Local. Frees the case and its model. */
int shoal_python_close_case(shoal_case* opened);

#ifdef __cplusplus
}
#endif
#endif
