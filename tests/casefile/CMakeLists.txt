if(NOT SHOAL_DRIVER)
  return()
endif()

shoal_add_test(casefile LINK shoal_casefile PkgConfig::NETCDF
               SOURCES tables.cpp rasters.cpp regions.cpp land_use.cpp case_files.cpp conditions.cpp
               heights.cpp coordinate_systems.cpp dates.cpp summaries.cpp examples.cpp released.cpp
               weather.cpp cyclones.cpp tides.cpp terrain.cpp structures.cpp)
if(ECCODES_INCLUDE_DIR AND ECCODES_LIBRARY)
  target_sources(test_casefile PRIVATE grib.cpp)
endif()
