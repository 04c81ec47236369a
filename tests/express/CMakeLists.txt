expressdb_tests(express ExpressDB::express Threads::Threads)
add_dependencies(express_tests expressdb)
