expressdb_library(iso29481_3 PUBLIC ExpressDB::runtime ExpressDB::schema_iso29481_3
                  PRIVATE ExpressDB::report ExpressDB::xml FastFloat::fast_float)
