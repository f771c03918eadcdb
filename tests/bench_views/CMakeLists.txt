add_executable(bench_views views.cpp)
target_include_directories(bench_views PRIVATE ..)
target_link_libraries(bench_views PRIVATE shoal shoal_mpi)
