# Shoal as a guest in a host's process. A hang is the typical fault here, hence the short time-out.
shoal_add_test(guest SOURCES communicators.cpp memory.cpp modes.cpp threads.cpp LINK shoal RANKS 1 3)

# A locale with a decimal comma and grouped digits, since few machines have one installed.
find_program(LOCALEDEF localedef)
if(LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
  add_custom_command(OUTPUT de_DE/LC_NUMERIC COMMAND ${LOCALEDEF} -i de_DE -f ISO-8859-1 ./de_DE)
  target_sources(test_guest PRIVATE de_DE/LC_NUMERIC)
endif()
target_compile_definitions(test_guest PRIVATE SHOAL_LOCALE_DIR="${CMAKE_CURRENT_BINARY_DIR}")

# These hosts differ in who starts MPI and PETSc, so each needs a process of its own.
add_executable(test_lifetimes lifetimes.c)
target_link_libraries(test_lifetimes PRIVATE shoal shoal_mpi PkgConfig::PETSC m)
add_executable(test_plugin plugin.c)
target_include_directories(test_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(test_plugin PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(test_plugin shoal)

set(silent)
foreach(host no_mpi forked_child worker_thread own_mpi own_petsc types_are_freed petsc_ends_first)
  shoal_add_run(guest_${host} RANKS 2 COMMAND $<TARGET_FILE:test_lifetimes> ${host})
  list(APPEND silent guest_${host}.np2)
endforeach()
shoal_add_run(guest_plugin RANKS 2 COMMAND $<TARGET_FILE:test_plugin> $<TARGET_FILE:shoal>)
shoal_add_run(guest_plugin COMMAND $<TARGET_FILE:test_plugin> $<TARGET_FILE:shoal>)
# With no mpirun, no ssh on the path and no settings for MPI.
shoal_add_run(guest_no_mpi COMMAND env -u OMPI_MCA_pml -u OMPI_MCA_btl PATH=/nowhere $<TARGET_FILE:test_lifetimes> no_mpi)
list(APPEND silent guest_plugin guest_plugin.np2 guest_no_mpi)

# PETSc would act on these, loudly, if they reached the one that Shoal starts.
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/petscrc "-log_view\n-ts_monitor\n")
set_property(TEST ${silent} APPEND PROPERTY ENVIRONMENT "PETSC_OPTIONS=-log_view -ts_monitor -dm_view -help")
set_tests_properties(${silent} PROPERTIES FAIL_REGULAR_EXPRESSION ".")
set_tests_properties(${silent} guest.np1 guest.np3 PROPERTIES TIMEOUT 120)
# Blocks in malloc's cache count as in use, which would look like growth.
set_property(TEST guest.np1 guest.np3 APPEND PROPERTY ENVIRONMENT GLIBC_TUNABLES=glibc.malloc.tcache_count=0)
