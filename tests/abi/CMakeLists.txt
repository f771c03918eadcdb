# Python cannot load a sanitized library.
if(NOT SHOAL_SANITIZE)
  shoal_add_run(abi COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/abi.py check $<TARGET_FILE:shoal>)
endif()
