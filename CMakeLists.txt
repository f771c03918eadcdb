cmake_minimum_required(VERSION 3.22)
project(Shoal VERSION 1.0.0 DESCRIPTION "An embeddable shallow water solver" LANGUAGES C CXX)

option(SHOAL_FORTRAN "Build the Fortran module" ${PROJECT_IS_TOP_LEVEL})
option(SHOAL_DRIVER "Build shoal-run and the BMI library (needs GDAL)" ${PROJECT_IS_TOP_LEVEL})
option(SHOAL_EXAMPLES "Build the example hosts" ${PROJECT_IS_TOP_LEVEL})
option(SHOAL_TESTS "Build the tests and benchmarks (needs Boost.Test)" ${PROJECT_IS_TOP_LEVEL})
option(SHOAL_WERROR "Treat compiler warnings as errors" OFF)
option(SHOAL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(SHOAL_FORTRAN)
  enable_language(Fortran)
endif()

include(GNUInstallDirs)
include(cmake/Compilers.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Library.cmake)

if(SHOAL_DRIVER)
  include(cmake/Driver.cmake)
endif()

if(SHOAL_FORTRAN)
  add_subdirectory(fortran)
endif()
if(SHOAL_EXAMPLES)
  add_subdirectory(examples)
endif()

if(SHOAL_TESTS)
  enable_testing()
  include(cmake/Testing.cmake)
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
