shoal_add_test(api SOURCES bad_input.cpp kernels.cpp meshes.cpp reproducibility.cpp stepping.cpp time_schemes.cpp
               LINK shoal RANKS 1 2 3)
shoal_add_test(accuracy SOURCES accuracy.cpp LINK shoal)
shoal_add_run(accuracy.mixed COMMAND ${CMAKE_COMMAND} -E env SHOAL_TEST_PRECISION=mixed $<TARGET_FILE:test_accuracy>
              --run_test=accuracy/thackers_bowl,stokers_dam,the_vortex*,a_lake*)
