expressdb_library(query PUBLIC ExpressDB::runtime ExpressDB::report
                        PRIVATE ExpressDB::express expressdb_express_generated)
