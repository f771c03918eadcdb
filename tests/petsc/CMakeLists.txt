shoal_add_test(petsc SOURCES partition.cpp dmplex.cpp time_stepper.cpp LINK shoal PkgConfig::PETSC RANKS 1 3)
