expressdb_library(ifc PUBLIC ExpressDB::runtime PRIVATE ExpressDB::query)
