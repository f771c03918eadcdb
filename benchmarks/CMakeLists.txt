# Benchmarks are built with the tests but not run by CTest; see scripts/bench.
foreach(name IN ITEMS reading machine solver views)
  add_executable(bench_${name} ${name}.cpp)
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(bench_${name} PRIVATE -O1)
endforeach()
target_link_libraries(bench_reading PRIVATE shoal_core)
target_link_libraries(bench_machine PRIVATE shoal_core)
target_link_libraries(bench_solver PRIVATE shoal shoal_mpi)
target_link_libraries(bench_views PRIVATE shoal shoal_mpi)
# The machine's limits are those of its own widest vectors.
target_compile_options(bench_machine PRIVATE -O3
                       "$<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:-march=native;-mprefer-vector-width=512>")
