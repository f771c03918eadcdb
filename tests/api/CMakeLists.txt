shoal_add_test(api SOURCES bad_input.cpp kernels.cpp meshes.cpp reproducibility.cpp stepping.cpp time_schemes.cpp
               LINK shoal RANKS 1 2 3)
shoal_add_test(accuracy SOURCES accuracy.cpp LINK shoal)
