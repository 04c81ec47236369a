expressdb_add_schema(TARGET manual_classes_generated SCHEMA schemas/ifc4.exp)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/samples ${CMAKE_CURRENT_BINARY_DIR}/samples SYMBOLIC)

foreach(page README.md docs/tutorial.md docs/questions.md docs/ifc.md docs/step.md docs/documents.md
             docs/editing.md docs/migration.md docs/validation.md docs/ids.md
             docs/visi-project.md)
  cmake_path(GET page STEM name)
  set(check ${CMAKE_CURRENT_SOURCE_DIR}/check-examples ${PROJECT_BINARY_DIR} ${page})
  add_test(NAME manual.${name} COMMAND ${check})
  add_test(NAME manual.${name}_corpus COMMAND ${check} corpus)
  set_tests_properties(manual.${name}_corpus PROPERTIES SKIP_RETURN_CODE 77)

  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${page})
  file(READ ${PROJECT_SOURCE_DIR}/${page} text)
  string(REGEX MATCH "```cpp\n([^`]*)```" program "${text}")
  if(NOT program)
    continue()
  endif()
  file(CONFIGURE OUTPUT generated/${name}.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
  add_executable(${name}_generated ${CMAKE_CURRENT_BINARY_DIR}/generated/${name}.cpp)
  target_link_libraries(${name}_generated PRIVATE ExpressDB::exchange manual_classes_generated
                        $<$<STREQUAL:${name},ids>:ExpressDB::ids>)
  add_test(NAME manual.${name}_program COMMAND ${name}_generated)
endforeach()

set_tests_properties(manual.README_program PROPERTIES
  PASS_REGULAR_EXPRESSION "^North wall in Ground floor\nHall wall in Ground floor\n$")
set_tests_properties(manual.ifc_program manual.step_program manual.editing_program
  manual.validation_program manual.ids_program
  PROPERTIES ENVIRONMENT
  "EXPRESSDB_SCHEMA_PATH=${CMAKE_CURRENT_SOURCE_DIR}/schemas;XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}")
set_tests_properties(manual.ids_program PROPERTIES
  PASS_REGULAR_EXPRESSION "^Kitchen door: 0.75 m \\(750 mm\\)\nKitchen door: no such property\n$")
