shoal_add_test(validation SOURCES exact.cpp LINK shoal)
shoal_add_test(banks SOURCES banks.cpp LINK shoal)
shoal_add_run(banks.mixed COMMAND ${CMAKE_COMMAND} -E env SHOAL_TEST_PRECISION=mixed $<TARGET_FILE:test_banks>)

# The full studies, which scripts/validate runs.
add_executable(validation_study study.cpp)
target_include_directories(validation_study PRIVATE ..)
target_link_libraries(validation_study PRIVATE shoal shoal_mpi)
target_compile_options(validation_study PRIVATE -O1)
