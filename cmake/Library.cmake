# libshoal: the C interface over an internal static library, which unit tests link directly.

# Errors, text input, units, geodesy and the check of netCDF files need neither MPI nor PETSc. The programs in apps/ link them too.
set(shoal_support_sources error.cpp file_kind.cpp memory.cpp text_input.cpp unit_database.cpp unit_grammar.cpp units.cpp)
list(TRANSFORM shoal_support_sources PREPEND ${PROJECT_SOURCE_DIR}/src/support/)
file(GLOB shoal_geodesy_sources CONFIGURE_DEPENDS src/geodesy/*.cpp)
list(APPEND shoal_support_sources ${shoal_geodesy_sources} ${PROJECT_SOURCE_DIR}/src/formats/files/netcdf_classic.cpp)
add_library(shoal_support STATIC ${shoal_support_sources})
target_include_directories(shoal_support PUBLIC src)
target_include_directories(shoal_support SYSTEM PUBLIC ${UDUNITS_INCLUDE_DIR} PRIVATE ${NETCDF_INCLUDE_DIRS})
target_link_libraries(shoal_support PUBLIC ${UDUNITS_LIBRARY} PkgConfig::PROJ)

file(GLOB_RECURSE shoal_core_sources CONFIGURE_DEPENDS src/*.cpp)
list(REMOVE_ITEM shoal_core_sources ${shoal_support_sources})
add_library(shoal_core STATIC ${shoal_core_sources})
target_include_directories(shoal_core PUBLIC include)
# Most of a source's time goes into the headers that its folder shares. Each file of kernels includes itself.
foreach(source IN LISTS shoal_core_sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME folder)
  if(NOT folder STREQUAL kernels)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endif()
endforeach()
set_target_properties(shoal_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_definitions(shoal_core PUBLIC SHOAL_VERSION_TEXT="${PROJECT_VERSION}")
# HDF5 first: netCDF may bring the headers of a serial HDF5, which must not hide the parallel ones.
target_link_libraries(shoal_core PUBLIC shoal_support shoal_mpi HDF5::HDF5 PkgConfig::PETSC PkgConfig::HIGHWAY
                      PkgConfig::NETCDF ${CMAKE_DL_LIBS})
set_target_properties(shoal_support shoal_core PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
# The sweeps run with traps masked, so divisions of constants may leave their loops.
file(GLOB shoal_kernel_sources src/kernels/*_kernels.cpp)
set_source_files_properties(${shoal_kernel_sources} PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
if(SHOAL_SANITIZE)
  # These checks would keep every vector of the sweeps in memory, and make the tests too slow to run.
  set_property(SOURCE ${shoal_kernel_sources} APPEND PROPERTY COMPILE_OPTIONS
    "-O2;-fno-sanitize-address-use-after-scope;-fno-sanitize=null,alignment,object-size,pointer-overflow")
endif()

file(GLOB shoal_capi_sources CONFIGURE_DEPENDS capi/*.cpp)
add_library(shoal SHARED ${shoal_capi_sources})
add_library(Shoal::shoal ALIAS shoal)
target_include_directories(shoal PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(shoal PRIVATE shoal_core)
set_target_properties(shoal shoal_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# These calls only pass the work on. The ABI check reads their signatures from the debugging information.
target_compile_options(shoal PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> $<$<BOOL:${SHOAL_TESTS}>:-g>)
target_compile_definitions(shoal PRIVATE
  SHOAL_VERSION_NUMBERS=${PROJECT_VERSION_MAJOR},${PROJECT_VERSION_MINOR},${PROJECT_VERSION_PATCH})
# nodelete: MPI and the C library hold callbacks into us, which must outlive a host's dlclose.
target_link_options(shoal PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/capi/shoal.map
                    LINKER:-z,nodelete)
set_target_properties(shoal PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINK_DEPENDS ${PROJECT_SOURCE_DIR}/capi/shoal.map)
