find_package(nlohmann_json REQUIRED)
expressdb_library(report PUBLIC ExpressDB::core
                  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> PkgConfig::xlsxwriter)
