# shoal-run and libshoal_bmi, over the case files that they share. They reach libshoal by its C interface.
find_package(GDAL 3.6 CONFIG QUIET)
if(NOT GDAL_FOUND)
  find_package(GDAL 3.6 MODULE REQUIRED)
endif()
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
find_package(CLI11 2 REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)

file(GLOB_RECURSE shoal_casefile_sources CONFIGURE_DEPENDS casefile/*.cpp)
add_library(shoal_casefile STATIC ${shoal_casefile_sources})
target_include_directories(shoal_casefile PUBLIC .)
target_include_directories(shoal_casefile SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
target_link_libraries(shoal_casefile PUBLIC shoal shoal_support shoal_mpi GDAL::GDAL)

# Debian's pkg-config file for ecCodes names folders that do not exist.
find_path(ECCODES_INCLUDE_DIR eccodes.h)
find_library(ECCODES_LIBRARY eccodes)
if(ECCODES_INCLUDE_DIR AND ECCODES_LIBRARY)
  target_compile_definitions(shoal_casefile PRIVATE SHOAL_WITH_GRIB)
  target_include_directories(shoal_casefile SYSTEM PUBLIC ${ECCODES_INCLUDE_DIR})
  target_link_libraries(shoal_casefile PUBLIC ${ECCODES_LIBRARY})
else()
  message(WARNING "ecCodes (Debian: libeccodes-dev) was not found, so case files cannot read GRIB.")
endif()

file(GLOB shoal_run_sources CONFIGURE_DEPENDS shoal-run/*.cpp)
add_executable(shoal-run ${shoal_run_sources})
target_link_libraries(shoal-run PRIVATE shoal_casefile CLI11::CLI11 PkgConfig::CAIRO ${CMAKE_DL_LIBS})

file(GLOB shoal_bmi_sources CONFIGURE_DEPENDS bmi/*.cpp)
add_library(shoal_bmi_objects OBJECT ${shoal_bmi_sources})
target_link_libraries(shoal_bmi_objects PUBLIC shoal_casefile)
# XMI's names are as common as `update`, so they stay out of the library that hosts link.
foreach(interface bmi xmi)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/bmi/${interface}.map)
  add_library(shoal_${interface} SHARED)
  target_link_libraries(shoal_${interface} PRIVATE shoal_bmi_objects)
  # nodelete: GDAL does not survive being unloaded and loaded again.
  target_link_options(shoal_${interface} PRIVATE LINKER:--version-script=${exports} LINKER:-z,nodelete)
  set_target_properties(shoal_${interface} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                        LINK_DEPENDS ${exports})
endforeach()
add_library(Shoal::bmi ALIAS shoal_bmi)
target_include_directories(shoal_bmi PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:include>)

# No time is spent in this code while a model steps, so it is built for a quick build.
set_target_properties(shoal_casefile shoal-run shoal_bmi_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
set_source_files_properties(casefile/config/toml.cpp shoal-run/command_line.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(target shoal_casefile shoal-run shoal_bmi_objects)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endforeach()
