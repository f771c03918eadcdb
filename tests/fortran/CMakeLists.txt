if(NOT SHOAL_FORTRAN)
  return()
endif()

find_package(MPI REQUIRED COMPONENTS Fortran)
add_executable(test_fortran checks.f90 mesh_tests.f90 model_tests.f90 coupling_tests.f90 structure_tests.f90 main.f90)
target_link_libraries(test_fortran PRIVATE Shoal::fortran MPI::MPI_Fortran ${PETSC_LINK_LIBRARIES})
target_compile_options(test_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-O0 -fcheck=bounds,pointer>)
shoal_add_run(fortran RANKS 1 2 COMMAND $<TARGET_FILE:test_fortran>)

if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  shoal_add_run(fortran_twins COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/twins.py
                ${CMAKE_Fortran_COMPILER})
endif()
