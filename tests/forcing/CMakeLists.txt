shoal_add_test(forcing LINK shoal
  SOURCES budget.cpp coasts.cpp faults.cpp footprints.cpp friction.cpp point_sets.cpp rivers.cpp series.cpp stresses.cpp water_sources.cpp
  nesting.cpp sphere.cpp weirs.cpp culverts.cpp sections.cpp)
# Every forcing gives the bits of one rank, so the exact answers need not be found again.
shoal_add_run(forcing RANKS 2 3 COMMAND $<TARGET_FILE:test_forcing> --run_test=budget/*same_bits*
  --run_test=faults/*dry_valley* --run_test=faults/ranks_* --run_test=faults/*restart* --run_test=coasts/*by_node*
  --run_test=coasts/*nest* --run_test=water_sources/a_source_* --run_test=footprints --run_test=point_sets/*ranks*
  --run_test=nesting/inflows_* --run_test=nesting/*restart --run_test=sphere/*same_bits --run_test=sphere/a_global_*
  --run_test=sections/all_* --run_test=sections/snapshots_* --run_test=weirs/adcirc_* --run_test=weirs/faults_*)
