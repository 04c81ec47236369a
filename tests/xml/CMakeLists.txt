expressdb_tests(xml ExpressDB::xml)
