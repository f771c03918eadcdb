# What libshoal needs. PETSc comes from PETSC_DIR and PETSC_ARCH when they are set.
find_package(PkgConfig REQUIRED)
set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "Root of a PETSc installation or build tree")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "PETSc's architecture folder, for a build tree")
if(PETSC_DIR)
  list(PREPEND CMAKE_PREFIX_PATH "${PETSC_DIR}/${PETSC_ARCH}" "${PETSC_DIR}")
  set(ENV{PKG_CONFIG_PATH} "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig:${PETSC_DIR}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy>=1.0)
pkg_check_modules(NETCDF REQUIRED IMPORTED_TARGET netcdf)

find_package(MPI REQUIRED COMPONENTS C)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "Checkpoints need a parallel HDF5 (Debian: libhdf5-openmpi-dev); set HDF5_ROOT to one.")
endif()

# MPI's C interface, for use from C++ too.
add_library(shoal_mpi INTERFACE)
target_link_libraries(shoal_mpi INTERFACE MPI::MPI_C)
target_compile_definitions(shoal_mpi INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
