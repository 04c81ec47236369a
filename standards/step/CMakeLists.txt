expressdb_library(step PUBLIC ExpressDB::runtime PRIVATE ExpressDB::report)
