# Helpers that register tests with CTest.
find_package(Boost REQUIRED COMPONENTS unit_test_framework)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(SHOAL_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Folder of third-party test data; may be absent")

# Lets Open MPI run as root and on more ranks than there are cores, as in a container.
set(shoal_test_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1
    OMPI_MCA_btl=self,vader)
set(shoal_test_timeout 900)
if(SHOAL_SANITIZE)
  set(shoal_test_timeout 3000)
  # Open MPI's own leaks would bury any of ours; tests/guest watches the heap instead.
  list(APPEND shoal_test_environment ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1)
endif()

# shoal_add_run(<name> [RANKS <n>...] COMMAND <program> <argument>...)
# One test for each rank count, under mpirun; without RANKS, one plain process. Exit code 77 is a skip.
function(shoal_add_run name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "RANKS;COMMAND")
  set(tests)
  foreach(ranks IN LISTS arg_RANKS)
    add_test(NAME ${name}.np${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${arg_COMMAND})
    set_tests_properties(${name}.np${ranks} PROPERTIES PROCESSORS ${ranks})
    list(APPEND tests ${name}.np${ranks})
  endforeach()
  if(NOT arg_RANKS)
    add_test(NAME ${name} COMMAND ${arg_COMMAND})
    set(tests ${name})
  endif()
  set_tests_properties(${tests} PROPERTIES TIMEOUT ${shoal_test_timeout} SKIP_RETURN_CODE 77
                       ENVIRONMENT "${shoal_test_environment}")
endfunction()

# shoal_add_test(<name> SOURCES <file>... LINK <shoal or shoal_core>... [RANKS <n>...])
# A Boost.Test program test_<name>. Its sources are compiled as one, so each keeps its names inside its suite.
function(shoal_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK;RANKS")
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE shoal_test_main ${arg_LINK})
  target_compile_options(test_${name} PRIVATE -Og)
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  shoal_add_run(${name} RANKS ${arg_RANKS} COMMAND $<TARGET_FILE:test_${name}>)
endfunction()
