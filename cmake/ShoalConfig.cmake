# find_package(Shoal) gives Shoal::shoal, and the components `fortran` and `bmi` where they were built.
include(${CMAKE_CURRENT_LIST_DIR}/ShoalTargets.cmake)

foreach(shoal_component IN LISTS Shoal_FIND_COMPONENTS)
  if(TARGET Shoal::${shoal_component})
    set(Shoal_${shoal_component}_FOUND TRUE)
  elseif(Shoal_FIND_REQUIRED_${shoal_component})
    set(Shoal_FOUND FALSE)
    set(Shoal_NOT_FOUND_MESSAGE "This installation of Shoal has no component '${shoal_component}'.")
  endif()
endforeach()
