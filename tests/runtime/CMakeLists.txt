expressdb_tests(runtime ExpressDB::exchange PkgConfig::lmdb Threads::Threads)

add_test(NAME runtime.full_disk COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/full-disk $<TARGET_FILE:expressdb>)
set_tests_properties(runtime.full_disk PROPERTIES SKIP_RETURN_CODE 77)
