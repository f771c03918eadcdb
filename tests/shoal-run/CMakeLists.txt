if(NOT SHOAL_DRIVER)
  return()
endif()

shoal_add_run(shoal-run COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/driver.py $<TARGET_FILE:shoal-run>
              $<TARGET_FILE:shoal_bmi> ${MPIEXEC_EXECUTABLE})
shoal_add_run(balance COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/balance.py $<TARGET_FILE:shoal-run>)
shoal_add_run(flood_map COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/flood_map.py $<TARGET_FILE:shoal-run>)
shoal_add_run(study COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/study.py $<TARGET_FILE:shoal-run>
              ${MPIEXEC_EXECUTABLE})
