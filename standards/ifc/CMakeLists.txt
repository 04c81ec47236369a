expressdb_library(ifc PUBLIC ExpressDB::runtime ExpressDB::report PRIVATE ExpressDB::query)

file(GLOB mappings CONFIGURE_DEPENDS mappings/*.map)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${mappings})
set(texts "")
foreach(mapping IN LISTS mappings)
  cmake_path(GET mapping STEM name)
  file(READ ${mapping} text)
  string(APPEND texts "inline constexpr const char* ${name} = R\"map(${text})map\";\n")
endforeach()
file(CONFIGURE OUTPUT generated/ifc_mapping_texts.hpp @ONLY CONTENT
     "#pragma once\nnamespace expressdb::ifc::mapping_texts {\n@texts@}\n")
target_include_directories(expressdb_ifc SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
