expressdb_tests(compiler ExpressDB::compiler ExpressDB::express ExpressDB::part21)
expressdb_add_schema(TARGET compiler_tests SCHEMA workshop.exp)
expressdb_add_schema(TARGET compiler_tests SCHEMA clashes.exp NAMESPACE odd::names)
add_dependencies(compiler_tests expressdb)

# For the tests and the benchmark that build programs of their own, as `c++ @compile.flags`.
set(folder ${CMAKE_CURRENT_BINARY_DIR})
file(GENERATE OUTPUT ${folder}/c++.path CONTENT "${CMAKE_CXX_COMPILER}")
file(GENERATE OUTPUT ${folder}/compile.flags CONTENT "-std=c++20 -Wall -Wextra -Wpedantic -Werror
\"-I${PROJECT_SOURCE_DIR}/core/include\"
\"-I${PROJECT_SOURCE_DIR}/runtime/include\"
\"-I${PROJECT_SOURCE_DIR}/part21/include\"
")
file(GENERATE OUTPUT ${folder}/link.flags CONTENT "${CMAKE_CXX_FLAGS} -pthread
\"$<TARGET_FILE:ExpressDB::part21>\"
\"$<TARGET_FILE:ExpressDB::runtime>\"
\"$<TARGET_FILE:ExpressDB::core>\"
\"$<TARGET_FILE:fmt::fmt>\"
$<JOIN:${lmdb_LDFLAGS};${libzip_LDFLAGS};${libxxhash_LDFLAGS};${uchardet_LDFLAGS};${nettle_LDFLAGS};${ZLIB_LIBRARIES}, >
")
