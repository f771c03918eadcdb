# Names all system packages that a build by pip lacks, in one message. It needs no compiler, so it comes first.
# Each entry is a Debian package, then how to look for what it brings, wherever that came from.
set(shoal_system_packages
    "g++ compiler c++" "pkg-config program pkg-config" "libopenmpi-dev program mpicc" "openmpi-bin program mpiexec"
    "libpetsc-real-dev module PETSc" "libhwy-dev module libhwy" "libnetcdf-dev module netcdf"
    "libhdf5-openmpi-dev program h5pcc" "libudunits2-dev header udunits2.h" "libproj-dev module proj"
    "libgdal-dev header gdal.h" "libtomlplusplus-dev header toml++/toml.h" "libcli11-dev header CLI/CLI.hpp"
    "libcairo2-dev module cairo")

function(shoal_require_system_packages)
  set(missing)
  foreach(entry IN LISTS shoal_system_packages)
    separate_arguments(entry)
    list(POP_FRONT entry package kind name)
    unset(found)
    if((kind STREQUAL compiler AND (CMAKE_CXX_COMPILER OR DEFINED ENV{CXX}))
       OR (name STREQUAL PETSc AND (PETSC_DIR OR DEFINED ENV{PETSC_DIR}))
       OR (name STREQUAL h5pcc AND (HDF5_ROOT OR DEFINED ENV{HDF5_ROOT})))
      continue()
    elseif(kind STREQUAL module)
      execute_process(COMMAND pkg-config --exists ${name} RESULT_VARIABLE status)
      if(status EQUAL 0)
        continue()
      endif()
      find_file(found ${name}.pc PATH_SUFFIXES ../lib/pkgconfig ../lib64/pkgconfig NO_CACHE)
    elseif(kind STREQUAL header)
      find_file(found ${name} PATHS /usr/include /usr/local/include ENV CPATH PATH_SUFFIXES gdal udunits2 NO_CACHE)
    else()
      find_program(found NAMES ${name} ${name}.openmpi NO_CACHE)
    endif()
    if(NOT found)
      list(APPEND missing ${package})
    endif()
  endforeach()
  if(missing)
    list(JOIN missing " " missing)
    message(FATAL_ERROR "Shoal needs system packages that are missing here. On Debian or Ubuntu, run:\n"
            "  apt-get install ${missing}\n" "Elsewhere, install their equivalents; docs/install.md lists them.")
  endif()
endfunction()

if(SKBUILD)
  shoal_require_system_packages()
endif()
