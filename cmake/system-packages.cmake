# pip cannot install what the engine is built with, so this names all that is missing at once.
set(missing)
# A Debian package, and a header or a program that it has.
foreach(pair pkg-config:pkg-config antlr4:antlr4 libantlr4-runtime-dev:antlr4-runtime.h
             liblmdb-dev:lmdb.h libfmt-dev:fmt/core.h libcli11-dev:CLI/CLI.hpp
             libxml2-dev:libxml/parser.h libfast-float-dev:fast_float/fast_float.h
             nlohmann-json3-dev:nlohmann/json.hpp libzip-dev:zip.h zlib1g-dev:zlib.h
             libxxhash-dev:xxhash.h libxlsxwriter-dev:xlsxwriter.h libuchardet-dev:uchardet/uchardet.h
             nettle-dev:nettle/sha2.h)
  string(REGEX MATCH "(.*):(.*)" pair ${pair})
  set(package ${CMAKE_MATCH_1})
  set(file ${CMAKE_MATCH_2})
  unset(found)
  if(file MATCHES "\\.h")
    find_path(found ${file} PATH_SUFFIXES antlr4-runtime libxml2 NO_CACHE)
  else()
    find_program(found ${file} NO_CACHE)
  endif()
  if(NOT found)
    list(APPEND missing ${package})
  endif()
endforeach()

find_package(Python QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  list(APPEND missing python3-dev)
endif()
find_program(compiler NAMES $ENV{CXX} c++ g++ clang++ NO_CACHE)
if(NOT compiler)
  list(PREPEND missing g++)
endif()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "ExpressDB cannot be built, because system packages are missing. On Debian "
                      "or Ubuntu, install them with:\n  sudo apt-get install ${missing}\n")
endif()
