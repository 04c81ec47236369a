expressdb_tests(step ExpressDB::step ExpressDB::part21 ExpressDB::express)
