# Runs the example hosts. The coupled ones check their own water balance, and fail if it does not close.
if(NOT SHOAL_EXAMPLES)
  return()
endif()

set(check ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/check_host.py)
set(languages c fortran)
set(rank_counts 1 2)
foreach(language ranks IN ZIP_LISTS languages rank_counts)
  if(NOT TARGET minimal_${language})
    continue()
  endif()
  shoal_add_run(minimal_${language} COMMAND ${check} minimal $<TARGET_FILE:minimal_${language}>)
  shoal_add_run(monai_${language}.np${ranks} COMMAND ${check} monai ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG}
                ${ranks} $<TARGET_FILE:monai_${language}> ${SHOAL_SHARED_DIR}/data/monai)
  set_tests_properties(monai_${language}.np${ranks} PROPERTIES PROCESSORS ${ranks} TIMEOUT 1800 COST 100)
endforeach()

shoal_add_run(ocean RANKS 1 2 COMMAND $<TARGET_FILE:ocean>)
shoal_add_run(dmplex RANKS 2 COMMAND $<TARGET_FILE:dmplex>)
if(SHOAL_FORTRAN)
  shoal_add_run(land RANKS 1 2 COMMAND $<TARGET_FILE:land>)
endif()

if(TARGET oasis_flood)
  shoal_add_run(oasis COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 1 $<TARGET_FILE:oasis_atmosphere> :
                ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:oasis_flood>)
  set_tests_properties(oasis PROPERTIES PROCESSORS 3 WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/examples/oasis)
elseif(SHOAL_FORTRAN)
  shoal_add_run(oasis COMMAND sh -c "echo 'OASIS3-MCT is not installed' && exit 77")
endif()
