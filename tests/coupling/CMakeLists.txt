shoal_add_test(coupling SOURCES node_and_point_views.cpp region_views.cpp output_files.cpp checkpoints.cpp
               LINK shoal HDF5::HDF5 PkgConfig::NETCDF RANKS 1 3)
shoal_add_test(interruptions SOURCES interruptions.cpp LINK shoal PkgConfig::NETCDF)

add_executable(make_version_1 EXCLUDE_FROM_ALL make_version_1.cpp)
target_include_directories(make_version_1 PRIVATE ..)
target_link_libraries(make_version_1 PRIVATE shoal shoal_mpi)
