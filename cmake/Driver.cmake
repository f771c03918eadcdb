# shoal-run and libshoal_bmi, over the case files that they share. They reach libshoal by its C interface.
find_package(GDAL 3.6 CONFIG QUIET)
if(NOT GDAL_FOUND)
  find_package(GDAL 3.6 MODULE REQUIRED)
endif()
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
find_package(CLI11 2 REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)

file(GLOB shoal_case_sources CONFIGURE_DEPENDS src/case/*.cpp)
add_library(shoal_case STATIC ${shoal_case_sources} src/runtime/error.cpp src/io/text_input.cpp)
target_include_directories(shoal_case PUBLIC src)
target_include_directories(shoal_case SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
target_link_libraries(shoal_case PUBLIC shoal shoal_mpi GDAL::GDAL)

file(GLOB shoal_run_sources CONFIGURE_DEPENDS examples/shoal-run/*.cpp)
add_executable(shoal-run ${shoal_run_sources})
target_link_libraries(shoal-run PRIVATE shoal_case CLI11::CLI11 PkgConfig::CAIRO)

file(GLOB shoal_bmi_sources CONFIGURE_DEPENDS capi/bmi/*.cpp)
add_library(shoal_bmi SHARED ${shoal_bmi_sources})
add_library(Shoal::bmi ALIAS shoal_bmi)
target_include_directories(shoal_bmi PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                           $<INSTALL_INTERFACE:include>)
target_link_libraries(shoal_bmi PRIVATE shoal_case)
# nodelete: GDAL does not survive being unloaded and loaded again.
target_link_options(shoal_bmi PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/capi/bmi/bmi.map
                    LINKER:-z,nodelete)
set_target_properties(shoal_bmi PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINK_DEPENDS ${PROJECT_SOURCE_DIR}/capi/bmi/bmi.map)

# No time is spent in this code while a model steps, so it is built for a quick build.
set_target_properties(shoal_case shoal-run shoal_bmi PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
set_source_files_properties(src/case/toml.cpp src/io/text_input.cpp examples/shoal-run/command_line.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(target shoal_case shoal-run shoal_bmi)
  target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
endforeach()
