if(NOT SHOAL_EXAMPLES)
  return()
endif()
shoal_add_run(paper COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_paper.py
              $<TARGET_FILE:shoal-paper>)
