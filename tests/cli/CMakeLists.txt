expressdb_tests(cli)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS slips)
file(STRINGS slips functions REGEX "^slip_")
foreach(function IN LISTS functions)
  string(REGEX REPLACE "^slip_([a-z_]+).*" "\\1" name "${function}")
  add_test(NAME cli.slip_${name}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/slips $<TARGET_FILE:expressdb> ${name})
  set_tests_properties(cli.slip_${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
endforeach()
