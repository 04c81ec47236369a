cmake_minimum_required(VERSION 3.25)

# By itself, this folder tests an installed ExpressDB.
if(NOT TARGET ExpressDB::runtime)
  project(ExpressDBRelease LANGUAGES CXX)
  find_package(ExpressDB 0.1.0 REQUIRED)
  enable_testing()
endif()
find_package(Boost REQUIRED COMPONENTS unit_test_framework)

file(GLOB sources *.cpp)
add_executable(release_tests ${sources})
set_target_properties(release_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(release_tests PRIVATE BOOST_TEST_DYN_LINK)
# Later releases may append fields and deprecate names, which must not stop these files.
target_compile_options(release_tests PRIVATE -O0 -Wno-missing-field-initializers
                                             -Wno-deprecated-declarations -Wno-invalid-offsetof)
target_link_libraries(release_tests PRIVATE Boost::unit_test_framework release_awkward)

expressdb_add_schema(TARGET release_tests SCHEMA data/depot.exp)
expressdb_add_schema(TARGET release_tests SCHEMA data/modules NAMESPACE short_form)
expressdb_add_schema(TARGET release_tests SCHEMA data/modules/base.exp data/modules/top.exp)
expressdb_add_schema(TARGET release_awkward SCHEMA data/awkward.exp NAMESPACE acme::awkward
                     PREFIX held/schemas)

# Links ExpressDB::NAME, and tests that it gives these headers with no other target's help.
function(release_target name)
  target_link_libraries(release_tests PRIVATE ExpressDB::${name})
  list(TRANSFORM ARGN REPLACE "(.+)" "--include=expressdb/\\1.hpp" OUTPUT_VARIABLE headers)
  set(folders "$<TARGET_PROPERTY:ExpressDB::${name},INTERFACE_INCLUDE_DIRECTORIES>")
  add_test(NAME release.target_${name} COMMAND_EXPAND_LISTS
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -MM -x c++ /dev/null ${headers}
                   "-I$<JOIN:${folders},;-I>")
endfunction()

release_target(core core/code core/diagnostics core/input core/schema core/schema_resolver
               core/value core/version)
release_target(express express/compile express/library)
release_target(compiler compiler/cpp compiler/pictures)
release_target(runtime runtime/database runtime/diff runtime/extract runtime/file_header
               runtime/handle runtime/instance runtime/migrate runtime/model runtime/query
               runtime/read_options runtime/shape runtime/typed runtime/typed_entity
               runtime/typed_select runtime/typed_value runtime/validation)
release_target(query query/query)
release_target(part21 part21/part21)
release_target(part28 part28/part28)
release_target(iso29481_2 iso29481_2/conversations iso29481_2/framework)
release_target(iso29481_3 iso29481_3/code iso29481_3/idm)
release_target(iec82045 iec82045/control iec82045/exchange iec82045/metadata)
foreach(name iec82045 iso29481_2a iso29481_2b iso29481_3)
  release_target(schema_${name} schemas/${name})
endforeach()

file(GLOB suites *_test.cpp)
foreach(suite IN LISTS suites)
  cmake_path(GET suite STEM suite)
  add_test(NAME release.${suite} COMMAND release_tests --run_test=${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endforeach()

foreach(group schemas models db interaction idm documents)
  add_test(NAME release.commands_${group}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/commands/${group} $<TARGET_FILE:ExpressDB::expressdb>)
endforeach()
