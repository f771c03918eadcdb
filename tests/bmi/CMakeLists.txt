if(NOT SHOAL_DRIVER)
  return()
endif()

# Links nothing of Shoal's, as a framework would not.
shoal_add_test(bmi LINK ${CMAKE_DL_LIBS} SOURCES bmi.cpp nextgen.cpp xmi.cpp)
target_include_directories(test_bmi PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(test_bmi PRIVATE SHOAL_BMI_LIBRARY="$<TARGET_FILE:shoal_bmi>"
                           SHOAL_XMI_LIBRARY="$<TARGET_FILE:shoal_xmi>")
add_dependencies(test_bmi shoal_bmi shoal_xmi)
