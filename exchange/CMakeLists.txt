expressdb_library(exchange
  PUBLIC ExpressDB::part21 ExpressDB::part28 ExpressDB::query ExpressDB::express
  PRIVATE ExpressDB::iso29481_3 ExpressDB::iec82045)
