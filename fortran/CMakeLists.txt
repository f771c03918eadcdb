# Static, so that a host carries the module it was compiled with and only libshoal's C ABI must hold still.
add_library(shoal_fortran STATIC shoal.f90)
add_library(Shoal::fortran ALIAS shoal_fortran)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set_target_properties(shoal_fortran PROPERTIES EXPORT_NAME fortran Fortran_MODULE_DIRECTORY ${modules}
                      ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
target_include_directories(shoal_fortran PUBLIC $<BUILD_INTERFACE:${modules}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}/shoal/fortran>)
target_link_libraries(shoal_fortran PUBLIC shoal)
# Locals on the stack, for hosts with threads.
target_compile_options(shoal_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-frecursive>)
