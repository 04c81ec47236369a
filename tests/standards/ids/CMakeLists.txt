expressdb_tests(ids ExpressDB::ids ExpressDB::iso29481_3 ExpressDB::part21 ExpressDB::express)
