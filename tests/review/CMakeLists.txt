expressdb_tests(review ExpressDB::exchange)
add_dependencies(review_tests expressdb)
