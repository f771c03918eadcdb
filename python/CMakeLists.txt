# The Python package. It keeps the libraries, their headers and the driver in folders of its own.
set(headers ${PROJECT_SOURCE_DIR}/include/shoal/shoal.h ${PROJECT_SOURCE_DIR}/include/shoal/bmi.h
            ${PROJECT_SOURCE_DIR}/apps/bmi/python_calls.h)
set(package ${CMAKE_CURRENT_BINARY_DIR}/shoal)
list(TRANSFORM shoal_system_packages REPLACE " .*" "" OUTPUT_VARIABLE debian_packages)
list(JOIN debian_packages " " debian_packages)
file(WRITE ${package}/system-packages.txt "${debian_packages}\n")

if(SKBUILD)
  # A wheel holds no links, so each library is the one file that its soname names.
  set_property(TARGET shoal shoal_bmi shoal_xmi PROPERTY VERSION)
  set_target_properties(shoal shoal_bmi shoal_xmi shoal-run PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON
                        INSTALL_RPATH "$ORIGIN/../lib")
  install(TARGETS shoal shoal_bmi shoal_xmi shoal-run LIBRARY DESTINATION lib NAMELINK_SKIP RUNTIME DESTINATION bin)
  install(FILES ${headers} DESTINATION include/shoal)
  install(FILES ${package}/system-packages.txt DESTINATION .)
  return()
endif()

# Otherwise the same layout is made of links, and PYTHONPATH=build/python uses this build.
file(GLOB modules CONFIGURE_DEPENDS shoal/*.py shoal/py.typed)
file(MAKE_DIRECTORY ${package}/include/shoal)
foreach(path IN LISTS modules CMAKE_LIBRARY_OUTPUT_DIRECTORY CMAKE_RUNTIME_OUTPUT_DIRECTORY headers)
  cmake_path(GET path FILENAME name)
  if(path IN_LIST headers)
    set(name include/shoal/${name})
  endif()
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
