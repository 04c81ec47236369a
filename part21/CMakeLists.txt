expressdb_library(part21 PUBLIC ExpressDB::runtime PRIVATE FastFloat::fast_float)
target_include_directories(expressdb_part21 SYSTEM PRIVATE ${uchardet_INCLUDE_DIRS})
expressdb_link_seldom_used(expressdb_part21 uchardet)
target_compile_options(expressdb_part21 PRIVATE $<$<CONFIG:Release>:-O3>)
