add_executable(bench_edits EXCLUDE_FROM_ALL programs/edits.cpp)
target_link_libraries(bench_edits PRIVATE ExpressDB::exchange)
