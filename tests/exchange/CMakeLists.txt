expressdb_tests(exchange ExpressDB::exchange)
expressdb_add_schema(TARGET exchange_tests SCHEMA kin.exp NAMESPACE kin)
