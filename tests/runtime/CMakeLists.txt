shoal_add_test(runtime SOURCES arithmetic.cpp LINK shoal_core RANKS 2)
