# What `cmake --install` gives. Nothing in it names the prefix, so the installation can be moved.
include(CMakePackageConfigHelpers)

# shoal_relative(<variable> <from> <to>): the way between two of GNUInstallDirs' folders.
function(shoal_relative variable from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from} OUTPUT_VARIABLE way)
  set(${variable} ${way} PARENT_SCOPE)
endfunction()

shoal_relative(shoal_bin_to_lib ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
shoal_relative(shoal_lib_to_include ${CMAKE_INSTALL_LIBDIR} ${CMAKE_INSTALL_INCLUDEDIR})

# The link path keeps a PETSc or an MPI outside the system's folders within reach.
set_target_properties(shoal PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS shoal EXPORT Shoal)
install(DIRECTORY include/shoal TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/shoal RENAME copyright)

if(SHOAL_DRIVER)
  set_target_properties(shoal-run shoal_bmi shoal_xmi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  set_target_properties(shoal-run PROPERTIES INSTALL_RPATH "$ORIGIN/${shoal_bin_to_lib}")
  set_target_properties(shoal_bmi PROPERTIES INSTALL_RPATH "$ORIGIN" EXPORT_NAME bmi)
  install(TARGETS shoal-run)
  set_target_properties(shoal_xmi PROPERTIES INSTALL_RPATH "$ORIGIN")
  install(TARGETS shoal_bmi EXPORT Shoal)
  install(TARGETS shoal_xmi)
endif()

if(SHOAL_FORTRAN)
  install(TARGETS shoal_fortran EXPORT Shoal)
  install(FILES ${PROJECT_BINARY_DIR}/fortran/modules/shoal.mod DESTINATION ${CMAKE_INSTALL_LIBDIR}/shoal/fortran)
  # One shoal.pc serves both languages: a C host takes nothing from the static library.
  set(shoal_pc_fortran_flags " -I\${libdir}/shoal/fortran")
  set(shoal_pc_fortran_library " -lshoal_fortran")
endif()
# The module's source, for compilers other than the one that built it.
install(DIRECTORY fortran DESTINATION ${CMAKE_INSTALL_DATADIR}/shoal PATTERN CMakeLists.txt EXCLUDE)

set(shoal_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Shoal)
install(EXPORT Shoal NAMESPACE Shoal:: FILE ShoalTargets.cmake DESTINATION ${shoal_package_dir})
write_basic_package_version_file(ShoalConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/ShoalConfig.cmake ${PROJECT_BINARY_DIR}/ShoalConfigVersion.cmake DESTINATION ${shoal_package_dir})

configure_file(cmake/shoal.pc.in shoal.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/shoal.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
