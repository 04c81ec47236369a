expressdb_library(part28 PUBLIC ExpressDB::runtime PRIVATE ExpressDB::xml FastFloat::fast_float)
