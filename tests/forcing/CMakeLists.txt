shoal_add_test(forcing LINK shoal RANKS 1 2 3
  SOURCES budget.cpp coasts.cpp faults.cpp friction.cpp rivers.cpp series.cpp stresses.cpp water_sources.cpp)
