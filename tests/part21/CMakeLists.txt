expressdb_tests(part21 ExpressDB::part21 ExpressDB::express PkgConfig::libzip)
