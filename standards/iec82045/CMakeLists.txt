find_package(nlohmann_json REQUIRED)
expressdb_library(iec82045
  PUBLIC ExpressDB::runtime ExpressDB::schema_iec82045
  PRIVATE ExpressDB::xml ExpressDB::report PkgConfig::libxxhash
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

file(READ iec82045.dtd dtd)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS iec82045.dtd)
file(CONFIGURE OUTPUT generated/iec82045_dtd.inc CONTENT "R\"dtd(@dtd@)dtd\"\n" @ONLY)
target_include_directories(expressdb_iec82045 PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
