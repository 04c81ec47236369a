find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(expressdb ${sources})
expressdb_unite_by_folder(expressdb)
add_executable(ExpressDB::expressdb ALIAS expressdb)
get_property(libraries GLOBAL PROPERTY EXPRESSDB_LIBRARIES)
target_link_libraries(expressdb PRIVATE ${libraries} CLI11::CLI11 fmt::fmt)
target_include_directories(expressdb PRIVATE ${PROJECT_SOURCE_DIR})
# Commands only pass arguments on, and build sooner at -O1. Less would slow the libraries too: the
# linker keeps the program's copy of each template that they share.
target_compile_options(expressdb PRIVATE -O1)
set_target_properties(expressdb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
