expressdb_library(exchange
  PUBLIC ExpressDB::part21 ExpressDB::part28 ExpressDB::query ExpressDB::express
         ExpressDB::ifc ExpressDB::step
  PRIVATE ExpressDB::iso29481_3 ExpressDB::iec82045)
