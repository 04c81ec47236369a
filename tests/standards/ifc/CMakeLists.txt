expressdb_tests(ifc ExpressDB::ifc ExpressDB::part21 ExpressDB::express)
