expressdb_library(ids PUBLIC ExpressDB::ifc ExpressDB::report
                  PRIVATE ExpressDB::express ExpressDB::xml FastFloat::fast_float)
