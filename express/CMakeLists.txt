find_program(ANTLR4_EXECUTABLE antlr4 REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/ExpressParser.cpp ${generated}/ExpressParser.h ${generated}/express_grammar.hpp
  COMMAND ${CMAKE_COMMAND} -DANTLR=${ANTLR4_EXECUTABLE} -DOUTPUT=${generated}
          -DGRAMMAR=${CMAKE_CURRENT_SOURCE_DIR}/syntax/Express.g4
          -P ${CMAKE_CURRENT_SOURCE_DIR}/syntax/generate_parser.cmake
  DEPENDS syntax/Express.g4 syntax/generate_parser.cmake
  COMMENT "Generating the EXPRESS parser"
  VERBATIM)

file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schemas/*.exp)
file(GLOB_RECURSE compiler_sources CONFIGURE_DEPENDS *.cpp *.hpp *.g4)
add_custom_command(
  OUTPUT ${generated}/embedded.cpp
  COMMAND ${CMAKE_COMMAND} "-DSCHEMAS=${schemas}" "-DSOURCES=${compiler_sources}"
          -DOUTPUT=${generated}/embedded.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/library/embed.cmake
  DEPENDS ${schemas} ${compiler_sources} library/embed.cmake
  COMMENT "Embedding the bundled schemas"
  VERBATIM)

add_library(expressdb_express_generated STATIC ${generated}/ExpressParser.cpp ${generated}/embedded.cpp)
set_target_properties(expressdb_express_generated PROPERTIES UNITY_BUILD OFF
                                                             EXPORT_NAME express_generated)
target_compile_options(expressdb_express_generated PRIVATE -O1 -w -fno-char8_t)
target_include_directories(expressdb_express_generated PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(expressdb_express_generated SYSTEM
  PUBLIC $<BUILD_INTERFACE:${generated}> $<BUILD_INTERFACE:${ANTLR4_INCLUDE_DIR}>)
expressdb_link_seldom_used(expressdb_express_generated antlr4-runtime)

expressdb_library(express PUBLIC ExpressDB::core PRIVATE expressdb_express_generated)
