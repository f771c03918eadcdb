shoal_add_test(coupling SOURCES node_and_point_views.cpp region_views.cpp output_files.cpp checkpoints.cpp
               LINK shoal HDF5::HDF5 PkgConfig::NETCDF RANKS 1 3)
shoal_add_test(interruptions SOURCES interruptions.cpp LINK shoal PkgConfig::NETCDF)
