find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(expressdb_python NB_STATIC NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${sources})
get_property(libraries GLOBAL PROPERTY EXPRESSDB_LIBRARIES)
target_link_libraries(expressdb_python PRIVATE ${libraries} fmt::fmt)
target_include_directories(expressdb_python PRIVATE ${PROJECT_SOURCE_DIR})
# With the engine's names hidden, its calls are direct, and cannot clash with another module's.
target_link_options(expressdb_python PRIVATE LINKER:--exclude-libs,ALL)
add_dependencies(expressdb_python expressdb)

set(package ${CMAKE_CURRENT_BINARY_DIR}/expressdb)
set_target_properties(expressdb_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})

if(SKBUILD)
  install(TARGETS expressdb_python DESTINATION expressdb)
  install(TARGETS expressdb DESTINATION expressdb/bin)
  return()
endif()

# The package as the tests import it, from build/python.
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/expressdb ${package}/bin/expressdb SYMBOLIC)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/expressdb
     expressdb/*.py expressdb/*.pyi expressdb/py.typed expressdb/util)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/expressdb/${file} ${package}/${file} SYMBOLIC)
endforeach()
