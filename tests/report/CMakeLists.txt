expressdb_tests(report ExpressDB::report ExpressDB::xml PkgConfig::libzip)
add_dependencies(report_tests expressdb)
