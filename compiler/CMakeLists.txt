expressdb_library(compiler PUBLIC ExpressDB::core PRIVATE ExpressDB::report EXCLUDE "/compiler/tool/")

add_executable(expressdb-compile tool/main.cpp)
add_executable(ExpressDB::expressdb-compile ALIAS expressdb-compile)
target_link_libraries(expressdb-compile PRIVATE ExpressDB::express ExpressDB::compiler)
set_target_properties(expressdb-compile PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
