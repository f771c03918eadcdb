# The package as the build tree has it. A library built with sanitizers cannot be loaded into Python.
if(NOT SHOAL_DRIVER OR SHOAL_SANITIZE OR NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# The first Python on the path may not be the one that the system's packages are for.
set(python ${Python3_EXECUTABLE})
execute_process(COMMAND ${python} -c "from importlib.util import find_spec as f; exit(not all(map(f, ['xarray', 'netCDF4', 'mpi4py'])))"
                RESULT_VARIABLE lacks_modules)
if(lacks_modules AND EXISTS /usr/bin/python3)
  set(python /usr/bin/python3)
endif()

set(run ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1 ${python})
shoal_add_run(python COMMAND ${run} ${CMAKE_CURRENT_SOURCE_DIR}/main.py)
shoal_add_run(python RANKS 2 COMMAND ${run} ${CMAKE_CURRENT_SOURCE_DIR}/on_ranks.py)
# Two MPIs cannot share a process.
execute_process(COMMAND ${python} -c "import mpi4py; mpi4py.rc.initialize = False; from mpi4py import MPI; print(MPI.get_vendor()[0])"
                OUTPUT_VARIABLE vendor ERROR_QUIET)
if(vendor MATCHES "Open MPI" AND MPI_C_LIBRARIES MATCHES "libmpich")
  message(STATUS "The tests that need mpi4py are disabled, as it is built for Open MPI")
  set_tests_properties(python python.np2 PROPERTIES DISABLED ON)
endif()
shoal_add_run(minimal_python COMMAND ${run} ${PROJECT_SOURCE_DIR}/tests/hosts/check_host.py minimal ${python}
              ${PROJECT_SOURCE_DIR}/examples/minimal/minimal.py)
shoal_add_run(python_system_packages COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/system_packages.py
              ${CMAKE_COMMAND})
