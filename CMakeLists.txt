cmake_minimum_required(VERSION 3.25)
if(SKBUILD)
  # With no language yet, as the compiler may be among what is missing.
  project(ExpressDB LANGUAGES NONE)
  include(cmake/system-packages.cmake)
endif()
project(ExpressDB VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "EXPRESS schema compiler and object database")

option(EXPRESSDB_BUILD_TESTS "Build the tests and samples" ${PROJECT_IS_TOP_LEVEL})
option(EXPRESSDB_INSTALL "Add the rules to install and package" ${PROJECT_IS_TOP_LEVEL})
option(EXPRESSDB_WARNINGS_AS_ERRORS "Stop at compiler warnings" ${PROJECT_IS_TOP_LEVEL})
option(EXPRESSDB_BUILD_PYTHON "Build the Python package, which needs nanobind" OFF)

include(cmake/settings.cmake)
include(cmake/dependencies.cmake)
include(cmake/library.cmake)
include(cmake/ExpressDBAddSchema.cmake)

foreach(folder core xml report express compiler runtime query part21 part28 schemas
               standards/iso29481_2 standards/iso29481_3 standards/iec82045 standards/step
               standards/ifc standards/ids exchange cli)
  add_subdirectory(${folder})
endforeach()

if(EXPRESSDB_BUILD_PYTHON)
  add_subdirectory(python)
endif()

if(EXPRESSDB_INSTALL)
  include(cmake/install.cmake)
endif()

if(EXPRESSDB_BUILD_TESTS)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(samples)
  add_subdirectory(tests)
endif()
