shoal_add_test(remap SOURCES ledgers.cpp node_and_point_views.cpp region_views.cpp water_levels.cpp LINK shoal RANKS 1 3)
