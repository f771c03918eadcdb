if(NOT SHOAL_DRIVER)
  return()
endif()

shoal_add_test(case LINK shoal_case SOURCES tables.cpp rasters.cpp regions.cpp case_files.cpp conditions.cpp
               examples.cpp released.cpp)
target_include_directories(test_case PRIVATE ${PROJECT_SOURCE_DIR})

# Links nothing of Shoal's, as a framework would not.
shoal_add_test(bmi LINK ${CMAKE_DL_LIBS} SOURCES bmi.cpp)
target_include_directories(test_bmi PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(test_bmi PRIVATE SHOAL_BMI_LIBRARY="$<TARGET_FILE:shoal_bmi>")
add_dependencies(test_bmi shoal_bmi)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
shoal_add_run(shoal-run COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/driver.py $<TARGET_FILE:shoal-run>
              $<TARGET_FILE:shoal_bmi> ${MPIEXEC_EXECUTABLE})

# scripts/fuzz-cases links this with libFuzzer. As a target it is kept compiling.
add_library(fuzz_cases OBJECT EXCLUDE_FROM_ALL fuzz_cases.cpp)
target_link_libraries(fuzz_cases PRIVATE shoal_case)
