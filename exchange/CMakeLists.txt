find_package(nlohmann_json REQUIRED)
expressdb_library(exchange
  PUBLIC ExpressDB::part21 ExpressDB::part28 ExpressDB::query ExpressDB::express
         ExpressDB::ifc ExpressDB::step
  PRIVATE ExpressDB::iso29481_2 ExpressDB::iso29481_3 ExpressDB::iec82045
          ExpressDB::report ExpressDB::xml
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
