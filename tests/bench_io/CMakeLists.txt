add_executable(bench_reading reading.cpp)
target_include_directories(bench_reading PRIVATE ..)
target_compile_options(bench_reading PRIVATE -O1)
target_link_libraries(bench_reading PRIVATE shoal_core)
