# The example hosts. tests/hosts runs them.
add_library(example_c STATIC common/host.c)
target_include_directories(example_c PUBLIC common)
target_link_libraries(example_c PUBLIC Shoal::shoal MPI::MPI_C m)

add_executable(minimal_c minimal/minimal.c)
target_link_libraries(minimal_c PRIVATE Shoal::shoal)
add_executable(monai_c monai/monai.c)
target_link_libraries(monai_c PRIVATE example_c)
add_executable(ocean ocean/ocean.c)
target_link_libraries(ocean PRIVATE example_c)
add_executable(dmplex petsc/dmplex.c)
target_link_libraries(dmplex PRIVATE example_c PkgConfig::PETSC)

add_subdirectory(paper)

if(NOT SHOAL_FORTRAN)
  return()
endif()

find_package(MPI REQUIRED COMPONENTS Fortran)
add_library(example_fortran STATIC common/host.f90)
target_include_directories(example_fortran PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_fortran PUBLIC Shoal::fortran MPI::MPI_Fortran)

add_executable(minimal_fortran minimal/minimal.f90)
target_link_libraries(minimal_fortran PRIVATE Shoal::fortran)
add_executable(monai_fortran monai/monai.f90)
target_link_libraries(monai_fortran PRIVATE example_fortran)
add_executable(land land/land.f90)
target_link_libraries(land PRIVATE example_fortran)

add_subdirectory(oasis)
