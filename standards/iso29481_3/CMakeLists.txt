expressdb_library(iso29481_3 PUBLIC ExpressDB::runtime ExpressDB::schema_iso29481_3 ExpressDB::ids
                  PRIVATE ExpressDB::report ExpressDB::xml FastFloat::fast_float)
