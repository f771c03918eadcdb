# Two executables coupled through OASIS3-MCT. Set OASIS_ROOT for one that is not the system's.
find_path(OASIS_MODULE_DIR mod_oasis.mod HINTS ${OASIS_ROOT} PATH_SUFFIXES psmile.MPI1 include build/lib/psmile.MPI1)
pkg_check_modules(NETCDF_FORTRAN QUIET IMPORTED_TARGET netcdf-fortran)
if(NOT OASIS_MODULE_DIR OR NOT NETCDF_FORTRAN_FOUND)
  message(STATUS "Leaving out the OASIS example (Debian: liboasis3-dev libnetcdff-dev)")
  return()
endif()

add_library(example_oasis STATIC coupler.f90)
target_include_directories(example_oasis PUBLIC ${OASIS_MODULE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
# The static libraries, since Debian's shared one does not name what it depends on.
foreach(part psmile.MPI1 mct mpeu scrip)
  find_library(OASIS_${part}_LIBRARY NAMES lib${part}.a ${part} HINTS ${OASIS_ROOT} PATH_SUFFIXES lib REQUIRED)
  target_link_libraries(example_oasis PUBLIC ${OASIS_${part}_LIBRARY})
endforeach()
target_link_libraries(example_oasis PUBLIC example_fortran PkgConfig::NETCDF_FORTRAN)

add_executable(oasis_atmosphere atmosphere.f90)
target_link_libraries(oasis_atmosphere PRIVATE example_oasis)
add_executable(oasis_flood flood.f90)
target_link_libraries(oasis_flood PRIVATE example_oasis)
# OASIS reads this from the working folder, and writes its logs there.
configure_file(namcouple namcouple COPYONLY)
