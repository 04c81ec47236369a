# A program of its own, as it takes the place of the system's functions for LMDB too.
expressdb_tests(faults ExpressDB::part21 ExpressDB::express)
set_target_properties(faults_tests PROPERTIES ENABLE_EXPORTS ON)
